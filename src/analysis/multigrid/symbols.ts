/**
 * The parts of a two-grid cycle as matrices on the harmonics θ + π·h, h ∈ {0, 1}^d, of a low frequency θ. They are
 * built in any field, from the shifts E = exp(i·θ). Each harmonic has one row for each kind of unknown.
 */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { type FieldElement, power, type Ring, sum } from "../../algebra/field.js";
import { identity, type Matrix, mapMatrix, multiply } from "../../algebra/matrix.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import {
  isDiagonal,
  type Multigrid,
  mapWeights,
  type Pass,
  type Weight,
  type Weights,
} from "../../model/multigrid/multigrid.js";

export interface Field<T> extends Ring<T> {
  readonly from: (value: RationalFunction) => T;
  /** a⁻¹·b. */
  readonly solve: (a: Matrix<T>, b: Matrix<T>) => Matrix<T>;
}

export class Symbols<T extends FieldElement<T>> {
  /** The shifts of each harmonic; the low one comes first. */
  private readonly harmonics: readonly (readonly T[])[];
  private readonly kinds: readonly number[];

  constructor(
    private readonly model: Multigrid,
    private readonly field: Field<T>,
    private readonly shifts: readonly T[],
  ) {
    this.harmonics = cartesianProduct(shifts.map((shift) => [shift, shift.neg()]));
    this.kinds = range(model.kinds);
  }

  /** Σ value·E^offset. */
  block(weights: Weights, shifts: readonly T[] = this.shifts): T[][] {
    return this.blockOf(mapWeights(weights, this.field.from), shifts);
  }

  /** An operator on the fine grid, which keeps the harmonics apart. */
  fine(weights: Weights): T[][] {
    return this.diagonal(this.harmonics.map((shifts) => this.block(weights, shifts)));
  }

  restriction(): T[][] {
    const blocks = this.harmonics.map((shifts) => this.block(this.model.restriction, shifts));
    return this.kinds.map((row) => blocks.flatMap((block) => block[row]));
  }

  /** A coarse mode is nonzero at one fine point in 2^d, and so has that share in each harmonic. */
  prolongation(): T[][] {
    const share = this.field.of(1, this.harmonics.length);
    const mirrored = this.model.prolongation.map((weight) => ({
      ...weight,
      offset: weight.offset.map((each) => -each),
    }));
    return this.harmonics.flatMap((shifts) => mapMatrix(this.block(mirrored, shifts), (entry) => entry.mul(share)));
  }

  /** At the frequency 2θ. */
  coarse(): T[][] {
    const { field, model } = this;
    if (model.coarse)
      return this.block(
        model.coarse(1),
        this.shifts.map((shift) => shift.mul(shift)),
      );
    return multiply(field, this.restriction(), multiply(field, this.fine(model.operator), this.prolongation()));
  }

  /** What so many sweeps do to the error. */
  smoothing(sweeps: number): Matrix<T> {
    const { field } = this;
    const unit = identity(field, this.harmonics.length * this.kinds.length);
    const passes = (this.model.smoother?.passes ?? []).map((pass) => {
      const change = this.ofColour(pass, this.diagonal(this.harmonics.map((shifts) => this.correction(pass, shifts))));
      return mapMatrix(change, (entry, i, j) => unit[i][j].sub(entry));
    });
    const sequence = range(sweeps).flatMap(() => passes);
    return sequence.reduce((total, pass) => multiply(field, pass, total));
  }

  /** ω·(D + ω·T)⁻¹·A for one harmonic. */
  correction(pass: Pass, shifts: readonly T[] = this.shifts): Matrix<T> {
    const { operator, smoother } = this.model;
    const damping = smoother ? this.field.from(smoother.damping) : this.field.one;
    const damped = mapWeights(operator, (value) => this.field.from(value).mul(damping));
    const done = damped.filter((weight) => sideOf(weight) === pass);
    const centre = mapWeights(operator.filter(isDiagonal), this.field.from);
    return this.field.solve(this.blockOf([...centre, ...done], shifts), this.blockOf(damped, shifts));
  }

  /**
   * Keeps the points of one colour: (1 ± σ)/2, where σ is −1 to the number of the point. With an odd number of kinds,
   * σ alternates from cell to cell, and so takes each harmonic to its opposite.
   */
  private ofColour(pass: Pass, matrix: Matrix<T>): Matrix<T> {
    if (pass !== "red" && pass !== "black") return matrix;
    const size = this.kinds.length;
    const half = this.field.of(1, 2);
    return mapMatrix(matrix, (entry, i, j) => {
      const [harmonic, kind] = [Math.floor(i / size), i % size];
      const partner = matrix[(size % 2 === 1 ? this.harmonics.length - 1 - harmonic : harmonic) * size + kind][j];
      return ((kind % 2 === 0) === (pass === "red") ? entry.add(partner) : entry.sub(partner)).mul(half);
    });
  }

  private blockOf(weights: Weights<T>, shifts: readonly T[]): T[][] {
    const { field } = this;
    const termOf = ({ offset, value }: Weight<T>): T =>
      offset.reduce((term, each, axis) => {
        if (each === 0) return term;
        const factor = power(field.one, shifts[axis], Math.abs(each));
        return each > 0 ? term.mul(factor) : term.div(factor);
      }, value);
    return this.kinds.map((row) =>
      this.kinds.map((column) =>
        sum(field, weights.filter((each) => each.row === row && each.column === column).map(termOf)),
      ),
    );
  }

  private diagonal(blocks: readonly Matrix<T>[]): T[][] {
    const zeros = this.kinds.map(() => this.field.zero);
    return blocks.flatMap((block, k) => block.map((row) => blocks.flatMap((_, j) => (j === k ? row : zeros))));
  }
}

/** The pass that has updated this neighbour by the time it reaches the point. */
function sideOf({ row, column, offset }: Weight<unknown>): Pass | undefined {
  const distance = offset.findLast((each) => each !== 0) ?? column - row;
  return distance === 0 ? undefined : distance < 0 ? "forward" : "backward";
}
