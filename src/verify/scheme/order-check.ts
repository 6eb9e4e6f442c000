/** The order that the modified equation predicts, set beside the slope of the measured errors. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import type { ModifiedEquation } from "../../analysis/accuracy/terms.js";
import { atSolution } from "../../model/problem/solution.js";
import { norm } from "../../numerics/vector.js";
import type { Progress } from "../../solvers/solution.js";
import type { Check, ErrorNorms } from "../result.js";
import { sumOf, valuesOn } from "./modified-check.js";
import { formulaReference } from "./reference.js";
import { combined, isAboveNoise, type Mesh, orderBetween, type Run, refine, type Study } from "./refinement.js";
import type { Setup } from "./setup.js";
import { concrete, type Trial } from "./trial.js";

const SAMPLES_PER_AXIS = 7;
/** A limiter clips extrema, which costs up to this much order in the mean norm on coarse grids. */
const CLIPPING = 0.25;
/** The largest error counts as being at a boundary within this many cells of it. */
const NEAR_BOUNDARY = 4;

export interface OrderPrediction {
  /** Null if the scheme is exact; undefined if nothing predicts it. */
  readonly order: number | null | undefined;
  readonly mesh: Mesh;
  /** The scheme switches between formulas, so it has its order only away from extrema. */
  readonly switches: boolean;
  /** The modified equations beyond their leading error, for a leading term too small to dominate on the grids used. */
  readonly further?: () => readonly ModifiedEquation[] | undefined;
}

export interface OrderResult extends Study {
  readonly check?: Check;
  readonly measured: number | null;
  readonly notes: readonly string[];
}

const NAMES: Readonly<Record<Mesh, string>> = {
  even: "order",
  alternating: "order with alternating widths",
  stretched: "order on a smoothly stretched grid",
};

function toleranceOf(order: number): number {
  return order <= 2 ? 0.15 : Math.max(0.25, Math.round(order) / 20);
}

export async function checkOrder(
  setup: Setup,
  trial: Trial,
  prediction: OrderPrediction,
  onProgress?: Progress,
): Promise<OrderResult> {
  const { mesh, switches } = prediction;
  const bounded = trial.problem.sides.some(([{ word }]) => word !== "periodic");
  const measure: keyof ErrorNorms = switches ? "l1" : bounded ? "max" : "l2";
  const order =
    prediction.order === undefined
      ? undefined
      : Math.min(prediction.order ?? Number.POSITIVE_INFINITY, trial.orderOfSource ?? Number.POSITIVE_INFINITY);
  const slopesOf = (runs: readonly Run[]): number[] =>
    runs.slice(1).map((run, k) => orderBetween(runs[k], run, measure));
  const isEnough = (runs: readonly Run[]): boolean => {
    if (runs.length >= 2 && !isAboveNoise(runs[runs.length - 1])) return true;
    const [before, last] = slopesOf(runs).slice(-2);
    const wanted = order !== undefined && Number.isFinite(order) ? order : last;
    const slack = toleranceOf(wanted) * (setup.domain.length > 1 ? 2 : 1);
    return Math.abs(last - wanted) < slack / 3 && Math.abs(before - last) < slack;
  };
  const study = await refine(setup, trial, { mesh, order: order ?? 2, isEnough, onProgress });
  const usable = study.runs.filter(isAboveNoise);
  const measured = slopesOf(usable).at(-1) ?? null;
  const result = { ...study, measured, notes: [] };
  if (study.runs.length < 2 || order === undefined) return result;

  const last = study.runs[study.runs.length - 1];
  if (measured === null || order === Number.POSITIVE_INFINITY) {
    const name = order === Number.POSITIVE_INFINITY ? "error of an exact scheme" : "error on the finest grid";
    const mayVanish = order === Number.POSITIVE_INFINITY || trial.special || usable.length > 0;
    if (!mayVanish)
      return { ...result, notes: ["The errors are at the level of rounding, so the order could not be measured."] };
    const criterion = `rounding, below ${(4 * last.noise).toExponential(0)}`;
    return {
      ...result,
      check: { name, predicted: 0, measured: combined(last, "max"), passed: !isAboveNoise(last), criterion },
    };
  }

  const tolerance = toleranceOf(order) + (switches ? CLIPPING : 0);
  const name = `${NAMES[mesh]}${measure === "l2" ? "" : ` in the ${measure === "max" ? "maximum" : "L1"} norm`}`;
  const judged = (passed: boolean, criterion: string, notes: string[] = []): OrderResult => ({
    ...result,
    notes,
    check: { name, predicted: order, measured, passed, criterion },
  });
  const [coarse, fine] = usable.slice(-2);
  if (trial.special || switches || mesh !== "even") {
    const passed = measured >= order - tolerance || order <= 0;
    const limited =
      order < (prediction.order ?? Number.POSITIVE_INFINITY)
        ? [`The added source keeps only order ${order}; write it into the pde and the scheme to test more.`]
        : [];
    return judged(
      passed,
      `at least ${Number((order - tolerance).toFixed(2))}`,
      passed || !bounded ? limited : [whereErrorSits(study, coarse, fine)],
    );
  }
  const isNear = (slope: number): boolean =>
    slope <= 0 ? measured <= tolerance : Math.abs(measured - slope) <= tolerance;
  const criterion = order <= 0 ? `at most ${tolerance}` : `within ${tolerance}`;
  if (isNear(order)) return judged(true, criterion);
  const further = prediction.further?.();
  const slope = further ? slopeOfTerms(setup, trial, further, coarse, fine) : order;
  const [low, high] = [Math.min(order, slope) - tolerance, Math.max(order, slope) + tolerance];
  if (!(slope > order + tolerance / 3 && measured >= low && measured <= high))
    return judged(false, criterion, bounded ? [whereErrorSits(study, coarse, fine)] : []);
  const note = `The leading error term is so small that later ones outweigh it on these grids; with them the slope should be ${slope.toFixed(2)}.`;
  return judged(true, `from ${low.toFixed(2)} to ${high.toFixed(2)}`, [note]);
}

/** The slope between two grids of the error terms of the modified equation, applied to the data of the run. */
function slopeOfTerms(
  setup: Setup,
  { problem }: Trial,
  modified: readonly ModifiedEquation[],
  coarse: Run,
  fine: Run,
): number {
  const { scheme, domain } = setup;
  const { span } = scheme.equations[0];
  const t = expr.symbol("t");
  const start = (name: string): expr.Expr => problem.initial.get(name) ?? expr.zero;
  const solution =
    problem.exact ??
    new Map(
      scheme.continuous.unknowns.map((name) => [name, expr.sum(start(name), expr.product(t, start(`${name}_t`)))]),
    );
  const errors = modified.map(({ error }) => ({ left: expr.zero, right: sumOf(error), span }));
  const { equations } = concrete(setup, { ...scheme.continuous, equations: errors });
  const formulas = new Map(equations.map(({ right }, k) => [`${k}`, atSolution(right, solution)]));
  const lines = domain.map(({ low, high }) =>
    range(SAMPLES_PER_AXIS).map((j) => low + ((j + 0.5) * (high - low)) / SAMPLES_PER_AXIS),
  );
  const [before, after] = [coarse, fine].map(({ cells }) => {
    const reference = formulaReference(formulas, scheme.axes, valuesOn(setup, cells));
    return Math.hypot(...[...formulas.keys()].map((name) => norm(reference.at(name, 0, lines))));
  });
  return Math.log(before / after) / Math.log(fine.cells / coarse.cells);
}

function whereErrorSits({ kernel }: Study, coarse: Run, fine: Run): string {
  const [unknown, { worst }] = [...fine.errors].reduce((a, b) => (b[1].max > a[1].max ? b : a));
  const place = kernel.axes.map(({ axis }, k) => `${axis} = ${Number(worst[k].toPrecision(3))}`).join(", ");
  const sides = kernel.axes.flatMap(({ axis, low, high, periodic }, k) =>
    [low, high]
      .filter((end) => !periodic && Math.abs(worst[k] - end) <= (NEAR_BOUNDARY * (high - low)) / fine.cells)
      .map((end) => `${axis} = ${Number(end.toPrecision(6))}`),
  );
  const position = sides.length > 0 ? `at the boundary ${sides.join(" and ")}` : "away from the boundaries";
  const inner = orderBetween(coarse, fine, "inner");
  const spread =
    inner > orderBetween(coarse, fine, "max") + 0.3
      ? "so the loss stays near that place"
      : "so the error has spread over the domain";
  return `The largest error in ${unknown} is at ${place}, ${position}. In the middle half of the domain the order is ${inner.toFixed(2)}, ${spread}.`;
}
