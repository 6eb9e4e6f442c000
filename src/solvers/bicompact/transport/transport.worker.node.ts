/** A member of the team that solves the stages of transport. It lives until the main thread ends it. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { Member, type TeamPlan } from "./member.js";

const { plan, rank } = workerData as { plan: TeamPlan; rank: number };
const port = parentPort as MessagePort;
// A vector is sent before any order names it, so it is there to be fetched without the event loop.
const member = new Member(plan, rank, () => receiveMessageOnPort(port)?.message);
port.postMessage("ready");
try {
  for (;;) member.work();
} finally {
  member.barrier.abandon();
}
