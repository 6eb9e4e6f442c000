/** The supremum of a user's function: exact over one variable, enclosed over a box. */
import { encloseSupremum } from "../../algebra/cad/bernstein.js";
import type { Range } from "../../algebra/cad/for-all.js";
import { exactForm } from "../../algebra/cad/format-set.js";
import { AlgebraicPoint, isRealRadical } from "../../algebra/cad/point.js";
import { type Constraint, intervalsOf, satisfies, solveStatement } from "../../algebra/cad/solution-set.js";
import { graphOf, minimumOf, Supremum } from "../../algebra/cad/supremum.js";
import { product } from "../../algebra/field.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { InputError } from "../../language/errors.js";
import type { InequalityProblem } from "../../model/inequality.js";
import { describePiece, type SupremumPiece } from "./pieces.js";

export interface ExactNumber {
  readonly value: number;
  /** In radicals. */
  readonly exact?: string;
}

export interface SupremumSolution {
  readonly basis: "proved" | "enclosed";
  /** With no parameter; null if it is infinite. */
  readonly value?: number | null;
  readonly exact?: string;
  readonly enclosure?: { readonly min: number; readonly max: number };
  /** With one parameter, on open intervals of it. */
  readonly pieces?: readonly SupremumPiece[];
  /** Its least value, and a parameter that gives it. */
  readonly minimum?: ExactNumber & { readonly at: ExactNumber };
}

const TOLERANCE = Rational.parse("1e-9");

function exactNumber(number: RealAlgebraic): ExactNumber {
  const exact = exactForm(number);
  return { value: number.toNumber(), ...(exact && { exact }) };
}

export function solveSupremum(problem: InequalityProblem, functions: readonly RationalFunction[]): SupremumSolution {
  const { variables, parameters, span } = problem;
  const room = variables.size === 1 ? 1 : 0;
  if (parameters.length > room) {
    const hint = `Fix ${room === 1 ? "all but one of " : ""}${parameters.join(", ")} with --set.`;
    throw new InputError(
      `a supremum over ${room === 1 ? "one variable can keep one" : "several variables can keep no"} free parameter`,
      span,
      hint,
    );
  }
  if (functions.some((each) => each.variables.some(isRealRadical)))
    throw new InputError("a supremum needs rational coefficients", span, "Write require: f <= s for a new name s.");
  if (variables.size > 1) return enclosed(problem, functions);
  const [[name, range]] = variables;
  const supremum = new Supremum(product(Polynomial, functions.map(graphOf)), name, range);
  if (parameters.length === 0) {
    const value = supremum.valueAt();
    return { basis: "proved", ...(value ? exactNumber(value) : { value: null }) };
  }
  const [parameter] = parameters;
  const pieces = assumedRanges(problem).flatMap((each) => supremum.pieces(parameter, each));
  const least = minimumOf(pieces, parameter);
  const isAllowed = ({ polynomial, relation }: Constraint): boolean =>
    !!least && satisfies(AlgebraicPoint.empty.with(parameter, least.at).sign(polynomial), relation);
  const minimum = problem.domain.every(isAllowed) ? least : undefined;
  return {
    basis: "proved",
    pieces: pieces.map((piece) => describePiece(piece, parameter)),
    ...(minimum && { minimum: { ...exactNumber(minimum.value), at: exactNumber(minimum.at) } }),
  };
}

function assumedRanges({ parameters, domain, span }: InequalityProblem): Range[] {
  const { intervals } = intervalsOf(solveStatement({ parameters, domain, boundary: [], closed: () => true }));
  return intervals.map((interval) => {
    const [low, high] = [interval.low, interval.high].map((end) => {
      if (end && end.value.degree > 1) throw new InputError("the assumed range must have rational ends", span);
      return end?.value.toRational();
    });
    return { ...(low && { low }), ...(high && { high }) };
  });
}

function enclosed({ variables, span }: InequalityProblem, functions: readonly RationalFunction[]): SupremumSolution {
  const sides = [...variables].map(([name, { low, high }]) => {
    if (!low || !high)
      throw new InputError(`a supremum over several variables needs both ends of the range of ${name}`, span);
    return [name, { low, high }] as const;
  });
  const bounds = functions.map((each) => encloseSupremum(each, new Map(sides), TOLERANCE));
  const [min, max] = (["low", "high"] as const).map((end) => Math.max(...bounds.map((each) => each[end].toNumber())));
  return { basis: "enclosed", value: min, enclosure: { min, max } };
}
