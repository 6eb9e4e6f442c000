/** Constrained minimisation and root finding from many seeded starts: Nelder–Mead, then a Newton polish. */
import { range } from "../algebra/combinatorics.js";
import { levenbergMarquardt } from "../numerics/levenberg-marquardt.js";
import { nelderMead } from "../numerics/nelder-mead.js";
import { Random } from "../numerics/random.js";
import { maxNorm } from "../numerics/vector.js";

type Values = (point: Float64Array) => number[];

export interface SearchProblem {
  /** The interval of each unknown; its ends may be infinite. */
  readonly box: readonly (readonly [number, number])[];
  /** These must vanish. */
  readonly equations: Values;
  /** These must not be negative. */
  readonly bounds: Values;
  /** Whatever else a solution must meet. */
  readonly admits: (point: Float64Array) => boolean;
  readonly objective?: (point: Float64Array) => number;
}

/** Starts are drawn from each of these in turn, as far as the box allows. */
const START_RANGES = [
  [0, 1],
  [-1, 1],
  [-2, 2],
  [-0.5, 0.5],
] as const;
const RESIDUAL = 1e-12;
/** A point further out is taken to be on its way to infinity. */
export const LARGEST_COEFFICIENT = 1e5;
const SAME_POINT = 1e-6;
const ACTIVE_BOUND = 1e-4;
const PENALTIES = [1e2, 1e5, 1e8];
const EVALUATIONS_PER_UNKNOWN = 300;
const DIFFERENCE_STEP = 2e-4;
/** Differences of the objective do not place its minimum more closely than this. */
const GRADIENT_NOISE = 1e-10;

/** For each start in turn, the solution or local minimum that it leads to if that is a new one. */
export function* searchFromStarts(problem: SearchProblem): Generator<Float64Array | undefined, never> {
  const random = new Random();
  const found: Float64Array[] = [];
  for (let k = 0; ; k++) {
    const [low, high] = START_RANGES[k % START_RANGES.length];
    const start = Float64Array.from(problem.box, ([least, most]) => {
      const drawn = random.uniform(low, high);
      if (least < drawn && drawn < most) return drawn;
      if (Number.isFinite(least + most)) return random.uniform(least, most);
      return Number.isFinite(least) ? least + random.uniform(0, high - low) : most - random.uniform(0, high - low);
    });
    const feasible = feasiblePoint(problem, start);
    const point = feasible && problem.objective ? localMinimum(problem, problem.objective, feasible) : feasible;
    const isNew =
      point && found.every((other) => other.some((x, v) => Math.abs(x - point[v]) > SAME_POINT * (1 + Math.abs(x))));
    if (isNew) found.push(point);
    yield isNew ? point : undefined;
  }
}

function violations({ equations, bounds }: SearchProblem, point: Float64Array): number[] {
  return [...equations(point), ...bounds(point).map((value) => Math.min(value, 0))];
}

function sumOfSquares(values: readonly number[]): number {
  return values.reduce((total, value) => total + value * value, 0);
}

function root(residuals: Values, start: Float64Array, maxIterations = 60, leastStep = 0): Float64Array {
  const count = residuals(start).length;
  return levenbergMarquardt({ count, residual: (x, result) => result.set(residuals(x)) }, start, {
    maxIterations,
    leastStep,
    tolerance: 4 * Number.EPSILON,
  }).solution;
}

function projected(problem: SearchProblem, start: Float64Array): Float64Array | undefined {
  const point = root((x) => violations(problem, x), start);
  return Math.sqrt(sumOfSquares(violations(problem, point))) <= RESIDUAL && problem.admits(point) ? point : undefined;
}

function feasiblePoint(problem: SearchProblem, start: Float64Array): Float64Array | undefined {
  const distance = (x: Float64Array): number => sumOfSquares(violations(problem, x));
  const near = distance(start) === 0 ? start : nelderMead(distance, start, { maxEvaluations: 20 * start.length }).point;
  const point = projected(problem, near);
  return point && maxNorm(point) < LARGEST_COEFFICIENT ? point : undefined;
}

/** Nelder–Mead on the objective plus a growing penalty, and then the polish. */
function localMinimum(
  problem: SearchProblem,
  objective: (x: Float64Array) => number,
  start: Float64Array,
): Float64Array | undefined {
  const scale = Math.abs(objective(start)) || 1;
  if (!Number.isFinite(scale)) return undefined;
  let point = start;
  for (const penalty of PENALTIES) {
    const penalized = (x: Float64Array): number =>
      objective(x) / scale + penalty * sumOfSquares(violations(problem, x));
    point = nelderMead(penalized, point, { maxEvaluations: EVALUATIONS_PER_UNKNOWN * start.length }).point;
    if (maxNorm(point) > LARGEST_COEFFICIENT) return projected(problem, point);
    if (violations(problem, point).every((value) => Math.abs(value) < RESIDUAL)) break;
  }
  const rough = projected(problem, point);
  const polished = rough && projected(problem, stationaryPoint(problem, objective, rough));
  if (!rough || !polished) return rough;
  return objective(polished) <= objective(rough) + RESIDUAL * Math.abs(objective(rough)) ? polished : rough;
}

/** Newton's method on ∇f + Σ λ·∇c = 0 and c = 0, where the c are the equations and the bounds that are nearly met. */
function stationaryPoint(
  problem: SearchProblem,
  objective: (x: Float64Array) => number,
  start: Float64Array,
): Float64Array {
  const active = problem.bounds(start).map((value) => value < ACTIVE_BOUND);
  const constraints: Values = (x) => [...problem.equations(x), ...problem.bounds(x).filter((_, k) => active[k])];
  const scale = Math.abs(objective(start)) || 1;
  const residuals: Values = (both) => {
    const [point, multipliers] = [both.slice(0, start.length), both.slice(start.length)];
    const lagrangian = (x: Float64Array): number =>
      constraints(x).reduce((total, value, k) => total + multipliers[k] * value, objective(x) / scale);
    return [...gradient(lagrangian, point), ...constraints(point)];
  };
  const multipliers = root(
    (own) => residuals(Float64Array.of(...start, ...own)),
    new Float64Array(constraints(start).length),
    3,
  );
  return root(residuals, Float64Array.of(...start, ...multipliers), 25, GRADIENT_NOISE).slice(0, start.length);
}

/** By central differences of the fourth order. */
function gradient(f: (x: Float64Array) => number, point: Float64Array): number[] {
  return range(point.length).map((v) => {
    const across = (step: number): number => f(point.with(v, point[v] + step)) - f(point.with(v, point[v] - step));
    return (8 * across(DIFFERENCE_STEP) - across(2 * DIFFERENCE_STEP)) / (12 * DIFFERENCE_STEP);
  });
}
