/**
 * Radicals as polynomial variables with a relation v^degree = radicand. The name of such a variable is its own
 * formula (`i`, `sqrt(3)`, `(2^(1/3))`), so it means the same everywhere. Roots of numbers are split into roots of
 * primes, which are linearly independent; that makes reduced forms canonical.
 */
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";

export interface Radical {
  readonly degree: number;
  readonly radicand: Polynomial;
  /** The variable is scale·(radicand/scale^degree)^(1/degree), which is how the root of a fraction is held. */
  readonly scale: Polynomial;
  /** One more than the depth of the deepest radical in the radicand. */
  readonly depth: number;
}

export const IMAGINARY_UNIT = "i";

const radicals = new Map<string, Radical>([
  [IMAGINARY_UNIT, { degree: 2, radicand: Polynomial.of(-1), scale: Polynomial.one, depth: 1 }],
]);

export function radicalNamed(name: string): Radical | undefined {
  return radicals.get(name);
}

/** The variable for scale times the principal root of radicand/scale^degree. The radicand is reduced. */
export function defineRadical(radicand: Polynomial, degree: number, scale: Polynomial = Polynomial.one): Polynomial {
  const base = /^\w+$/.test(`${radicand}`) ? `${radicand}` : `(${radicand})`;
  const root = degree === 2 ? `sqrt(${radicand})` : `(${base}^(1/${degree}))`;
  const name = scale.isOne() ? root : `(${root} with the sign of ${scale})`;
  const depth = 1 + Math.max(0, ...radicand.variables.map((inner) => radicals.get(inner)?.depth ?? 0));
  radicals.set(name, { degree, radicand, scale, depth });
  return Polynomial.variable(name);
}

/** The radicals among the variables, outermost first. */
function radicalsIn(polynomial: Polynomial): [string, Radical][] {
  const found: [string, Radical][] = [];
  for (const name of polynomial.variables) {
    const radical = radicals.get(name);
    if (radical) found.push([name, radical]);
  }
  return found.sort((a, b) => b[1].depth - a[1].depth);
}

export function hasRadicals(polynomial: Polynomial): boolean {
  return polynomial.variables.some((name) => radicals.has(name));
}

/** Lowers every power of a radical below its degree: i² becomes −1. */
export function reduceRadicals(polynomial: Polynomial): Polynomial {
  const high = radicalsIn(polynomial).find(([name, { degree }]) => polynomial.degree(name) >= degree);
  if (!high) return polynomial;
  const [name, { degree, radicand }] = high;
  const terms = polynomial.collect([name]).map(({ exponents: [k], coefficient }) => {
    return coefficient.mul(radicand.pow(Math.floor(k / degree))).mul(Polynomial.variable(name, k % degree));
  });
  return reduceRadicals(Polynomial.sum(terms));
}

/**
 * m such that m·polynomial reduces to a polynomial free of radicals: the product of its conjugates.
 * For each radical it is the adjugate from the Faddeev–LeVerrier recurrence, the trace being degree × the part free of it.
 */
export function rationalizingFactor(polynomial: Polynomial): Polynomial {
  const outermost = radicalsIn(polynomial).at(0);
  if (!outermost) return Polynomial.one;
  const [name, { degree }] = outermost;
  let adjugate = Polynomial.one;
  for (let k = 1; k < degree; k++) {
    const product = reduceRadicals(polynomial.mul(adjugate));
    adjugate = product.sub(product.at(name, Rational.zero).scale(Rational.of(degree, k)));
  }
  return reduceRadicals(adjugate.mul(rationalizingFactor(reduceRadicals(polynomial.mul(adjugate)))));
}

/** The complex conjugate, for real variables. */
export function conjugate(polynomial: Polynomial): Polynomial {
  return polynomial.at(IMAGINARY_UNIT, Polynomial.variable(IMAGINARY_UNIT).neg());
}

/** The real and the imaginary part, for real variables. */
export function realAndImaginary(polynomial: Polynomial): [Polynomial, Polynomial] {
  const [real = Polynomial.zero, imaginary = Polynomial.zero] =
    reduceRadicals(polynomial).coefficientsIn(IMAGINARY_UNIT);
  return [real, imaginary];
}
