/**
 * The exact supremum over one variable, also as a piecewise function of a parameter. The function is given by a
 * polynomial that vanishes on its graph, so it may be a rational function or the real eigenvalues of a matrix.
 */
import { factor } from "../factor.js";
import { contentIn } from "../gcd.js";
import { Polynomial } from "../polynomial.js";
import { hasRadicals } from "../radicals.js";
import { Rational } from "../rational.js";
import { RationalFunction } from "../rational-function.js";
import { RealAlgebraic } from "../real-algebraic.js";
import { resultant } from "../resultant.js";
import { ontoHalfLine, type Range } from "./for-all.js";
import { AlgebraicPoint } from "./point.js";
import { irreducibleFactors, project } from "./projection.js";

/** The variable for the value of the function. */
export const LEVEL = "#level";

/** The polynomial whose root in `LEVEL` is the value. */
export function graphOf({ numerator, denominator }: RationalFunction): Polynomial {
  return denominator.mul(Polynomial.variable(LEVEL)).sub(numerator);
}

/** The supremum on an interval of the parameter: root number `root`, counted from 0 upwards, of `polynomial` in `LEVEL`. */
export interface Branch {
  readonly polynomial: Polynomial;
  readonly root: number;
  /** The branch itself, if it is a rational function. */
  readonly formula: RationalFunction | undefined;
}

/** An absent end is unbounded, and so is the supremum if there is no branch. */
export interface Piece {
  readonly low: RealAlgebraic | undefined;
  readonly high: RealAlgebraic | undefined;
  readonly branch: Branch | undefined;
}

/** The supremum of the real roots in `LEVEL` of a graph, as the variable `name` runs through a range. */
export class Supremum {
  /** The irreducible factors of the graph, with the variable running through the positive numbers or all of them. */
  private readonly curves: readonly Polynomial[];
  private readonly isHalfLine: boolean;
  /** Polynomials in the level and the parameter, one of which vanishes at the supremum. */
  private readonly candidates: readonly Polynomial[];

  constructor(
    graph: Polynomial,
    private readonly name: string,
    range: Range,
  ) {
    const { low, high } = range;
    const isEven = graph.coefficientsIn(name).every((each, k) => k % 2 === 0 || each.isZero());
    const folded = isEven && low && high?.equals(low.neg());
    const mapped = folded
      ? ontoHalfLine(inSquare(graph, name), name, { low: Rational.zero, high: low.mul(low) })
      : ontoHalfLine(graph, name, range);
    this.isHalfLine = low !== undefined || high !== undefined;
    this.curves = factor(mapped.div(contentIn(mapped, LEVEL))).factors.map((each) => each.factor);
    // The norm of a curve with radicals also holds its conjugates, so it may only propose levels.
    const norms = this.curves.flatMap((curve) => (hasRadicals(curve) ? irreducibleFactors([curve]) : [curve]));
    this.candidates = irreducibleFactors(norms.flatMap((norm) => project([norm], name, this.isHalfLine)));
  }

  /** The supremum for given values of the parameters, if there are any; undefined if it is infinite. */
  valueAt(point: AlgebraicPoint = AlgebraicPoint.empty): RealAlgebraic | undefined {
    if (point.coordinates.size === 0) return this.topLevel(point);
    const graph = this.curves.reduce((total, curve) => total.mul(point.reduce(curve)), Polynomial.one);
    const isRational = [...point.coordinates.values()].every(({ degree }) => degree === 1);
    if (!isRational) throw new RangeError("the values of the parameters must be rational");
    return new Supremum(graph, this.name, this.isHalfLine ? { low: Rational.zero } : {}).valueAt();
  }

  /** The supremum as a function of the one parameter, on open intervals that fill its range, ascending. */
  pieces(parameter: string, range: Range = {}): Piece[] {
    const [low, high] = [range.low, range.high].map((end) => end && RealAlgebraic.of(end));
    const breaks = RealAlgebraic.roots(...project(this.candidates, LEVEL)).filter((root) => isBetween(root, low, high));
    const ends = [low, ...breaks, high];
    const pieces: Piece[] = [];
    for (let k = 1; k < ends.length; k++) {
      const branch = this.branchAt(AlgebraicPoint.empty.with(parameter, RealAlgebraic.between(ends[k - 1], ends[k])));
      const last = pieces.at(-1);
      const continues =
        last && `${last.branch?.polynomial};${last.branch?.root}` === `${branch?.polynomial};${branch?.root}`;
      pieces.push({ low: continues ? pieces.pop()?.low : ends[k - 1], high: ends[k], branch });
    }
    return pieces;
  }

  private branchAt(point: AlgebraicPoint): Branch | undefined {
    const level = this.topLevel(point);
    if (!level) return undefined;
    const [polynomial] = this.candidates.filter((each) => point.with(LEVEL, level).sign(each) === 0);
    const [constant, slope, ...higher] = polynomial.coefficientsIn(LEVEL);
    return {
      polynomial,
      root: point.roots(polynomial).findIndex((root) => root.compare(level) === 0),
      formula: higher.length === 0 ? RationalFunction.from(constant.neg(), slope) : undefined,
    };
  }

  /** The highest candidate that is a constant part of the graph, or below which the graph has points. */
  private topLevel(point: AlgebraicPoint): RealAlgebraic | undefined {
    const levels = point.roots(...this.candidates);
    const [moving, constant] = [true, false].map((kind) => this.curves.filter((each) => each.has(this.name) === kind));
    const isReached = (level: Rational): boolean =>
      moving.some((curve) =>
        point
          .with(LEVEL, level)
          .roots(curve)
          .some((root) => !this.isHalfLine || root.sign() > 0),
      );
    if (isReached(RealAlgebraic.between(levels.at(-1), undefined))) return undefined;
    const top = levels.findLast(
      (level, k) =>
        constant.some((each) => point.with(LEVEL, level).sign(each) === 0) ||
        isReached(RealAlgebraic.between(levels[k - 1], level)),
    );
    if (!top) throw new RangeError("the function has no real values");
    return top;
  }
}

function inSquare(even: Polynomial, name: string): Polynomial {
  return Polynomial.fromCoefficients(
    name,
    even.coefficientsIn(name).filter((_, k) => k % 2 === 0),
  );
}

function isBetween(value: RealAlgebraic, low: RealAlgebraic | undefined, high: RealAlgebraic | undefined): boolean {
  return (!low || value.compare(low) > 0) && (!high || value.compare(high) < 0);
}

export interface Minimum {
  readonly at: RealAlgebraic;
  readonly value: RealAlgebraic;
}

/** A branch is followed to this distance from a point, to tell which root it is there. */
const CLOSE = Rational.of(2).pow(-80);

/**
 * The least value of a piecewise supremum, among the ends and the stationary points of its pieces. A value at an end
 * is the limit from within the piece. Undefined if the supremum keeps falling towards an infinite parameter or a pole.
 */
export function minimumOf(pieces: readonly Piece[], parameter: string): Minimum | undefined {
  const candidates = pieces.flatMap(({ low, high, branch }) => {
    if (!branch) return [];
    const { polynomial } = branch;
    const inner = polynomial.has(parameter)
      ? RealAlgebraic.roots(resultant(polynomial, polynomial.derivative(parameter), LEVEL))
      : [RealAlgebraic.of(RealAlgebraic.between(low, high))];
    const points = [low, ...inner.filter((each) => isBetween(each, low, high)), high];
    return points.map((at, k) => {
      const side = k === points.length - 1 ? -1 : 1;
      const near = at
        ? at.bounds(CLOSE)[side > 0 ? "high" : "low"].add(CLOSE.mul(Rational.of(side)))
        : CLOSE.inverse().mul(Rational.of(-side));
      const size = AlgebraicPoint.empty.with(parameter, near).roots(polynomial)[branch.root].toNumber();
      return { at, polynomial, size };
    });
  });
  const lowest = Math.min(...candidates.map(({ size }) => size));
  const slack = 1e-9 * Math.max(1, Math.abs(lowest));
  const exact = candidates.flatMap(({ at, polynomial, size }) => {
    if (!at || size > lowest + slack) return [];
    const roots = AlgebraicPoint.empty.with(parameter, at).roots(polynomial);
    const [value] = roots.toSorted((a, b) => Math.abs(a.toNumber() - size) - Math.abs(b.toNumber() - size));
    return value && Math.abs(value.toNumber() - size) <= 1e3 * slack ? [{ at, value }] : [];
  });
  return exact.toSorted((a, b) => a.value.compare(b.value)).at(0);
}
