/** For which parameters an inequality holds at all values of its variables. */
import { ForAll, ontoHalfLine } from "../../algebra/cad/for-all.js";
import { formatAlgebraic, formatFormula, formatIntervals } from "../../algebra/cad/format-set.js";
import { describeSet } from "../../algebra/cad/formula.js";
import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import { distinct, irreducibleFactors, project } from "../../algebra/cad/projection.js";
import { intervalsOf, type SolutionSet, solveStatement } from "../../algebra/cad/solution-set.js";
import { contentIn } from "../../algebra/gcd.js";
import { LimitError } from "../../algebra/limits.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { InputError } from "../../language/errors.js";
import type { InequalityProblem, Interval, Requirement } from "../../model/inequality.js";

export interface InequalitySolution {
  /** Whether it holds for all values of the parameters, for none, or for some. */
  readonly holds: boolean | "conditional";
  readonly condition: string;
  /** With one parameter; null is unbounded, and a single point is an interval of no length. */
  readonly intervals?: readonly { readonly min: number | null; readonly max: number | null }[];
  /** Curves or points within the condition on which it fails. */
  readonly except?: string;
  /** Some curves or points were not decided. */
  readonly incomplete?: true;
}

/** An inequality that is not strict is asked only where its sides are defined. */
export function solveInequality(problem: InequalityProblem, requirements: readonly Requirement[]): InequalitySolution {
  const { variables, parameters, domain, span } = problem;
  const products = requirements.map(({ value }) => value.numerator.mul(value.denominator));
  const statements = products.map((polynomial) => new ForAll(polynomial, variables));
  const strict = products.filter((_, k) => requirements[k].strict);
  const [[name, range]] = variables;
  if (strict.length > 0 && variables.size > 1)
    throw new InputError("a strict inequality can have only one variable in forall", span, "Use <= or >=.");
  const poles = requirements.map(({ value }) => contentIn(value.denominator, ...variables.keys()));
  const set = solveStatement({
    parameters,
    domain,
    boundary:
      parameters.length === 0
        ? []
        : distinct([
            ...statements.flatMap((each) => each.boundary()),
            ...strict.flatMap((each) => zerosBoundary(each, name, range)),
            ...irreducibleFactors(poles),
          ]),
    closed: (point) => statements.every((each) => each.holdsAt(point)),
    further: (point) =>
      poles.every((each) => point.sign(each) !== 0) && !strict.some((each) => hasZero(each, range, point)),
  });
  const [some, fails] = [true, false].map((truth) => set.cells.some(({ holds }) => holds === truth));
  return {
    holds: some && fails ? "conditional" : some,
    ...(some && fails ? describeSolutionSet(set) : { condition: `${some}` }),
  };
}

function zerosBoundary(polynomial: Polynomial, name: string, range: Interval): Polynomial[] {
  const factors = irreducibleFactors([ontoHalfLine(polynomial, name, range)]);
  return factors.flatMap((each) => project([each], name, true));
}

function hasZero(polynomial: Polynomial, range: Interval, point: AlgebraicPoint): boolean {
  const [low, high] = [range.low, range.high].map((end) => end && RealAlgebraic.of(end));
  const isInRange = (root: RealAlgebraic): boolean =>
    (!low || root.compare(low) >= Number(range.lowExcluded)) &&
    (!high || high.compare(root) >= Number(range.highExcluded));
  return point.annuls(polynomial) || point.roots(polynomial).some(isInRange);
}

export function describeSolutionSet(set: SolutionSet): Omit<InequalitySolution, "holds"> {
  const { parameters } = set.statement;
  if (parameters.length === 1) {
    const { intervals, points } = intervalsOf(set);
    const texts = points.map((point) => `${parameters[0]} = ${formatAlgebraic(point)}`);
    const numbers = [
      ...intervals.map(({ low, high }) => ({
        min: low?.value.toNumber() ?? null,
        max: high?.value.toNumber() ?? null,
      })),
      ...points.map((point) => ({ min: point.toNumber(), max: point.toNumber() })),
    ];
    return {
      condition: [...(intervals.length > 0 ? [formatIntervals(parameters[0], intervals)] : []), ...texts].join(" or "),
      intervals: numbers.sort((a, b) => (a.min ?? Number.NEGATIVE_INFINITY) - (b.min ?? Number.NEGATIVE_INFINITY)),
      ...(set.cells.some(({ holds }) => holds === undefined) && { incomplete: true }),
    };
  }
  const description = describeSet(set);
  if (!description)
    throw new LimitError("no formula in the signs of polynomials was found; fix a parameter with --set");
  const { main, also, except, complete } = description;
  return {
    condition: formatFormula([...main, ...also]),
    ...(except.length > 0 && { except: formatFormula(except) }),
    ...(!complete && { incomplete: true }),
  };
}
