/** Taylor series of symbols and loads in a scale ε, with a shift by one cell written as exp(ε·edge·∂). */

import { range } from "../../algebra/combinatorics.js";
import { power } from "../../algebra/field.js";
import { multiply, transpose } from "../../algebra/matrix.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { type Element, type Load, NATURAL, PARTIALS } from "../../model/element/element.js";
import { integrateAlong } from "../../model/element/matrices.js";
import { NotApplicableError } from "../../model/errors.js";
import { AXES } from "../../model/jets.js";
import { SHIFTS, TURN, termsInShifts, turningMatrix, wavenumberNames } from "./symbol.js";

export type ExactSeries = Series<RationalFunction>;

/** What ε scales: the derivatives at fixed steps, as for long waves, or the steps at fixed derivatives. */
export type Limit = "long waves" | "fine meshes";

const STEPS = ["dx", "dy"];
const { zero, one } = RationalFunction;

/** Expands values up to but not including ε^length. Facets have only the limit of fine meshes. */
export class Expansion {
  /** edge·∂ for each edge of the cell. */
  private readonly rates: readonly RationalFunction[];
  /** The cosine and the sine of a facet's half-angle. */
  private readonly turn: readonly ExactSeries[];
  /** The step of the mesh over the element's length, along each axis: arc over chord for a facet. */
  private readonly stretches: readonly ExactSeries[];
  /** The chord over the element's length, along each axis. Loads act on the chord. */
  private readonly chords: readonly ExactSeries[];
  private readonly shifts = new Map<string, ExactSeries>();

  constructor(
    private readonly element: Element,
    private readonly limit: Limit,
    readonly length: number,
  ) {
    const { jacobian, facet } = element.cell;
    const partials = PARTIALS.map((name, axis) =>
      axis < element.axes.length ? RationalFunction.variable(name).scale(Rational.of(2)) : zero,
    );
    this.rates = multiply(RationalFunction, [partials.slice(0, jacobian.length)], jacobian)[0];
    const half = facet ? jacobian[facet.axis][facet.axis].div(facet.radius) : zero;
    const cosine = this.series(one, zero, half.pow(2).neg()).pow(Rational.of(1, 2));
    const stretch = facet && !facet.arc ? this.series(one).div(cosine).integral().shift(-1) : this.series(one);
    this.stretches = jacobian.map((_, axis) => (axis === facet?.axis ? stretch : this.series(one)));
    const angle = stretch.scale(half).shift(1).resize(length);
    const [forth, back] = [angle, angle.neg()].map((each) => each.scale(RationalFunction.variable("i")).exp());
    const imaginary = RationalFunction.variable("i").scale(Rational.of(-1, 2));
    this.turn = [forth.add(back).scale(RationalFunction.of(1, 2)), forth.sub(back).scale(imaginary)];
    const chord = this.turn[0].integral().shift(-1);
    this.chords = jacobian.map((_, axis) => (axis === facet?.axis && facet.arc ? chord : this.series(one)));
  }

  /** A Laurent polynomial in the shifts, whose denominator holds nothing else that ε scales. */
  of(value: RationalFunction): ExactSeries {
    const scaled = this.limit === "long waves" ? PARTIALS : STEPS;
    const plain = value.variables.filter((name) => !scaled.includes(name)).map(RationalFunction.variable);
    if (freeSymbols(...plain).some((name) => scaled.includes(name)))
      throw new NotApplicableError("the matrices are not rational in the steps");
    const terms = termsInShifts(value).flatMap(({ exponents: cells, coefficient }) => {
      const parts = coefficient.collect([...TURN, ...scaled]).map(({ exponents: [c, s, a, b], coefficient: rest }) => {
        const monomial = RationalFunction.variable(scaled[0]).pow(a).mul(RationalFunction.variable(scaled[1]).pow(b));
        const own = this.series(...range(a + b).map(() => zero), rest.mul(monomial));
        return c + s === 0 ? own : own.mul(this.power(this.turn[0], c)).mul(this.power(this.turn[1], s));
      });
      return this.sum(parts).mul(this.shift(cells));
    });
    return this.sum(terms);
  }

  /**
   * The force on each unknown of a cell from a load exp(x·∂), per unit volume: Σ ∫ N·exp((x − xⱼ)·∂)/|cell| over the
   * shapes of the unknown, xⱼ being the origin of its cell. `origin` moves that point, in natural coordinates from the corner.
   */
  forces({ field, quadrature }: Load, origin: readonly RationalFunction[] = []): ExactSeries[] {
    const { dofs, unknowns, cell } = this.element;
    const local = dofs.map(({ field: own, products, offsets, variables }) => {
      const alongAxis = (factor: RationalFunction, axis: number): ExactSeries => {
        const start = RationalFunction.of(1 - 2 * offsets[axis]).sub(origin[axis] ?? zero);
        const distance = RationalFunction.variable(NATURAL[axis]).add(start).scale(Rational.of(1, 2));
        let integrand = factor.scale(Rational.of(1, 2));
        const moments = this.series(zero, this.rates[axis])
          .exp()
          .map((term) => {
            if (term.isZero()) return term;
            const moment = integrateAlong(integrand, axis, quadrature?.[axis]);
            integrand = integrand.mul(distance);
            return term.mul(moment);
          });
        if (this.limit === "long waves") return moments;
        const lengths = 1 + Number(variables.includes(AXES[axis]));
        return this.sum(
          moments.coefficients.map((term, n) => this.of(term).mul(this.power(this.chords[axis], n + lengths))),
        );
      };
      const terms = own === field ? products.map((factors) => factors.map(alongAxis).reduce((a, b) => a.mul(b))) : [];
      return this.sum(terms);
    });
    const ring = Series.ring(RationalFunction, this.length);
    const turning = cell.facet && turningMatrix(ring, this.element, this.turn[0], this.turn[1]);
    const turned = turning ? transpose(multiply(ring, [local], turning)).flat() : local;
    return range(unknowns).map((unknown) => this.sum(turned.filter((_, k) => dofs[k].unknown === unknown)));
  }

  /** Σ multipliers[j]·series[j]. */
  combination(multipliers: readonly RationalFunction[], series: readonly ExactSeries[]): ExactSeries {
    return this.sum(series.flatMap((each, j) => (each.isZero() ? [] : [this.of(multipliers[j]).mul(each)])));
  }

  private series(...leading: RationalFunction[]): ExactSeries {
    return Series.of(RationalFunction, leading, this.length);
  }

  private power(base: ExactSeries, exponent: number): ExactSeries {
    return power(this.series(one), base, exponent);
  }

  private sum(terms: readonly ExactSeries[]): ExactSeries {
    return this.series().map((_, k) => RationalFunction.sum(terms.map(({ coefficients }) => coefficients[k])));
  }

  private shift(cells: readonly number[]): ExactSeries {
    const steps = this.rates.map((rate, axis) =>
      this.stretches[axis].scale(rate.mul(RationalFunction.of(cells[axis]))),
    );
    const known = this.shifts.get(cells.join()) ?? this.sum(steps).shift(1).resize(this.length).exp();
    this.shifts.set(cells.join(), known);
    return known;
  }
}

const LONGEST = 60;

/** The power of the first term of a nonzero value, and that term. */
export function leadingTerm(
  element: Element,
  limit: Limit,
  value: RationalFunction,
): { power: number; term: RationalFunction } {
  for (let length = 3; length < LONGEST; length += 2) {
    const series = new Expansion(element, limit, length).of(value);
    if (!series.isZero()) return { power: series.valuation(), term: series.coefficients[series.valuation()] };
  }
  throw new NotApplicableError("the operator vanishes");
}

/** Sets the shift and the derivative along y as for fields that do not vary that way. */
export function alongX(value: RationalFunction): RationalFunction {
  return value.substitute(
    new Map([
      [SHIFTS[1], one],
      [PARTIALS[1], zero],
    ]),
  );
}

/** A polynomial in `PARTIALS` at ∂ = i·kh/step. */
export function inWavenumbers(value: RationalFunction, element: Element): RationalFunction {
  const partials = wavenumberNames(element).map((name, axis) => {
    const step = element.cell.jacobian[axis][axis].scale(Rational.of(2));
    return [PARTIALS[axis], RationalFunction.variable(name).mul(RationalFunction.variable("i")).div(step)] as const;
  });
  return value.substitute(new Map(partials));
}

/** The power of the steps in a nonzero value as they tend to zero together. */
export function orderInSteps({ numerator, denominator }: RationalFunction): number {
  const [above, below] = [numerator, denominator].map((part) =>
    Math.min(...part.collect(STEPS).map(({ exponents: [a, b] }) => a + b)),
  );
  return above - below;
}
