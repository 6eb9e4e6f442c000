/** Proof by Bernstein subdivision that a minor is not negative at any wavenumber, with long waves treated exactly. */
import { type Box, isNonnegativeOn } from "../../algebra/cad/bernstein.js";
import { isRealRadical } from "../../algebra/cad/point.js";
import { type End, intervalsOf, type SolutionSet } from "../../algebra/cad/solution-set.js";
import { squareFreeFactors } from "../../algebra/factor.js";
import { product } from "../../algebra/field.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { Axis } from "../../model/jets.js";
import { aboutCorners } from "./restrictions.js";
import { type Trigonometric, tangentVariable } from "./schur-cohn.js";

/** A minor touches zero at the ends of a stable interval and where the parameter vanishes, so up to three times this width is left out there. */
const END_WIDTH = Rational.of(2).pow(-22);

const UNIT = { low: Rational.zero, high: Rational.one };
const BOTH_SIDES = { low: Rational.one.neg(), high: Rational.one };

/** Whether the minors are shown to be ≥ 0 on a set: with no parameter, or on bounded intervals of one, short of their ends and of 0. */
export function enclosesSet(minors: readonly Trigonometric[], axes: readonly Axis[], set: SolutionSet): boolean {
  const { parameters } = set.statement;
  if (parameters.length > 1 || minors.some(({ polynomial }) => polynomial.variables.some(isRealRadical))) return false;
  const holdsOn = (box: Box): boolean => minors.every((minor) => isNonnegativeAtAllWaves(minor, axes, box));
  if (parameters.length === 0) return holdsOn(new Map());
  const inner = ({ value }: End, side: bigint): Rational =>
    END_WIDTH.mul(Rational.of(value.bounds(END_WIDTH).low.div(END_WIDTH).floor() + 2n * side));
  return intervalsOf(set).intervals.every(({ low, high }) => {
    if (!low || !high) return false;
    const [first, last] = [inner(low, 1n), inner(high, -1n)];
    const spansZero = first.compare(END_WIDTH.neg()) < 0 && last.compare(END_WIDTH) > 0;
    const sides = spansZero
      ? [
          { low: first, high: END_WIDTH.neg() },
          { low: END_WIDTH, high: last },
        ]
      : [{ low: first, high: last }];
    return sides.every((side) => holdsOn(new Map([[parameters[0], side]])));
  });
}

/** Covers the wavenumbers by a cube |t| ≤ 1 about each corner. */
function isNonnegativeAtAllWaves(minor: Trigonometric, axes: readonly Axis[], parameters: Box): boolean {
  return aboutCorners(minor, axes).every((polynomial) => isNonnegativeOnCube(polynomial, axes, parameters));
}

/**
 * On the cube |t| ≤ 1, where |kh| ≤ π/2. If the polynomial vanishes at the centre, each face of the cube is taken in
 * turn with t = ρ·(point of the face), and the lowest power of ρ is divided out.
 */
export function isNonnegativeOnCube(given: Polynomial, axes: readonly Axis[], parameters: Box = new Map()): boolean {
  const names = axes.map(tangentVariable);
  const cube: Box = new Map([...parameters, ...names.map((name) => [name, BOTH_SIDES] as const)]);
  const origin = new Map(names.map((name) => [name, Polynomial.zero]));
  const polynomial = withoutSquares(given);
  if (!polynomial.substitute(origin).isZero()) return isNonnegativeOn(polynomial, cube) === true;
  return names.every((face) =>
    [1, -1].every((side) => {
      const radius = Polynomial.variable(face);
      const scaled = names.map(
        (name) => [name, radius.mul(name === face ? Polynomial.of(side) : Polynomial.variable(name))] as const,
      );
      const inRadius = polynomial.substitute(new Map(scaled));
      const deflated = inRadius.div(Polynomial.variable(face, inRadius.commonPowers().get(face) ?? 0));
      return isNonnegativeOn(deflated, new Map([...cube, [face, UNIT]])) === true;
    }),
  );
}

function withoutSquares(polynomial: Polynomial): Polynomial {
  const { constant, factors } = squareFreeFactors(polynomial);
  const odd = factors.filter(({ multiplicity }) => multiplicity % 2 === 1).map(({ factor }) => factor);
  return product(Polynomial, odd).scale(constant);
}
