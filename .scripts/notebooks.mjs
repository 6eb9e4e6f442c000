// `npm run notebooks` opens notebooks/ in Jupyter, with the Deno kernel from node_modules.
// With --execute it runs them all and stores their outputs; with --check it runs them and stores nothing.
import "./setup.mjs";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const [mode, ...chosen] = process.argv.slice(2);

// The kernel is described in a folder of its own, so the user's Jupyter settings stay as they are.
const scratch = mkdtempSync(join(tmpdir(), "schemescope-jupyter-"));
const deno = [process.execPath, join(root, "node_modules/deno/bin.cjs")];
const kernel = {
  argv: [...deno, "jupyter", "--kernel", "--conn", "{connection_file}"],
  display_name: "Deno",
  language: "typescript",
};
mkdirSync(join(scratch, "kernels/deno"), { recursive: true });
writeFileSync(join(scratch, "kernels/deno/kernel.json"), JSON.stringify(kernel));

const path = [scratch, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
const env = { ...process.env, JUPYTER_PATH: path, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" };
const jupyter = (args, stdio = "inherit") =>
  spawnSync("jupyter", args, { cwd: join(root, "notebooks"), env, stdio }).status ?? 1;

function main() {
  if (mode === "--execute" || mode === "--check") {
    const files =
      chosen.length > 0 ? chosen : readdirSync(join(root, "notebooks")).filter((name) => name.endsWith(".ipynb"));
    const target = mode === "--execute" ? ["--inplace"] : ["--output-dir", scratch];
    return jupyter([
      "nbconvert",
      "--to",
      "notebook",
      "--execute",
      "--ExecutePreprocessor.record_timing=False",
      ...target,
      ...files,
    ]);
  }
  const frontEnd = ["lab", "notebook"].find((name) => jupyter([name, "--version"], "ignore") === 0);
  if (frontEnd) return jupyter([frontEnd, ...process.argv.slice(2)]);
  console.error("Jupyter is missing. Install it with `pip install jupyterlab` or `apt-get install jupyter-notebook`.");
  return 1;
}

// Ctrl-C is for Jupyter; this process waits for it and then cleans up.
process.on("SIGINT", () => {});
process.exitCode = main();
rmSync(scratch, { recursive: true, force: true });
