import { LimitError } from "../algebra/limits.js";
import { isNode } from "../algebra/platform.js";

/** What a browser tab can be expected to have. */
const BROWSER_BYTES = 2 ** 31;

/** Refuses a run that would not fit, before anything is allocated. */
export async function checkMemory(bytes: number): Promise<void> {
  const available = isNode() ? (await import("./memory.node.js")).availableBytes() : BROWSER_BYTES;
  if (bytes <= available) return;
  const [needed, free] = [bytes, available].map((each) => `${Number((each / 2 ** 30).toPrecision(3))} GiB`);
  throw new LimitError(`this grid needs about ${needed} of memory, and ${free} is available; use fewer cells`);
}
