/** Points with real algebraic coordinates, at which polynomials have exact signs. */

import { range } from "../combinatorics.js";
import { abs } from "../integer.js";
import { checkDeadline } from "../limits.js";
import { Polynomial } from "../polynomial.js";
import { IMAGINARY_UNIT, radicalNamed, reduceRadicals } from "../radicals.js";
import { Rational } from "../rational.js";
import { RealAlgebraic } from "../real-algebraic.js";
import { pseudoRemainder, resultant } from "../resultant.js";
import { collectTerms } from "../terms.js";

const VALUE = "#value";

/** A value that is still not told from zero with this many bits is tested for being zero. */
const BITS_BEFORE_ZERO_TEST = 64;

/** Whether a variable is a real number in radicals, such as `sqrt(2)`. Every point has a value for it. */
export function isRealRadical(name: string): boolean {
  const radical = radicalNamed(name);
  return name !== IMAGINARY_UNIT && !!radical?.scale.isOne() && radical.radicand.variables.every(isRealRadical);
}

const radicalValues = new Map<string, RealAlgebraic | undefined>();

function radicalValue(name: string): RealAlgebraic | undefined {
  const radical = radicalNamed(name);
  if (radical && isRealRadical(name) && !radicalValues.has(name)) {
    const relation = Polynomial.variable("#radical", radical.degree).sub(radical.radicand);
    radicalValues.set(name, AlgebraicPoint.empty.roots(relation).at(-1));
  }
  return radicalValues.get(name);
}

export class AlgebraicPoint {
  static readonly empty: AlgebraicPoint = new AlgebraicPoint(new Map());

  private constructor(readonly coordinates: ReadonlyMap<string, RealAlgebraic>) {}

  with(name: string, value: RealAlgebraic | Rational): AlgebraicPoint {
    const coordinate = value instanceof Rational ? RealAlgebraic.of(value) : value;
    return new AlgebraicPoint(new Map([...this.coordinates, [name, coordinate]]));
  }

  toNumbers(): Map<string, number> {
    return new Map([...this.coordinates].map(([name, value]) => [name, value.toNumber()]));
  }

  /** A polynomial with the same value here: rational coordinates put in, the others reduced by their minimal polynomials. */
  reduce(polynomial: Polynomial): Polynomial {
    const rational = polynomial.variables.map((name) => this.coordinates.get(name)?.toRational());
    let reduced = reduceRadicals(withNumbers(polynomial, rational));
    for (const [name, value] of this.coordinates) {
      if (!reduced.has(name) || reduced.degree(name) < value.degree) continue;
      const minimal = Polynomial.fromIntegers(name, value.minimalPolynomial);
      reduced = pseudoRemainder(reduced, minimal.scale(minimal.leadingCoefficient().inverse()), name);
    }
    return reduced;
  }

  /** The sign of a polynomial all of whose variables have values. */
  sign(polynomial: Polynomial): number {
    const reduced = this.reduce(polynomial);
    if (reduced.isConstant()) return reduced.leadingCoefficient().sign();
    let gap: Rational | undefined;
    for (let bits = 16; ; bits *= 2) {
      checkDeadline();
      const { centre, radius } = this.enclose(reduced, bits);
      if (centre.abs().compare(radius) > 0) return centre.sign();
      // A reduced polynomial in one number is not zero there, because that number's polynomial is minimal.
      if (bits < BITS_BEFORE_ZERO_TEST || reduced.variables.length === 1) continue;
      gap ??= smallestNonzeroRoot(this.norm(Polynomial.variable(VALUE).sub(reduced)));
      if (centre.abs().add(radius).compare(gap) < 0) return 0;
    }
  }

  /** Whether a polynomial vanishes here whatever its other variables are; `i` counts as one of those. */
  annuls(polynomial: Polynomial): boolean {
    const reduced = this.reduce(polynomial);
    const others = reduced.variables.filter((name) => !this.valueOf(name));
    return reduced.collect(others).every(({ coefficient }) => this.sign(coefficient) === 0);
  }

  /** A nonzero polynomial over the rationals, in the other variables, that vanishes wherever the given one does here. */
  norm(polynomial: Polynomial): Polynomial {
    let norm = this.reduce(polynomial);
    for (const name of norm.variables) {
      const value = this.valueOf(name);
      if (!value || !norm.has(name)) continue;
      const minimal = Polynomial.fromIntegers(name, value.minimalPolynomial);
      for (let rest = norm.tryDiv(minimal); rest; rest = rest.tryDiv(minimal)) norm = rest;
      norm = resultant(minimal, norm, name);
    }
    return norm;
  }

  /** The real roots, ascending, in the one variable that has no value. A polynomial that vanishes here adds none. */
  roots(...polynomials: Polynomial[]): RealAlgebraic[] {
    const reduced = polynomials.map((each) => this.reduce(each)).filter((each) => !this.annuls(each));
    const name = reduced.flatMap(({ variables }) => variables).find((variable) => !this.valueOf(variable));
    if (name === undefined) return [];
    const candidates = RealAlgebraic.roots(...reduced.map((each) => this.norm(each)));
    if (reduced.every(({ variables }) => variables.every((variable) => variable === name))) return candidates;
    return candidates.filter((root) => reduced.some((each) => this.with(name, root).sign(each) === 0));
  }

  private valueOf(name: string): RealAlgebraic | undefined {
    return this.coordinates.get(name) ?? radicalValue(name);
  }

  /** The value at a point within 2^−bits, and by the mean value theorem a bound on its error. */
  private enclose(polynomial: Polynomial, bits: number): { centre: Rational; radius: Rational } {
    const width = Rational.of(2).pow(-bits);
    const near = new Map(
      polynomial.variables.map((name) => {
        const value = this.valueOf(name);
        if (!value) throw new RangeError(`${name} has no value`);
        return [name, value.bounds(width).low.div(width).floor()];
      }),
    );
    const degree = polynomial.degree();
    let [centre, slope] = [0n, 0n];
    for (const [k, exponents] of polynomial.exponents.entries()) {
      const own = exponents.reduce((a, b) => a + b, 0);
      let term = polynomial.coefficients[k];
      let size = abs(term) * BigInt(own);
      for (const [v, name] of polynomial.variables.entries()) {
        const scaled = near.get(name) ?? 0n;
        term *= scaled ** BigInt(exponents[v]);
        size *= ((abs(scaled) >> BigInt(bits)) + 2n) ** BigInt(exponents[v]);
      }
      centre += term << BigInt(bits * (degree - own));
      slope += size;
    }
    const rounded = centre >> BigInt(bits * (degree - 1));
    const unit = width.div(Rational.of(polynomial.denominator));
    return { centre: unit.mul(Rational.of(rounded)), radius: unit.mul(Rational.of(2n * slope + 1n)) };
  }
}

/** The polynomial with numbers for some of its variables, in one pass over the terms. */
function withNumbers(polynomial: Polynomial, values: readonly (Rational | undefined)[]): Polynomial {
  if (values.every((value) => !value)) return polynomial;
  const tables = values.map((value, v) => {
    const degree = polynomial.degree(polynomial.variables[v]);
    return (
      value && range(degree + 1).map((k) => value.numerator ** BigInt(k) * value.denominator ** BigInt(degree - k))
    );
  });
  const open = <T>(row: readonly T[]): T[] => row.filter((_, v) => !values[v]);
  const rows = polynomial.exponents.map((row, k): [number[], bigint] => [
    open(row),
    tables.reduce((term, table, v) => (table ? term * table[row[v]] : term), polynomial.coefficients[k]),
  ]);
  const denominator = tables.reduce((total, table) => total * (table?.[0] ?? 1n), polynomial.denominator);
  return Polynomial.fromIntegerTerms(open(polynomial.variables), collectTerms(rows), denominator);
}

/** Cauchy's lower bound on the nonzero roots of a polynomial in one variable. */
function smallestNonzeroRoot(polynomial: Polynomial): Rational {
  const sizes = polynomial.coefficients.map(abs);
  return Rational.of(
    sizes[sizes.length - 1],
    sizes.reduce((a, b) => a + b),
  );
}
