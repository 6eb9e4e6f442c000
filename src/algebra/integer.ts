/** Number theory on BigInt. */

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const LONG = 1n << 96n;
/** Few enough that sums and quotients of such numbers are exact in floating point. */
const LEADING_BITS = 48;

export function abs(n: bigint): bigint {
  return n < 0n ? -n : n;
}

export function max(a: bigint, b: bigint): bigint {
  return a - b > 0n ? a : b;
}

export function sign(n: bigint): number {
  return n > 0n ? 1 : n < 0n ? -1 : 0;
}

export function gcd(first: bigint, second: bigint): bigint {
  let a = abs(first);
  let b = abs(second);
  if (a > LONG && b > LONG) [a, b] = shortenPair(a, b);
  while (b > SAFE) [a, b] = [b, a % b];
  if (b === 0n) return a;
  let x = Number(b);
  let y = Number(a % b);
  while (y !== 0) [x, y] = [y, x % y];
  return BigInt(x);
}

/** A pair with the same gcd, whose second is short. Euclid's steps are found on the leading bits (Lehmer). */
function shortenPair(first: bigint, second: bigint): [bigint, bigint] {
  let [a, b] = [second, first % second];
  let shift = b > LONG ? bitLength(a) - LEADING_BITS : 0;
  while (b > LONG) {
    const top = Number(a >> BigInt(shift));
    if (top < 2 ** (LEADING_BITS - 1)) {
      shift -= Math.max(1, LEADING_BITS - 1 - Math.floor(Math.log2(top + 1)));
      continue;
    }
    let [x, y] = [top, Number(b >> BigInt(shift))];
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      const [nextR, nextS, nextY] = [p - quotient * r, q - quotient * s, x - quotient * y];
      p = r;
      q = s;
      x = y;
      r = nextR;
      s = nextS;
      y = nextY;
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  return [a, b];
}

export function lcm(a: bigint, b: bigint): bigint {
  return a === 0n || b === 0n ? 0n : abs((a / gcd(a, b)) * b);
}

/** The residue of n in [0, modulus). */
export function mod(n: bigint, modulus: bigint): bigint {
  const residue = n % modulus;
  return residue < 0n ? residue + modulus : residue;
}

/** The residue of n in (−modulus/2, modulus/2]. */
export function symmetricMod(n: bigint, modulus: bigint): bigint {
  const residue = mod(n, modulus);
  return 2n * residue > modulus ? residue - modulus : residue;
}

/** The inverse of n modulo `modulus`, for coprime arguments. */
export function inverseMod(n: bigint, modulus: bigint): bigint {
  let [r0, r1, s0, s1] = [mod(n, modulus), modulus, 1n, 0n];
  while (r1 !== 0n) {
    const quotient = r0 / r1;
    [r0, r1, s0, s1] = [r1, r0 - quotient * r1, s1, s0 - quotient * s1];
  }
  return mod(s0, modulus);
}

export function bitLength(n: bigint): number {
  if (n === 0n) return 0;
  const hex = abs(n).toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex[0], 16));
}

export function factorial(n: number): bigint {
  let product = 1n;
  for (let k = 2; k <= n; k++) product *= BigInt(k);
  return product;
}

export function binomial(n: number, k: number): bigint {
  let value = k < 0 || k > n ? 0n : 1n;
  for (let j = 1; j <= k; j++) value = (value * BigInt(n - k + j)) / BigInt(j);
  return value;
}

/** The largest integer whose `degree`-th power does not exceed n ≥ 0, by Newton's iteration from above. */
export function floorRoot(n: bigint, degree: number): bigint {
  if (n < 2n) return n;
  const d = BigInt(degree);
  let root = 1n << BigInt(Math.ceil(bitLength(n) / degree));
  for (;;) {
    const next = ((d - 1n) * root + n / root ** (d - 1n)) / d;
    if (next >= root) return root;
    root = next;
  }
}

const TRIAL_DIVISION_BOUND = 100_000n;

/**
 * Pairwise coprime factors of n ≥ 1 with their exponents. They are prime, but for a last one that has no divisor
 * below 10⁵ and is no square or cube.
 */
export function smallFactors(n: bigint): Map<bigint, number> {
  const factors = new Map<bigint, number>();
  let rest = n;
  for (let p = 2n; p < TRIAL_DIVISION_BOUND && p * p <= rest; p += p === 2n ? 1n : 2n) {
    for (; rest % p === 0n; rest /= p) factors.set(p, (factors.get(p) ?? 0) + 1);
  }
  let exponent = 1;
  for (const degree of [2, 3]) {
    while (rest > 1n && floorRoot(rest, degree) ** BigInt(degree) === rest) {
      rest = floorRoot(rest, degree);
      exponent *= degree;
    }
  }
  if (rest > 1n) factors.set(rest, exponent);
  return factors;
}
