/** Errors of a system that change how its unknowns make up a wave, and not the wave's amplitude or speed. */
import { dot, identity, type Matrix, multiply, transpose } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetOf } from "../../model/jets.js";
import { partial } from "../../model/linearized.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Accuracy } from "./orders.js";
import { orderAlong } from "./step-powers.js";
import { subtractTerms, type Term } from "./terms.js";

/**
 * In u_t = (A + E) u the leading error E leaves the eigenvalues of A alone, to first order, if tr(E·Aᵖ) = 0 for every
 * p. So it is when a staggered scheme is typed with whole indices.
 */
export function onlyMixesUnknowns({ continuous }: Scheme, { expansion, errors, order, path }: Accuracy): boolean {
  const jets = expansion.equations.map(({ left }) => jetOf(left, continuous.unknowns));
  const unknowns = jets.flatMap((jet) => (jet?.variables.join() === "t" ? [jet.unknown] : []));
  if (unknowns.length < 2 || unknowns.length < jets.length) return false;
  const isLeading = ({ coefficient }: Term): boolean => orderAlong(coefficient, path.exponent) === order.overall;
  const exact = symbolOf(
    expansion.equations.map(({ terms, error }) => subtractTerms(terms, error)),
    unknowns,
  );
  const error = symbolOf(
    errors.map((terms) => terms.filter(isLeading)),
    unknowns,
  );
  if (!exact || !error) return false;
  let power = identity(RationalFunction, unknowns.length);
  return unknowns.every((_, p) => {
    if (p > 0) power = multiply(RationalFunction, power, exact);
    return dot(RationalFunction, power.flat(), transpose(error).flat()).isZero();
  });
}

/** The matrix of some linear terms, with a variable for each ∂. Undefined if a term is not linear. */
function symbolOf(
  rows: readonly (readonly Term[])[],
  unknowns: readonly string[],
): Matrix<RationalFunction> | undefined {
  const matrix = rows.map(() => unknowns.map(() => RationalFunction.zero));
  for (const [row, terms] of rows.entries()) {
    for (const { factor, coefficient } of terms) {
      const jet = factor.degree() === 1 ? jetOf(factor.variables[0], unknowns) : undefined;
      if (!jet) return undefined;
      const entry = jet.variables.reduce(
        (value, axis) => value.mul(RationalFunction.variable(partial(axis))),
        coefficient,
      );
      const column = unknowns.indexOf(jet.unknown);
      matrix[row][column] = matrix[row][column].add(entry);
    }
  }
  return matrix;
}
