import type { Block } from "../report.js";

/** The analyses that were left out, one line for each reason. */
export function missingBlocks(missing: Readonly<Record<string, string>>): Block[] {
  const notes = [...new Set(Object.values(missing))].map((reason) => {
    const names = Object.keys(missing).filter((name) => missing[name] === reason);
    return `No ${names.join(" or ")}: ${reason}.`;
  });
  return notes.length > 0 ? [{ type: "notes", notes, tone: "caution" }] : [];
}
