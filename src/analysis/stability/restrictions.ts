/** Necessary conditions in several dimensions: a minor near the corners of the wavenumbers, and along lines of them. */
import { ForAll, type Range } from "../../algebra/cad/for-all.js";
import { distinct } from "../../algebra/cad/projection.js";
import { cartesianProduct } from "../../algebra/combinatorics.js";
import { Polynomial } from "../../algebra/polynomial.js";
import type { Axis } from "../../model/jets.js";
import { reversed, type Trigonometric, tangentVariable } from "./schur-cohn.js";

export type Restriction = (minor: Trigonometric, axes: readonly Axis[]) => ForAll[];

/** A restriction with more terms is left out. */
const MAX_TERMS = 200;

function statements(polynomials: readonly Polynomial[], axes: readonly Axis[]): ForAll[] {
  const ranges = new Map<string, Range>(axes.map((axis) => [tangentVariable(axis), {}]));
  return distinct(polynomials)
    .filter(({ termCount }) => termCount <= MAX_TERMS)
    .map((each) => new ForAll(each, ranges));
}

/** The minor about each point with every kh equal to 0 or π, in variables that vanish there. */
export function aboutCorners({ polynomial, degrees }: Trigonometric, axes: readonly Axis[]): Polynomial[] {
  return axes.reduce(
    (list, axis, k) => list.flatMap((each) => [each, reversed(each, tangentVariable(axis), 2 * degrees[k])]),
    [polynomial],
  );
}

/** At each corner the terms of lowest degree must not be negative. At kh = 0 this is the limit of long waves, in all directions. */
export function cornerConditions(minor: Trigonometric, axes: readonly Axis[]): ForAll[] {
  const names = axes.map(tangentVariable);
  const forms = aboutCorners(minor, axes).flatMap((polynomial) => {
    const terms = polynomial.terms();
    const degrees = terms.map(({ powers }) => names.reduce((total, name) => total + (powers.get(name) ?? 0), 0));
    const lowest = Math.min(...degrees);
    const form = Polynomial.fromTerms(terms.filter((_, k) => degrees[k] === lowest));
    return (lowest % 2 === 0 ? [1] : [1, -1]).map((side) => form.at(names[0], Polynomial.of(side)));
  });
  return statements(forms, axes);
}

/** The minor along the lines through the corners that are parallel to an axis or to a diagonal. */
export function lineConditions(minor: Trigonometric, axes: readonly Axis[]): ForAll[] {
  const names = axes.map(tangentVariable);
  const t = Polynomial.variable(names[0]);
  const directions = cartesianProduct(names.map(() => [0, 1, -1])).filter((each) => each.find((sign) => sign) === 1);
  const lines = aboutCorners(minor, axes).flatMap((polynomial, corner) =>
    directions
      .filter((signs) => signs.every((sign, k) => sign === 0 || (corner >> (names.length - 1 - k)) % 2 === 0))
      .map((signs) => polynomial.substitute(new Map(names.map((name, k) => [name, t.mul(Polynomial.of(signs[k]))])))),
  );
  return statements(lines, axes);
}
