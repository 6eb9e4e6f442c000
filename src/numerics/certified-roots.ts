import { checkDeadline } from "../algebra/limits.js";
import { Ball, PrecisionError } from "./ball.js";
import { Complex } from "./complex.js";
import { ConvergenceError } from "./errors.js";
import { polynomialRoots } from "./polynomial-roots.js";

/**
 * Disjoint discs that each hold one root of a real square-free polynomial, given by its ascending coefficients.
 * A disc holds a real root exactly if its centre is real. Throws `PrecisionError` if the roots cannot be told apart.
 *
 * A polynomial g of degree d has a root within d·|g(z)/g′(z)| of any z.
 */
export function certifiedRoots(coefficients: readonly Ball[]): Ball[] {
  const degree = coefficients.length - 1;
  const monic = coefficients.map((coefficient) => coefficient.div(coefficients[degree]));
  const discs = aberth(monic).map((z) => {
    const step = newtonStep(monic, z);
    const radius = BigInt(degree) * (step.size + step.radius);
    // A disc round a real centre is its own mirror image, so a single root in it is real.
    return z.im * z.im <= radius * radius ? new Ball(z.re, 0n, 2n * radius, z.bits) : z.widen(radius);
  });
  if (discs.some((disc, k) => discs.slice(0, k).some((other) => disc.sub(other).mayBeZero()))) {
    throw new PrecisionError("two roots cannot be told apart");
  }
  return discs;
}

/** g(z)/g′(z). */
function newtonStep(monic: readonly Ball[], z: Ball): Ball {
  let value = Ball.ring(z.bits).zero;
  let slope = value;
  for (const coefficient of monic.toReversed()) {
    slope = slope.mul(z).add(value);
    value = value.mul(z).add(coefficient);
  }
  return value.div(slope);
}

/** Aberth's iteration z ← z − N/(1 − N·Σ 1/(z − other)), with N Newton's step, until N is lost in its own error. */
function aberth(monic: readonly Ball[]): Ball[] {
  const { bits } = monic[0];
  const { zero, one } = Ball.ring(bits);
  const roots = startingPoints(monic).map((z) => Ball.near(z, bits));
  const moving = new Set(roots.keys());
  for (let sweep = 0; moving.size > 0 && sweep < bits + 10 * roots.length; sweep++) {
    checkDeadline();
    for (const k of moving) {
      const step = newtonStep(monic, roots[k]);
      if (step.size <= step.radius) moving.delete(k);
      const pull = roots.reduce((total, other, j) => (j === k ? total : total.add(one.div(roots[k].sub(other)))), zero);
      roots[k] = roots[k].sub(step.div(one.sub(step.mul(pull)))).centre();
    }
  }
  return roots;
}

const NUDGE = 1e-9;

/** The roots in double precision, moved apart and off any symmetry; failing those, points on a circle. */
function startingPoints(monic: readonly Ball[]): Complex[] {
  const degree = monic.length - 1;
  const direction = (k: number): Complex => Complex.polar(1, (2 * Math.PI * k) / degree + 0.4);
  const doubles = monic.map((coefficient) => coefficient.toComplex());
  try {
    const rough = doubles.every((each) => each.isFinite()) ? polynomialRoots(doubles) : [];
    if (rough.length === degree && rough.every((z) => z.isFinite())) {
      return rough.map((z, k) => z.add(direction(k).scale(NUDGE * (z.abs() + NUDGE))));
    }
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
  }
  const logs = monic.slice(0, -1).map((coefficient, k) => coefficient.logOf(coefficient.size + 1n) / (degree - k));
  const radius = Math.exp(Math.max(...logs));
  if (!Number.isFinite(radius)) throw new PrecisionError("a root is too large for double precision");
  return logs.map((_, k) => direction(k).scale(radius));
}
