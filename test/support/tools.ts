import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * Whether a system tool runs, for `it.runIf`. A missing one gives a visible notice,
 * and is a failure under `.ci/run`, which installs them all.
 */
export function hasTool(command, args = ["--version"]) {
  if (spawnSync(command, args, { stdio: "ignore" }).status === 0) return true;
  const notice = `${[command, ...args].join(" ")} does not run`;
  if (process.env.SCHEMESCOPE_ALL_TOOLS) throw new Error(notice);
  process.stderr.write(`skipped: ${notice}\n`);
  return false;
}

/** A Python that can import the modules: Debian's own first, since that is where its packages go. */
export function pythonWith(...modules) {
  const args = ["-c", `import ${modules.join(", ")}`];
  if (spawnSync("/usr/bin/python3", args, { stdio: "ignore" }).status === 0) return "/usr/bin/python3";
  return hasTool("python3", args) ? "python3" : undefined;
}

/** Runs work in a new folder, and removes the folder afterwards. */
export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "schemescope-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
