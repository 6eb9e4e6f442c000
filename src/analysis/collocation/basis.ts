/** The polynomials of one cell: the exact null space of the constraints, and its expansion in a smaller cell. */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { type SparseVector, sparseNullSpace } from "../../algebra/sparse-null-space.js";
import type { SteadySystem } from "../../model/collocation/collocation.js";
import type { Jet } from "../../model/jets.js";

/** A monomial in the local coordinates, as a part of one unknown. */
interface Place {
  readonly unknown: number;
  readonly exponents: readonly number[];
}

export interface BasisFunction {
  /** One polynomial per unknown. */
  readonly components: readonly Polynomial[];
  /** It has the coefficient 1 here and all others have 0, so a field's coefficients can be read off. */
  readonly lead: Place;
}

/** The names `y1`, `y2`, …: the coordinates from the centre of a cell, in units of its half step h. */
export function numbered(letter: string, count: number): string[] {
  return range(count).map((k) => `${letter}${k + 1}`);
}

/** The unknowns with second derivatives come first, by rising degree; then each multiplier, with one degree less. */
export function basisOf(system: SteadySystem, degree: number): BasisFunction[] {
  const { axes, unknowns, multipliers, constraints } = system;
  const local = numbered("y", axes.length);
  const monomials = (names: readonly string[], most: number): Place[] =>
    range(most + 1).flatMap((total) =>
      multiIndices(axes.length, total).flatMap((exponents) =>
        names.map((name) => ({ unknown: unknowns.indexOf(name), exponents })),
      ),
    );
  const places = [
    ...monomials(
      unknowns.filter((name) => !multipliers.includes(name)),
      degree,
    ),
    ...multipliers.flatMap((name) => monomials([name], degree - 1)),
  ];
  const monomial = ({ exponents }: Place, coefficient?: Rational): Polynomial =>
    Polynomial.monomial(
      new Map(local.flatMap((name, k) => (exponents[k] > 0 ? [[name, exponents[k]]] : []))),
      coefficient,
    );
  const rows = new Map<string, SparseVector<Rational>>();
  for (const [k, { terms }] of constraints.entries()) {
    for (const [column, place] of places.entries()) {
      const own = terms.filter(({ jet }) => jet.unknown === unknowns[place.unknown]);
      const image = Polynomial.sum(
        own.map(({ jet, coefficient }) => derivativeOf(system, monomial(place, coefficient), jet)),
      );
      for (const { exponents, coefficient } of image.collect(local)) {
        const key = `${k}:${exponents}`;
        rows.set(key, (rows.get(key) ?? new Map()).set(column, coefficient.leadingCoefficient()));
      }
    }
  }
  return sparseNullSpace(Rational, [...rows.values()], places.length).map((vector) => ({
    components: unknowns.map((_, unknown) =>
      Polynomial.sum(
        [...vector].filter(([k]) => places[k].unknown === unknown).map(([k, value]) => monomial(places[k], value)),
      ),
    ),
    lead: places[Math.max(...vector.keys())],
  }));
}

/** A polynomial differentiated as the jet says, by the local coordinates. */
function derivativeOf({ axes }: SteadySystem, polynomial: Polynomial, { variables }: Jet): Polynomial {
  const local = numbered("y", axes.length);
  return variables.reduce(
    (result, name) => result.derivative(local[axes.findIndex((axis) => axis === name)]),
    polynomial,
  );
}

/** A derivative of one unknown by the local coordinates, for each basis function. */
export function jetsOfBasis(system: SteadySystem, basis: readonly BasisFunction[], jet: Jet): Polynomial[] {
  const unknown = system.unknowns.indexOf(jet.unknown);
  return basis.map(({ components }) => derivativeOf(system, components[unknown], jet));
}

/**
 * The matrix that takes a cell's coefficients to those of the same field in a smaller cell, from y = r·ỹ − d: r is the
 * ratio of the steps, and d the old centre minus the new one in units of the old h. Its entries hold r, d1, d2, ….
 */
export function prolongationOf(basis: readonly BasisFunction[]): Polynomial[][] {
  const local = numbered("y", basis[0].lead.exponents.length);
  const shifts = numbered("d", local.length);
  const moved = new Map(
    local.map((name, k) => [
      name,
      Polynomial.variable("r").mul(Polynomial.variable(name)).sub(Polynomial.variable(shifts[k])),
    ]),
  );
  const rowOf = new Map(basis.map(({ lead }, row) => [`${lead.unknown}:${lead.exponents}`, row]));
  const matrix = basis.map(() => basis.map(() => Polynomial.zero));
  for (const [column, { components }] of basis.entries()) {
    checkDeadline();
    for (const [unknown, component] of components.entries()) {
      for (const { exponents, coefficient } of component.substitute(moved).collect(local)) {
        const row = rowOf.get(`${unknown}:${exponents}`);
        if (row !== undefined) matrix[row][column] = coefficient;
      }
    }
  }
  return matrix;
}
