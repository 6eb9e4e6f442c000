/** Rigorous bounds over a box: a polynomial lies between the least and the largest of its Bernstein coefficients. */
import { cartesianProduct, range } from "../combinatorics.js";
import { abs, binomial, factorial } from "../integer.js";
import { checkDeadline, LimitError } from "../limits.js";
import { Polynomial } from "../polynomial.js";
import { Rational } from "../rational.js";
import type { RationalFunction } from "../rational-function.js";
import { ontoHalfLine, type Range } from "./for-all.js";

/** A closed interval for each variable. */
export type Box = ReadonlyMap<string, Required<Range>>;

/** The most coefficients that one subdivision may compute in all. */
const BUDGET = 3e6;

/** Polynomials of common degrees on a box, as Bernstein coefficients times one positive number. */
class Patch {
  private constructor(
    readonly sides: readonly Required<Range>[],
    private readonly degrees: readonly number[],
    /** The last variable runs fastest. */
    readonly tables: readonly (readonly bigint[])[],
  ) {}

  static of(polynomials: readonly Polynomial[], box: Box): Patch {
    const names = [...box.keys()];
    const stray = polynomials.flatMap(({ variables }) => variables).find((name) => !box.has(name));
    if (stray) throw new RangeError(`the box has no side for ${stray}`);
    const degrees = names.map((name) => Math.max(0, ...polynomials.map((each) => each.degree(name))));
    // One polynomial in a further variable holds them all, so that they share degrees and a denominator.
    const joint = [...box].reduce(
      (each, [name, side]) => ontoHalfLine(each, name, side),
      Polynomial.fromCoefficients("#which", polynomials),
    );
    const terms = joint.scale(Rational.of(joint.denominator)).collect(["#which", ...names]);
    const byPlace = new Map(terms.map(({ exponents, coefficient }) => [exponents.join(), coefficient.coefficients[0]]));
    const weights = degrees.map((n) => range(n + 1).map((k) => factorial(n) / binomial(n, k)));
    const places = cartesianProduct(degrees.map((n) => range(n + 1)));
    const tables = polynomials.map((_, which) =>
      places.map((place) =>
        place.reduce((value, k, v) => value * weights[v][k], byPlace.get([which, ...place].join()) ?? 0n),
      ),
    );
    return new Patch([...box.values()], degrees, tables);
  }

  get size(): number {
    return this.tables[0].length;
  }

  /** At a corner of the box the coefficient is the value. */
  corners(): { place: number; point: Rational[] }[] {
    return cartesianProduct(this.degrees.map(() => [false, true])).map((upper) => ({
      place: upper.reduce((place, isUpper, v) => place + (isUpper ? this.degrees[v] * this.stride(v) : 0), 0),
      point: upper.map((isUpper, v) => (isUpper ? this.sides[v].high : this.sides[v].low)),
    }));
  }

  /** Halves the box by de Casteljau's scheme, across the variable in which `table` is most curved near `place`. */
  split(table: readonly bigint[], place: number): Patch[] {
    const bends = this.degrees.map((degree, v) => {
      const stride = this.stride(v);
      const start = place - (Math.floor(place / stride) % (degree + 1)) * stride;
      const line = range(degree + 1).map((k) => table[start + k * stride]);
      const second = line.slice(2).map((value, k) => value - 2n * line[k + 1] + line[k]);
      return second.reduce((total, value) => total + abs(value), 0n) * BigInt(degree);
    });
    const widths = this.sides.map(({ low, high }, v) => (this.degrees[v] > 0 ? high.sub(low).toNumber() : 0));
    const bent = bends.reduce((best, bend, v) => (bend > bends[best] ? v : best), 0);
    const axis = bends[bent] > 0n ? bent : widths.indexOf(Math.max(...widths));
    const { low, high } = this.sides[axis];
    const middle = low.add(high).div(Rational.of(2));
    const halves = this.tables.map((each) => this.halve(each, axis));
    return [
      { low, high: middle },
      { low: middle, high },
    ].map(
      (side, k) =>
        new Patch(
          this.sides.with(axis, side),
          this.degrees,
          halves.map((pair) => pair[k]),
        ),
    );
  }

  private stride(axis: number): number {
    return this.degrees.slice(axis + 1).reduce((total, degree) => total * (degree + 1), 1);
  }

  private halve(table: readonly bigint[], axis: number): bigint[][] {
    const [degree, stride] = [this.degrees[axis], this.stride(axis)];
    const [left, right] = [[...table], [...table]];
    const shifts = range(degree + 1).map((round) => BigInt(degree - round));
    for (let start = 0; start < table.length; start++) {
      if (Math.floor(start / stride) % (degree + 1) !== 0) continue;
      const line = shifts.map((_, k) => table[start + k * stride]);
      for (let round = 0; round <= degree; round++) {
        left[start + round * stride] = line[0] << shifts[round];
        right[start + (degree - round) * stride] = line[degree - round] << shifts[round];
        for (let k = 0; k < degree - round; k++) line[k] += line[k + 1];
      }
    }
    return [left, right];
  }
}

/** Whether a polynomial is ≥ 0 all over a box; undefined if subdivision does not settle it, as where it touches zero inside. */
export function isNonnegativeOn(polynomial: Polynomial, box: Box): boolean | undefined {
  const open = [Patch.of([polynomial], box)];
  let work = 0;
  for (let patch = open.shift(); patch; patch = open.shift()) {
    checkDeadline();
    const [table] = patch.tables;
    const lowest = table.reduce((best, value, k) => (value < table[best] ? k : best), 0);
    if (table[lowest] >= 0n) continue;
    if (patch.corners().some(({ place }) => table[place] < 0n)) return false;
    work += 2 * patch.size + 100;
    if (work > BUDGET / 10) return undefined;
    open.push(...patch.split(table, lowest));
  }
  return true;
}

export interface Enclosure {
  /** The value at the point `at`. */
  readonly low: Rational;
  readonly high: Rational;
  readonly at: ReadonlyMap<string, Rational>;
}

/**
 * The supremum of a rational function over a box, between bounds at most `tolerance` apart. On each piece it is at most
 * the largest ratio of the Bernstein coefficients. Throws `LimitError` if that is not reached, as at a pole.
 */
export function encloseSupremum(value: RationalFunction, box: Box, tolerance: Rational): Enclosure {
  const names = [...box.keys()];
  let best: Omit<Enclosure, "high"> | undefined;
  const open: Bounded[] = [];
  const add = (patch: Patch): void => {
    const [above, below] = patch.tables;
    for (const { place, point } of patch.corners()) {
      const low = below[place] === 0n ? undefined : Rational.of(above[place], below[place]);
      if (low && (!best || low.compare(best.low) > 0))
        best = { low, at: new Map(names.map((name, v) => [name, point[v]])) };
    }
    const bounded = upperBound(patch);
    const next = open.findIndex(({ rough }) => rough > bounded.rough);
    open.splice(next < 0 ? open.length : next, 0, bounded);
  };
  add(Patch.of([value.numerator, value.denominator], box));
  for (let work = 0; work < BUDGET; ) {
    checkDeadline();
    const { patch, place, high } = open[open.length - 1];
    if (best && high && high.sub(best.low).compare(tolerance) <= 0) {
      const highest = open.reduce((most, each) => (each.high && each.high.compare(most) > 0 ? each.high : most), high);
      return { ...best, high: highest };
    }
    open.pop();
    const [above, below] = patch.tables;
    const excess = high ? above.map((each, k) => each * high.denominator - below[k] * high.numerator) : below;
    for (const half of patch.split(excess, place)) add(half);
    work += 4 * patch.size + 1000;
  }
  throw new LimitError("the supremum could not be enclosed; the function may have a pole");
}

interface Bounded {
  readonly patch: Patch;
  /** Absent if the denominator's coefficients change sign. */
  readonly high?: Rational;
  readonly rough: number;
  /** The coefficient that gives the bound, or spoils it. */
  readonly place: number;
}

function upperBound(patch: Patch): Bounded {
  const sign = patch.tables[1].reduce((a, b) => a + b) < 0n ? -1n : 1n;
  const [above, below] = patch.tables.map((table) => table.map((each) => sign * each));
  const spoiler = below.findIndex((each, k) => each < 0n || (each === 0n && above[k] > 0n));
  if (spoiler >= 0) return { patch, rough: Number.POSITIVE_INFINITY, place: spoiler };
  const place = below.reduce(
    (best, each, k) => (each > 0n && above[k] * below[best] > above[best] * each ? k : best),
    below.findIndex((each) => each > 0n),
  );
  const high = Rational.of(above[place], below[place]);
  return { patch, high, rough: Math.min(high.toNumber(), Number.MAX_VALUE), place };
}
