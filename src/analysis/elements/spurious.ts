/** Spurious modes: waves that cost a mesh no energy, whatever its step, though the continuum resists them. */

import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { squareFreePart } from "../../algebra/factor.js";
import { gcd } from "../../algebra/gcd.js";
import { attempt, checkDeadline } from "../../algebra/limits.js";
import { mapMatrix, nullSpace, rank } from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Element, type ExactMatrix, observedDof, PARTIALS } from "../../model/element/element.js";
import { Complex } from "../../numerics/complex.js";
import { ComplexLU } from "../../numerics/complex-matrix.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { freeName } from "./describe.js";
import { generalValues, substituted, withValues } from "./samples.js";
import { clearedDeterminant, inHierarchicalBasis, SHIFTS, shiftBy, symbolOf, termsInShifts, turnAt } from "./symbol.js";

/** The phase across one cell along each axis: a multiple of π/12, or null for every phase. */
export type Phases = readonly (number | null)[];

export interface SpuriousMode {
  /** In radians. */
  readonly phases: Phases;
  /** How many such modes there are at these phases. */
  readonly nullity: number;
  /** The amplitude of each unknown of a cell, in each mode; none where they could not be found exactly. */
  readonly shapes: ExactMatrix;
}

const { zero, one } = RationalFunction;
/** The phases in twelfths of π that have an exact cosine. */
const TWELFTHS = [0, 12, 6, 8, 4, 9, 3, 10, 2];
const NEARLY_SINGULAR = 1e-7;
const ON_CIRCLE = 1e-8;
const SECONDS_FOR_SHAPES = 10;

/**
 * The symbol is tested at values in general position, where a regular one proves regularity. In one dimension the
 * common zeros of two such determinants are all the candidates. In two, the candidates are the multiples of π/4 and π/6
 * and the lines through them along the axes.
 */
export function spuriousModes(element: Element): SpuriousMode[] {
  const symbol = sampledSymbol(element, 1);
  const generic = generalValues(SHIFTS, 7);
  const terms = mapMatrix(symbol, (entry) => numericTerms(entry));
  const nullityAt = (place: Phases): number => {
    checkDeadline();
    if (!isNearlySingular(terms, place)) return 0;
    return element.unknowns - rank(RationalFunction, atShifts(symbol, shiftsAt(place, generic)));
  };
  const [uniformCount, gaugeCount] = [true, false].map((isUniform) => physicalModes(element, isUniform).length);
  const found: { place: Phases; nullity: number }[] = [];
  for (const place of candidates(element.axes.length)) {
    const nullity = nullityAt(place) - (place.every((at) => at === 0) ? uniformCount : gaugeCount);
    const within = found.filter((wider) => wider.place.every((at, axis) => at === null || at === place[axis]));
    if (nullity > Math.max(0, ...within.map((wider) => wider.nullity))) found.push({ place, nullity });
  }
  const modes = found.map(({ place, nullity }) => ({
    phases: place.map((twelfths) => twelfths && (twelfths * Math.PI) / 12),
    nullity,
    shapes: attempt(SECONDS_FOR_SHAPES, () => shapesAt(element, place)) ?? [],
  }));
  return element.axes.length === 1 ? [...modes, ...modesElsewhere(element, symbol)] : modes;
}

/** How many branches have no stiffness at any wavenumber. */
export function mechanismsEverywhere(element: Element): number {
  const symbol = sampledSymbol(element, 1);
  const place = element.axes.map(() => null);
  if (!isNearlySingular(mapMatrix(symbol, numericTerms), place)) return 0;
  return (
    element.unknowns -
    rank(RationalFunction, atShifts(symbol, generalValues(SHIFTS, 7))) -
    physicalModes(element, false).length
  );
}

/** The dimension of the motions of one element that some spurious mode of the mesh is made of. */
export function communicableCount(element: Element, modes: readonly SpuriousMode[]): number {
  const motions = modes.flatMap(({ phases, shapes }) =>
    range(4).flatMap((seed) => {
      const values = generalValues([...element.symbols, ...SHIFTS], 1);
      const place = phases.map((phase) => phase && Math.round((12 * phase) / Math.PI));
      for (const [name, shift] of shiftsAt(place, generalValues(SHIFTS, seed + 2))) values.set(name, shift);
      return shapes.map((shape) =>
        element.dofs.map(({ unknown, offsets }) => substituted(shape[unknown].mul(shiftBy(offsets)), values)),
      );
    }),
  );
  return rank(RationalFunction, motions);
}

function sampledSymbol(element: Element, seed: number): ExactMatrix {
  const values = generalValues(element.symbols, seed);
  const sample = inHierarchicalBasis(withValues(element, values));
  return atShifts(symbolOf(sample, sample.stiffness), values);
}

function atShifts(matrix: ExactMatrix, values: ReadonlyMap<string, RationalFunction>): ExactMatrix {
  return mapMatrix(matrix, (entry) => entry.substitute(values));
}

/** Families before points. A mode at −kh is the conjugate of that at kh, so half of the plane is enough. */
function candidates(dimensions: number): Phases[] {
  const signed = [...TWELFTHS, ...TWELFTHS.slice(2).map((twelfths) => -twelfths)];
  const places = cartesianProduct<number | null>(
    [
      [null, ...TWELFTHS],
      [null, ...signed],
    ].slice(0, dimensions),
  );
  const count = (place: Phases): number => place.filter((at) => at === null).length;
  return places.filter(([x, y]) => (y ?? 0) >= 0 || (x ?? 0) % 12 !== 0).sort((a, b) => count(b) - count(a));
}

/** exp(i·phase) for each fixed phase; an open one takes its value from `open`, if that has one. */
function shiftsAt(
  place: Phases,
  open: ReadonlyMap<string, RationalFunction> = new Map(),
): Map<string, RationalFunction> {
  return new Map(
    place.map((twelfths, axis) => {
      const name = SHIFTS[axis];
      if (twelfths === null) return [name, open.get(name) ?? RationalFunction.variable(name)];
      const angle = toExpr(RationalFunction.variable("pi").mul(RationalFunction.of(twelfths, 12)));
      const [cos, sin] = ["cos", "sin"].map((call) => normalForm(expr.call(call, [angle])));
      return [name, cos.add(sin.mul(RationalFunction.variable("i")))];
    }),
  );
}

type NumericTerms = readonly { readonly exponents: readonly number[]; readonly value: number }[];

function numericTerms(entry: RationalFunction): NumericTerms {
  return termsInShifts(entry).map(({ exponents, coefficient }) => ({ exponents, value: toNumber(coefficient) }));
}

/** A filter in floating point that spares most exact ranks: one step of inverse iteration on the equilibrated symbol. */
function isNearlySingular(terms: readonly (readonly NumericTerms[])[], place: Phases): boolean {
  const [x, y = 0] = place.map((twelfths, axis) =>
    twelfths === null ? 1 + axis * Math.SQRT2 : (twelfths * Math.PI) / 12,
  );
  const sizes = terms.map((row) => Math.max(...row.flat().map(({ value }) => Math.abs(value)), Number.MIN_VALUE));
  const matrix = mapMatrix(terms, (entry, i) =>
    entry.reduce(
      (sum, { exponents: [p, q], value }) => sum.add(Complex.polar(value / sizes[i], p * x + q * y)),
      Complex.zero,
    ),
  );
  const solution = new ComplexLU(matrix, Number.EPSILON).solve(terms.map((_, i) => Complex.polar(1, i * i + 1)));
  return !solution.every((entry) => entry.abs() * NEARLY_SINGULAR < 1);
}

/** The null vectors that the continuum has too: uniform motions at k = 0, and elsewhere those of a gauge freedom. */
function physicalModes(element: Element, isUniform: boolean): ExactMatrix {
  const { continuum, fields, symbols } = element;
  const nodal = fields.filter((field) => observedDof(element, field) >= 0);
  if (!continuum) return isUniform ? nodal.map((own) => fields.map((field) => (field === own ? one : zero))) : [];
  const values = generalValues([...symbols, ...PARTIALS]);
  if (isUniform) for (const name of PARTIALS) values.set(name, zero);
  const vectors = nullSpace(
    RationalFunction,
    mapMatrix(continuum.stiffness, (entry) => substituted(entry, values)),
  );
  return vectors.map((vector) => fields.map((field) => vector[continuum.fields.indexOf(field)] ?? zero));
}

/** The null vectors of the exact symbol, without the uniform motions, each scaled to begin with 1. */
function shapesAt(element: Element, place: Phases): ExactMatrix {
  // In the tangent of half the angle, the cosine and the sine of a facet obey their identity.
  const turn = turnAt(RationalFunction.variable(`tan(${freeName(element, "beta")}/2)`));
  const symbol = atShifts(symbolOf(element, element.stiffness), new Map([...turn, ...shiftsAt(place)]));
  const vectors = nullSpace(RationalFunction, symbol);
  const known = place.every((at) => at === 0) ? physicalModes(element, true).map((mode) => uniform(element, mode)) : [];
  const shapes: RationalFunction[][] = [];
  for (const vector of vectors) {
    const all = [...known, ...shapes, vector];
    const first = vector.find((entry) => !entry.isZero()) ?? one;
    if (rank(RationalFunction, all) > rank(RationalFunction, all.slice(0, -1)))
      shapes.push(vector.map((entry) => entry.div(first)));
  }
  return shapes;
}

/** The unknowns of a cell when each field is constant. */
function uniform({ dofs, fields, unknowns }: Element, constants: readonly RationalFunction[]): RationalFunction[] {
  return range(unknowns).map((unknown) => {
    const dof = dofs.find((each) => each.unknown === unknown);
    const isValue = dof?.node ? dof.variables.length === 0 : dof?.products.flat().every((factor) => factor.isOne());
    return dof && isValue ? constants[fields.indexOf(dof.field)] : zero;
  });
}

/** In one dimension: the zeros on the unit circle that two samples of the determinant share, at no multiple of π/12. */
function modesElsewhere(element: Element, symbol: ExactMatrix): SpuriousMode[] {
  const [first, second] = [symbol, sampledSymbol(element, 2)].map(clearedDeterminant);
  if (first.isZero()) return [];
  const common = squareFreePart(gcd(first, second)).coefficientsIn(SHIFTS[0]);
  const roots =
    common.length > 1 ? polynomialRoots(common.map((c) => new Complex(toNumber(RationalFunction.from(c)), 0))) : [];
  return roots
    .filter((root) => Math.abs(root.abs() - 1) < ON_CIRCLE && root.im > 0)
    .filter((root) => TWELFTHS.every((twelfths) => Math.abs(root.arg() - (twelfths * Math.PI) / 12) > ON_CIRCLE))
    .map((root) => ({ phases: [root.arg()], nullity: 1, shapes: [] }));
}
