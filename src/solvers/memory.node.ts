import { freemem, platform, totalmem } from "node:os";

/** The memory that this process can still take. macOS counts its file cache as used, so there the total is the guide. */
export function availableBytes(): number {
  const free = platform() === "darwin" ? totalmem() / 2 : freemem();
  const limit = process.constrainedMemory?.() || Number.POSITIVE_INFINITY;
  return Math.min(free, limit - process.memoryUsage.rss());
}
