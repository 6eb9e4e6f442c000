import { run } from "../../src/index.js";
import { readGalerkin } from "../../src/model/galerkin/read-galerkin.js";
import { BlockLU, completeElimination } from "../../src/numerics/block-lu.js";
import { SparseBuilder } from "../../src/numerics/sparse.js";
import { SparseLU } from "../../src/numerics/sparse-lu.js";
import { Discretization } from "../../src/solvers/galerkin/discretization.js";
import { Form } from "../../src/solvers/galerkin/form.js";
import { meshOf } from "../../src/solvers/galerkin/meshes.js";
import { openInput } from "../../src/verbs/open.js";
import { duration, ratio, seconds, table } from "./harness.js";

const set = { degree: 2 };

// The peak of memory never falls, so the solves go first, smallest first.
const solves = [];
for (const cells of [16, 46]) {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const { summary } = await run("dg-navier-stokes", { cells, set });
  const times = [(performance.now() - start) / 1000, process.cpuUsage(before).user / 1e6];
  const memory = `${(process.resourceUsage().maxRSS / 2 ** 20).toFixed(2)} GiB`;
  solves.push([`${cells} × ${cells}`, summary.unknowns, summary.newtonSteps, ...times.map(duration), memory]);
}
table(
  "Navier–Stokes at degree 2, from the text",
  ["Mesh", "Unknowns", "Newton steps", "Time", "CPU time", "Peak memory"],
  solves,
);

const form = new Form(readGalerkin(openInput("dg-navier-stokes", { set }, new Set())), console.warn);
const assembly = [];
const matrices = [];
for (const cells of [8, 16, 32]) {
  const discrete = new Discretization(form, meshOf(form.problem, cells));
  const [state, result] = [discrete.project(form.problem.start), new Float64Array(discrete.size)];
  const matrix = discrete.emptyMatrix();
  matrices.push(matrix);
  const times = [
    await seconds(() => discrete.residual(state, result), 3),
    await seconds(() => discrete.jacobian(state, matrix), 3),
  ];
  const count = discrete.space.cells.length;
  assembly.push([count, ...times.map((time) => `${Math.round((1e6 * time) / count)} µs`)]);
}
table("Assembly, per cell", ["Cells", "Residual", "Jacobian"], assembly);

const matrix = matrices.at(-1);
const { pattern, blockSize: size, values } = matrix;
const builder = new SparseBuilder(pattern.rows * size);
for (let row = 0; row < pattern.rows; row++) {
  for (let k = pattern.starts[row] * size * size; k < pattern.starts[row + 1] * size * size; k++) {
    const column = pattern.indices[Math.floor(k / size ** 2)];
    builder.add(row * size + (Math.floor(k / size) % size), column * size + (k % size), values[k]);
  }
}
const scalar = builder.build();
const own = await seconds(() => new BlockLU(completeElimination(pattern), size).factor(matrix), 1);
const peer = await seconds(() => new SparseLU(scalar), 1);
table(
  "Factoring that Jacobian",
  ["Unknowns", "By blocks", "Entry by entry", "Ratio"],
  [[scalar.rows, duration(own), duration(peer), ratio(peer / own)]],
);
