/** Values at the face j + 1/2 from the cells round it, biased to the left. Mirror the cells for the other side. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { linearWeights, type WenoCandidate, wenoCandidate, wenoCandidates } from "../../design/weno.js";
import { InputError } from "../../language/errors.js";
import type { Limiter, Reconstruction } from "../../model/conservation/conservation.js";
import { absolute, largest, mean, minmod, ratioOrZero, smallest, times, type Vector } from "./formulas.js";

export interface Reconstructor {
  /** The cells that it reads, counted from j. */
  readonly offsets: readonly number[];
  /** The weights that it tends to on smooth data, if it does. */
  readonly linear?: readonly number[];
  face(values: Vector): Expr;
}

type Of<Kind extends Reconstruction["kind"]> = Extract<Reconstruction, { kind: Kind }>;

/** With a smaller ε, or more candidates, the products that replace the divisions could leave the range of a double. */
const FOR_ONE_DIVISION = { epsilon: 1e-30, width: 3, power: 2 };
const ODD_TOLERANCE = 1e-9;

export function reconstructorOf(reconstruction: Reconstruction, step: number): Reconstructor {
  switch (reconstruction.kind) {
    case "constant":
      return { offsets: [0], linear: [1], face: ([value]) => value };
    case "muscl":
      return muscl(reconstruction.limiter);
    case "kappa":
      return kappaScheme(reconstruction.kappa, faceRatio(reconstruction, step));
    case "weno-js":
      return wenoJiangShu(reconstruction);
    case "weno-cu6-m2":
      return wenoCentralUpwind(reconstruction, step);
  }
}

/** The limited slope φ(backward/forward)·forward. */
export function limitedSlope(limiter: Limiter, backward: Expr, forward: Expr): Expr {
  switch (limiter) {
    case "minmod":
      return minmod(backward, forward);
    case "mc":
      return minmod(times(2, backward), times(2, forward), mean(backward, forward));
    case "van-leer": {
      const product = expr.product(backward, forward);
      return ratioOrZero(expr.sum(product, absolute(product)), expr.sum(backward, forward));
    }
    case "superbee": {
      const both = [minmod(times(2, backward), forward), minmod(backward, times(2, forward)), expr.zero];
      return expr.sum(largest(both), smallest(both));
    }
    default: {
      const value = expr.substitute(limiter, new Map([["r", expr.quotient(backward, forward)]]));
      return expr.call("if", [expr.call("=", [forward, expr.zero]), expr.zero, expr.product(value, forward)]);
    }
  }
}

function muscl(limiter: Limiter): Reconstructor {
  return {
    offsets: [-1, 0, 1],
    face: ([before, own, after]) =>
      expr.sum(own, times(0.5, limitedSlope(limiter, expr.difference(own, before), expr.difference(after, own)))),
  };
}

/** uⱼ + (r/2)·[(1 − κ)·Δ₋u + (1 + κ)·Δ₊u]. */
function kappaScheme(kappa: number, ratio: number): Reconstructor {
  const [backward, forward] = [1 - kappa, 1 + kappa].map((share) => (ratio * share) / 2);
  return {
    offsets: [-1, 0, 1],
    linear: [-backward, 1 + backward - forward, forward],
    face: ([before, own, after]) =>
      expr.sum(own, times(backward, expr.difference(own, before)), times(forward, expr.difference(after, own))),
  };
}

/** r = φ(h/2)/φ(h), or φ(h/2)/(h·φ′(0)); 1/2 without a φ. */
function faceRatio({ phi, tangent }: Of<"kappa">, step: number): number {
  if (!phi) return 0.5;
  const at = (formula: Expr, x: number): number => evaluate(formula, new Map([["x", x]]));
  const [half, whole, slope] = [at(phi, step / 2), at(phi, step), at(differentiate(phi, expr.symbol("x")), 0)];
  if (!Number.isFinite(half + whole)) {
    throw new InputError(
      `phi has no value at x = ${Number(step.toPrecision(4))}, the size of a cell`,
      undefined,
      "artanh(β x) needs β·dx < 1. Use more cells or a smaller β.",
    );
  }
  const isOdd = Math.abs(whole + at(phi, -step)) <= ODD_TOLERANCE * Math.abs(whole);
  if (!isOdd || !(Math.abs(slope) > 0) || whole === 0)
    throw new InputError("phi must be an odd function of x with a slope at 0");
  return half / (tangent ? step * slope : whole);
}

/** αₖ = dₖ/(ε + βₖ)^p (Jiang and Shu). */
function wenoJiangShu({ width, weights, epsilon, power }: Of<"weno-js">): Reconstructor {
  const limits = FOR_ONE_DIVISION;
  const sharesDivision = epsilon >= limits.epsilon && width <= limits.width && power <= limits.power;
  return weno(wenoCandidates(width), weights, (indicators) => {
    const sizes = indicators.map((beta) => expr.power(expr.sum(expr.number(epsilon), beta), power));
    return sizes.map((size, k) => (sharesDivision ? expr.product(...sizes.toSpliced(k, 1)) : expr.power(size, -1)));
  });
}

/** αₖ = dₖ·[C + τ/(βₖ + εh²)·(β̄ + χh²)/(βₖ + χh²)]^q, where the fourth β is that of all six cells and τ = β₆ − β̄ (Hu and Adams). */
function wenoCentralUpwind({ weights, epsilon, chi, bias, power }: Of<"weno-cu6-m2">, step: number): Reconstructor {
  const whole = wenoCandidate(-2, 6);
  const plus = (value: Expr, factor: number): Expr => expr.sum(value, expr.number(factor * step ** 2));
  return weno(wenoCandidates(3, true), weights, ([first, second, third], values) => {
    const overall = smoothnessOf(whole, values);
    const average = times(1 / 6, expr.sum(first, times(4, second), third));
    const scale = expr.product(expr.difference(overall, average), plus(average, chi));
    return [first, second, third, overall].map((beta) => {
      const excess = expr.quotient(scale, expr.product(plus(beta, epsilon), plus(beta, chi)));
      return expr.power(expr.sum(expr.number(bias), excess), power);
    });
  });
}

/** Σ αₖ·qₖ/Σ αₖ, where αₖ is the linear weight times a factor that depends on the smoothness. */
function weno(
  candidates: readonly WenoCandidate[],
  given: readonly number[] | undefined,
  factorsOf: (indicators: Vector, values: Vector) => Expr[],
): Reconstructor {
  const weights = given ?? (linearWeights(candidates) ?? []).map((weight) => weight.toNumber());
  const width = candidates[0].weights.length;
  const offsets = range(candidates.length + width - 1).map((k) => candidates[0].first + k);
  return {
    offsets,
    linear: offsets.map((_, cell) =>
      candidates.reduce((total, each, k) => total + weights[k] * (each.weights[cell - k]?.toNumber() ?? 0), 0),
    ),
    face(values) {
      const own = candidates.map((_, k) => values.slice(k, k + width));
      const factors = factorsOf(
        candidates.map((each, k) => smoothnessOf(each, own[k])),
        values,
      );
      const alphas = factors.map((factor, k) => times(weights[k], factor));
      const faces = candidates.map((each, k) => expr.dot(each.weights.map(expr.number), own[k]));
      return expr.quotient(expr.dot(alphas, faces), expr.sum(...alphas));
    },
  };
}

function smoothnessOf({ smoothness }: WenoCandidate, values: Vector): Expr {
  const squares = smoothness.map(({ factor, weights }) =>
    expr.product(expr.number(factor), expr.power(expr.dot(weights.map(expr.number), values), 2)),
  );
  return expr.sum(...squares);
}
