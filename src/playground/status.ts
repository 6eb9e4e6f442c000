/** The line that says what the page is doing. */
import { part } from "./dom.js";
import type { Ending, Lane } from "./lane.js";

/** Work that ends sooner is not announced. */
const QUIET_MILLISECONDS = 400;

const slow = new Map<Promise<Ending>, { lane: Lane; doing: string }>();
let notice = "";

function refresh(): void {
  const [first] = slow.values();
  part("#status").textContent = first ? `${first.doing}…` : notice;
  part("#cancel").hidden = !first;
}

export function announce(text: string): void {
  notice = text;
  refresh();
}

/** Waits for a job, and offers to cancel it once it is slow. */
export async function watch(job: Promise<Ending>, lane: Lane, doing: string): Promise<Ending> {
  const timer = setTimeout(() => {
    slow.set(job, { lane, doing });
    refresh();
  }, QUIET_MILLISECONDS);
  const ending = await job;
  clearTimeout(timer);
  slow.delete(job);
  refresh();
  return ending;
}

export function cancelSlowJobs(): void {
  for (const { lane } of slow.values()) lane.cancel();
  announce("Cancelled.");
}
