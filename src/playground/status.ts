/** The line that says what the page is doing. */
import { part } from "./dom.js";
import type { Ending, Lane } from "./lane.js";

/** Work that ends sooner is not announced. */
const QUIET_MILLISECONDS = 400;

const running = new Map<Promise<Ending>, Lane>();
/** What each slow job is doing. */
const slow = new Map<Promise<Ending>, string>();
let notice = "";

function refresh(): void {
  const [first] = slow.values();
  part("#status").textContent = first ? `${first}…` : notice;
  part("#cancel").hidden = !first;
}

export function announce(text: string): void {
  notice = text;
  refresh();
}

/** Waits for a job, and offers to cancel it once it is slow. */
export async function watch(job: Promise<Ending>, lane: Lane, doing: string): Promise<Ending> {
  running.set(job, lane);
  const timer = setTimeout(() => {
    slow.set(job, doing);
    refresh();
  }, QUIET_MILLISECONDS);
  const ending = await job;
  clearTimeout(timer);
  running.delete(job);
  slow.delete(job);
  refresh();
  return ending;
}

/** Also ends the jobs that are too young to have been announced. */
export function cancelJobs(): void {
  for (const lane of running.values()) lane.cancel();
  announce("Cancelled.");
}
