import { run } from "../../src/index.js";
import { duration, ratio, table } from "./harness.js";

async function timed(name, cells, set) {
  const before = process.cpuUsage();
  const { summary } = await run(name, { cells, set });
  return { summary, time: process.cpuUsage(before).user / 1e6 };
}

await timed("clr-analytic", 3, {});

const rows = [];
let plain: number | undefined;
for (const [krylov, grids] of [
  [0, 1],
  [0, 3],
  [10, 1],
  [10, 3],
]) {
  const { summary, time } = await timed("clr-analytic", 8, { Re: 1000, krylov, grids, tolerance: 2e-7 });
  plain ??= time;
  rows.push([krylov, grids, summary.sweeps, duration(time), ratio(plain / time)]);
}
table("The analytic test at Re = 1000 on 8³ cells", ["Krylov depth", "Grids", "Fine sweeps", "CPU time", "Gain"], rows);

const defaults = [];
for (const [name, cells] of [
  ["clr-square-cavity", 16],
  ["clr-square-cavity", 32],
  ["clr-cubic-cavity", 6],
  ["clr-cubic-cavity", 10],
]) {
  const { summary, time } = await timed(name, cells, {});
  defaults.push([name, cells, summary.unknowns, summary.sweeps ?? summary.newtonSteps, duration(time)]);
}
table(
  "The cavity at Re = 100, with the defaults",
  ["Problem", "Cells", "Unknowns", "Sweeps or Newton steps", "CPU time"],
  defaults,
);
