/** The exact analysis of bars, beams and plates, and the sparse eigensolver beside a dense one. */
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { analyze, run } from "../../src/index.js";
import { readElement } from "../../src/model/element/read-element.js";
import { readStructure } from "../../src/model/element/structure.js";
import { assemble } from "../../src/solvers/elements/assembly.js";
import { meshOf } from "../../src/solvers/elements/mesh.js";
import { openInput } from "../../src/verbs/open.js";
import { duration, ratio, seconds, table } from "./harness.js";

/** The lowest frequency from all the eigenvalues of L⁻¹·K·L⁻ᵀ, where M = L·Lᵀ. */
function denseFrequency(name, cells) {
  const { element, reader } = readElement(openInput(name, {}, new Set()));
  const mesh = meshOf(element, readStructure(reader, element.axes, element.fields), cells);
  const [stiffness, mass] = [mesh.model.stiffness, mesh.model.mass].map((own) => {
    const sparse = assemble(mesh, () => own);
    return Matrix.from1DArray(
      mesh.size,
      mesh.size,
      Array.from({ length: mesh.size ** 2 }, (_, k) => {
        const [i, j] = [Math.floor(k / mesh.size), k % mesh.size];
        return sparse.at(Math.max(i, j), Math.min(i, j));
      }),
    );
  });
  const factor = inverse(new CholeskyDecomposition(mass).lowerTriangularMatrix);
  const reduced = factor.mmul(stiffness).mmul(factor.transpose());
  return Math.sqrt(Math.min(...new EigenvalueDecomposition(reduced, { assumeSymmetric: true }).realEigenvalues));
}

const analyses = [];
for (const name of ["cubic-bar", "hermite-beam", "timoshenko-beam", "hermite-arch", "plate-full", "plate-selective"])
  analyses.push([name, duration(await seconds(() => analyze(name), 3))]);
table("Finite elements: the whole analysis", ["Element", "Time"], analyses);

const modes = [];
for (const cells of [8, 16, 64]) {
  const { summary, frequencies } = await run("quad16-cantilever", { cells });
  const sparse = await seconds(() => run("quad16-cantilever", { cells }), 3);
  let lowest = frequencies[0];
  const dense =
    cells > 16
      ? undefined
      : await seconds(() => {
          lowest = denseFrequency("quad16-cantilever", cells);
        }, 1);
  if (Math.abs(lowest / frequencies[0] - 1) > 1e-6) throw new Error("the two eigensolvers disagree");
  modes.push([
    summary.unknowns,
    duration(sparse),
    dense ? duration(dense) : "not run",
    dense ? ratio(dense / sparse) : "",
  ]);
}
table(
  "The six lowest modes of a cantilever, from the file",
  ["Unknowns", "Schemescope", "Dense, with ml-matrix", "Ratio"],
  modes,
);
