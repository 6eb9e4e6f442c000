/** The order that the modified equation predicts, set beside the slope of the measured errors. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import type { ModifiedEquation, Term } from "../../analysis/accuracy/terms.js";
import { atSolution } from "../../model/problem/solution.js";
import { norm } from "../../numerics/vector.js";
import type { Progress } from "../../solvers/solution.js";
import type { Check, ErrorNorms } from "../result.js";
import { whereErrorSits } from "./describe.js";
import { sumOf, valuesOn } from "./modified-check.js";
import { formulaReference } from "./reference.js";
import {
  combined,
  isAboveNoise,
  type Mesh,
  orderBetween,
  type Run,
  refine,
  roundingLevel,
  type Study,
} from "./refinement.js";
import type { Setup } from "./setup.js";
import { concrete, type Trial } from "./trial.js";

const SAMPLES_PER_AXIS = 7;
/** A limiter clips extrema, which costs up to this much order in the mean norm on coarse grids. */
const CLIPPING = 0.25;
const MORE_DERIVATIVES = [2, 4, 6];
const FAR_FINER = 2 ** 12;

export interface OrderPrediction {
  /** Null if the scheme is exact; undefined if nothing predicts it. */
  readonly order: number | null | undefined;
  readonly mesh: Mesh;
  /** The scheme adapts to the data, as with a limiter, so it has its order only away from extrema. */
  readonly switches: boolean;
  /** For a leading error that is too small to dominate on the grids used. */
  readonly terms?: {
    /** Per equation. */
    readonly leading: readonly (readonly Term[])[];
    /** The modified equations with more derivatives than the leading error has. */
    readonly further: (derivatives: number) => readonly ModifiedEquation[] | undefined;
  };
}

export interface OrderResult extends Study {
  readonly check?: Check;
  readonly measured: number | null;
  readonly notes: readonly string[];
  /** The longer modified equations that explain the slope, if the leading error alone does not. */
  readonly explanation?: readonly ModifiedEquation[];
}

const NAMES: Readonly<Record<Mesh, string>> = {
  even: "order",
  alternating: "order with alternating widths",
  stretched: "order on a smoothly stretched grid",
};

/** What a study has to show. */
interface Aim {
  /** Infinite for an exact scheme. */
  readonly order: number;
  readonly tolerance: number;
  readonly norm: keyof ErrorNorms;
  readonly name: string;
}

type Verdict = Pick<OrderResult, "check" | "notes" | "explanation">;

export async function checkOrder(
  setup: Setup,
  trial: Trial,
  prediction: OrderPrediction,
  onProgress?: Progress,
): Promise<OrderResult> {
  const aim = aimOf(trial, prediction);
  const slopesOf = (runs: readonly Run[]): number[] =>
    runs.slice(1).map((run, k) => orderBetween(runs[k], run, aim.norm));
  const isEnough = (runs: readonly Run[]): boolean => {
    if (runs.length >= 2 && !isAboveNoise(runs[runs.length - 1])) return true;
    const [before, last] = slopesOf(runs).slice(-2);
    const wanted = Number.isFinite(aim.order) ? aim.order : last;
    const slack = aim.tolerance * (setup.domain.length > 1 ? 2 : 1);
    return Math.abs(last - wanted) < slack / 3 && Math.abs(before - last) < slack;
  };
  const study = await refine(setup, trial, { mesh: prediction.mesh, order: aim.order || 2, isEnough, onProgress });
  const measured = slopesOf(study.runs.filter(isAboveNoise)).at(-1) ?? null;
  if (study.runs.length < 2 || prediction.order === undefined) return { ...study, measured, notes: [] };
  if (measured === null || aim.order === Number.POSITIVE_INFINITY)
    return { ...study, measured, ...judgeRounding(trial, aim, study) };
  const mayDoBetter = trial.special || prediction.switches || prediction.mesh !== "even";
  const verdict = mayDoBetter
    ? judgeAtLeast(aim, measured, prediction)
    : judgeSlope(setup, trial, { aim, study, measured }, prediction);
  const result = { ...study, measured, ...verdict };
  if (verdict.check?.passed !== false) return result;
  if (setup.growth > 0)
    return { ...study, measured, notes: ["The instability amplifies the error too soon for an order to show."] };
  const causes = [
    ...(isBounded(trial) ? [whereErrorSits(study)] : []),
    ...(prediction.switches
      ? ["The predicted order holds away from extrema, where a limiter or nonlinear weights may lower it."]
      : []),
  ];
  return { ...result, notes: [...causes, ...verdict.notes] };
}

function isBounded({ problem }: Trial): boolean {
  return problem.sides.some(([{ word }]) => word !== "periodic");
}

function aimOf(trial: Trial, { order: own, mesh, switches }: OrderPrediction): Aim {
  const order =
    own === undefined
      ? Number.NaN
      : Math.min(own ?? Number.POSITIVE_INFINITY, trial.orderOfSource ?? Number.POSITIVE_INFINITY);
  const usual = order > 2 && Number.isFinite(order) ? Math.max(0.25, Math.round(order) / 20) : 0.15;
  const norm = switches ? "l1" : isBounded(trial) ? "max" : "l2";
  const name = NAMES[mesh] + { l1: " in the L1 norm", l2: "", max: " in the maximum norm" }[norm];
  return { order, tolerance: usual + (switches ? CLIPPING : 0), norm, name };
}

/** The scheme is predicted to be exact, or its errors vanish into rounding before they show a slope. */
function judgeRounding({ special }: Trial, { order }: Aim, { runs }: Study): Verdict {
  const isExact = order === Number.POSITIVE_INFINITY;
  const last = runs[runs.length - 1];
  const unmeasured = isExact ? [] : ["The errors are at the level of rounding, so the order could not be measured."];
  if (!isExact && !special) return { notes: unmeasured };
  const name = isExact ? "error of an exact scheme" : "error on the finest grid";
  const criterion = `rounding, below ${roundingLevel(last).toExponential(0)}`;
  return {
    check: { name, predicted: 0, measured: combined(last, "max"), passed: !isAboveNoise(last), criterion },
    notes: unmeasured,
  };
}

function judgeAtLeast({ name, order, tolerance }: Aim, measured: number, prediction: OrderPrediction): Verdict {
  if (order <= 0 && measured > tolerance)
    return { notes: ["The error shrinks on this problem and this grid, though in general it would not."] };
  const passed = order <= 0 || measured >= order - tolerance;
  const criterion = order <= 0 ? `at most ${tolerance}` : `at least ${Number((order - tolerance).toFixed(2))}`;
  const limited = `The added source keeps only order ${order}; write it into the pde and the scheme to test more.`;
  return {
    check: { name, predicted: order, measured, passed, criterion },
    notes: order === prediction.order ? [] : [limited],
  };
}

/**
 * The slope must be the order. If it is not, later terms of the modified equation may account for it, provided that
 * the leading terms by themselves do have the predicted order.
 */
function judgeSlope(
  setup: Setup,
  trial: Trial,
  { aim, study, measured }: { aim: Aim; study: Study; measured: number },
  { terms }: OrderPrediction,
): Verdict {
  const { name, order, tolerance } = aim;
  const passed = order <= 0 ? measured <= tolerance : Math.abs(measured - order) <= tolerance;
  const check = {
    name,
    predicted: order,
    measured,
    passed,
    criterion: `${order <= 0 ? "at most" : "within"} ${tolerance}`,
  };
  const grids = study.runs
    .filter(isAboveNoise)
    .slice(-2)
    .map(({ cells }) => cells);
  if (passed || !terms) return { check, notes: [] };
  const inTheLimit = slopeOfTerms(
    setup,
    trial,
    terms.leading,
    grids.map((cells) => FAR_FINER * cells),
  );
  for (const more of Math.abs(inTheLimit - order) < tolerance ? MORE_DERIVATIVES : []) {
    const explanation = terms.further(more);
    if (!explanation) break;
    const slope = slopeOfTerms(
      setup,
      trial,
      explanation.map(({ error }) => error),
      grids,
    );
    const [low, high] = [Math.min(order, slope) - tolerance, Math.max(order, slope) + tolerance];
    if (!(measured >= low && measured <= high)) continue;
    const note = `On these grids later terms of the modified equation rival the leading error; with them the slope should be ${slope.toFixed(2)}.`;
    return {
      check: { ...check, passed: true, criterion: `from ${low.toFixed(2)} to ${high.toFixed(2)}` },
      notes: [note],
      explanation,
    };
  }
  return { check, notes: [] };
}

/** The slope between two grids of some error terms, applied to the data of the run. */
function slopeOfTerms(
  setup: Setup,
  { problem }: Trial,
  errors: readonly (readonly Term[])[],
  grids: readonly number[],
): number {
  const { scheme, domain } = setup;
  const { span } = scheme.equations[0];
  const start = (name: string): expr.Expr => problem.initial.get(name) ?? expr.zero;
  const nearStart = (name: string): expr.Expr =>
    expr.sum(start(name), expr.product(expr.symbol("t"), start(`${name}_t`)));
  const solution = problem.exact ?? new Map(scheme.continuous.unknowns.map((name) => [name, nearStart(name)]));
  const asEquations = errors.map((terms) => ({ left: expr.zero, right: sumOf(terms), span }));
  const { equations } = concrete(setup, { ...scheme.continuous, equations: asEquations });
  const formulas = new Map(equations.map(({ right }, k) => [`${k}`, atSolution(right, solution)]));
  const lines = domain.map(({ low, high }) =>
    Float64Array.from(range(SAMPLES_PER_AXIS), (j) => low + ((j + 0.5) * (high - low)) / SAMPLES_PER_AXIS),
  );
  const [before, after] = grids.map((cells) => {
    const reference = formulaReference(formulas, scheme.axes, valuesOn(setup, cells));
    return Math.hypot(...[...formulas.keys()].map((name) => norm(reference.at(name, 0, lines))));
  });
  return Math.log(before / after) / Math.log(grids[1] / grids[0]);
}
