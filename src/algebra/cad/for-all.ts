/** The statement "p ≥ 0 for all values of some variables", as a condition on the others, the parameters. */
import { cartesianProduct } from "../combinatorics.js";
import { type Factor, factor, squareFreePart } from "../factor.js";
import { product } from "../field.js";
import { checkDeadline } from "../limits.js";
import { Polynomial } from "../polynomial.js";
import { reduceRadicals } from "../radicals.js";
import { Rational } from "../rational.js";
import { isolateRoots } from "../real-roots.js";
import type { AlgebraicPoint } from "./point.js";
import { distinct, irreducibleFactors, project } from "./projection.js";

/** An interval. An absent end is unbounded. */
export interface Range {
  readonly low?: Rational;
  readonly high?: Rational;
}

/** polynomial ≥ 0 for all values of `variables`: the positive ones for those in `positive`, else all real ones. */
interface Clause {
  readonly polynomial: Polynomial;
  readonly variables: readonly string[];
  readonly positive: ReadonlySet<string>;
  /** Factors that were left out as not negative. The clause also holds for parameters at which one is identically zero. */
  readonly dropped: readonly Polynomial[];
}

/** Values tried before any exact work, because a false statement usually fails at one of them. */
const TRIAL_VALUES = ["1", "1/1000", "1000", "1/3", "3"].map(Rational.parse);

const NEARBY = Rational.of(2).pow(-24);

export class ForAll {
  private readonly clauses: readonly Clause[];
  private projected?: Polynomial[];

  constructor(
    readonly polynomial: Polynomial,
    private readonly ranges: ReadonlyMap<string, Range>,
  ) {
    const bounded = [...ranges].filter(([, { low, high }]) => low ?? high);
    const mapped = bounded.reduce((each, [name, range]) => ontoHalfLine(each, name, range), polynomial);
    const positive = new Set(bounded.map(([name]) => name));
    const clauses = simplify({ polynomial: mapped, variables: [...ranges.keys()], positive, dropped: [] });
    const unique = new Map(
      clauses.map((clause) => [`${clause.polynomial};${[...clause.positive]};${clause.dropped}`, clause]),
    );
    this.clauses = [...unique.values()].sort((a, b) => a.variables.length - b.variables.length);
  }

  /** Irreducible polynomials in the parameters. The truth of the statement changes only where one of them vanishes. */
  boundary(): Polynomial[] {
    this.projected ??= distinct(
      this.clauses.flatMap(({ polynomial, variables, positive, dropped }) => [
        ...variables.reduce(
          (factors, name) => project(factors, name, positive.has(name)),
          irreducibleFactors([polynomial]),
        ),
        ...irreducibleFactors(dropped.flatMap((each) => this.annullers(each))),
      ]),
    );
    return this.projected;
  }

  /** Decides the statement for given parameters. It is a closed condition on them. */
  holdsAt(point: AlgebraicPoint): boolean {
    const counts = ({ dropped }: Clause): boolean => !dropped.some((each) => point.annuls(each));
    const special = this.clauses
      .filter(counts)
      .map((clause) => ({ ...clause, polynomial: point.reduce(clause.polynomial), dropped: [] }));
    if (special.some((clause) => failsAtTrialValue(clause, point))) return false;
    return special
      .flatMap((clause) => (clause.variables.length > 1 ? simplify(clause).filter(counts) : [clause]))
      .every((clause) => holdsOnOpenCells(clause, point));
  }

  /** Polynomials in the parameters whose signs tell where all coefficients of a polynomial vanish together. */
  private annullers(polynomial: Polynomial): Polynomial[] {
    const coefficients = polynomial.collect([...this.ranges.keys()]).map(({ coefficient }) => coefficient);
    if (coefficients.some((each) => each.isConstant())) return [];
    const single = coefficients.find(({ termCount }) => termCount === 1);
    return single
      ? [single, ...single.variables.flatMap((name) => this.annullers(polynomial.at(name, Rational.zero)))]
      : coefficients;
  }
}

/** A positive multiple of the polynomial in a new variable of that name, which runs through the range as it does through (0, ∞). */
export function ontoHalfLine(polynomial: Polynomial, name: string, { low, high }: Range): Polynomial {
  const variable = Polynomial.variable(name);
  if (!high) return low ? polynomial.at(name, variable.add(Polynomial.constant(low))) : polynomial;
  if (!low) return polynomial.at(name, Polynomial.constant(high).sub(variable));
  const [above, below] = [variable.scale(high).add(Polynomial.constant(low)), variable.add(Polynomial.one)];
  const coefficients = polynomial.coefficientsIn(name);
  return Polynomial.sum(
    coefficients.map((each, k) => each.mul(above.pow(k)).mul(below.pow(coefficients.length - 1 - k))),
  );
}

/** Whether every term is plainly not negative: positive coefficients, and even powers of whatever may be negative. */
function hasPositiveTerms(polynomial: Polynomial, positive: ReadonlySet<string>): boolean {
  return polynomial
    .terms()
    .every(
      ({ coefficient, powers }) =>
        coefficient.sign() > 0 && [...powers].every(([name, exponent]) => exponent % 2 === 0 || positive.has(name)),
    );
}

/** Equivalent clauses without factors of known sign, and with the variables eliminated that have a low degree. */
function simplify(clause: Clause): Clause[] {
  checkDeadline();
  const { positive } = clause;
  if (hasPositiveTerms(clause.polynomial, positive)) return [];
  const { constant, factors } = factor(clause.polynomial);
  // A factor in the parameters alone stays even if it is a square: where it vanishes the clause holds.
  const isIdle = ({ factor: part, multiplicity }: Factor): boolean =>
    clause.variables.some((name) => part.has(name)) && (multiplicity % 2 === 0 || hasPositiveTerms(part, positive));
  const kept = factors.filter((each) => !isIdle(each)).map((each) => each.factor.pow(2 - (each.multiplicity % 2)));
  const canVanish = (part: Polynomial): boolean =>
    !part.collect(clause.variables).some(({ coefficient }) => coefficient.isConstant());
  const dropped = [
    ...clause.dropped,
    ...factors
      .filter(isIdle)
      .map((each) => each.factor)
      .filter(canVanish),
  ];
  const polynomial = product(Polynomial, kept).scale(Rational.of(constant.sign()));
  if (hasPositiveTerms(polynomial, positive)) return [];
  const variables = clause.variables
    .filter((name) => polynomial.has(name))
    .sort((a, b) => polynomial.degree(a) - polynomial.degree(b));
  const each = (parts: Polynomial[], within = positive): Clause[] =>
    parts.flatMap((part) => simplify({ polynomial: reduceRadicals(part), variables, positive: within, dropped }));
  for (const name of variables) {
    const list = polynomial.coefficientsIn(name);
    if (positive.has(name) && list.length === 2) return each(list);
    if (!positive.has(name) && list.every((coefficient, k) => k % 2 === 0 || coefficient.isZero())) {
      const inSquare = list.filter((_, k) => k % 2 === 0);
      return each([Polynomial.fromCoefficients(name, inSquare)], new Set([...positive, name]));
    }
  }
  const quadratic = variables.find((name) => !positive.has(name) && polynomial.degree(name) <= 2);
  if (quadratic === undefined) return [{ polynomial, variables, positive, dropped }];
  const [c, b, a = Polynomial.zero] = polynomial.coefficientsIn(quadratic);
  return each([a, c, a.mul(c).scale(Rational.of(4)).sub(b.mul(b))]);
}

function failsAtTrialValue({ polynomial, variables, positive }: Clause, point: AlgebraicPoint): boolean {
  const trials = TRIAL_VALUES.slice(0, variables.length > 2 ? 3 : undefined);
  const lists = variables.map((name) => (positive.has(name) ? trials : trials.flatMap((each) => [each, each.neg()])));
  return cartesianProduct(lists).some(
    (values) => point.sign(values.reduce((rest, value, k) => rest.at(variables[k], value), polynomial)) < 0,
  );
}

/** Tries at an irrational point the values that would serve at a rational one close by, which spares the norm. */
function failsNearby(polynomial: Polynomial, name: string, positive: boolean, point: AlgebraicPoint): boolean {
  const irrational = [...point.coordinates].filter(([each]) => polynomial.has(each));
  const nearby = irrational.reduce(
    (rest, [each, value]) => rest.at(each, NEARBY.mul(Rational.of(value.bounds(NEARBY).low.div(NEARBY).floor()))),
    polynomial,
  );
  if (irrational.length === 0 || nearby.variables.length !== 1) return false;
  return betweenRoots(nearby, positive).some((value) => point.with(name, value).sign(polynomial) < 0);
}

/** A polynomial that is negative somewhere is so on an open cell, and each open cell has a rational point. */
function holdsOnOpenCells({ polynomial, variables, positive }: Clause, point: AlgebraicPoint): boolean {
  if (variables.length === 0) return point.sign(polynomial) >= 0;
  if (point.annuls(polynomial)) return true;
  if (variables.length === 1 && failsNearby(polynomial, variables[0], positive.has(variables[0]), point)) return false;
  const norm = point.norm(polynomial);
  const levels = [variables.length > 1 ? irreducibleFactors([norm]) : [norm]];
  for (const name of variables.slice(0, -1)) levels.push(project(levels[levels.length - 1], name, positive.has(name)));
  const holdsAbove = (level: number, sample: AlgebraicPoint): boolean => {
    if (level < 0) return sample.sign(polynomial) >= 0;
    const name = variables[level];
    const sections = levels[level].filter((each) => each.has(name)).map((each) => sample.reduce(each));
    const values = betweenRoots(product(Polynomial, sections), positive.has(name));
    return values.every((value) => holdsAbove(level - 1, sample.with(name, value)));
  };
  return holdsAbove(variables.length - 1, point);
}

/** A rational number in each open interval that the real roots leave of the line, or of its positive half. */
function betweenRoots(polynomial: Polynomial, positive: boolean): Rational[] {
  const split = positive ? polynomial.mul(Polynomial.variable(polynomial.variables[0] ?? "x")) : polynomial;
  const roots = isolateRoots(squareFreePart(split).integerCoefficients());
  if (roots.length === 0) return [Rational.zero];
  const inner = roots.slice(1).map(({ low }, k) => {
    const { high } = roots[k];
    return high.equals(low) ? low : Rational.simplestBetween(high, low);
  });
  const values = [roots[0].low.sub(Rational.one), ...inner, roots[roots.length - 1].high.add(Rational.one)];
  return positive ? values.filter((value) => value.sign() > 0) : values;
}
