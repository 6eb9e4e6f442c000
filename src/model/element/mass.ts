/** The `mass` entry: consistent, lumped, or a blend of the two. */
import { mapMatrix } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import type { DegreeOfFreedom, ExactMatrix } from "./element.js";
import { pencilOf } from "./matrices.js";
import type { ElementReader } from "./reader.js";

/** The mass that the entry makes of the consistent one: (1 − μ)·consistent + μ·lumped for `blend(μ)`. */
export function readMass(
  reader: ElementReader,
  node: Syntax,
  consistent: ExactMatrix,
  dofs: readonly DegreeOfFreedom[],
): ExactMatrix {
  const isBlend = node.kind === "call" && node.name === "blend" && [1, 2].includes(node.args.length);
  const word = isBlend ? node.args.at(1) : node;
  const name = word === undefined ? "lumped" : word.kind === "name" ? word.name.toLowerCase() : "";
  if (name === "consistent" && !isBlend) return consistent;
  if (name !== "lumped" && name !== "hrz") {
    const hint = "Write consistent, lumped, hrz, blend(1/2), blend(1/2, hrz), or a matrix.";
    throw new InputError("expected a kind of mass", node.span, hint);
  }
  const diagonal = lumped(consistent, dofs, name === "hrz", node.span);
  const change = mapMatrix(consistent, (entry, i, j) => (i === j ? entry.sub(diagonal[i]) : entry));
  return pencilOf(consistent, isBlend ? reader.constant(node.args[0]) : RationalFunction.one, change);
}

/**
 * Row sums over the nodal values of each field, which leave slopes and internal modes without mass; or, after Hinton,
 * Rock and Zienkiewicz, the diagonal scaled to the same total.
 */
function lumped(mass: ExactMatrix, dofs: readonly DegreeOfFreedom[], scaled: boolean, span: Span): RationalFunction[] {
  return dofs.map(({ field }, i) => {
    if (dofs.some((other, j) => other.field !== field && !mass[i][j].isZero()))
      throw new InputError("a kinetic energy that couples two fields cannot be lumped", span);
    if (mass[i].every((entry) => entry.isZero())) return RationalFunction.zero;
    const values = [...dofs.keys()].filter((j) => dofs[j].field === field && dofs[j].node && !dofs[j].variables.length);
    if (values.length === 0) throw new InputError(`${field} has no nodes to lump its mass at`, span);
    const rowSum = (row: number): RationalFunction => RationalFunction.sum(values.map((j) => mass[row][j]));
    if (!scaled) return values.includes(i) ? rowSum(i) : RationalFunction.zero;
    const trace = RationalFunction.sum(values.map((j) => mass[j][j]));
    return mass[i][i].mul(RationalFunction.sum(values.map(rowSum))).div(trace);
  });
}
