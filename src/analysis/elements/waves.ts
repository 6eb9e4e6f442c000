/** What a mesh and the continuum do at one wavenumber: frequencies, deflections and buckling loads, and their errors. */

import { range } from "../../algebra/combinatorics.js";
import { type Matrix, mapMatrix, multiply } from "../../algebra/matrix.js";
import { type Matrices, observedDof } from "../../model/element/element.js";
import { Complex } from "../../numerics/complex.js";
import type { ComplexMatrix } from "../../numerics/complex-matrix.js";
import { DoubleDouble, solveDoubleDouble } from "../../numerics/double-double.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import type { NumericElement } from "./numeric.js";
import { operatorAt, type PreciseMatrix, symbolAt, type Wavevector } from "./precise.js";

/** What is computed for a wave: ω, the nodal deflection under the first load, or the load factor of buckling. */
export type Measure = Eigenproblem | "deflection";
export type Eigenproblem = keyof typeof AGAINST;

/** What the stiffness is set against in each eigenproblem. */
export const AGAINST = { frequency: "mass", buckling: "prestress" } as const;
/** An eigenvalue this many times the shift is taken to be infinite. */
const INFINITE = 1e13;
/** Eigenvalues this far below the shift are found again, with a shift that is smaller by its square. */
const LOW = 1e-6;

/** Those that an element has the matrices for. */
export function eigenproblemsOf(matrices: Matrices<unknown>): Eigenproblem[] {
  return (["frequency", "buckling"] as const).filter((problem) => matrices[AGAINST[problem]]);
}

/**
 * The finite eigenvalues of the mesh at a wavenumber, ascending: ω² against the mass, or the load factors. A projector
 * that commutes with the symbols keeps only the modes in its range.
 */
export function branchesAt(
  model: NumericElement,
  problem: Eigenproblem,
  k: Wavevector,
  projector?: ComplexMatrix,
): number[] {
  const against = model[AGAINST[problem]];
  if (!against) return [];
  const shift = shiftFor(model.stiffness, against);
  const [stiffness, second] = (["stiffness", AGAINST[problem]] as const).map((name) => symbolAt(model, name, k));
  if (!projector) return pencilEigenvalues(stiffness, second, shift);
  // The other modes lose their mass, and are given a stiffness in case they had none.
  const kept = mapMatrix(projector, ({ re }) => DoubleDouble.from(re));
  const held = mapMatrix(multiply(DoubleDouble, stiffness, kept), (entry, i, j) => {
    const own = model.element.dofs.findIndex(({ unknown }) => unknown === i);
    return entry.add(DoubleDouble.from((Number(i === j) - projector[i][j].re) * Math.abs(model.stiffness[own][own])));
  });
  return pencilEigenvalues(held, multiply(DoubleDouble, second, kept), shift);
}

/** The same for the continuum, without the modes of some fields that nothing couples to the others. */
export function exactBranchesAt(
  model: NumericElement,
  problem: Eigenproblem,
  k: Wavevector,
  without: readonly string[] = [],
): number[] {
  const { continuum } = model.element;
  const against = continuum?.[AGAINST[problem]];
  if (!against) return [];
  const stiffness = operatorAt(model, continuum.stiffness, k);
  const second = mapMatrix(operatorAt(model, against, k), (entry, _, j) =>
    without.includes(continuum.fields[j]) ? DoubleDouble.zero : entry,
  );
  const [first, other] = [stiffness, second].map((matrix) => mapMatrix(matrix, (entry) => entry.toComplex().abs()));
  return pencilEigenvalues(stiffness, second, shiftFor(first, other));
}

/**
 * A measure on the mesh and in the continuum; NaN where it does not exist. The eigenvalues are the lowest, after the
 * `mechanisms` branches that have no stiffness at all.
 */
export function measureAt(
  model: NumericElement,
  measure: Measure,
  k: Wavevector,
  mechanisms = 0,
): { discrete: number; exact: number; error: number } {
  if (measure === "deflection") {
    const [discrete, exact] = [deflectionAt(model, k), exactDeflectionAt(model, k)];
    return { discrete: discrete.re, exact: exact.re, error: Complex.one.sub(discrete.div(exact)).re };
  }
  const lists = [branchesAt(model, measure, k), exactBranchesAt(model, measure, k)];
  const [discrete, exact] = lists.map((list, side) => {
    const stiff = list.toSorted((a, b) => Math.abs(a) - Math.abs(b)).slice(side === 0 ? mechanisms : 0);
    return measure === "frequency" ? frequencyOf(stiff[0]) : (stiff.find((factor) => factor > 0) ?? Number.NaN);
  });
  return { discrete, exact, error: 1 - discrete / exact };
}

/** √(ω²), where rounding may have left a zero just below zero. */
export function frequencyOf(squared: number | undefined): number {
  return Math.sqrt(Math.max(0, squared ?? Number.NaN));
}

/**
 * The amplitude of the loaded field at its nodes under the first load, of density exp(i·k·x). On a facet x is measured
 * from each node along `vectors`: the chord, or with the edges of the mesh, the arc.
 */
export function deflectionAt(model: NumericElement, k: Wavevector, vectors = model.sides): Complex {
  const { dofs, loads, unknowns } = model.element;
  const observed = dofs[observedDof(model.element, loads[0].field)];
  const phase = (position: readonly number[]): number => position.reduce((sum, at, axis) => sum + at * k[axis], 0);
  const node = phase(model.positionOf(observed.node?.map((at) => model.number(at)) ?? [], vectors));
  const corners = dofs.map(({ offsets }) =>
    phase(
      model.positionOf(
        offsets.map((each) => 2 * each - 1),
        vectors,
      ),
    ),
  );
  const force = range(unknowns).map(() => Complex.zero);
  for (const { natural, forces } of model.loadPoints(loads[0])) {
    const own = phase(model.positionOf(natural, vectors)) - node;
    for (const [j, { unknown }] of dofs.entries())
      force[unknown] = force[unknown].add(Complex.polar(forces[j], own - corners[j]));
  }
  return solvedFor(symbolAt(model, "stiffness", k), force, observed.unknown);
}

export function exactDeflectionAt(model: NumericElement, k: Wavevector): Complex {
  const { continuum, loads } = model.element;
  const index = continuum?.fields.indexOf(loads[0].field) ?? -1;
  if (!continuum || index < 0) return new Complex(Number.NaN, 0);
  const force = operatorAt(model, continuum.forcing, k).map(([first]) => first.toComplex());
  return solvedFor(operatorAt(model, continuum.stiffness, k), force, index);
}

function solvedFor(matrix: PreciseMatrix, force: readonly Complex[], index: number): Complex {
  const right = force.map(({ re, im }) => [DoubleDouble.from(re, im)]);
  return solveDoubleDouble(matrix, right)?.[index][0].toComplex() ?? new Complex(Number.NaN, 0);
}

/** The least ratio of the diagonals: about the eigenvalue of the softest short wave. */
export function shiftFor(stiffness: Matrix<number>, against: Matrix<number>): number {
  const ratios = stiffness
    .map((row, i) => Math.abs(row[i] / against[i][i]))
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  // An irrational multiple, so that it is no eigenvalue of an indefinite pencil.
  return ratios.length > 0 ? Math.min(...ratios) / Math.PI : 1;
}

/** The finite λ in K·u = λ·M·u, from the eigenvalues 1/(λ + shift) of (K + shift·M)⁻¹·M. M may be singular. */
function pencilEigenvalues(stiffness: PreciseMatrix, against: PreciseMatrix, shift: number): number[] {
  const near = (centre: number): number[] => {
    const shifted = mapMatrix(stiffness, (entry, i, j) => entry.add(against[i][j].mul(DoubleDouble.from(centre))));
    return eigenvalues(mapMatrix(solveDoubleDouble(shifted, against) ?? [], (entry) => entry.toComplex()))
      .filter((value) => value.abs() * shift * INFINITE > 1)
      .map((value) => 1 / value.re - centre)
      .sort((a, b) => Math.abs(a) - Math.abs(b));
  };
  const all = near(shift);
  const count = all.filter((value) => Math.abs(value) < LOW * shift).length;
  const low = count > 0 ? near(LOW ** 2 * shift).slice(0, count) : [];
  return [...low, ...all.slice(low.length)].sort((a, b) => a - b);
}
