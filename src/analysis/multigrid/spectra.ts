/** The quantities of local Fourier analysis. Each is the supremum of a spectral radius over the low frequencies. */

import { toNumber } from "../../algebra/evaluate.js";
import type { FieldElement } from "../../algebra/field.js";
import {
  determinant,
  identity,
  type Matrix,
  mapMatrix,
  multiply,
  nullSpace,
  solve,
  transpose,
} from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Axis } from "../../model/jets.js";
import type { Multigrid, Smoother, Weights } from "../../model/multigrid/multigrid.js";
import { Complex } from "../../numerics/complex.js";
import { complexSolve } from "../../numerics/complex-matrix.js";
import { spectralRadius } from "../../numerics/eigenvalues.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { coefficientsOf, type Values } from "../fourier/modes.js";
import { ROOT, shiftVariable, withoutContent } from "../fourier/symbol.js";
import { type Field, Symbols } from "./symbols.js";

export interface Spectrum {
  readonly axes: readonly Axis[];
  /** The quantity is this root of the spectral radius. */
  readonly root: number;
  /** The quantity at a low frequency; infinite where a symbol that is inverted is singular. */
  readonly sample: (values: Values) => (kh: ArrayLike<number>) => number;
  /** In `ROOT` and the shifts. Their roots are the eigenvalues that do not vanish identically. */
  readonly polynomials: () => readonly Polynomial[];
  /** The eigenvalues are known to be real. */
  readonly isReal?: boolean;
}

const EXACT: Field<RationalFunction> = {
  zero: RationalFunction.zero,
  one: RationalFunction.one,
  of: RationalFunction.of,
  from: (value) => value,
  solve: (a, b) => {
    const solution = solve(RationalFunction, a, b);
    if (!solution) throw new NotApplicableError("the smoother is singular");
    return solution;
  },
};

const EIGENVALUE = RationalFunction.variable(ROOT);

export function exactSymbols(model: Multigrid): Symbols<RationalFunction> {
  return new Symbols(
    model,
    EXACT,
    model.axes.map((axis) => RationalFunction.variable(shiftVariable(axis))),
  );
}

type Builder = <T extends FieldElement<T>>(symbols: Symbols<T>, field: Field<T>) => Matrix<T>;

/** `pencil` is singular exactly at the eigenvalues of the matrix, and needs no inverse; by default it is λ·I − matrix. */
function spectrumOf(
  model: Multigrid,
  matrix: Builder,
  pencil = (symbols: Symbols<RationalFunction>): Matrix<RationalFunction> => shiftedBy(matrix(symbols, EXACT)),
  root = 1,
): Spectrum {
  let polynomials: Polynomial[] | undefined;
  return {
    axes: model.axes,
    root,
    sample: (values) => {
      const known = new Map<RationalFunction, Complex>();
      const from = (value: RationalFunction): Complex => {
        if (!known.has(value)) known.set(value, new Complex(toNumber(value, values)));
        return known.get(value) as Complex;
      };
      const field = { zero: Complex.zero, one: Complex.one, of: Complex.of, from, solve: complexSolve };
      const coarse = model.coarse?.(1);
      const fixed = coarse ? { ...model, coarse: () => coarse } : model;
      return (kh) => {
        try {
          const entries = matrix(
            new Symbols(
              fixed,
              field,
              Array.from(kh, (angle) => Complex.polar(1, angle)),
            ),
            field,
          );
          return entries.flat().every((entry) => entry.isFinite())
            ? spectralRadius(entries) ** (1 / root)
            : Number.POSITIVE_INFINITY;
        } catch (error) {
          if (error instanceof SingularMatrixError) return Number.POSITIVE_INFINITY;
          throw error;
        }
      };
    },
    polynomials: () => {
      polynomials ??= characteristicFactors(pencil(exactSymbols(model)));
      return polynomials;
    },
  };
}

function shiftedBy(matrix: Matrix<RationalFunction>): RationalFunction[][] {
  return mapMatrix(matrix, (entry, i, j) => (i === j ? EIGENVALUE.sub(entry) : entry.neg()));
}

/** One polynomial for each group of rows that is not linked to the others. */
function characteristicFactors(pencil: Matrix<RationalFunction>): Polynomial[] {
  const left = new Set(pencil.keys());
  const factors: Polynomial[] = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const i of group) {
      left.delete(i);
      for (const j of left) if (!pencil[i][j].isZero() || !pencil[j][i].isZero()) group.add(j);
    }
    factors.push(rootsOfPencil([...group].map((i) => [...group].map((j) => pencil[i][j]))));
  }
  return factors.filter((each) => each.has(ROOT));
}

function rootsOfPencil(pencil: Matrix<RationalFunction>): Polynomial {
  const cleared = pencil.map((row) => RationalFunction.overCommonDenominator(row).numerators);
  const full = reduceRadicals(determinant(Polynomial, cleared));
  if (full.isZero()) throw new NotApplicableError("the coarse operator is singular at every frequency");
  const nonzero = full.div(Polynomial.variable(ROOT, full.commonPowers().get(ROOT) ?? 0));
  return withoutContent(nonzero);
}

function bordered<T>(corner: Matrix<T>, right: Matrix<T>, below: Matrix<T>, end: Matrix<T>): T[][] {
  return [...corner.map((row, i) => [...row, ...right[i]]), ...below.map((row, i) => [...row, ...end[i]])];
}

/** (I − P·A_c⁻¹·R·A)·matrix. */
function corrected<T extends FieldElement<T>>(
  model: Multigrid,
  symbols: Symbols<T>,
  field: Field<T>,
  matrix: Matrix<T>,
): T[][] {
  const defect = multiply(field, symbols.restriction(), multiply(field, symbols.fine(model.operator), matrix));
  const correction = multiply(field, symbols.prolongation(), field.solve(symbols.coarse(), defect));
  return mapMatrix(matrix, (entry, i, j) => entry.sub(correction[i][j]));
}

/** S^after·(I − P·A_c⁻¹·R·A)·S^before, which has the eigenvalues of the correction after all sweeps. */
export function twoGridSpectrum(model: Multigrid, { before, after, passes }: Smoother): Spectrum {
  const spectrum = spectrumOf(
    model,
    (symbols, field) => corrected(model, symbols, field, symbols.smoothing(before + after)),
    (symbols) => {
      const smoothing = symbols.smoothing(before + after);
      const defect = multiply(EXACT, symbols.restriction(), multiply(EXACT, symbols.fine(model.operator), smoothing));
      return bordered(
        shiftedBy(smoothing),
        symbols.prolongation(),
        mapMatrix(defect, (entry) => entry.neg()),
        symbols.coarse(),
      );
    },
  );
  // For a basis, the correction is an orthogonal projection and Jacobi's method is symmetric, both in the energy norm.
  return { ...spectrum, isReal: model.mass !== undefined && passes[0] === "together" };
}

/** Per sweep, with an ideal coarse-grid correction that removes the low harmonic and leaves the others alone. */
export function smoothingSpectrum(model: Multigrid, { before, after, passes }: Smoother): Spectrum {
  checkScalar(model);
  const sweeps = passes.includes("red") ? before + after : 1;
  return spectrumOf(model, (symbols) => highPart(symbols.smoothing(sweeps)), undefined, sweeps);
}

/** The modulus of the symbol of one sweep at any frequency, for a smoother that keeps the harmonics apart. */
export function sweepSpectrum(model: Multigrid): Spectrum {
  return spectrumOf(model, (symbols) => [[symbols.smoothing(1)[0][0]]]);
}

function highPart<T>(matrix: Matrix<T>): T[][] {
  return matrix.slice(1).map((row) => row.slice(1));
}

function checkScalar({ kinds }: Multigrid): void {
  if (kinds > 1)
    throw new NotApplicableError("a cell has several unknowns, so frequency alone does not tell rough from smooth");
}

/** max |Â|, and 1/min |Â| over the high frequencies. The measure of h-ellipticity is one over their product. */
export function ellipticitySpectra(model: Multigrid): Spectrum[] {
  checkScalar(model);
  const inverse: Builder = (symbols, field) =>
    mapMatrix(highPart(symbols.fine(model.operator)), (entry, i, j) => (i === j ? field.one.div(entry) : entry));
  return [spectrumOf(model, (symbols) => symbols.fine(model.operator)), spectrumOf(model, inverse)];
}

/**
 * The nonzero eigenvalues of (I − P·K_c⁻¹·R·K)·K⁻¹·M, which are those of M against K where R·K·u = 0. In floating point
 * that product cancels badly at low frequencies, so samples come from the exact polynomial too.
 */
export function approximationSpectrum(model: Multigrid, mass: Weights): Spectrum {
  const { axes, kinds, operator } = model;
  let known: Polynomial[] | undefined;
  const polynomials = (): Polynomial[] => {
    if (known) return known;
    const symbols = exactSymbols(model);
    // From the two harmonics to the two fine cells of a coarse one, where few entries depend on the frequency.
    const shift = RationalFunction.variable(shiftVariable("x"));
    const phases = [
      [EXACT.one, EXACT.one],
      [shift, shift.neg()],
    ];
    const unit = identity(EXACT, 2 * kinds);
    const toCells = mapMatrix(unit, (_, i, j) =>
      i % kinds === j % kinds ? phases[Math.floor(i / kinds)][Math.floor(j / kinds)] : EXACT.zero,
    );
    const fromCells = EXACT.solve(toCells, unit);
    const [stiffness, masses] = [operator, mass].map((each) =>
      multiply(EXACT, toCells, multiply(EXACT, symbols.fine(each), fromCells)),
    );
    const right = kernelOf(multiply(EXACT, multiply(EXACT, symbols.restriction(), fromCells), stiffness));
    const left = kernelOf(transpose(multiply(EXACT, stiffness, multiply(EXACT, toCells, symbols.prolongation()))));
    const [k, m] = [stiffness, masses].map((each) => multiply(EXACT, multiply(EXACT, left, each), transpose(right)));
    known = characteristicFactors(mapMatrix(k, (entry, i, j) => EIGENVALUE.mul(entry).sub(m[i][j])));
    return known;
  };
  const sample: Spectrum["sample"] = (values) => {
    const lists = polynomials().map((each) => coefficientsOf(each, model)(values));
    return (kh) =>
      Math.max(...lists.flatMap((list) => polynomialRoots(list(Array.from(kh)))).map((root) => root.abs()));
  };
  return { axes, root: 1, sample, polynomials, isReal: true };
}

/** A basis of the null space, as rows whose last nonzero entry is 1. */
function kernelOf(matrix: Matrix<RationalFunction>): RationalFunction[][] {
  return nullSpace(EXACT, matrix).map((vector) => {
    const last = vector.findLast((entry) => !entry.isZero()) ?? EXACT.one;
    return vector.map((entry) => entry.div(last));
  });
}
