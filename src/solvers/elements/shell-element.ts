/** What holds of a shell element whatever its load: its motions without energy, and its error in a patch test. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { mapMatrix } from "../../algebra/matrix.js";
import type { Section, Shell } from "../../model/element/shell.js";
import type { Heading } from "../../model/heading.js";
import { Complex } from "../../numerics/complex.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import { maxNorm } from "../../numerics/vector.js";
import { assemble, equilibrium, scatter } from "./assembly.js";
import { NODE_UNKNOWNS, type ShellNode, shellShapes, shellStiffness } from "./natural-strains.js";
import { nodesOf, shellMesh, shellNumbering } from "./shell.js";
import { combination } from "./space-vectors.js";

const RIGID_MOTIONS = 6;
const ZERO = 1e-13;
/** Where the middle corner of the patch lies in the unit square. */
const DISTORTED = [0.6, 0.65];

export interface ShellAnalysis extends Heading {
  readonly kind: "shell";
  readonly reading: Section & {
    readonly nodes: number;
    /** The Cartesian coordinates of the middle surface, in x and y. */
    readonly surface: readonly string[];
  };
  /** Of the first element of a mesh. */
  readonly nullModes: { readonly count: number; readonly rigid: number };
  /** Of the inner nodes of a distorted flat patch under the stretch u = x. */
  readonly patchError: number;
}

/** `count` is the number of cells along each direction of the mesh that the element is taken from. */
export function analyzeShell(shell: Shell, count: number): ShellAnalysis {
  const { name, reference, degree, section, surface } = shell;
  return {
    kind: "shell",
    name,
    reference,
    reading: { nodes: (degree + 1) ** 2, ...section, surface: surface.map((coordinate) => formatExpr(coordinate)) },
    nullModes: { count: nullity(nodesOf(shellMesh(shell, count), 0), section), rigid: RIGID_MOTIONS },
    patchError: patchError(degree, section),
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
