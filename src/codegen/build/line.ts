/** The points of an array as one end of the domain sees them, and the polynomials through them. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { solve } from "../../algebra/matrix.js";
import { Rational } from "../../algebra/rational.js";
import type { Side } from "../../model/scheme/sides.js";
import type { Bound } from "../kernel.js";

/** The derivative of this order at this distance from the boundary, counted inwards in cells. */
export interface Datum {
  readonly at: Rational;
  readonly order: number;
}

/** The points of one sub-lattice by their depth: 0 is the first in the domain, and ghosts have negative depths. */
export class Line {
  /** Which way the index runs as the depth grows. */
  readonly direction: number;
  /** Its point of depth 0 lies on the boundary. */
  readonly isNodal: boolean;
  private readonly gap: Rational;

  constructor(
    readonly side: Side,
    private readonly position: readonly Rational[],
  ) {
    const part = position[side.axis];
    this.direction = side.isHigh ? -1 : 1;
    this.isNodal = part.isZero();
    this.gap = side.isHigh && !this.isNodal ? Rational.one.sub(part) : part;
  }

  bound(depth: number): Bound {
    const { isHigh } = this.side;
    return { fromEnd: isHigh, offset: isHigh ? 0 - depth - (this.isNodal ? 0 : 1) : depth };
  }

  /** The depth of the point whose index is this far from that of the boundary node. */
  depthOf(offset: number): number {
    return this.direction * (offset - this.bound(0).offset) + 0;
  }

  valueAt(depth: number): Datum {
    return { at: this.gap.add(Rational.of(depth)), order: 0 };
  }

  /** The offsets of the point at a depth from the index `from`. */
  offsets(depth: number, from: Bound): number[] {
    return this.position.map((_, axis) => (axis === this.side.axis ? this.bound(depth).offset - from.offset : 0));
  }

  /** Turns a derivative by the distance in cells into one by the coordinate. */
  perStep(order: number): Expr {
    const step = expr.symbol(`d${this.side.interval.axis}`);
    return expr.product(expr.number(this.direction ** order), expr.power(step, -order));
  }
}

/** The wanted datum of the polynomial of lowest degree that has the given values of the data. */
export function interpolated(data: readonly Datum[], values: readonly Expr[], wanted: Datum): Expr {
  const ofPower = ({ at, order }: Datum, power: number): Rational => {
    const falling = range(order).reduce((factor, k) => factor * (power - k), 1);
    return power < order ? Rational.zero : at.pow(power - order).mul(Rational.of(falling));
  };
  const matrix = data.map((_, power) => data.map((datum) => ofPower(datum, power)));
  const weights = solve(
    Rational,
    matrix,
    data.map((_, power) => [ofPower(wanted, power)]),
  );
  if (!weights) throw new RangeError("the data determine no polynomial");
  return expr.sum(...values.map((value, k) => expr.product(expr.number(weights[k][0]), value)));
}
