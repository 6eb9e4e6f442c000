/** A supremum as a function of one parameter, as plain data. */
import { formatAlgebraic, formatBounds } from "../../algebra/cad/format-set.js";
import { LEVEL, type Piece } from "../../algebra/cad/supremum.js";
import { format, formatCollected } from "../../algebra/format.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { claimName } from "../../model/names.js";

/** The supremum between two values of the parameter. A null end is unbounded. */
export interface SupremumPiece {
  readonly min: number | null;
  readonly max: number | null;
  /** The interval with exact ends where they have a short form. */
  readonly condition: string;
  /** Null where the supremum is infinite; absent where it is only known as a root. */
  readonly formula?: string | null;
  /** It is the real root with this number, counted from 1 upwards, of a polynomial in `variable`. */
  readonly root?: { readonly polynomial: string; readonly variable: string; readonly number: number };
}

export function describePiece({ low, high, branch }: Piece, parameter: string): SupremumPiece {
  const [from, to] = [low, high].map((end) => end && { text: formatAlgebraic(end), strict: true });
  const interval = {
    min: low?.toNumber() ?? null,
    max: high?.toNumber() ?? null,
    condition: formatBounds(parameter, from, to),
  };
  if (!branch || branch.formula) return { ...interval, formula: branch?.formula ? format(branch.formula) : null };
  const [constant, ...higher] = branch.polynomial.coefficientsIn(LEVEL);
  // A power of even degree has two real roots, of which the second is positive.
  if (higher.slice(0, -1).every((each) => each.isZero()) && branch.root === 1) {
    const radicand = format(RationalFunction.from(constant.neg(), higher[higher.length - 1]));
    return { ...interval, formula: higher.length === 2 ? `sqrt(${radicand})` : `(${radicand})^(1/${higher.length})` };
  }
  const variable = claimName("s", new Set([parameter]));
  const inVariable = RationalFunction.from(branch.polynomial.at(LEVEL, Polynomial.variable(variable)));
  const polynomial = formatCollected(inVariable, [variable]);
  return { ...interval, root: { polynomial, variable, number: branch.root + 1 } };
}
