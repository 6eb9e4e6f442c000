/** Sets the predictions for an integrator beside runs: order, growth per step, drift of the energy. */

import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { nodesOf } from "../../algebra/expression.js";
import { isPiecewise } from "../../algebra/functions.js";
import { zeroStability } from "../../analysis/integrators/linear-stability.js";
import { dependsOnStep, orderAsStepShrinks, orderOf } from "../../analysis/integrators/order.js";
import { type Uncertain, uncertainMethod } from "../../analysis/integrators/precision.js";
import { LinearStability } from "../../analysis/integrators/stability.js";
import { structuralProperties } from "../../analysis/integrators/verdicts.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import type { Method } from "../../model/integrator.js";
import { partsOf, symbolsIn, withoutUnusedStages } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { drivingFormulas } from "../../model/ode/ode-problem.js";
import { energyOf } from "../../solvers/ode/compiled-problem.js";
import { EnergyError } from "../../solvers/ode/observers.js";
import { marchUntil, startMarch, stepControlOf } from "../../solvers/ode/simulate.js";
import type { Check, Verification } from "../result.js";
import { lastOrder, refine } from "./convergence.js";
import { growthChecks } from "./growth.js";
import { catalogProblem, studyOf } from "./references.js";

const ORDER_TOLERANCE = 0.3;
/** From this order on, later terms of the error still show when rounding takes over. */
const HIGH_ORDER = 5;
const ROWS_SHOWN = 4;
const MOST_ENERGY_GROWTH = 1.5;
const ENERGY_NOISE = 1e-11;

const LOST =
  "Even the finest run has errors comparable to the solution, so they show no order. The problem may amplify errors, as a chaotic one does; try a shorter time.";
const SWITCHES =
  "The right side switches. The predicted order needs a smooth one: a step across a jump leaves an error of first order, and one across a kink of second order.";
const REDUCED =
  "The predicted order needs a smooth solution and steps that resolve its fastest mode. On a stiff problem it can fall to about the stage order.";

/** The order of convergence; 0 for a method that is not zero-stable. */
export function convergenceOrder(method: Uncertain<Method>, upTo?: number): number {
  if (dependsOnStep(method.value)) return Math.max(0, orderAsStepShrinks(method).order);
  const isMultistep = method.value.family === "multistep" || method.value.family === "general-linear";
  const canBeDecided = isMultistep && symbolsIn(method.value).length === 0;
  if (canBeDecided && !zeroStability(new LinearStability(method).phi).holdsAt(AlgebraicPoint.empty)) return 0;
  return Math.max(0, orderOf(method, { upTo }).order);
}

/** A problem of the user's may be easier than the general one, so there a higher order passes. */
function orderCheck(name: string, predicted: number, measured: number, isOwn: boolean): Check {
  if (predicted === 0) {
    return {
      name,
      predicted,
      measured: measured || 0,
      passed: isOwn || !(measured > ORDER_TOLERANCE),
      criterion: "no convergence",
    };
  }
  const low = predicted - (predicted >= HIGH_ORDER ? 0.5 : ORDER_TOLERANCE);
  const high = isOwn ? Number.POSITIVE_INFINITY : predicted + (predicted >= HIGH_ORDER ? 1 : ORDER_TOLERANCE);
  const criterion = isOwn ? `at least ${low.toFixed(1)}` : `from ${low.toFixed(1)} to ${high.toFixed(1)}`;
  return { name, predicted, measured, passed: measured >= low && measured <= high, criterion };
}

export async function verifyIntegrator(
  input: Input,
  integrator: Integrator,
  claimed: number | undefined,
  counts?: readonly number[],
): Promise<Verification> {
  const method = uncertainMethod(integrator);
  const study = await studyOf(input, integrator, counts !== undefined);
  const { isOwn } = study;
  const predicted = convergenceOrder(method);
  const runs = await refine(study, predicted, counts);
  const measured = lastOrder(runs);
  const isNoise = runs.slice(-2).some((run) => run.isNoise);
  const isLost = isOwn && !counts && predicted > 0 && runs.at(-1)?.isLost && !(measured > predicted - ORDER_TOLERANCE);
  const orders = [
    ["order", predicted] as const,
    ...(claimed !== undefined && claimed !== predicted ? [["claimed order", claimed] as const] : []),
  ];
  const checks = isNoise || isLost ? [] : orders.map(([name, order]) => orderCheck(name, order, measured, isOwn));
  const notes = [
    study.note,
    ...(isNoise ? ["The errors are as small as rounding or the reference allows, so they show no order."] : []),
  ];
  if (isLost) notes.push(LOST);
  if (isOwn && checks.some(({ name, passed }) => name === "order" && !passed))
    notes.push(nodesOf(...drivingFormulas(study.problem)).some(isPiecewise) ? SWITCHES : REDUCED);
  if (runs.at(-1)?.error === Number.POSITIVE_INFINITY) notes.push("The last run diverged.");
  if (!isOwn && symbolsIn(method.value).length === 0 && partsOf(method.value) === 1 && predicted > 0) {
    checks.push(...growthChecks(method));
    const energy = await energyChecks(input, integrator, method);
    checks.push(...energy.checks);
    notes.push(...energy.notes);
  }
  return {
    ...readHeading(input.document),
    passed: checks.every(({ passed }) => passed),
    ...(predicted === 0 && { findings: ["not convergent: it is not consistent or not zero-stable"] }),
    checks,
    measuredOrder: Number.isFinite(measured) && !isNoise && !isLost ? measured : null,
    runs: (counts ? runs : runs.slice(-ROWS_SHOWN)).map(({ cells, errors }) => ({ cells, errors })),
    counts: "steps",
    notes,
  };
}

/** A symplectic method must keep the energy error bounded. For any other Nyström method its growth is only noted. */
async function energyChecks(
  input: Input,
  integrator: Integrator,
  method: Uncertain<Method>,
): Promise<{ checks: Check[]; notes: string[] }> {
  const isSymplectic = structuralProperties(method.map(withoutUnusedStages)).symplectic?.holdsAt(AlgebraicPoint.empty);
  const found = { checks: [] as Check[], notes: [] as string[] };
  if (!isSymplectic && method.value.family !== "nystrom") return found;
  for (const name of ["spring", "kepler-orbit"]) {
    const measured = await energyGrowth(input, integrator, name);
    const [passed, criterion] = [measured <= MOST_ENERGY_GROWTH, `at most ${MOST_ENERGY_GROWTH}`];
    if (isSymplectic)
      found.checks.push({ name: `growth of the energy error on ${name}`, predicted: 1, measured, passed, criterion });
    else
      found.notes.push(`Not symplectic: on ${name} the energy error grows by the factor ${measured.toPrecision(3)}.`);
  }
  return found;
}

/** The largest energy error of a whole run over that of its first tenth: 1 if it is bounded, 10 if it drifts evenly. */
async function energyGrowth(input: Input, integrator: Integrator, name: string): Promise<number> {
  const problem = catalogProblem(input, name);
  const until = problem.until ?? 0;
  const error = new EnergyError(energyOf(problem) ?? (() => 0));
  let early = 0;
  await marchUntil(startMarch(integrator, problem, stepControlOf(problem, integrator)), until, (t, state) => {
    error.add(t, state);
    if (t <= until / 10) early = error.max;
  });
  return Math.max(error.max, ENERGY_NOISE) / Math.max(early, ENERGY_NOISE);
}
