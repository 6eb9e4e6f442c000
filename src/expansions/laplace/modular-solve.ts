/** A·X = B for polynomial matrices over the integers: at points, modulo primes, and back by the Chinese remainders. */
import { range } from "../../algebra/combinatorics.js";
import { abs, inverseMod, max, mod, symmetricMod } from "../../algebra/integer.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Dense } from "../../algebra/modular.js";

/** Below this, the product of two residues is exact in a double. */
const PRIME_LIMIT = 2 ** 26;

/** The rows of (A | B), and a bound on the degree of their minors. */
export interface IntegerSystem {
  readonly rows: readonly (readonly Dense[])[];
  readonly degree: number;
}

/** The coefficients of det A, then of adj(A)·B row by row, modulo a prime; undefined where det A vanishes modulo it. */
export type Residues = readonly (readonly number[])[] | undefined;

/** Twice the bound ∏ᵢ Σⱼ ‖entry‖₁ on the coefficients of every minor. */
export function coefficientRange({ rows }: IntegerSystem): bigint {
  const normOf = (row: readonly Dense[]): bigint => row.flat().reduce((total, value) => total + abs(value), 0n);
  return rows.reduce((bound, row) => bound * max(1n, normOf(row)), 2n);
}

/** The next primes down from `below` whose product exceeds `product`. */
export function primesFor(product: bigint, below = PRIME_LIMIT): number[] {
  const primes: number[] = [];
  for (let [candidate, total] = [below - 1, 1n]; total <= product; candidate--) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor <= candidate) continue;
    primes.push(candidate);
    total *= BigInt(candidate);
  }
  return primes;
}

/** Solves at degree + 1 points where A is regular, and interpolates. */
export function solveModulo({ rows, degree }: IntegerSystem, prime: number): Residues {
  const modulus = BigInt(prime);
  const reduced = rows.map((row) => row.map((entry) => entry.map((value) => Number(mod(value, modulus)))));
  const points: number[] = [];
  const values: number[][] = [];
  for (let point = 0; points.length <= degree; point++) {
    if (point - points.length > degree) return undefined;
    checkDeadline();
    const at = (entry: readonly number[]): number => entry.reduceRight((sum, c) => (sum * point + c) % prime, 0);
    const solved = eliminate(
      reduced.map((row) => row.map(at)),
      prime,
    );
    if (!solved) continue;
    points.push(point);
    values.push(solved);
  }
  const inverses = range(points[degree] + 1).map((gap) => (gap === 0 ? 0 : inverse(gap, prime)));
  return values[0].map((_, k) =>
    interpolate(
      points,
      values.map((row) => row[k]),
      inverses,
      prime,
    ),
  );
}

/** The integers of least size with these residues. */
export function combineResidues(images: readonly { prime: number; residues: NonNullable<Residues> }[]): bigint[][] {
  const product = images.reduce((total, { prime }) => total * BigInt(prime), 1n);
  const weights = images.map(
    ({ prime }) => (product / BigInt(prime)) * inverseMod(product / BigInt(prime), BigInt(prime)),
  );
  return images[0].residues.map((entry, k) => {
    checkDeadline();
    const lifted = (power: number): bigint =>
      images.reduce((total, { residues }, j) => total + weights[j] * BigInt(residues[k][power]), 0n);
    return entry.map((_, power) => symmetricMod(lifted(power), product));
  });
}

function inverse(value: number, prime: number): number {
  return Number(inverseMod(BigInt(value), BigInt(prime)));
}

/** det A followed by det A·A⁻¹·B, by Gauss's elimination in place; undefined if A is singular. */
function eliminate(rows: number[][], prime: number): number[] | undefined {
  const size = rows.length;
  const subtract = (row: number[], pivot: number, from: number): void => {
    const factor = prime - row[pivot];
    if (factor === prime) return;
    for (let j = from; j < row.length; j++) {
      if (rows[pivot][j] !== 0) row[j] = (row[j] + factor * rows[pivot][j]) % prime;
    }
  };
  let determinant = 1;
  for (let k = 0; k < size; k++) {
    const found = rows.findIndex((row, i) => i >= k && row[k] !== 0);
    if (found < 0) return undefined;
    [rows[k], rows[found]] = [rows[found], rows[k]];
    determinant = ((found === k ? determinant : prime - determinant) * rows[k][k]) % prime;
    const scale = inverse(rows[k][k], prime);
    rows[k] = rows[k].map((entry) => (entry * scale) % prime);
    for (let i = k + 1; i < size; i++) subtract(rows[i], k, k);
  }
  for (let k = size - 1; k > 0; k--) for (let i = 0; i < k; i++) subtract(rows[i], k, size);
  return [determinant, ...rows.flatMap((row) => row.slice(size).map((entry) => (entry * determinant) % prime))];
}

/** Ascending coefficients from Newton's divided differences. `inverses` holds those of the gaps between points. */
function interpolate(
  points: readonly number[],
  values: number[],
  inverses: readonly number[],
  prime: number,
): number[] {
  const last = points.length - 1;
  for (let level = 1; level <= last; level++) {
    for (let k = last; k >= level; k--) {
      values[k] = ((values[k] - values[k - 1] + prime) * inverses[points[k] - points[k - level]]) % prime;
    }
  }
  for (let level = last - 1; level >= 0; level--) {
    for (let k = level; k < last; k++) values[k] = (values[k] + (prime - points[level]) * values[k + 1]) % prime;
  }
  return values;
}
