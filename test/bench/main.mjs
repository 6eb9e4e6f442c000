// `npm run bench` runs every test/bench/TOPIC.bench.ts, each in its own process; `npm run bench -- TOPIC…` runs some.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { cpus } from "node:os";
import { build } from "esbuild";

const topics = readdirSync("test/bench").flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : topics;
const unknown = wanted.find((topic) => !topics.includes(topic));
if (unknown) {
  console.error(`no benchmark named ${unknown}; there are ${topics.join(", ")}`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const topic of wanted) {
  // Beside the built worker scripts, which the source finds relative to itself.
  const outfile = `dist/${topic}.bench.js`;
  const entryPoints = [`test/bench/${topic}.bench.ts`];
  await build({ entryPoints, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  const { status } = spawnSync(process.execPath, ["--expose-gc", outfile], { stdio: "inherit" });
  rmSync(outfile);
  if (status !== 0) process.exitCode = 1;
}
