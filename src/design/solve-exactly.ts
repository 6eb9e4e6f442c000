/** Polynomial design problems in exact arithmetic: all solutions, and all stationary points of an objective. */
import { isRealPolynomial } from "../algebra/cad/condition.js";
import { type Constraint, solveStatement } from "../algebra/cad/solution-set.js";
import { range, subsets } from "../algebra/combinatorics.js";
import { attempt } from "../algebra/limits.js";
import { determinant } from "../algebra/matrix.js";
import { freeSymbols, meaningOf, substituteInto } from "../algebra/normal-form.js";
import { Polynomial } from "../algebra/polynomial.js";
import { type PolynomialSystem, solveSystem, withValue } from "../algebra/polynomial-system.js";
import { radicalNamed } from "../algebra/radicals.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { discriminant } from "../algebra/resultant.js";
import { nthRoot } from "../algebra/roots.js";
import type { Assumption } from "../model/parameters.js";
import { type Candidate, substitutedBack } from "./candidate.js";
import type { DesignProblem } from "./problem.js";

/** Each subset of the inequalities that allow equality is a boundary to be searched for stationary points. */
const MAX_BOUNDS = 8;
const MAX_DECOMPOSED = 3;
const SECONDS_TO_DECOMPOSE = 1;

/** Whether it is a rational function of symbols and radicals of numbers, between which no hidden relation can hold. */
export function isAlgebraic(value: RationalFunction): boolean {
  const isNumericRadical = (name: string): boolean =>
    radicalNamed(name)?.radicand.variables.every(isNumericRadical) ?? false;
  return value.variables.every((name) => meaningOf(name).kind === "symbol" || isNumericRadical(name));
}

/** The conditions that are algebraic, as polynomial equations. */
export function systemOf({ unknowns, conditions, inequalities }: DesignProblem): PolynomialSystem {
  const nonzero = inequalities.filter(({ relation, value }) => relation === "!=" && isAlgebraic(value));
  return {
    free: unknowns,
    equations: conditions.filter(isAlgebraic).map(({ numerator }) => numerator),
    nonzero: nonzero.map(({ value }) => value.numerator),
    values: new Map(),
  };
}

/** The parts that pass when they are substituted back, less the families that the inequalities are seen to empty. */
export function admissible(parts: readonly Candidate[], problem: DesignProblem): Candidate[] {
  return parts.flatMap((part) => substitutedBack(part, problem) ?? []).filter((part) => hasMember(part) !== false);
}

/** Whether a family has a real member that meets its inequalities; undefined if a short decomposition does not tell. */
export function hasMember({ equations, nonzero, inequalities = [] }: Candidate): boolean | undefined {
  if (equations.length === 0 && inequalities.every(({ relation }) => relation === "!=")) return true;
  const domain: Constraint[] = [
    ...equations.map((polynomial) => ({ polynomial, relation: "=" as const })),
    ...inequalities.map(({ value, relation }) => ({ polynomial: value.numerator.mul(value.denominator), relation })),
    ...[...nonzero, ...inequalities.map(({ value }) => value.denominator)].map((polynomial) => ({
      polynomial,
      relation: "!=" as const,
    })),
  ];
  const polynomials = domain.map(({ polynomial }) => polynomial);
  const parameters = freeSymbols(...polynomials.map((each) => RationalFunction.from(each)));
  if (parameters.length > MAX_DECOMPOSED || !polynomials.every(isRealPolynomial)) return undefined;
  const set = attempt(SECONDS_TO_DECOMPOSE, () =>
    solveStatement({ parameters, domain, boundary: [], closed: () => true }),
  );
  if (!set) return undefined;
  if (set.cells.length > 0) return true;
  // The decomposition leaves out the cells above irrational values, which only a set without interior can hide in.
  const isOpen = domain.every(({ relation }) => relation === ">" || relation === "!=");
  return isOpen || parameters.length === 1 || (parameters.length === 2 && set.roots.every(({ degree }) => degree === 1))
    ? false
    : undefined;
}

/** A family with one equation of the second degree, as its two branches with a square root. Any other stays as it is. */
export function withSquareRoots(family: Candidate): Candidate[] {
  const [equation, another] = family.equations;
  const isSafe = (lead: Polynomial): boolean => !family.free.some((name) => lead.has(name));
  const name = family.free.findLast((each) => equation?.degree(each) === 2 && isSafe(equation.coefficientsIn(each)[2]));
  if (another || name === undefined) return [family];
  const [, linear, lead] = equation.coefficientsIn(name).map((each) => RationalFunction.from(each));
  const radicand = RationalFunction.from(discriminant(equation, name));
  const root = nthRoot(radicand, 2);
  if (root.has("i")) return [];
  const real: Assumption[] = freeSymbols(radicand).length > 0 ? [{ value: radicand, relation: ">=" }] : [];
  return [root, root.neg()].map((signed) => ({
    ...withValue({ ...family, equations: [] }, name, signed.sub(linear).div(lead.add(lead))),
    inequalities: real,
  }));
}

/**
 * The points of a family, and of each of its boundaries, at which the gradient of the objective is a combination of
 * those of the equations: there all the largest minors of their joint Jacobian vanish. Undefined with too many bounds.
 */
export function stationaryPoints(family: Candidate, objective: RationalFunction): Candidate[] | undefined {
  if (family.free.length === 0) return [family];
  const bounds = (family.inequalities ?? []).filter(({ relation }) => relation === ">=").map(({ value }) => value);
  if (bounds.length > MAX_BOUNDS || !bounds.every(isAlgebraic)) return undefined;
  const numerators = bounds.map(({ numerator }) => numerator);
  const faces = range(bounds.length + 1).flatMap((size) => [...subsets(numerators, size)]);
  return faces
    .flatMap((active) => {
      const nonzero = [...family.nonzero, ...numerators.filter((each) => !active.includes(each))];
      return solveSystem({ ...family, equations: [...family.equations, ...active], nonzero }).parts;
    })
    .flatMap((face) => {
      if (face.free.length === 0) return [face];
      const restricted = substituteInto(objective, face.values);
      const jacobian = [
        RationalFunction.overCommonDenominator(face.free.map((name) => restricted.derivative(name))).numerators,
        ...face.equations.map((equation) => face.free.map((name) => equation.derivative(name))),
      ];
      const minors = [...subsets(range(face.free.length), jacobian.length)].map((columns) =>
        determinant(
          Polynomial,
          jacobian.map((row) => columns.map((column) => row[column])),
        ),
      );
      return solveSystem({
        ...face,
        equations: [...face.equations, ...minors],
        nonzero: [...face.nonzero, restricted.denominator],
      }).parts;
    });
}
