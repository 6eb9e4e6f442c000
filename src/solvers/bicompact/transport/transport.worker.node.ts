/** A member of the team that solves the stages of transport. It lives until the main thread ends it. */
import { parentPort, workerData } from "node:worker_threads";
import { Member, type TeamPlan } from "./member.js";

const { plan, rank } = workerData as { plan: TeamPlan; rank: number };
const member = new Member(plan, rank);
parentPort?.postMessage("ready");
try {
  for (;;) member.work();
} finally {
  member.barrier.abandon();
}
