/** Whether a run is closer to the modified equation than to the differential equation. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { ModifiedEquation, Term } from "../../analysis/accuracy/terms.js";
import { nearestRoot } from "../../analysis/fourier/continuation.js";
import type { Values } from "../../analysis/fourier/modes.js";
import type { Continuous } from "../../model/continuous.js";
import { atSolution } from "../../model/problem/solution.js";
import type { Complex } from "../../numerics/complex.js";
import type { Check } from "../result.js";
import { errorOf } from "./errors.js";
import { planeWavesOf } from "./plane-waves.js";
import { formulaReference, type Reference } from "./reference.js";
import { combined, type Run, type Study } from "./refinement.js";
import type { Responder } from "./response.js";
import type { Setup } from "./setup.js";
import { ratesOf } from "./spectral.js";
import { stepsOn } from "./stepping.js";
import { concrete, spectralPlan, type Trial } from "./trial.js";

const LARGEST_RATIO = 0.5;
/** Two equations can be told apart by a mode if they differ by this much in one step, and by a run at this multiple of its noise. */
const DISTINCT_RATES = 1e-10;
const DISTINCT_RUNS = 30;
/** The fewest cells on which the longest wave is long enough. */
const FEWEST_CELLS = [0, 64, 32, 32];

export function sumOf(terms: readonly Term[]): Expr {
  return expr.sum(
    ...terms.map(({ coefficient, factor }) => expr.product(toExpr(coefficient), toExpr(RationalFunction.from(factor)))),
  );
}

export function valuesOn({ values, domain, timeStep }: Setup, cells: number): Values {
  return new Map([...values, ...stepsOn(domain, cells), ["dt", timeStep(cells)]]);
}

/** Undefined if an unknown has no equation of its own, as where a constraint defines it. */
function asContinuous(setup: Setup, modified: readonly ModifiedEquation[]): Continuous | undefined {
  const { continuous } = setup.scheme;
  if (modified.length !== continuous.equations.length) return undefined;
  const { span } = continuous.equations[0];
  const equations = modified.map(({ left, terms }) => ({ left: expr.symbol(left), right: sumOf(terms), span }));
  return concrete(setup, { ...continuous, equations });
}

function checkOf(ratio: number): Check {
  const name = "distance to the modified equation over that to the pde";
  return { name, predicted: 0, measured: ratio, passed: ratio <= LARGEST_RATIO, criterion: `at most ${LARGEST_RATIO}` };
}

/** For constant coefficients: by the rate of change of a long wave. Undefined if the equations cannot be told apart. */
export function checkByMode(
  setup: Setup,
  respond: Responder,
  modified: readonly ModifiedEquation[],
): Check | undefined {
  const { scheme, domain } = setup;
  const equations = asContinuous(setup, modified);
  if (!equations) return undefined;
  const cells = Math.max(FEWEST_CELLS[domain.length], 2 * setup.cells[0]);
  const values = valuesOn(setup, cells);
  const span = scheme.stride * (values.get("dt") ?? 1);
  const [exactWaves, modifiedWaves] = [scheme.continuous, equations].map((each) =>
    planeWavesOf(each, scheme.parameters),
  );
  for (const waves of [1, 2, 4, 8].filter((count) => 8 * count <= cells)) {
    const mode = domain.map((_, axis) => (axis === 2 ? 0 : waves));
    const k = domain.map(({ low, high }, axis) => (2 * Math.PI * mode[axis]) / (high - low));
    const factorsOf = (all: typeof exactWaves): Complex[] => all(values, k).map(({ rate }) => rate.scale(span).exp());
    const candidates = factorsOf(modifiedWaves);
    const pairs = factorsOf(exactWaves).map((exact) => ({ exact, predicted: nearestRoot(candidates, exact).root }));
    const gapOf = ({ exact, predicted }: (typeof pairs)[number]): number => exact.sub(predicted).abs();
    const widest = pairs.toSorted((a, b) => gapOf(b) - gapOf(a)).at(0);
    if (!widest || !(gapOf(widest) > DISTINCT_RATES)) continue;
    const { root } = nearestRoot(respond(values, cells).factors(mode), widest.predicted);
    return checkOf(root.sub(widest.predicted).abs() / root.sub(widest.exact).abs());
  }
  return undefined;
}

/** Otherwise: by the finest run whose error stands out, against a solution of the modified equation from the same data. */
export function checkByRun(
  setup: Setup,
  trial: Trial,
  { kernel, runs }: Study,
  modified: readonly ModifiedEquation[],
): Check | undefined {
  const run = runs.findLast((each) => combined(each, "max") > DISTINCT_RUNS * each.noise);
  const equations = asContinuous(setup, modified);
  const reference = run && equations && modifiedReference(setup, trial, run, equations);
  if (!run || !reference) return undefined;
  const distances = [...run.snapshots].map(
    ([unknown, snapshot]) => errorOf(unknown, snapshot, reference, kernel.axes).l2,
  );
  const isReliable = DISTINCT_RUNS * reference.accuracy() < combined(run, "max");
  return isReliable ? checkOf(Math.hypot(...distances) / combined(run, "l2")) : undefined;
}

function modifiedReference(
  setup: Setup,
  { problem }: Trial,
  { cells, time }: Run,
  equations: Continuous,
): Reference | undefined {
  const { scheme, periodic } = setup;
  const values = valuesOn(setup, cells);
  if (!periodic) return undefined;
  if (scheme.form === "operator") {
    const results = equations.outputs.map(
      (name, k) => [name, atSolution(equations.equations[k].right, setup.data)] as const,
    );
    return formulaReference(new Map(results), scheme.axes, values);
  }
  // The values between the nodes of a sub-lattice differ from the solution by as much as the error itself.
  const hasOtherStates = (scheme.time?.semiDiscrete ?? scheme).fields.some(
    ({ role, primary }) => role === "state" && !primary,
  );
  const rates = problem.exact || hasOtherStates ? undefined : ratesOf(equations);
  const states = setup.states.map((state) => new Map([...state, ...values]));
  const plan = rates && spectralPlan({ ...setup, states, values }, equations);
  return plan && time < 4 * plan.longest ? plan.solve(rates, problem.initial) : undefined;
}
