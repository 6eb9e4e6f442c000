/** Convection on the nodes and midpoints of a periodic box, split by direction and by the sign of the speed. */
import { checkDeadline } from "../../../algebra/limits.js";
import { type Line, lineStarts, strideOf } from "../mesh.js";
import { ConvectionLine, type LineFlux } from "./convection-line.js";

/** The lines of one axis, read in one direction. */
export class Sweep {
  readonly line: ConvectionLine;
  readonly starts: Int32Array;
  private readonly offsets: Int32Array;

  constructor(
    lines: readonly Line[],
    axis: number,
    readonly sign: 1 | -1,
    limiter: number,
  ) {
    const shape = lines.map(({ widths }) => 2 * widths.length);
    const [{ widths }, length, stride] = [lines[axis], shape[axis], strideOf(shape, axis)];
    this.line = new ConvectionLine(sign > 0 ? widths : widths.toReversed(), limiter);
    this.starts = lineStarts(shape, axis);
    this.offsets = new Int32Array(length + 1).map((_, i) => ((length + sign * i) % length) * stride);
  }

  load(field: Float64Array, start: number): void {
    const { offsets } = this;
    const { values } = this.line;
    for (let i = 0; i < offsets.length; i++) values[i] = field[start + offsets[i]];
  }

  /** Limits the step of length s that the line has just taken, and writes it back. */
  store(field: Float64Array, start: number, s: number): void {
    const { offsets, line } = this;
    line.limit(s);
    for (let i = 1; i < offsets.length; i++) field[start + offsets[i]] = line.values[i];
  }
}

/** For each axis, the sweep with it and the sweep against it. */
export function sweepsOf(lines: readonly Line[], limiter: number): Sweep[][] {
  return lines.map((_, axis) => [new Sweep(lines, axis, 1, limiter), new Sweep(lines, axis, -1, limiter)]);
}

/** Strang's order x y z y x, as pairs of an axis and its share of the step. A plane takes the same steps without z. */
export function strangOrder(dimension: number): [axis: number, share: number][] {
  if (dimension === 1) return [[0, 1]];
  return [0, 1, 2, 1, 0].filter((axis) => axis < dimension).map((axis) => [axis, axis === 2 ? 1 : 1 / 2]);
}

export function warnOfLimiter(sweeps: readonly (readonly Sweep[])[], warn: (message: string) => void): void {
  const courant = Math.max(...sweeps.flat().map(({ line }) => line.courant));
  if (courant <= 1 + 1e-9) return;
  warn(
    `the limiter's explicit partner is not monotone at this step, which is ${courant.toPrecision(3)} times too long for it`,
  );
}

/**
 * One sweep of momentum along an axis, with the flux (±v_d/2 + C)·v. Its Jacobian is triangular: v_d needs Newton's
 * method, and then it carries the other components.
 */
export function convectMomentum(
  velocity: readonly Float64Array[],
  axis: number,
  sweep: Sweep,
  bound: number,
  s: number,
): void {
  const { line, starts, sign } = sweep;
  const { values } = line;
  const [before, after] = [new Float64Array(values.length), new Float64Array(values.length)];
  const fluxOf: LineFlux = (along, flux, speed) => {
    for (let i = 0; i < along.length; i++) {
      flux[i] = ((sign * along[i]) / 2 + bound) * along[i];
      speed[i] = sign * along[i] + bound;
    }
  };
  checkDeadline();
  for (const start of starts) {
    sweep.load(velocity[axis], start);
    for (let i = 0; i < values.length; i++) before[i] = (sign * values[i]) / 2 + bound;
    line.advance(s, fluxOf, bound);
    for (let i = 0; i < values.length; i++) after[i] = (sign * values[i]) / 2 + bound;
    sweep.store(velocity[axis], start, s);
    for (let other = 0; other < velocity.length; other++) {
      if (other === axis) continue;
      sweep.load(velocity[other], start);
      line.carry(s, before, after);
      sweep.store(velocity[other], start, s);
    }
  }
}
