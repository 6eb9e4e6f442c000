/** `verify` for a shell: the rigid motions of an element, the convergence of the work, and a distorted patch. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { pause } from "../../algebra/limits.js";
import { mapMatrix } from "../../algebra/matrix.js";
import type { Section, Shell } from "../../model/element/shell.js";
import { Complex } from "../../numerics/complex.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import { maxNorm } from "../../numerics/vector.js";
import { assemble, equilibrium, scatter } from "../../solvers/elements/assembly.js";
import { NODE_UNKNOWNS, type ShellNode, shellShapes, shellStiffness } from "../../solvers/elements/natural-strains.js";
import { nodesOf, shellMesh, shellNumbering, solveShell } from "../../solvers/elements/shell.js";
import { combination } from "../../solvers/elements/space-vectors.js";
import type { Progress } from "../../solvers/solution.js";
import type { Verification } from "../result.js";
import { limitOf, observedOrder, runOf } from "./study.js";

const RIGID_MOTIONS = 6;
const ZERO = 1e-13;
/** Where the middle corner of the patch lies in the unit square. */
const DISTORTED = [0.6, 0.65];

export async function verifyShell(
  shell: Shell,
  cells: readonly number[] | undefined,
  warn: (message: string) => void,
  onProgress?: Progress,
): Promise<Verification> {
  const { name, reference, degree, section } = shell;
  const counts = cells ?? [4, 8, 16, 32].map((count) => count / degree);
  const works: number[] = [];
  for (const count of counts) {
    works.push(solveShell(shell, count, undefined, warn).summary.work);
    onProgress?.(works.length, counts.length);
    await pause();
  }
  const measured = nullity(nodesOf(shellMesh(shell, counts[0]), 0), section);
  const check = {
    name: "motions of one element without energy",
    predicted: RIGID_MOTIONS,
    measured,
    passed: measured === RIGID_MOTIONS,
    criterion: "equal",
  };
  const limit = limitOf(works);
  const digits = (value: number): number => Number(value.toPrecision(6));
  const notes = [
    `The work of the load is ${works.map(digits).join(", ")} on ${counts.join(", ")} cells a side${limit ? `; extrapolated, ${digits(limit)}` : ", which does not settle enough to extrapolate"}.`,
    `On a distorted flat patch under the stretch u = x, the inner nodes are off by up to ${patchError(degree, section).toPrecision(2)}: the element does not pass that patch test.`,
  ];
  return {
    name,
    reference,
    passed: check.passed,
    checks: [check],
    measuredOrder: limit ? observedOrder(counts, works) : null,
    runs: limit ? counts.map((count, j) => runOf(count, [["work", 1 - works[j] / limit]])) : [],
    extrapolated: limit ? [limit] : undefined,
    notes,
  };
}

/** The zero eigenvalues of the stiffness. It is taken as thick as it is wide, so that bending stands clear of rounding. */
export function nullity(nodes: readonly ShellNode[], section: Section): number {
  const width = Math.hypot(...combination([1, -1], [nodes[0].position, nodes[nodes.length - 1].position]));
  const stiffness = shellStiffness(nodes, { ...section, thickness: width });
  const scaled = mapMatrix(
    stiffness,
    (entry, i, j) => new Complex(entry / Math.sqrt(stiffness[i][i] * stiffness[j][j]), 0),
  );
  const sizes = eigenvalues(scaled).map((value) => value.abs());
  return sizes.filter((size) => size < ZERO * Math.max(...sizes)).length;
}

/** The largest error of the inner nodes of a 2 × 2 mesh whose boundary is given the displacement u = x. */
export function patchError(degree: number, section: Section): number {
  const corner = (i: number, j: number): number[] => [...(i === 1 && j === 1 ? DISTORTED : [i / 2, j / 2]), 0];
  const places = cartesianProduct([range(2 * degree + 1), range(2 * degree + 1)]).map((place) => place.toReversed());
  const nodes = places.map((place): ShellNode => {
    const [i, j] = place.map((k) => Number(k > degree));
    const { values } = shellShapes(
      1,
      [i, j].map((cell, axis) => 2 * (place[axis] / degree - cell) - 1),
    );
    const position = combination(values, [corner(i, j), corner(i + 1, j), corner(i, j + 1), corner(i + 1, j + 1)]);
    return {
      position,
      director: [0, 0, 1],
      axes: [
        [1, 0, 0],
        [0, 1, 0],
      ],
    };
  });
  const mesh = { degree, count: 2, nodes };
  const outer = [...places.keys()].filter((node) => places[node].some((k) => k % (2 * degree) === 0));
  const numbering = shellNumbering(
    mesh,
    new Set(outer.flatMap((node) => range(NODE_UNKNOWNS).map((k) => NODE_UNKNOWNS * node + k))),
  );
  const matrices = range(4).map((cell) => shellStiffness(nodesOf(mesh, cell), section));
  const residual = new Float64Array(numbering.size);
  for (const [cell, matrix] of matrices.entries()) {
    const stretch = nodesOf(mesh, cell).flatMap(({ position: [x] }) => [x, 0, 0, 0, 0]);
    scatter(numbering, cell, combination(stretch, matrix), -1, residual);
  }
  return maxNorm(
    equilibrium(
      assemble(numbering, (cell) => matrices[cell]),
      residual,
    ),
  );
}
