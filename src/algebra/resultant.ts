import { checkDeadline } from "./limits.js";
import { Polynomial } from "./polynomial.js";
import { interpolatedResultant, resultantSize } from "./resultant-interpolation.js";

/** From this degree on, and up to this many coefficients, interpolation is faster than a remainder sequence. */
const INTERPOLATED = { degree: 4, size: 10_000 };

/** A polynomial in one chosen variable: its coefficients, ascending, without leading zeros. */
type Coefficients = readonly Polynomial[];

function leading(a: Coefficients): Polynomial {
  return a[a.length - 1];
}

function pseudoRemainderOf(a: Coefficients, b: Coefficients): Coefficients {
  let rest = [...a];
  while (rest.length >= b.length) {
    checkDeadline();
    const top = leading(rest);
    const shift = rest.length - b.length;
    rest = rest.slice(0, -1).map((value, k) => {
      const scaled = value.mul(leading(b));
      return k < shift ? scaled : scaled.sub(top.mul(b[k - shift]));
    });
  }
  while (rest.at(-1)?.isZero()) rest.pop();
  return rest;
}

/** The remainder of lc(b)^(deg a − deg b + 1)·a on division by b in `name`. For monic b it is the plain remainder. */
export function pseudoRemainder(a: Polynomial, b: Polynomial, name: string): Polynomial {
  return Polynomial.fromCoefficients(name, pseudoRemainderOf(a.coefficientsIn(name), b.coefficientsIn(name)));
}

/** Collins's subresultant remainder sequence for deg a ≥ deg b: its last nonzero member, and the resultant. */
function subresultants(first: Coefficients, second: Coefficients): { last: Coefficients; resultant: Polynomial } {
  let [a, b] = [first, second];
  let [lead, scale] = [Polynomial.one, Polynomial.one];
  let negative = false;
  while (b.length > 1) {
    const gap = a.length - b.length;
    if (a.length % 2 === 0 && b.length % 2 === 0) negative = !negative;
    const divisor = lead.mul(scale.pow(gap));
    [a, b] = [b, pseudoRemainderOf(a, b).map((value) => value.div(divisor))];
    lead = leading(a);
    if (gap > 0) scale = lead.pow(gap).div(scale.pow(gap - 1));
  }
  if (b.length === 0) return { last: a, resultant: Polynomial.zero };
  const degree = a.length - 1;
  const value = degree === 0 ? Polynomial.one : b[0].pow(degree).div(scale.pow(degree - 1));
  return { last: b, resultant: negative ? value.neg() : value };
}

/** The resultant in `name`: the determinant of the Sylvester matrix. */
export function resultant(a: Polynomial, b: Polynomial, name: string): Polynomial {
  if (a.isZero() || b.isZero()) return Polynomial.zero;
  const [degreeA, degreeB] = [a.degree(name), b.degree(name)];
  if (Math.min(degreeA, degreeB) >= INTERPOLATED.degree && resultantSize(a, b, name) <= INTERPOLATED.size)
    return interpolatedResultant(a, b, name);
  if (degreeA >= degreeB) return subresultants(a.coefficientsIn(name), b.coefficientsIn(name)).resultant;
  const swapped = resultant(b, a, name);
  return (degreeA * degreeB) % 2 === 1 ? swapped.neg() : swapped;
}

/** (−1)^(n(n−1)/2)·res(a, a′)/lc(a) for degree n ≥ 1 in `name`. */
export function discriminant(a: Polynomial, name: string): Polynomial {
  const value = resultant(a, a.derivative(name), name).div(leading(a.coefficientsIn(name)));
  return a.degree(name) % 4 < 2 ? value : value.neg();
}

/** The greatest common divisor of nonzero a and b, up to a factor free of `name`. */
export function lastSubresultant(a: Polynomial, b: Polynomial, name: string): Polynomial {
  const [high, low] = a.degree(name) >= b.degree(name) ? [a, b] : [b, a];
  return Polynomial.fromCoefficients(name, subresultants(high.coefficientsIn(name), low.coefficientsIn(name)).last);
}
