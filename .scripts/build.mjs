// Builds dist/: the library and the command as one split bundle, then the playground and the type declarations.
// With --quick, only the bundle.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import gatherCatalog from "./catalog.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
gatherCatalog();
rmSync("dist", { recursive: true, force: true });

// A file named NAME.worker.node.ts becomes dist/NAME.worker.node.js, beside the chunk that starts it.
const workers = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".worker.node.ts"))
  .map((path) => [basename(path, ".ts"), join("src", path)]);

await build({
  entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts", ...Object.fromEntries(workers) },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);

if (!process.argv.includes("--quick")) {
  await (await import("./playground.mjs")).default();
  const compiler = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [compiler, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
}
