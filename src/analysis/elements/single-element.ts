/** One element on its own: its motions without energy, its frequencies, and the energy that it gives a known field. */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import { determinant, dot, mapMatrix, nullSpace, rank } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { type Element, type ExactMatrix, mapMatrices, type QuadraticForm } from "../../model/element/element.js";
import { condensed, pencilOf, submatrix } from "../../model/element/matrices.js";
import { formOnModes, jetOfMode, type Mode, nodalValues } from "../../model/element/modes.js";
import { type Jet, jetName } from "../../model/jets.js";
import { SQUARED_FREQUENCY } from "./dispersion.js";
import { generalValues, withValues } from "./samples.js";
import { inHierarchicalBasis } from "./symbol.js";

/** The stiffness between the nodes, with the modes of the cell eliminated; undefined if they are constraints. */
export function nodalStiffness({ dofs, stiffness }: Element): ExactMatrix | undefined {
  return condensed(
    stiffness,
    [...dofs.keys()].filter((k) => dofs[k].node),
  );
}

/** The element without the modes of its cell that carry no mass, prestress or load, if they can be eliminated. */
export function withoutStresses(element: Element): Element {
  const { dofs, mass, prestress, loads } = element;
  const isKept = (k: number): boolean =>
    dofs[k].node !== undefined ||
    loads.some(({ field }) => field === dofs[k].field) ||
    [mass, prestress].some((matrix) => matrix?.[k].some((entry) => !entry.isZero()));
  const kept = [...dofs.keys()].filter(isKept);
  const stiffness = kept.length < dofs.length ? condensed(element.stiffness, kept) : undefined;
  if (!stiffness) return element;
  const unknowns = [...new Set(kept.map((k) => dofs[k].unknown))];
  return {
    ...element,
    ...mapMatrices(element, (matrix) => submatrix(matrix, kept)),
    stiffness,
    dofs: kept.map((k) => ({ ...dofs[k], unknown: unknowns.indexOf(dofs[k].unknown) })),
    unknowns: unknowns.length,
  };
}

/** The number of motions without energy, and how many the continuum has, for values in general position. */
export function nullModeCounts(element: Element): { count: number; rigid?: number } {
  const sample = inHierarchicalBasis(withValues(element, generalValues(element.symbols)));
  const stiffness = nodalStiffness(sample) ?? sample.stiffness;
  const energy = sample.continuum?.energy;
  return { count: stiffness.length - rank(RationalFunction, stiffness), rigid: energy && rigidCount(sample, energy) };
}

/** A basis of the nodal motions without energy, each scaled to end with 1. */
export function nullVectors(element: Element): ExactMatrix {
  return nullSpace(RationalFunction, nodalStiffness(element) ?? element.stiffness).map((vector) => {
    const last = vector.findLast((entry) => !entry.isZero()) ?? RationalFunction.one;
    return vector.map((entry) => entry.div(last));
  });
}

/** The dimension of the polynomial fields at which the energy density is stationary at every point. */
function rigidCount({ fields, axes }: Element, energy: QuadraticForm): number {
  const degree = Math.max(0, ...energy.map(({ left }) => left.variables.length));
  const monomials = range(degree + 1).flatMap((total) => multiIndices(axes.length, total));
  const monomial = (powers: readonly number[]): RationalFunction =>
    powers.reduce((value, power, k) => value.mul(RationalFunction.variable(axes[k]).pow(power)), RationalFunction.one);
  const trials = fields.flatMap((field) => monomials.map((powers): Mode => new Map([[field, monomial(powers)]])));
  const conditions = jetsOf(energy).flatMap((jet) => {
    const own = energy.filter(({ left }) => jetName(left) === jetName(jet));
    const stresses = trials.map((mode) =>
      RationalFunction.sum(own.map(({ right, coefficient }) => coefficient.mul(jetOfMode(mode, right)))).collect(axes),
    );
    return monomials.map((powers) =>
      stresses.map(
        (terms) => terms.find(({ exponents }) => `${exponents}` === `${powers}`)?.coefficient ?? RationalFunction.zero,
      ),
    );
  });
  return trials.length - rank(RationalFunction, conditions);
}

function jetsOf(form: QuadraticForm): Jet[] {
  return [...new Map(form.map(({ left }) => [jetName(left), left])).values()];
}

/** The derivatives in a form, and its matrix in them. */
export function hessianOf(form: QuadraticForm): { jets: Jet[]; matrix: ExactMatrix } {
  const jets = jetsOf(form);
  const coefficients = new Map(
    form.map(({ left, right, coefficient }) => [`${jetName(left)} ${jetName(right)}`, coefficient]),
  );
  const names = jets.map(jetName);
  return {
    jets,
    matrix: names.map((left) => names.map((right) => coefficients.get(`${left} ${right}`) ?? RationalFunction.zero)),
  };
}

/** det(K − ω²·M) of a free element, in W = (ω·dx)². */
export function freeElementPolynomial(stiffness: ExactMatrix, mass: ExactMatrix): RationalFunction {
  const squared = RationalFunction.variable(SQUARED_FREQUENCY).div(RationalFunction.variable("dx").pow(2));
  return determinant(RationalFunction, pencilOf(stiffness, squared, mass));
}

/**
 * The energy that the element gives the nodal values of a field, over the exact energy of that field. Stresses, which the
 * energy holds without derivatives, take their stationary values; any other field that is not given is zero.
 */
export function energyRatio({ dofs, stiffness, cell, continuum }: Element, mode: Mode, span: Span): RationalFunction {
  const energy = continuum?.energy;
  if (!energy) throw new InputError("the exact energy needs an energy density on a flat cell, and no pde", span);
  const { jets, matrix: hessian } = hessianOf(energy);
  const isStress = (field: string): boolean =>
    !mode.has(field) && jets.every(({ unknown, variables }) => unknown !== field || variables.length === 0);
  const strains = [...jets.keys()].filter((k) => !isStress(jets[k].unknown));
  const nodal = [...dofs.keys()].filter((k) => dofs[k].node && !isStress(dofs[k].field));
  const [moduli, matrix] = [condensed(hessian, strains), condensed(stiffness, nodal)];
  if (!moduli || !matrix) throw new InputError("the stresses cannot be eliminated from this energy", span);
  const form = mapMatrix(moduli, (coefficient, i, j) => ({
    left: jets[strains[i]],
    right: jets[strains[j]],
    coefficient,
  }));
  const exact = formOnModes(form.flat(), mode, mode, cell);
  if (exact.isZero()) throw new InputError("this field has no energy", span);
  const values = nodalValues(
    mode,
    nodal.map((k) => dofs[k]),
    cell,
  );
  return dot(
    RationalFunction,
    values,
    matrix.map((row) => dot(RationalFunction, row, values)),
  ).div(exact);
}
