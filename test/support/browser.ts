import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The Chromium named in CHROMIUM, or the one on the PATH. */
export const CHROMIUM = process.env.CHROMIUM ?? "chromium";

export function launchBrowser() {
  const executablePath = execFileSync("which", [CHROMIUM], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Starts `schemescope playground` on a free loopback port. */
export async function servePlayground(command = "dist/cli.js") {
  const server = spawn(process.execPath, [command, "playground", "--port", "0", "--json"]);
  const [output] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  return { url: JSON.parse(output).url, stop: () => server.kill() };
}
