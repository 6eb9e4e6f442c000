import { range, subsets } from "./combinatorics.js";
import { abs, floorRoot, symmetricMod } from "./integer.js";
import { checkDeadline } from "./limits.js";
import {
  addMod,
  bezoutMod,
  type Dense,
  distinctDegreeFactors,
  divideMod,
  equalDegreeFactors,
  gcdMod,
  monicMod,
  multiplyMod,
  reduceMod,
} from "./modular.js";
import { Polynomial } from "./polynomial.js";

const PRIMES_TRIED = 3;

/**
 * The irreducible factors of a primitive square-free polynomial in one variable (Zassenhaus):
 * factor modulo a prime, lift to a power of it past the size of any factor, and try products of the lifted factors.
 */
export function factorUnivariate(polynomial: Polynomial): Polynomial[] {
  if (polynomial.degree() <= 1) return [polynomial];
  const dense = polynomial.integerCoefficients();
  const linear = evidentFactor(dense);
  if (linear) {
    const part = Polynomial.fromIntegers(polynomial.variables[0], linear).primitive();
    return [part, ...factorUnivariate(polynomial.div(part))];
  }
  if (polynomial.degree() === 2) return [polynomial];
  const { prime, factors, degrees } = factorModuloGoodPrime(dense);
  if (degrees.size === 2) return [polynomial];
  // Mignotte: no coefficient of lc·(monic factor) exceeds 2^n times the sum of the absolute coefficients.
  const bound = dense.reduce((total, value) => total + abs(value), 0n) << BigInt(dense.length);
  let modulus = prime;
  while (modulus <= bound) modulus *= modulus;
  let lifted = lift(monicMod(dense, modulus), factors, prime, modulus);

  const found: Polynomial[] = [];
  let rest = polynomial;
  for (let size = 1; 2 * size <= lifted.length; size++) {
    for (const subset of subsets(lifted, size)) {
      checkDeadline();
      if (!subset.every((factor) => lifted.includes(factor))) continue;
      if (!degrees.has(subset.reduce((degree, factor) => degree + factor.length - 1, 0))) continue;
      const product = subset.reduce((a, b) => multiplyMod(a, b, modulus), [rest.coefficients[0]]);
      const integers = product.map((value) => symmetricMod(value, modulus));
      const candidate = Polynomial.fromIntegers(polynomial.variables[0], integers).primitive();
      const quotient = rest.tryDiv(candidate);
      if (!quotient) continue;
      found.push(candidate);
      rest = quotient;
      lifted = lifted.filter((factor) => !subset.includes(factor));
    }
  }
  return rest.isConstant() ? found : [...found, rest];
}

/** A linear factor that needs no search: one for the root 1 or −1, or for any rational root of a quadratic. */
function evidentFactor(dense: Dense): Dense | undefined {
  const root = [1n, -1n].find((x) => dense.reduceRight((total, value) => total * x + value) === 0n);
  if (root) return [-root, 1n];
  if (dense.length !== 3) return undefined;
  const [c, b, a] = dense;
  const discriminant = b * b - 4n * a * c;
  const gap = floorRoot(abs(discriminant), 2);
  return gap * gap === discriminant ? [b + gap, 2n * a] : undefined;
}

/** The factors modulo the best of a few primes, and the degrees that those primes leave possible for a true factor. */
function factorModuloGoodPrime(dense: Dense): { prime: bigint; factors: Dense[]; degrees: Set<number> } {
  const derivative = dense.slice(1).map((value, k) => value * BigInt(k + 1));
  let degrees = new Set(range(dense.length));
  let best = { prime: 0n, count: Number.POSITIVE_INFINITY, parts: [] as { degree: number; product: Dense }[] };
  for (let candidate = 3, tried = 0; tried < PRIMES_TRIED && degrees.size > 2; candidate += 2) {
    if (range(Math.floor(Math.sqrt(candidate)) - 1).some((k) => candidate % (k + 2) === 0)) continue;
    const prime = BigInt(candidate);
    const image = reduceMod(dense, prime);
    if (image.length < dense.length || gcdMod(image, reduceMod(derivative, prime), prime).length > 1) continue;
    tried++;
    const parts = distinctDegreeFactors(monicMod(image, prime), prime);
    const sizes = parts.flatMap(({ degree, product }) => range((product.length - 1) / degree).map(() => degree));
    const sums = new Set([0]);
    for (const size of sizes) for (const known of [...sums]) sums.add(known + size);
    degrees = new Set([...degrees].filter((degree) => sums.has(degree)));
    if (sizes.length < best.count) best = { prime, count: sizes.length, parts };
  }
  const { prime, parts } = best;
  const factors =
    degrees.size === 2 ? [] : parts.flatMap((part) => equalDegreeFactors(part.product, part.degree, prime));
  return { prime, factors, degrees };
}

/** Hensel's quadratic lifting of monic factors from `prime` to `target` = prime^(2^k), halving the list each time. */
function lift(monic: Dense, factors: readonly Dense[], prime: bigint, target: bigint): Dense[] {
  if (factors.length === 1) return [monic];
  const halves = [factors.slice(0, factors.length >> 1), factors.slice(factors.length >> 1)];
  let [g, h] = halves.map((half) => half.reduce((a, b) => multiplyMod(a, b, prime)));
  let [s, t] = bezoutMod(g, h, prime);
  for (let modulus = prime * prime; modulus <= target; modulus *= modulus) {
    checkDeadline();
    const times = (a: Dense, b: Dense): Dense => multiplyMod(a, b, modulus);
    const corrected = (value: Dense, error: Dense, weight: Dense, divisor: Dense): Dense =>
      addMod(value, divideMod(times(error, weight), divisor, modulus).remainder, modulus);
    const error = addMod(monic, times(g, h), modulus, -1n);
    [g, h] = [corrected(g, error, t, g), corrected(h, error, s, h)];
    const defect = addMod([1n], addMod(times(s, g), times(t, h), modulus), modulus, -1n);
    [s, t] = [corrected(s, defect, s, h), corrected(t, defect, t, g)];
  }
  return [...lift(g, halves[0], prime, target), ...lift(h, halves[1], prime, target)];
}
