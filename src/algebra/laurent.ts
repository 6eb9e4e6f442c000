import { DivisionByZeroError } from "./field.js";
import { RationalFunction } from "./rational-function.js";
import { Series } from "./series.js";

/** ε^order times a power series whose first coefficient is not zero. It knows up to which power it is right. */
export class Laurent {
  private constructor(
    readonly order: number,
    readonly series: Series<RationalFunction>,
  ) {}

  static of(series: Series<RationalFunction>, order = 0): Laurent {
    const zeros = series.valuation();
    return new Laurent(order + zeros, series.shift(-zeros));
  }

  /** The leading coefficients, then zeros up to but not including the power `precision`. */
  static from(leading: readonly RationalFunction[], precision: number): Laurent {
    return Laurent.of(Series.of(RationalFunction, leading, precision));
  }

  /** The first power whose coefficient is not known. */
  get precision(): number {
    return this.order + this.series.length;
  }

  /** The first nonzero coefficient; zero if none is known. */
  get lead(): RationalFunction {
    return this.series.coefficients[0] ?? RationalFunction.zero;
  }

  coefficient(power: number): RationalFunction {
    return this.series.coefficients[power - this.order] ?? RationalFunction.zero;
  }

  static sum(terms: readonly Laurent[]): Laurent {
    const precision = Math.min(...terms.map((term) => term.precision));
    const order = Math.min(precision, ...terms.map((term) => term.order));
    const coefficients = Array.from({ length: precision - order }, (_, k) =>
      RationalFunction.sum(terms.map((term) => term.coefficient(order + k))),
    );
    return Laurent.of(new Series(RationalFunction, coefficients), order);
  }

  sub(other: Laurent): Laurent {
    return Laurent.sum([this, other.scale(RationalFunction.of(-1))]);
  }

  scale(factor: RationalFunction): Laurent {
    return factor.isOne() ? this : Laurent.of(this.series.scale(factor), this.order);
  }

  /** The product, without the powers from `limit` on. */
  mul(other: Laurent, limit: number): Laurent {
    const order = this.order + other.order;
    const length = Math.max(0, Math.min(this.series.length, limit - order));
    return Laurent.of(this.series.resize(length).mul(other.series), order);
  }

  inverse(): Laurent {
    if (this.series.length === 0) throw new DivisionByZeroError();
    return new Laurent(
      -this.order,
      Series.of(RationalFunction, [RationalFunction.one], this.series.length).div(this.series),
    );
  }
}
