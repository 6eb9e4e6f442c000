import { availableParallelism } from "node:os";
import { wavefrontSpeedUp } from "../../src/analysis/bicompact/radius.js";
import { readBicompact } from "../../src/model/bicompact/read-bicompact.js";
import { lineOf } from "../../src/solvers/bicompact/mesh.js";
import { solveBicompact, startRun } from "../../src/solvers/bicompact/solve.js";
import { blocksOf } from "../../src/solvers/bicompact/transport/member.js";
import { openInput } from "../../src/verbs/open.js";
import { duration, ratio, seconds, table } from "./harness.js";

function problemOf(name, set) {
  return readBicompact(openInput(name, { set }, new Set()));
}

function solve(name, cells, dt, steps) {
  return solveBicompact(problemOf(name, { dt }), { cells, until: steps * dt, warn: () => {} });
}

/** The mean over some steps, without the start of the threads and the warming of the compiler. */
async function stepTime(name, cells, dt, steps, set = {}) {
  const problem = problemOf(name, set);
  const run = await startRun(problem, { lines: problem.axes.map((axis) => lineOf(axis, cells)), warn: () => {} });
  let taken = 0;
  const time = await seconds(() => {
    for (let k = 0; k < steps; k++) run.evolution.step(dt * taken++, dt);
  });
  run.close?.();
  return time / steps;
}

// First, because the peak of memory is that of the whole process.
await solve("bicompact-taylor-green", 64, 0.02, 1);
const peak = process.resourceUsage().maxRSS / 1024;
const vortex = await seconds(() => solve("bicompact-taylor-green", 32, 0.04, 125));
table(
  "The Taylor–Green vortex",
  ["Run", "Measured"],
  [
    ["32³ cells to t = 5", duration(vortex)],
    ["64³ cells, peak memory", `${Math.round(peak)} MiB`],
  ],
);

const scaling = [];
for (const [label, name, dimension, sizes, courant, set] of [
  ["Transport, marching", "bicompact-transport", 2, [100, 316], 0.5],
  ["Transport, factorised", "bicompact-transport", 2, [100, 316], 0.5, { tolerance: 1e-2 }],
  ["Convection–diffusion", "bicompact-gaussian", 2, [100, 316], 0.1],
  ["Navier–Stokes, factorised", "bicompact-taylor-green", 3, [16, 35], 1.28, { tolerance: 1e-7 }],
  ["Navier–Stokes, Fourier solver", "bicompact-taylor-green", 3, [16, 32], 1.28],
]) {
  const costs = [];
  for (const cells of sizes) costs.push((await stepTime(name, cells, courant / cells, 1, set)) / cells ** dimension);
  const shown = costs.map((cost, k) => `${(1e9 * cost).toFixed(0)} ns on ${sizes[k] ** dimension}`);
  scaling.push([label, ...shown, ratio(costs[1] / costs[0])]);
}
table("Time per step and cell", ["Scheme", "Few cells", "Many cells", "Ratio"], scaling);

const threads = Math.max(2, Math.min(availableParallelism(), 8));
const teams = [];
for (const [cells, steps] of [
  [48, 8],
  [512, 2],
]) {
  for (const set of [{ solver: "marching" }, { solver: "factorised", tolerance: 1e-2 }]) {
    const timeOn = (count) => stepTime("bicompact-transport", cells, 0.5 / cells, steps, { ...set, threads: count });
    // In turn, and the least of three medians, since the load on a shared machine comes and goes.
    let [serial, parallel] = [Infinity, Infinity];
    for (let round = 0; round < 3; round++) {
      serial = Math.min(serial, await timeOn(1));
      parallel = Math.min(parallel, await timeOn(threads));
    }
    const model =
      set.solver === "marching" ? wavefrontSpeedUp(threads, blocksOf(cells, cells, threads).count) : threads;
    teams.push([`${cells}²`, set.solver, duration(serial), duration(parallel), ratio(serial / parallel), ratio(model)]);
  }
}
table(
  `A step of transport on ${threads} threads`,
  ["Cells", "Solver", "One thread", "Team", "Speed-up", "Model"],
  teams,
);
