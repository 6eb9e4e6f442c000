/**
 * The WENO5 kernel on each back end beside plain C, and the Taylor–Green vortex on 64³ cells. With BENCH_CLOCK=cpu the
 * figures are processor time. The vortex takes 20 steps; BENCH_UNTIL=10 runs it to that time.
 */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { javaScriptBackend } from "../../src/codegen/backends/javascript.js";
import { nodeBackend } from "../../src/codegen/backends/threads.node.js";
import { webAssemblyBackend } from "../../src/codegen/backends/webassembly.js";
import { Machine } from "../../src/codegen/machine.js";
import { readConservation } from "../../src/model/conservation/read-conservation.js";
import { discretize } from "../../src/solvers/conservation/discretize.js";
import { layoutOf } from "../../src/solvers/conservation/flow.js";
import { gridOf } from "../../src/solvers/conservation/grid.js";
import { physicsOf } from "../../src/solvers/conservation/line.js";
import { openInput } from "../../src/verbs/open.js";
import { inScratchFolder } from "../support/tools.js";
import { duration, ratio, table } from "./harness.js";

const CLOCK = process.env.BENCH_CLOCK === "cpu" ? 1 : 0;
const REPEATS = 5;
const GRIDS = [
  { cells: 4096, calls: 2000 },
  { cells: 2 ** 22, calls: 3 },
];
const PEERS = [["-O2"], ["-O3", "-march=native"], ["-O3", "-march=native", "-DSHARED"]];

function peerTime(folder, flags, { cells, calls }) {
  const program = join(folder, "peer");
  execFileSync("gcc", [...flags, `-DN=${cells}`, "test/bench/weno.c", "-o", program, "-lm"]);
  const figures = execFileSync(program, [`${calls}`, `${REPEATS}`], { encoding: "utf8" })
    .split(" ")
    .map(Number);
  return { time: figures[CLOCK], value: figures[2] };
}

function now() {
  const { user, system } = process.cpuUsage();
  return CLOCK ? (user + system) / 1e6 : performance.now() / 1000;
}

/** The best time, after checking one value against the peer's. */
function productTime(model, backend, { cells, calls }, expected) {
  const grid = gridOf(model, cells);
  const {
    ghosts,
    arrays,
    conserved,
    rates,
    rate: statements,
  } = discretize(model, model.method.space, physicsOf(model.system), grid);
  const layout = layoutOf(grid, ghosts);
  const machine = new Machine({ layout, arrays, scalars: [], statements }, backend);
  const values = machine.array(conserved[0]);
  for (let j = 0; j < cells; j++) values[layout.origin + j] = Math.sin(j);
  const times = Array.from({ length: REPEATS }, () => {
    const began = now();
    for (let call = 0; call < calls; call++) machine.run(statements);
    return now() - began;
  });
  const value = machine.array(rates[0])[layout.origin + cells / 2];
  machine.close();
  if (Math.abs(value / expected - 1) > 1e-9) throw new Error(`${backend.name} gives ${value}, and C ${expected}`);
  return Math.min(...times);
}

function kernelRow(folder, model, grid) {
  const peers = PEERS.map((flags) => peerTime(folder, flags, grid));
  const backends = [javaScriptBackend, webAssemblyBackend, nodeBackend({ native: true, threads: 1 })];
  const [script, assembly, native] = backends.map((backend) => productTime(model, backend, grid, peers[0].value));
  const perPoint = (time) => ((1e9 * time) / (grid.calls * grid.cells)).toPrecision(3);
  return [
    `${grid.cells}`,
    ...peers.map(({ time }) => perPoint(time)),
    perPoint(script),
    `${perPoint(assembly)} (${ratio(assembly / peers[0].time)} -O2)`,
    `${perPoint(native)} (${ratio(native / peers[1].time)} -O3)`,
  ];
}

/** In a process of its own, for the sake of its peak memory. */
function vortexRow() {
  const options = process.env.BENCH_UNTIL ? { at: { t: process.env.BENCH_UNTIL } } : { set: { steps: 20 } };
  const script = `const { run } = await import("./dist/index.js");
const { summary } = await run("taylor-green", { cells: 64, ...${JSON.stringify(options)} });
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(JSON.stringify([summary, [process.uptime(), (userCPUTime + systemCPUTime) / 1e6], maxRSS]));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  const [{ steps, time }, seconds, kilobytes] = JSON.parse(output);
  return [`${steps}`, time.toPrecision(3), duration(seconds[CLOCK]), `${Math.round(kilobytes / 1024)} MB`];
}

const model = await readConservation(openInput("pde: u_t + u_x = 0\nmethod: weno5-js", {}, new Set()));
await inScratchFolder((folder) =>
  table(
    "WENO5-JS: ns per cell and evaluation",
    ["Cells", "C -O2", "C -O3 -march=native", "the same, one division", "JavaScript", "WebAssembly", "native"],
    GRIDS.map((grid) => kernelRow(folder, model, grid)),
  ),
);
table("The Taylor–Green vortex on 64³ cells, as a whole process", ["Steps", "t", "Time", "Peak memory"], [vortexRow()]);
