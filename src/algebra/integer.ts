/** Number theory on BigInt. */

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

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
  while (b > SAFE) [a, b] = [b, a % b];
  if (b === 0n) return a;
  let x = Number(b);
  let y = Number(a % b);
  while (y !== 0) [x, y] = [y, x % y];
  return BigInt(x);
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
