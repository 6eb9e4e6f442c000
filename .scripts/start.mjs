// `npm start` shows the product on Lax–Wendroff; `npm start -- ARGS` runs any command.
import "./setup.mjs";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const command = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const given = process.argv.slice(2);
const tour = [
  ["analyze", "lax-wendroff"],
  ["verify", "lax-wendroff"],
];

for (const args of given.length > 0 ? [given] : tour) {
  if (given.length === 0) console.log(`\n$ schemescope ${args.join(" ")}\n`);
  const { status } = spawnSync(process.execPath, [command, ...args], { cwd: process.env.INIT_CWD, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
