/** Dense polynomials in one variable modulo an integer: coefficient lists in ascending order, without leading zeros. */
import { inverseMod, mod } from "./integer.js";
import { checkDeadline } from "./limits.js";

export type Dense = readonly bigint[];

export function reduceMod(a: Dense, modulus: bigint): Dense {
  const reduced = a.map((value) => mod(value, modulus));
  while (reduced.at(-1) === 0n) reduced.pop();
  return reduced;
}

/** a + scale·b. */
export function addMod(a: Dense, b: Dense, modulus: bigint, scale = 1n): Dense {
  const sum = Array.from({ length: Math.max(a.length, b.length) }, (_, k) => (a[k] ?? 0n) + scale * (b[k] ?? 0n));
  return reduceMod(sum, modulus);
}

/** Below this modulus, sums of up to 2^20 products of residues are exact in doubles, which are many times faster. */
const SMALL_MODULUS = 1n << 16n;

function toDoubles(a: Dense, modulus: bigint): Float64Array {
  const doubles = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) doubles[k] = Number(a[k] % modulus);
  return doubles;
}

function fromDoubles(doubles: Float64Array, modulus: bigint): Dense {
  const size = Number(modulus);
  const residues: bigint[] = [];
  for (let k = 0; k < doubles.length; k++) residues.push(BigInt(doubles[k] - size * Math.floor(doubles[k] / size)));
  while (residues.at(-1) === 0n) residues.pop();
  return residues;
}

function multiplySmall(first: Dense, second: Dense, modulus: bigint): Dense {
  const a = toDoubles(first, modulus);
  const b = toDoubles(second, modulus);
  const product = new Float64Array(Math.max(a.length + b.length - 1, 0));
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
  return fromDoubles(product, modulus);
}

function divideSmall(a: Dense, divisor: Dense, modulus: bigint): { quotient: Dense; remainder: Dense } {
  const rest = toDoubles(a, modulus);
  const b = toDoubles(divisor, modulus);
  const degree = b.length - 1;
  const size = Number(modulus);
  const inverse = Number(inverseMod(divisor[degree], modulus));
  const quotient = new Float64Array(Math.max(a.length - degree, 0));
  for (let k = quotient.length - 1; k >= 0; k--) {
    const digit = ((rest[k + degree] % size) * inverse) % size;
    for (let j = 0; j < degree; j++) rest[k + j] -= digit * b[j];
    quotient[k] = digit;
  }
  return { quotient: fromDoubles(quotient, modulus), remainder: fromDoubles(rest.subarray(0, degree), modulus) };
}

export function multiplyMod(a: Dense, b: Dense, modulus: bigint): Dense {
  if (modulus < SMALL_MODULUS) return multiplySmall(a, b, modulus);
  const product = new Array<bigint>(Math.max(a.length + b.length - 1, 0)).fill(0n);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) product[i + j] += a[i] * b[j];
  return reduceMod(product, modulus);
}

/** Quotient and remainder; the leading coefficient of b must be invertible. */
export function divideMod(a: Dense, b: Dense, modulus: bigint): { quotient: Dense; remainder: Dense } {
  if (modulus < SMALL_MODULUS) return divideSmall(a, b, modulus);
  const rest = [...a];
  const degree = b.length - 1;
  const inverse = b[degree] === 1n ? 1n : inverseMod(b[degree], modulus);
  const quotient = new Array<bigint>(Math.max(a.length - degree, 0));
  for (let k = quotient.length - 1; k >= 0; k--) {
    quotient[k] = (rest[k + degree] * inverse) % modulus;
    if (quotient[k] !== 0n) for (let j = 0; j < degree; j++) rest[k + j] -= quotient[k] * b[j];
  }
  return { quotient: reduceMod(quotient, modulus), remainder: reduceMod(rest.slice(0, degree), modulus) };
}

export function monicMod(a: Dense, modulus: bigint): Dense {
  return multiplyMod(a, [inverseMod(a[a.length - 1], modulus)], modulus);
}

/** The monic greatest common divisor modulo a prime. */
export function gcdMod(first: Dense, second: Dense, prime: bigint): Dense {
  let [a, b] = [first, second];
  while (b.length > 0) [a, b] = [b, divideMod(a, b, prime).remainder];
  return monicMod(a, prime);
}

/** s and t with s·a + t·b = 1 modulo a prime, for coprime a and b. */
export function bezoutMod(a: Dense, b: Dense, prime: bigint): [Dense, Dense] {
  let previous: Dense[] = [a, [1n], []];
  let current: Dense[] = [b, [], [1n]];
  while (current[0].length > 0) {
    const { quotient } = divideMod(previous[0], current[0], prime);
    const next = previous.map((entry, k) => addMod(entry, multiplyMod(quotient, current[k], prime), prime, -1n));
    [previous, current] = [current, next];
  }
  const scale = [inverseMod(previous[0][0], prime)];
  return [multiplyMod(previous[1], scale, prime), multiplyMod(previous[2], scale, prime)];
}

function powerMod(base: Dense, exponent: bigint, divisor: Dense, prime: bigint): Dense {
  checkDeadline();
  let result: Dense = [1n];
  for (const bit of exponent.toString(2)) {
    result = divideMod(multiplyMod(result, result, prime), divisor, prime).remainder;
    if (bit === "1") result = divideMod(multiplyMod(result, base, prime), divisor, prime).remainder;
  }
  return result;
}

/** For a monic square-free polynomial modulo a prime: the product of its irreducible factors of each degree. */
export function distinctDegreeFactors(polynomial: Dense, prime: bigint): { degree: number; product: Dense }[] {
  const x: Dense = [0n, 1n];
  const found: { degree: number; product: Dense }[] = [];
  let rest = polynomial;
  let frobenius = x;
  for (let degree = 1; 2 * degree < rest.length; degree++) {
    frobenius = powerMod(frobenius, prime, rest, prime);
    const product = gcdMod(rest, addMod(frobenius, x, prime, -1n), prime);
    if (product.length === 1) continue;
    found.push({ degree, product });
    rest = divideMod(rest, product, prime).quotient;
  }
  return rest.length > 1 ? [...found, { degree: rest.length - 1, product: rest }] : found;
}

/** Splits a product of irreducible factors of one degree modulo an odd prime (Cantor and Zassenhaus). */
export function equalDegreeFactors(product: Dense, degree: number, prime: bigint): Dense[] {
  if (product.length - 1 === degree) return [product];
  const exponent = (prime ** BigInt(degree) - 1n) / 2n;
  let state = 1n;
  const random = (): bigint => {
    state = (state * 48271n) % 2147483647n;
    return state;
  };
  for (;;) {
    const trial = reduceMod(product.slice(1).map(random), prime);
    const part = gcdMod(product, addMod(powerMod(trial, exponent, product, prime), [1n], prime, -1n), prime);
    if (part.length === 1 || part.length === product.length) continue;
    const parts = [part, divideMod(product, part, prime).quotient];
    return parts.flatMap((each) => equalDegreeFactors(each, degree, prime));
  }
}
