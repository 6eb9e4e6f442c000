import { parentPort, workerData } from "node:worker_threads";
import nerdamer from "nerdamer";
import "nerdamer/Calculus.js";

parentPort?.postMessage(nerdamer(workerData).toString());
