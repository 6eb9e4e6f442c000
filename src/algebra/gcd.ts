import { abs, bitLength, gcd as integerGcd, max, symmetricMod } from "./integer.js";
import { checkDeadline } from "./limits.js";
import { type Dense, gcdMod } from "./modular.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { lastSubresultant } from "./resultant.js";

/** The greatest common divisor, with coprime integer coefficients and the leading one positive. */
export function gcd(a: Polynomial, b: Polynomial): Polynomial {
  if (a.isZero() || b.isZero()) return a.add(b).primitive();
  if (a.isConstant() || b.isConstant()) return Polynomial.one;
  const [powersA, powersB] = [a.commonPowers(), b.commonPowers()];
  const shared = [...powersA].map(([name, exponent]) => [name, Math.min(exponent, powersB.get(name) ?? 0)] as const);
  const monomial = Polynomial.monomial(new Map(shared));
  if (a.termCount === 1 || b.termCount === 1) return monomial;
  const restA = a.div(Polynomial.monomial(powersA)).primitive();
  const restB = b.div(Polynomial.monomial(powersB)).primitive();
  return monomial.mul(primitiveGcd(restA, restB));
}

export function gcdOfAll(polynomials: readonly Polynomial[]): Polynomial {
  let common = Polynomial.zero;
  for (const polynomial of polynomials.toSorted((a, b) => a.termCount - b.termCount)) {
    common = gcd(common, polynomial);
    if (common.isOne()) break;
  }
  return common;
}

export function lcm(a: Polynomial, b: Polynomial): Polynomial {
  return a.mul(b.div(gcd(a, b))).primitive();
}

/** The greatest factor of a nonzero polynomial that is free of the given variables. */
export function contentIn(polynomial: Polynomial, ...names: string[]): Polynomial {
  return gcdOfAll(polynomial.collect(names).map((term) => term.coefficient));
}

function primitiveGcd(a: Polynomial, b: Polynomial): Polynomial {
  if (a.equals(b)) return a;
  checkDeadline();
  const names = [...new Set([...a.variables, ...b.variables])];
  const bounds = names.map((name) => (a.has(name) && b.has(name) ? degreeBound(a, b, name) : 0));
  const absent = names.filter((_, v) => bounds[v] === 0);
  if (absent.length === names.length) return Polynomial.one;
  if (absent.length > 0) return gcdOfAll([...a.collect(absent), ...b.collect(absent)].map((term) => term.coefficient));
  const divides = (part: Polynomial, whole: Polynomial): boolean =>
    names.every((name, v) => part.degree(name) === bounds[v]) && whole.tryDiv(part) !== undefined;
  if (divides(a, b)) return a;
  if (divides(b, a)) return b;
  return heuristicGcd(a, b)?.primitive() ?? remainderSequenceGcd(a, b);
}

/** The largest prime whose products are exact in a double. */
const PRIME = 94906249;

/** An upper bound on the degree of the gcd in `name`: the degree of the gcd of two images modulo a prime. */
function degreeBound(a: Polynomial, b: Polynomial, name: string): number {
  const [imageA, imageB] = [image(a, name), image(b, name)];
  if (imageA.at(-1) === 0n || imageB.at(-1) === 0n) return Math.min(imageA.length, imageB.length) - 1;
  return gcdMod(imageA, imageB, BigInt(PRIME)).length - 1;
}

/** The polynomial modulo the prime, with every variable but one set to a number that depends on its name. */
function image(polynomial: Polynomial, name: string): Dense {
  const main = polynomial.variables.indexOf(name);
  const powers = polynomial.variables.map((variable) => {
    const point = [...variable].reduce((hash, c) => (hash * hash + 7919 * c.charCodeAt(0)) % PRIME, 104729);
    return [1, point];
  });
  const sums = new Array<number>(polynomial.degree(name) + 1).fill(0);
  const modulus = BigInt(PRIME);
  polynomial.exponents.forEach((row, k) => {
    let term = (Number(polynomial.coefficients[k] % modulus) + PRIME) % PRIME;
    row.forEach((exponent, v) => {
      if (v === main) return;
      const known = powers[v];
      while (known.length <= exponent) known.push((known[known.length - 1] * known[1]) % PRIME);
      term = (term * known[exponent]) % PRIME;
    });
    sums[row[main]] = (sums[row[main]] + term) % PRIME;
  });
  return sums.map(BigInt);
}

const HEURISTIC_TRIES = 4;
const HEURISTIC_MAX_BITS = 400_000;

/**
 * The gcd over the integers by evaluation at a large integer ξ and reading the gcd of the values in base ξ
 * (Char, Geddes and Gonnet). A candidate that divides both is the gcd. Gives up when the integers grow too long.
 */
function heuristicGcd(first: Polynomial, second: Polynomial): Polynomial | undefined {
  const content = Rational.of(integerGcd(first.content().numerator, second.content().numerator));
  if (first.isConstant() || second.isConstant()) return Polynomial.constant(content);
  const [a, b] = [first.primitive(), second.primitive()];
  const name = a.variables[0];
  let point = 2n * [...a.coefficients, ...b.coefficients].map(abs).reduce(max) + 29n;
  for (let tries = 0; tries < HEURISTIC_TRIES; tries++, point = (point * 73794n) / 27011n) {
    checkDeadline();
    if (bitLength(point) * Math.max(a.degree(name), b.degree(name)) > HEURISTIC_MAX_BITS) return undefined;
    const value = heuristicGcd(a.at(name, Rational.of(point)), b.at(name, Rational.of(point)));
    if (!value) return undefined;
    const candidate = digitsOf(value, point, name).primitive();
    if (a.tryDiv(candidate) && b.tryDiv(candidate)) return candidate.scale(content);
  }
  return undefined;
}

/** The polynomial in `name` with small coefficients whose value at `base` is `value`. */
function digitsOf(value: Polynomial, base: bigint, name: string): Polynomial {
  const digits: Polynomial[] = [];
  for (let rest = value; !rest.isZero(); ) {
    const residues = rest.coefficients.map((coefficient) => symmetricMod(coefficient, base));
    const exponents = rest.exponents.filter((_, k) => residues[k] !== 0n);
    const coefficients = residues.filter((residue) => residue !== 0n);
    const digit = Polynomial.fromIntegerTerms(rest.variables, { exponents, coefficients }, 1n);
    digits.push(digit);
    rest = rest.sub(digit).scale(Rational.of(1n, base));
  }
  return Polynomial.fromCoefficients(name, digits);
}

/** The gcd by subresultants: slower than the heuristic, but it always succeeds. */
export function remainderSequenceGcd(a: Polynomial, b: Polynomial): Polynomial {
  const name = a.variables.reduce((best, other) => (a.degree(other) < a.degree(best) ? other : best));
  const [contentA, contentB] = [contentIn(a, name), contentIn(b, name)];
  const multiple = lastSubresultant(a.div(contentA), b.div(contentB), name);
  return multiple.div(contentIn(multiple, name)).mul(gcd(contentA, contentB)).primitive();
}
