import { checkDeadline } from "../algebra/limits.js";
import { Complex } from "./complex.js";
import { ConvergenceError } from "./errors.js";
import { compensatedHorner, horner } from "./horner.js";

const EPSILON = Number.EPSILON;
const MOST_SWEEPS = 500;
/** Below this relative distance the quadratic formula loses digits to its discriminant. */
const CLOSE_ROOTS = 0.05;

/**
 * All roots of Σ coefficients[k]·z^k, repeated by multiplicity, largest modulus first. Leading zeros lower the degree.
 * The coefficients are taken as exact: an m-fold root comes out to about 10^(−32/m). Where they were themselves rounded,
 * it has already split by 10^(−16/m); `rootClusters` puts it together again. A coefficient that is not finite gives NaN.
 */
export function polynomialRoots(coefficients: readonly Complex[]): Complex[] {
  const degree = coefficients.findLastIndex((coefficient) => !coefficient.isZero());
  if (degree <= 0) return [];
  if (!coefficients.every((coefficient) => coefficient.isFinite())) {
    return new Array(degree).fill(new Complex(Number.NaN, Number.NaN));
  }
  const zeros = coefficients.findIndex((coefficient) => !coefficient.isZero());
  const roots = nonzeroRoots(scaledToOne(coefficients.slice(zeros, degree + 1)));
  return [...roots.sort((a, b) => b.abs() - a.abs()), ...new Array<Complex>(zeros).fill(Complex.zero)];
}

export interface RootCluster {
  readonly value: Complex;
  readonly multiplicity: number;
}

/**
 * The roots, with those merged that a relative change of `tolerance` in the coefficients could make coincide.
 * The mean of such a cluster is well conditioned although its members are not.
 */
export function rootClusters(coefficients: readonly Complex[], tolerance: number = 8 * EPSILON): RootCluster[] {
  const moduli = coefficients.map((coefficient) => coefficient.abs());
  const isNearRoot = (z: Complex): boolean =>
    compensatedHorner(coefficients, z).value.abs() <= tolerance * absoluteValue(moduli, z.abs());
  const areJoined = (a: Complex, b: Complex): boolean =>
    [0.5, 0.21, 0.83].every((fraction) => isNearRoot(a.add(b.sub(a).scale(fraction))));
  let groups: Complex[][] = [];
  for (const root of polynomialRoots(coefficients)) {
    const joined = groups.filter((group) => group.some((member) => areJoined(member, root)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), root]];
  }
  return groups
    .map((group) => ({ value: group.reduce((a, b) => a.add(b)).scale(1 / group.length), multiplicity: group.length }))
    .sort((a, b) => b.value.abs() - a.value.abs());
}

/** Scales by a power of two, which rounds nothing. */
function scaledToOne(coefficients: readonly Complex[]): Complex[] {
  const largest = Math.max(...coefficients.map((coefficient) => coefficient.abs()));
  const factor = 2 ** Math.min(1000, -Math.round(Math.log2(largest)));
  return coefficients.map((coefficient) => coefficient.scale(factor));
}

function nonzeroRoots(coefficients: readonly Complex[]): Complex[] {
  if (coefficients.length === 1) return [];
  if (coefficients.length === 2) return [coefficients[0].div(coefficients[1]).neg()];
  if (coefficients.length === 3) {
    const [first, second] = quadraticRoots(coefficients);
    if (first.sub(second).abs() > CLOSE_ROOTS * first.abs()) return [first, second];
  }
  const roots = startingPoints(coefficients);
  refineByAberth(coefficients, roots, horner, EPSILON);
  if (!refineByAberth(coefficients, roots, compensatedHorner, EPSILON ** 2)) {
    throw new ConvergenceError(`the roots of a polynomial of degree ${roots.length} did not settle`);
  }
  return roots;
}

/** q/a and c/q with q = −(b ± √(b² − 4ac))/2, the sign chosen so that nothing cancels. */
function quadraticRoots([c, b, a]: readonly Complex[]): [Complex, Complex] {
  const root = b.mul(b).sub(a.mul(c).scale(4)).sqrt();
  const q = (b.re * root.re + b.im * root.im >= 0 ? b.add(root) : b.sub(root)).scale(-0.5);
  return [q.div(a), c.div(q)];
}

/** Points on the circles whose radii the Newton polygon of the coefficients gives (Bini). */
function startingPoints(coefficients: readonly Complex[]): Complex[] {
  const heights = coefficients.map((coefficient) => Math.log(coefficient.abs()));
  const points: Complex[] = [];
  for (let from = 0; from < heights.length - 1; ) {
    const slopeTo = (k: number): number => (heights[k] - heights[from]) / (k - from);
    let to = from + 1;
    for (let k = to + 1; k < heights.length; k++) if (slopeTo(k) >= slopeTo(to)) to = k;
    const radius = Math.exp(-slopeTo(to));
    for (let k = from; k < to; k++) points.push(Complex.polar(radius, (2 * Math.PI * k) / (to - from) + 0.7 + from));
    from = to;
  }
  return points;
}

/** Aberth's iteration z ← z − 1/(p′/p − Σ 1/(z − other root)), until each p(z) is rounding noise. Says whether it got there. */
function refineByAberth(
  coefficients: readonly Complex[],
  roots: Complex[],
  evaluate: typeof horner,
  precision: number,
): boolean {
  const logarithmicDerivative = logarithmicDerivativeOf(coefficients, evaluate, precision);
  const moving = new Set(roots.keys());
  for (let sweep = 0; sweep < MOST_SWEEPS && moving.size > 0; sweep++) {
    if (roots.length > 20) checkDeadline();
    for (const index of moving) {
      const z = roots[index];
      const ratio = logarithmicDerivative(z);
      const step = ratio ? Complex.one.div(ratio.sub(repulsion(z, roots))) : Complex.zero;
      if (!step.isFinite()) continue;
      roots[index] = z.sub(step);
      if (step.abs() <= 2 * EPSILON * z.abs()) moving.delete(index);
    }
  }
  return moving.size === 0;
}

function repulsion(z: Complex, roots: readonly Complex[]): Complex {
  let total = Complex.zero;
  for (const root of roots) {
    const distance = z.sub(root);
    if (!distance.isZero()) total = total.add(Complex.one.div(distance));
  }
  return total;
}

/** z ↦ p′/p, or undefined where p is noise. Far out it uses p(z) = zⁿ·q(w) with w = 1/z, so that nothing overflows. */
function logarithmicDerivativeOf(
  coefficients: readonly Complex[],
  evaluate: typeof horner,
  precision: number,
): (z: Complex) => Complex | undefined {
  const degree = coefficients.length - 1;
  const farOut = 1e100 ** (1 / degree);
  const near = { coefficients, moduli: coefficients.map((coefficient) => coefficient.abs()) };
  const far = { coefficients: coefficients.toReversed(), moduli: near.moduli.toReversed() };
  return (z) => {
    const form = z.abs() > farOut ? far : near;
    const w = form === far ? Complex.one.div(z) : z;
    const { value, slope } = evaluate(form.coefficients, w);
    if (value.abs() <= degree * precision * absoluteValue(form.moduli, w.abs())) return undefined;
    const ratio = slope.div(value);
    return form === far ? new Complex(degree).sub(w.mul(ratio)).mul(w) : ratio;
  };
}

/** Σ |a_k|·r^k, the scale of the rounding errors in p(z) at |z| = r. */
function absoluteValue(moduli: readonly number[], radius: number): number {
  return moduli.reduceRight((total, modulus) => total * radius + modulus, 0);
}
