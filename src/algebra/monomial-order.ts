/** Polynomials sorted by a monomial order, for Gröbner bases. */
import { LimitError } from "./limits.js";
import { Polynomial } from "./polynomial.js";
import { collectTerms, type Exponents } from "./terms.js";

/** Integer terms, the largest monomial first. Monomials are keys, which add and compare as the monomials do. */
export interface SortedTerms {
  readonly keys: readonly bigint[];
  readonly coefficients: readonly bigint[];
}

const FIELD_BITS = 12n;
const MAX_DEGREE = 2000;

/**
 * Graded reverse lexicographic order within each block of variables, and an earlier block before all later ones.
 * One block gives grevlex, two an elimination order, and one for each variable the lexicographic order.
 */
export class MonomialOrder {
  readonly variables: readonly string[];
  private readonly decoded = new Map<bigint, Exponents>();

  constructor(private readonly blocks: readonly (readonly string[])[]) {
    this.variables = blocks.flat();
  }

  /** The digits of a key are, block by block, e₁ + … + eₙ, then e₁ + … + eₙ₋₁, and so on down to e₁. */
  keyOf(exponents: Exponents): bigint {
    let [key, start] = [0n, 0];
    for (const { length } of this.blocks) {
      let total = exponents.slice(start, start + length).reduce((a, b) => a + b, 0);
      checkDegree(total);
      for (let v = start + length - 1; v >= start; total -= exponents[v--]) key = (key << FIELD_BITS) + BigInt(total);
      start += length;
    }
    return key;
  }

  exponentsOf(key: bigint): Exponents {
    const known = this.decoded.get(key);
    if (known) return known;
    const exponents: number[] = [];
    let rest = key;
    for (const { length } of this.blocks.toReversed()) {
      const own: number[] = [];
      for (let previous = 0; own.length < length; rest >>= FIELD_BITS) {
        const total = Number(BigInt.asUintN(Number(FIELD_BITS), rest));
        checkDegree(total);
        own.push(total - previous);
        previous = total;
      }
      exponents.unshift(...own);
    }
    this.decoded.set(key, exponents);
    return exponents;
  }

  /** The terms of the polynomial times its denominator. */
  sort(polynomial: Polynomial): SortedTerms {
    const stray = polynomial.variables.find((name) => !this.variables.includes(name));
    if (stray !== undefined) throw new RangeError(`the monomial order lacks ${stray}`);
    const places = this.variables.map((name) => polynomial.variables.indexOf(name));
    const terms = polynomial.exponents
      .map((row, k) => ({ key: this.keyOf(places.map((v) => row[v] ?? 0)), value: polynomial.coefficients[k] }))
      .sort((a, b) => (a.key < b.key ? 1 : -1));
    return { keys: terms.map(({ key }) => key), coefficients: terms.map(({ value }) => value) };
  }

  toPolynomial({ keys, coefficients }: SortedTerms): Polynomial {
    const names = this.variables.toSorted();
    const places = names.map((name) => this.variables.indexOf(name));
    const terms = keys.map((key, k) => [places.map((v) => this.exponentsOf(key)[v]), coefficients[k]] as const);
    return Polynomial.fromIntegerTerms(names, collectTerms(terms), 1n);
  }
}

function checkDegree(degree: number): void {
  if (degree > MAX_DEGREE) throw new LimitError(`a Gröbner basis passed degree ${MAX_DEGREE}`);
}

export function divides(divisor: Exponents, monomial: Exponents): boolean {
  for (let v = 0; v < divisor.length; v++) if (divisor[v] > monomial[v]) return false;
  return true;
}
