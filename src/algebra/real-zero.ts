/** The real zeros of a polynomial system that has finitely many complex ones. */
import { squareFreePart } from "./factor.js";
import { Ideal } from "./ideal.js";
import { abs } from "./integer.js";
import { checkDeadline } from "./limits.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { RealAlgebraic } from "./real-algebraic.js";

const GENERATOR = "#t";

/** A real point whose coordinates are polynomials in one algebraic number, so that every sign at it can be decided. */
export class RealZero {
  private readonly field: Ideal;
  private readonly coordinates: ReadonlyMap<string, Polynomial>;

  private constructor(
    private readonly ideal: Ideal,
    private readonly generator: RealAlgebraic,
    coordinates: ReadonlyMap<string, Polynomial>,
  ) {
    this.field = new Ideal([Polynomial.fromIntegers(GENERATOR, generator.minimalPolynomial)], [GENERATOR]);
    this.coordinates = new Map([...coordinates].map(([name, value]) => [name, this.field.remainder(value)]));
  }

  /**
   * The real zeros of an ideal of dimension 0. If the powers of a linear form t span the quotient ring, then every
   * variable is a polynomial in t and the zeros are the roots of its minimal polynomial. All but finitely many of the
   * forms x₁ + k·x₂ + k²·x₃ + … do so once the ideal has no multiple zeros.
   */
  static allOf(given: Ideal): RealZero[] {
    const variables = given.variables.map((name) => Polynomial.variable(name)).reverse();
    let ideal = given;
    for (let k = 0; ; k++) {
      if (k === 2) ideal = withSimpleZeros(ideal);
      const form = Polynomial.sum(variables.map((variable, v) => variable.mul(Polynomial.of(k).pow(v))));
      const powers = new Powers(form, ideal);
      if (powers.minimalPolynomial.degree() < ideal.zeroCount()) continue;
      const roots = RealAlgebraic.roots(powers.minimalPolynomial);
      if (roots.length === 0) return [];
      const coordinates = new Map(variables.map((each) => [each.variables[0], powers.express(ideal.remainder(each))]));
      return roots.map((root) => new RealZero(ideal, root, coordinates));
    }
  }

  get variables(): string[] {
    return [...this.coordinates.keys()];
  }

  signOf(polynomial: Polynomial): number {
    return this.estimate(this.inField(polynomial)).sign();
  }

  /** The value of a polynomial in the coordinates, with its own minimal polynomial. */
  valueAt(polynomial: Polynomial): RealAlgebraic {
    const value = this.inField(polynomial);
    if (value.isConstant()) return RealAlgebraic.of(value.leadingCoefficient());
    const roots = RealAlgebraic.roots(new Powers(this.ideal.remainder(polynomial), this.ideal).minimalPolynomial);
    const isBelow = (bound: Rational): boolean => this.estimate(value.sub(Polynomial.constant(bound))).sign() < 0;
    const inner = roots.slice(0, -1).find((root, k) => isBelow(RealAlgebraic.between(root, roots[k + 1])));
    return inner ?? roots[roots.length - 1];
  }

  toNumber(polynomial: Polynomial): number {
    return this.estimate(this.inField(polynomial)).toNumber();
  }

  /** An element p(t) of the field to 60 bits, from |p(t) − p(low)| ≤ (high − low)·max|p′| on ever narrower bounds of t. */
  private estimate(value: Polynomial): Rational {
    if (value.isConstant()) return value.leadingCoefficient();
    const integers = value.integerCoefficients();
    const slopes = integers.slice(1).map((each, k) => abs(each) * BigInt(k + 1));
    for (let bits = 128; ; bits *= 2) {
      const { low, high } = this.generator.bounds(Rational.of(2).pow(-bits));
      const radius = low.abs().ceil() + 1n;
      const steepest = slopes.reduceRight((total, each) => total * radius + each);
      const near = integers.reduceRight((total, each) => total.mul(low).add(Rational.of(each)), Rational.zero);
      const error = high.sub(low).mul(Rational.of(steepest << 60n));
      if (error.compare(near.abs()) < 0) return near.div(Rational.of(value.denominator));
    }
  }

  private inField(polynomial: Polynomial): Polynomial {
    const [name] = polynomial.variables;
    if (name === undefined) return polynomial;
    const coordinate = this.coordinates.get(name);
    if (!coordinate) throw new RangeError(`the point has no coordinate ${name}`);
    const coefficients = polynomial.coefficientsIn(name).map((coefficient) => this.inField(coefficient));
    return coefficients.reduceRight((total, each) => this.field.remainder(total.mul(coordinate).add(each)));
  }
}

/** The same zeros, each once: the square-free part of each variable's minimal polynomial is added (Seidenberg). */
function withSimpleZeros(ideal: Ideal): Ideal {
  const added = ideal.variables.map((name) => {
    const variable = Polynomial.variable(name);
    return squareFreePart(new Powers(variable, ideal).minimalPolynomial).at(GENERATOR, variable);
  });
  return new Ideal([...ideal.basis(), ...added.map((each) => ideal.remainder(each))], ideal.variables);
}

/** A remainder modulo the ideal, and the polynomial in the element that it equals. */
interface Row {
  readonly value: Polynomial;
  readonly formula: Polynomial;
}

/** The span of 1, t, t², … modulo an ideal of dimension 0, in echelon form. */
class Powers {
  readonly minimalPolynomial: Polynomial;
  private readonly rows = new Map<string, Row>();

  constructor(element: Polynomial, ideal: Ideal) {
    for (let k = 0, power = Polynomial.one; ; k++, power = ideal.remainder(power.mul(element))) {
      const row = this.eliminate({ value: power, formula: Polynomial.variable(GENERATOR, k) });
      if (row.value.isZero()) {
        this.minimalPolynomial = row.formula.primitive();
        return;
      }
      this.rows.set(leadOf(row.value), row);
    }
  }

  /** A remainder that lies in the span, as a polynomial in the element. */
  express(value: Polynomial): Polynomial {
    return this.eliminate({ value, formula: Polynomial.zero }).formula.neg();
  }

  private eliminate({ value, formula }: Row): Row {
    checkDeadline();
    const pivot = value.isZero() ? undefined : this.rows.get(leadOf(value));
    if (!pivot) return { value, formula };
    const ratio = value.leadingCoefficient().div(pivot.value.leadingCoefficient());
    return this.eliminate({
      value: value.sub(pivot.value.scale(ratio)),
      formula: formula.sub(pivot.formula.scale(ratio)),
    });
  }
}

function leadOf({ variables, exponents }: Polynomial): string {
  return variables.flatMap((name, v) => (exponents[0][v] > 0 ? [`${name}^${exponents[0][v]}`] : [])).join();
}
