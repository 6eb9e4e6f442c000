/** Solvers for (mass·M + weight·K)·V = r along a line of values and slopes, with homogeneous conditions at its ends. */
import type { FaceCondition } from "../../../model/bicompact/bicompact.js";
import { BandedLU, BandedMatrix } from "../../../numerics/banded.js";
import type { Line } from "../mesh.js";

/** The rows of cell j are in the slots 2j + 1 and 2j + 2, or in 2j and 2j + 1 on a periodic line. */
export interface LineSolver {
  solve(data: Float64Array, start: number, stride: number): void;
}

type End = Pick<FaceCondition, "value" | "slope">;

/**
 * The two opposed sweeps of Bragin and Rogov for M + θ·K with constant c and ν > 0. With λ₁ > 0 > λ₂ the roots of
 * θ·ν·λ² − θ·c·λ − 1, the pair (u, u_x) is (λ₁·W₁ − λ₂·W₂, λ₁·λ₂·(W₁ − W₂))/(λ₁ − λ₂). W₁ decays to the right and W₂
 * to the left, each by R(z) = (z² + 6z + 12)/(z² − 6z + 12) a cell, so both sweeps are stable.
 */
export class OpposedSweeps implements LineSolver {
  /** For each cell, R and the weights of its two right sides: for W₁, then for W₂. */
  private readonly weights: Float64Array;
  /** W₁ and W₂ at the nodes: of the right side alone, and of a start from 1 alone. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly freeForward: Float64Array;
  private readonly freeBackward: Float64Array;
  /** (u, u_x) from (W₁, W₂); and the two starts from the values that the sweeps end with. */
  private readonly basis: Float64Array;
  private readonly closure: Float64Array;

  constructor(
    private readonly line: Pick<Line, "widths" | "periodic" | "faces">,
    velocity: number,
    diffusivity: number,
    theta: number,
  ) {
    const { widths } = line;
    const cells = widths.length;
    const larger = (Math.abs(velocity) + Math.sqrt(velocity ** 2 + (4 * diffusivity) / theta)) / (2 * diffusivity);
    const smaller = 1 / (diffusivity * theta * larger);
    const [rising, falling] = velocity >= 0 ? [larger, -smaller] : [smaller, -larger];
    this.basis = Float64Array.of(rising, -falling, rising * falling, -rising * falling).map(
      (entry) => entry / (rising - falling),
    );
    this.weights = new Float64Array(6 * cells);
    for (const [cell, width] of widths.entries()) {
      this.weights.set([...sweepWeights(falling * width, -width), ...sweepWeights(-rising * width, width)], 6 * cell);
    }
    [this.forward, this.backward] = [new Float64Array(cells + 1), new Float64Array(cells + 1)];
    [this.freeForward, this.freeBackward] = [new Float64Array(cells + 1).fill(1), new Float64Array(cells + 1).fill(1)];
    for (let j = 0, k = cells - 1; j < cells; j++, k--) {
      this.freeForward[j + 1] = flushed(this.weights[6 * j] * this.freeForward[j]);
      this.freeBackward[k] = flushed(this.weights[6 * k + 3] * this.freeBackward[k + 1]);
    }
    this.closure = this.closureOf(this.freeForward[cells], this.freeBackward[0]);
  }

  solve(data: Float64Array, start: number, stride: number): void {
    const { weights, forward, backward, freeForward, freeBackward, basis, closure } = this;
    const { periodic } = this.line;
    const cells = forward.length - 1;
    const rows = periodic ? start : start + stride;
    for (let j = 0, at = rows; j < cells; j++, at += 2 * stride) {
      const upper = data[at];
      const lower = data[at + stride];
      forward[j + 1] = weights[6 * j] * forward[j] + weights[6 * j + 1] * upper + weights[6 * j + 2] * lower;
      backward[j] = weights[6 * j + 4] * upper + weights[6 * j + 5] * lower;
    }
    for (let j = cells - 1; j >= 0; j--) backward[j] += weights[6 * j + 3] * backward[j + 1];
    const left = closure[0] * forward[cells] + closure[1] * backward[0];
    const right = closure[2] * forward[cells] + closure[3] * backward[0];
    for (let j = 0, at = start, end = periodic ? cells : cells + 1; j < end; j++, at += 2 * stride) {
      const first = forward[j] + left * freeForward[j];
      const second = backward[j] + right * freeBackward[j];
      data[at] = basis[0] * first + basis[1] * second;
      data[at + stride] = basis[2] * first + basis[3] * second;
    }
  }

  /** `across` and `back` are the factors by which the whole line multiplies W₁ and W₂. */
  private closureOf(across: number, back: number): Float64Array {
    const [low, high] = this.line.faces;
    if (!low || !high) return Float64Array.of(1 / (1 - across), 0, 0, 1 / (1 - back));
    const inModes = ({ value, slope }: End): number[] =>
      [0, 1].map((k) => value * this.basis[k] + slope * this.basis[2 + k]);
    const [[a, b], [c, d]] = [inModes(low), inModes(high)];
    const determinant = a * d - b * c * across * back;
    return Float64Array.of(b * c * back, -b * d, -a * c, b * c * across).map((entry) => entry / determinant);
  }
}

/** W ← R·W − 12·z·(r₁ + z·span·r₂/12)/q(z), with q = z² − 6z + 12. */
function sweepWeights(z: number, span: number): number[] {
  const q = z * z - 6 * z + 12;
  return [(z * z + 6 * z + 12) / q, (-12 * z) / q, (-z * z * span) / q];
}

/** Keeps slow subnormal numbers out of the inner loops. */
function flushed(value: number): number {
  return value < 1e-120 ? 0 : value;
}

/** Banded elimination with pivoting, for any rows: variable coefficients, or no mass. */
export function bandedLine({ periodic, faces }: Pick<Line, "periodic" | "faces">, rows: Float64Array): LineSolver {
  const [low, high] = faces;
  const first = periodic ? 0 : 1;
  const size = rows.length / 4 + 2 * first;
  const matrix = new BandedMatrix(size, 1 + first, 3 - first, periodic);
  const scales = new Float64Array(size);
  for (let row = 0; 4 * row < rows.length; row++) {
    const weights = rows.subarray(4 * row, 4 * row + 4);
    scales[first + row] = 1 / Math.max(...weights.map(Math.abs));
    for (const [k, weight] of weights.entries())
      matrix.add(first + row, k - first - (row % 2), weight * scales[first + row]);
  }
  if (low && high) {
    matrix.add(0, 0, low.value);
    matrix.add(0, 1, low.slope);
    matrix.add(size - 1, -1, high.value);
    matrix.add(size - 1, 0, high.slope);
  }
  const factors = new BandedLU(matrix);
  const line = new Float64Array(size);
  return {
    solve(data, start, stride) {
      for (let k = 0; k < size; k++) line[k] = scales[k] * data[start + k * stride];
      factors.solve(line);
      for (let k = 0; k < size; k++) data[start + k * stride] = line[k];
    },
  };
}
