/** The real solutions of polynomial equations, as disjoint families and isolated points. */

import { factor } from "./factor.js";
import { Ideal, saturate } from "./ideal.js";
import { checkDeadline } from "./limits.js";
import { Polynomial } from "./polynomial.js";
import { radicalNamed } from "./radicals.js";
import { RationalFunction } from "./rational-function.js";
import { RealZero } from "./real-zero.js";

/**
 * The points at which the equations hold and nothing in `nonzero` vanishes. Variables that are not free are radicals
 * of numbers, or parameters in general position.
 */
export interface PolynomialSystem {
  readonly free: readonly string[];
  readonly equations: readonly Polynomial[];
  readonly nonzero: readonly Polynomial[];
  /** The unknowns that have been solved for, in terms of the free ones. */
  readonly values: ReadonlyMap<string, RationalFunction>;
  /** Fixes the variables that are left in `values`, at an isolated solution that is not rational. */
  readonly point?: RealZero;
}

export interface SystemSolutions {
  /** Disjoint, and together all real solutions. One that keeps equations may have no real point. */
  readonly parts: readonly PolynomialSystem[];
  /** With multiplicity, where the number is finite and was found on the way. */
  readonly complexCount?: number;
}

/** Solves for the unknowns that occur linearly, case by case, and the rest by Gröbner bases. Early unknowns stay free longest. */
export function solveSystem(given: PolynomialSystem): SystemSolutions {
  const system = solveLinear(given);
  if (!system) return { parts: [], complexCount: 0 };
  const solutions = solveFrom(system, false);
  const parts = solutions.parts.toSorted((a, b) => dimensionOf(b) - dimensionOf(a));
  return { ...solutions, parts };
}

function dimensionOf({ free, equations }: PolynomialSystem): number {
  return free.length - equations.length;
}

/** The system with every equation of the first degree solved; undefined if that leads to a contradiction. */
export function solveLinear(given: PolynomialSystem): PolynomialSystem | undefined {
  const isLinear = (equation: Polynomial, { free }: PolynomialSystem): boolean =>
    equation.collect(free).every(({ exponents }) => exponents.reduce((a, b) => a + b, 0) <= 1);
  for (let system: PolynomialSystem | undefined = given; ; ) {
    system = tidied(system);
    const current = system;
    const linear = current?.equations.find((equation) => isLinear(equation, current));
    if (!system || !linear) return system;
    system = solvedFor(system, linear, unknownsIn(system, linear).at(-1) as string);
  }
}

function unknownsIn({ free }: PolynomialSystem, ...polynomials: readonly Polynomial[]): string[] {
  return free.filter((name) => polynomials.some((polynomial) => polynomial.has(name)));
}

function distinct(polynomials: readonly Polynomial[]): Polynomial[] {
  return [...new Map(polynomials.map((each) => [`${each.primitive()}`, each.primitive()])).values()];
}

function factorsOf(system: PolynomialSystem, polynomial: Polynomial): Polynomial[] {
  return factor(polynomial).factors.flatMap(({ factor: part }) => (unknownsIn(system, part).length > 0 ? [part] : []));
}

/** With irreducible polynomials in `nonzero`, and those divided out of the equations; undefined at a contradiction. */
function tidied(system: PolynomialSystem): PolynomialSystem | undefined {
  checkDeadline();
  if (system.nonzero.some((each) => each.isZero())) return undefined;
  const nonzero = distinct(system.nonzero.flatMap((each) => factorsOf(system, each)));
  const without = (equation: Polynomial, divisor: Polynomial): Polynomial => {
    const quotient = equation.tryDiv(divisor);
    return quotient ? without(quotient, divisor) : equation;
  };
  const equations = distinct(
    system.equations.filter((each) => !each.isZero()).map((each) => nonzero.reduce(without, each)),
  );
  if (equations.some((each) => unknownsIn(system, each).length === 0)) return undefined;
  return { ...system, nonzero, equations: equations.sort((a, b) => a.termCount - b.termCount) };
}

/** The case c ≠ 0 of the equation c·x + d = 0. */
function solvedFor(system: PolynomialSystem, equation: Polynomial, name: string): PolynomialSystem {
  const [constant, slope] = equation.coefficientsIn(name);
  const nonzero = [...system.nonzero, slope];
  return withValue({ ...system, nonzero }, name, RationalFunction.from(constant.neg(), slope));
}

/** The system with a value for one free unknown. */
export function withValue(system: PolynomialSystem, name: string, value: RationalFunction): PolynomialSystem {
  const put = (polynomial: Polynomial): Polynomial => RationalFunction.from(polynomial).at(name, value).numerator;
  const nonzero = system.nonzero.map(put);
  const earlier = nonzero.some((each) => each.isZero()) ? [] : [...system.values];
  return {
    free: system.free.filter((each) => each !== name),
    equations: system.equations.map(put),
    nonzero,
    values: new Map([...earlier.map(([key, known]) => [key, known.at(name, value)] as const), [name, value]]),
  };
}

/** `isBasis` says that the equations come from a Gröbner basis, so that computing another would bring nothing. */
function solveFrom(given: PolynomialSystem, isBasis: boolean): SystemSolutions {
  const system = solveLinear(given);
  if (!system) return { parts: [], complexCount: 0 };
  if (system.equations.length === 0) return { parts: [system] };
  const settled = isBasis && system.free.length === given.free.length;
  const unknowns = unknownsIn(system, ...system.equations);
  // Fewer equations than unknowns have no isolated solution.
  const finite = system.equations.length >= unknowns.length ? finiteSolutions(system, unknowns) : undefined;
  if (finite) return finite;
  const cases = casesByFactors(system) ?? casesByPivot(system);
  if (cases)
    return {
      parts: cases.flatMap((each) => solveFrom(each, settled && each.free.length === system.free.length).parts),
    };
  if (settled || system.equations.length === 1) return { parts: [system] };
  const others = variablesOf(system.equations).filter((name) => !unknowns.includes(name));
  const blocks = unknowns.toReversed().map((name) => [name]);
  const basis = new Ideal(saturated(system), ...blocks, others).basis();
  return solveFrom({ ...system, equations: basis.map((each) => RationalFunction.from(each).numerator) }, true);
}

function variablesOf(polynomials: readonly Polynomial[]): string[] {
  return [...new Set(polynomials.flatMap(({ variables }) => variables))];
}

function saturated({ equations, nonzero }: Pick<PolynomialSystem, "equations" | "nonzero">): readonly Polynomial[] {
  const variables = variablesOf(equations);
  return nonzero.filter((each) => each.variables.every((name) => variables.includes(name))).reduce(saturate, equations);
}

/** f·g = 0 is f = 0, or else g = 0. */
function casesByFactors(system: PolynomialSystem): PolynomialSystem[] | undefined {
  for (const [k, equation] of system.equations.entries()) {
    const factors = factorsOf(system, equation);
    if (factors.length === 1 && factors[0].degree() === equation.degree()) continue;
    return factors.map((part, j) => ({
      ...system,
      equations: system.equations.with(k, part),
      nonzero: [...system.nonzero, ...factors.slice(0, j)],
    }));
  }
  return undefined;
}

/** c·x + d = 0 is x = −d/c, or else c = d = 0. The last x of least degree in the system is taken, with its simplest c. */
function casesByPivot(system: PolynomialSystem): PolynomialSystem[] | undefined {
  const pivots = system.free.toReversed().flatMap((name, place) => {
    const degree = Math.max(...system.equations.map((equation) => equation.degree(name)));
    return system.equations
      .filter((equation) => equation.degree(name) === 1)
      .map((equation) => ({ name, degree, place, equation, slope: equation.derivative(name) }));
  });
  const [best] = pivots.sort(
    (a, b) =>
      a.degree - b.degree ||
      a.place - b.place ||
      a.slope.degree() - b.slope.degree() ||
      a.slope.termCount - b.slope.termCount,
  );
  if (!best) return undefined;
  const others = system.equations.filter((equation) => equation !== best.equation);
  return [
    solvedFor(system, best.equation, best.name),
    { ...system, equations: [...others, ...best.equation.coefficientsIn(best.name)] },
  ];
}

/** The solutions if the equations have finitely many in their own unknowns; otherwise undefined. */
function finiteSolutions(system: PolynomialSystem, unknowns: readonly string[]): SystemSolutions | undefined {
  const radicals = radicalRelations([
    ...system.equations,
    ...[...system.values.values()].map((each) => each.numerator),
  ]);
  const variables = [...unknowns.toReversed(), ...radicals.keys()];
  const equations = [...system.equations, ...radicals.values()];
  if (variablesOf(equations).some((name) => !variables.includes(name))) return undefined;
  const basis = saturated({ ...system, equations: new Ideal(equations, variables).basis() });
  const ideal = new Ideal(basis, variables);
  if (ideal.dimension() !== 0) return ideal.dimension() < 0 ? { parts: [], complexCount: 0 } : undefined;

  const isPrincipal = (point: RealZero): boolean =>
    [...radicals].every(
      ([name, relation]) => relation.degree(name) % 2 === 1 || point.signOf(Polynomial.variable(name)) > 0,
    );
  const pointsOf = (zeros: Ideal): RealZero[] => RealZero.allOf(zeros).filter(isPrincipal);
  if (unknowns.length < system.free.length) return { parts: familiesThrough(pointsOf(ideal), system, unknowns) };

  // A value with a denominator becomes a coordinate, so that all values are polynomials at the points.
  const quotients = [...system.values].filter(
    ([, value]) => !value.isPolynomial() && value.variables.every((name) => variables.includes(name)),
  );
  const cleared = quotients.map(([name, value]) =>
    value.denominator.mul(Polynomial.variable(name)).sub(value.numerator),
  );
  const added = quotients.map(([name]) => name);
  const points = pointsOf(added.length === 0 ? ideal : new Ideal([...basis, ...cleared], [...added, ...variables]));
  const values = new Map([
    ...system.values,
    ...[...added, ...unknowns].map((name) => [name, RationalFunction.variable(name)] as const),
  ]);
  const parts = points.map((point) => ({ free: [], equations: [], nonzero: [], values, point }));
  return { parts, ...(radicals.size === 0 ? { complexCount: ideal.zeroCount() } : {}) };
}

/** Some unknowns are fixed at the points and the others stay free. Beyond square roots, the equations stay as they are. */
function familiesThrough(
  points: readonly RealZero[],
  system: PolynomialSystem,
  unknowns: readonly string[],
): PolynomialSystem[] {
  const parts: PolynomialSystem[] = [];
  for (const point of points) {
    let part: PolynomialSystem | undefined = { ...system, equations: [] };
    for (const name of unknowns) {
      const number = point.valueAt(Polynomial.variable(name));
      const value = number.degree <= 2 ? number.toRadicals() : undefined;
      if (!value) return [system];
      part = part && tidied(withValue(part, name, value));
    }
    if (part) parts.push(part);
  }
  return parts;
}

/** v^degree − radicand for each radical v in the polynomials, nested ones included. */
function radicalRelations(polynomials: readonly Polynomial[]): Map<string, Polynomial> {
  const relations = new Map<string, Polynomial>();
  const names = new Set(variablesOf(polynomials));
  for (const name of names) {
    const radical = radicalNamed(name);
    if (!radical) continue;
    relations.set(name, Polynomial.variable(name, radical.degree).sub(radical.radicand));
    for (const inner of radical.radicand.variables) names.add(inner);
  }
  return relations;
}
