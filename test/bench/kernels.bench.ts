/**
 * Explicit heat steps with fixed boundary values, on each back end, beside plain C at -O3 -march=native and NumPy.
 * Each figure is the best of several repeats. With BENCH_CLOCK=cpu it is processor time, for a machine that is busy.
 */
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { javaScriptBackend } from "../../src/codegen/backends/javascript.js";
import { nodeBackend } from "../../src/codegen/backends/threads.node.js";
import { webAssemblyBackend } from "../../src/codegen/backends/webassembly.js";
import { simulate } from "../solvers/grid/support.js";
import { inScratchFolder, pythonWith } from "../support/tools.js";
import { duration, ratio, table } from "./harness.js";

const CLOCK = process.env.BENCH_CLOCK === "cpu" ? 1 : 0;
const GRIDS = [
  { axes: 1, cells: 4096, steps: 20000, repeats: 9 },
  { axes: 2, cells: 64, steps: 20000, repeats: 9 },
  { axes: 3, cells: 32, steps: 2000, repeats: 9 },
  { axes: 1, cells: 2 ** 24, steps: 32, repeats: 3 },
  { axes: 2, cells: 4096, steps: 32, repeats: 3 },
  { axes: 3, cells: 256, steps: 32, repeats: 3 },
];

function heat(axes, cells, steps) {
  const [names, letters] = [[..."xyz"].slice(0, axes), [..."ijk"].slice(0, axes)];
  const value = (axis, shift, level = "n") =>
    `u[${letters.map((letter, k) => letter + (k === axis ? shift : ""))},${level}]`;
  const around = letters.flatMap((_, axis) => [value(axis, "+1"), value(axis, "-1")]).join(" + ");
  return [
    `pde: u_t = ${names.map((name) => `u_${name}${name}`).join(" + ")}`,
    `scheme: ${value(-1, "", "n+1")} = ${value(-1)} + dt/dx^2 (${around} - ${2 * axes} ${value(-1)})`,
    `domain: ${names.map((name) => `${name} in [0, 1]`)}`,
    "boundary: u = 0",
    `initial: u = ${names.map((name) => `sin(pi ${name})`).join(" ")}`,
    "step: dt = dx^2/8",
    `until: ${steps}/(8 * ${cells}^2)`,
  ].join("\n");
}

function numbersFrom(command, args) {
  return execFileSync(command, args.map(String), { encoding: "utf8" }).trim().split(/\s+/).map(Number);
}

function compilePeer(folder, { axes, cells }) {
  const program = join(folder, "peer");
  execFileSync("gcc", [
    "-O3",
    "-march=native",
    `-DAXES=${axes}`,
    `-DN=${cells}`,
    "test/bench/kernels.c",
    "-o",
    program,
    "-lm",
  ]);
  return program;
}

function now() {
  const { user, system } = process.cpuUsage();
  return CLOCK ? (user + system) / 1e6 : performance.now() / 1000;
}

/** The best time, after checking the value at the centre against the peer's. */
function timeOf(backend, { axes, cells, steps, repeats }, expected) {
  const simulation = simulate(heat(axes, cells, steps), cells, 1 / (8 * cells ** 2), { backend });
  const times = Array.from({ length: repeats }, () => {
    const began = now();
    simulation.step(steps);
    return now() - began;
  });
  const { size } = simulation.peak("u");
  simulation.close();
  globalThis.gc();
  if (Math.abs(size / expected - 1) > 1e-9) throw new Error(`${backend.name} gives ${size}, and C ${expected}`);
  return Math.min(...times);
}

function kernelRow(folder, grid, python) {
  const { axes, cells, steps, repeats } = grid;
  const peer = numbersFrom(compilePeer(folder, grid), [steps, repeats]);
  const numpy = python && 8 * numbersFrom(python, ["test/bench/kernels.py", axes, cells, steps / 8])[CLOCK];
  const backends = [
    javaScriptBackend,
    webAssemblyBackend,
    ...[1, availableParallelism()].map((threads) => nodeBackend({ native: true, threads })),
  ];
  const times = [numpy, ...backends.map((backend) => timeOf(backend, grid, peer[2]))];
  const perPoint = (time) => ((1e9 * time) / steps / (cells - 1) ** axes).toPrecision(3);
  const name = `${axes}D, ${2 * axes + 1} points, ${cells}${["", "²", "³"][axes - 1]}`;
  return [
    name,
    perPoint(peer[CLOCK]),
    ...times.map((time) => (time ? `${perPoint(time)} (${ratio(time / peer[CLOCK])})` : "no NumPy")),
  ];
}

/** Seconds and peak megabytes of a whole process. */
function measured(python, command, environment = {}) {
  const script = `import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)`;
  const output = execFileSync(python, ["-c", script, ...command], {
    encoding: "utf8",
    env: { ...process.env, ...environment },
  });
  const figures = output.split(" ").map(Number);
  return { time: figures[CLOCK], megabytes: figures[2] };
}

function processRows(folder, python) {
  const file = join(folder, "heat.scheme");
  writeFileSync(file, heat(2, 4096, 200));
  const command = [process.execPath, "dist/cli.js", "run", file, "--cells", "4096", "--at", "x=0.5,y=0.5"];
  const peer = measured(python, [compilePeer(folder, { axes: 2, cells: 4096 }), "200", "1"]);
  const runs = {
    C: peer,
    "schemescope run": measured(python, command),
    "on one thread": measured(python, command, { SCHEMESCOPE_THREADS: "1" }),
    "without a C compiler": measured(python, command, { SCHEMESCOPE_BACKEND: "webassembly" }),
  };
  return Object.entries(runs).map(([name, { time, megabytes }]) => [
    name,
    duration(time),
    ratio(time / peer.time),
    `${Math.round(megabytes)} MB`,
  ]);
}

await inScratchFolder((folder) => {
  const python = pythonWith("numpy");
  table(
    "Heat kernels: ns per point and step, and the time over that of C",
    ["Kernel", "C", "NumPy", "JavaScript", "WebAssembly", "native", `native, ${availableParallelism()} threads`],
    GRIDS.map((grid) => kernelRow(folder, grid, python)),
  );
  table(
    "200 steps of 2D heat on 4096², as a whole process",
    ["Program", "Time", "Over C", "Peak memory"],
    processRows(folder, python ?? "python3"),
  );
});
