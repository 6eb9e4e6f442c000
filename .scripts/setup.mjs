// Makes a clone ready to run: installs the dependencies if they are missing and builds if dist/ is stale.
// Everything goes to standard error, so that `npm start --silent -- ARGS` prints the result alone.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const modified = (path) => (existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0);

function run(command, args) {
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified("node_modules/esbuild") === 0) run("npm", ["ci", "--ignore-scripts", "--include=dev"]);

const sources = readdirSync(join(root, "src"), { recursive: true });
const newest = Math.max(...sources.map((path) => modified(join("src", path))));
if (modified("dist/types/index.d.ts") < newest) run(process.execPath, [".scripts/build.mjs"]);
