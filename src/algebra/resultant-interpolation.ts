/** Resultants of dense polynomials in few variables, from their values at whole numbers. */
import { range } from "./combinatorics.js";
import { checkDeadline } from "./limits.js";
import type { Dense } from "./modular.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";

/** The other variables, each with a bound on the degree of the resultant in it. */
export function resultantDegrees(a: Polynomial, b: Polynomial, name: string): [string, number][] {
  const others = [...new Set([...a.variables, ...b.variables])].filter((each) => each !== name);
  return others.map((other) => [other, a.degree(name) * b.degree(other) + b.degree(name) * a.degree(other)]);
}

/** The number of coefficients that those bounds allow. */
export function resultantSize(a: Polynomial, b: Polynomial, name: string): number {
  return resultantDegrees(a, b, name).reduce((size, [, degree]) => size * (degree + 1), 1);
}

export function interpolatedResultant(a: Polynomial, b: Polynomial, name: string): Polynomial {
  const bounds = resultantDegrees(a, b, name);
  const [m, n] = [a.degree(name), b.degree(name)];
  const padded = (polynomial: Polynomial, degree: number): Dense => {
    const list = polynomial.integerCoefficients();
    return range(degree + 1).map((k) => list[k] ?? 0n);
  };
  // The coefficients in the variables from `level` on, the last of them running fastest.
  const coefficients = (first: Polynomial, second: Polynomial, level: number): bigint[] => {
    checkDeadline();
    if (level === bounds.length) return [integerResultant(padded(first, m), padded(second, n))];
    const [variable, degree] = bounds[level];
    const [atFirst, atSecond] = [first, second].map((each) => evaluator(each, variable));
    const start = -(degree >> 1);
    const values = range(degree + 1).map((k) => coefficients(atFirst(start + k), atSecond(start + k), level + 1));
    const columns = values[0].map((_, j) =>
      interpolate(
        values.map((row) => row[j]),
        start,
      ),
    );
    return range(degree + 1).flatMap((k) => columns.map((column) => column[k]));
  };
  const assemble = (list: readonly bigint[], level: number): Polynomial => {
    if (level === bounds.length) return Polynomial.of(list[0]);
    const [variable, degree] = bounds[level];
    if (level === bounds.length - 1) return Polynomial.fromIntegers(variable, list);
    const length = list.length / (degree + 1);
    const parts = range(degree + 1).map((k) => assemble(list.slice(k * length, (k + 1) * length), level + 1));
    return Polynomial.fromCoefficients(variable, parts);
  };
  const scale = a.content().pow(n).mul(b.content().pow(m));
  return assemble(coefficients(a.primitive(), b.primitive(), 0), 0).scale(scale);
}

/** The polynomial at whole values of one variable. */
function evaluator(polynomial: Polynomial, name: string): (value: number) => Polynomial {
  const list = polynomial.coefficientsIn(name);
  return (value) => list.reduceRight((total, each) => total.scale(Rational.of(value)).add(each), Polynomial.zero);
}

/** The integer polynomial with the given values at start, start + 1, …, by Newton's divided differences. */
function interpolate(values: bigint[], start: number): bigint[] {
  checkDeadline();
  const last = values.length - 1;
  for (let order = 1; order <= last; order++) {
    const gap = BigInt(order);
    for (let k = last; k >= order; k--) values[k] = (values[k] - values[k - 1]) / gap;
  }
  for (let order = last - 1; order >= 0; order--) {
    const node = BigInt(start + order);
    for (let k = order; k < last; k++) values[k] -= node * values[k + 1];
  }
  return values;
}

/** The Sylvester determinant for the degrees that the lengths give, also where a leading coefficient is zero. */
function integerResultant(first: Dense, second: Dense): bigint {
  const [m, n] = [first.length - 1, second.length - 1];
  if (m === 0 || n === 0) return m === 0 ? first[0] ** BigInt(n) : second[0] ** BigInt(m);
  if (second[n] === 0n) return first[m] * integerResultant(first, second.slice(0, -1));
  if (first[m] === 0n || m < n) {
    const sign = (m * n) % 2 === 0 ? 1n : -1n;
    return sign * integerResultant(second, first);
  }
  let [a, b, lead, scale, sign] = [first, second, 1n, 1n, 1n];
  while (b.length > 1) {
    const gap = BigInt(a.length - b.length);
    if (a.length % 2 === 0 && b.length % 2 === 0) sign = -sign;
    const divisor = lead * scale ** gap;
    [a, b] = [b, integerPseudoRemainder(a, b).map((value) => value / divisor)];
    lead = a[a.length - 1];
    if (gap > 0n) scale = lead ** gap / scale ** (gap - 1n);
  }
  const degree = BigInt(a.length - 1);
  return b.length === 0 ? 0n : (sign * b[0] ** degree) / scale ** (degree - 1n);
}

function integerPseudoRemainder(a: Dense, b: Dense): Dense {
  const rest = [...a];
  const lead = b[b.length - 1];
  for (let shift = a.length - b.length; shift >= 0; shift--) {
    const top = rest.pop() ?? 0n;
    for (let k = 0; k < rest.length; k++) rest[k] = k < shift ? rest[k] * lead : rest[k] * lead - top * b[k - shift];
  }
  while (rest.at(-1) === 0n) rest.pop();
  return rest;
}
