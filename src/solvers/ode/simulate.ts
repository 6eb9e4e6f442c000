/** Runs an integrator on a problem, and measures the run as it goes. */
import { evaluate } from "../../algebra/evaluate.js";
import { symbolsOf } from "../../algebra/expression.js";
import { LimitError, pause } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { orderOf } from "../../analysis/integrators/order.js";
import { uncertainMethod } from "../../analysis/integrators/precision.js";
import { InputError } from "../../language/errors.js";
import { asGeneralLinear, embeddedMethod, symbolsIn } from "../../model/integrators/methods.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { drivingFormulas, type OdeProblem, startOf } from "../../model/ode/ode-problem.js";
import { timeStepOf } from "../../model/problem.js";
import type { Progress } from "../solution.js";
import { systemFor } from "./compiled-problem.js";
import { AdaptiveMarch, FixedMarch, type March } from "./march.js";
import { createStepper } from "./stepper.js";

export type StepControl = { readonly dt: number } | { readonly tolerance: number };

const DEFAULT_TOLERANCE = 1e-10;
const LEAST_TOLERANCE = 1e-15;
/** Where nothing happens at first, steps would grow until they leap over a pulse in the forcing. */
const FEWEST_FORCED_STEPS = 100;
const MAX_STEPS = 1e10;
const MILLISECONDS_BETWEEN_PAUSES = 200;

/** What the `step` entry asks for. Without one, a method with an error estimate chooses its own steps. */
export function stepControlOf({ step, span }: OdeProblem, { method }: Integrator): StepControl {
  if (step?.name === "tolerance" || step?.name === "tol") {
    const tolerance = evaluate(step.value);
    if (tolerance >= LEAST_TOLERANCE && tolerance < 1) return { tolerance };
    throw new InputError(`the tolerance must be a number from ${LEAST_TOLERANCE} up to 1`, step.span);
  }
  if (step) return { dt: timeStepOf(step.name === "h" ? { ...step, name: "dt" } : step, new Map()) };
  if (embeddedMethod(method)) return { tolerance: DEFAULT_TOLERANCE };
  throw new InputError("the step is missing", span, "Add step: dt = 0.01, or step: tolerance = 1e-8.");
}

export function startMarch(integrator: Integrator, problem: OdeProblem, control: StepControl): March {
  const { method } = integrator;
  const system = systemFor(method, problem);
  const state = startOf(problem);
  if ("dt" in control) {
    const stepper = createStepper(method, system, { untouched: true });
    // This refuses a step for which the method's assumptions fail.
    integrator.atFixedStep(RationalFunction.constant(Rational.fromNumber(control.dt)));
    return new FixedMarch(stepper, state, control.dt);
  }
  const embedded = embeddedMethod(method) !== undefined;
  const stepper = createStepper(method, system, { untouched: embedded });
  const typed = uncertainMethod(integrator);
  const order = Math.min(orderOf(typed).order, orderOf(typed.map((each) => embeddedMethod(each) ?? each)).order);
  const isMultistep = method.family !== "nystrom" && asGeneralLinear(method).update.past.length > 1;
  if (isMultistep || order < 1 || symbolsIn(method).includes("dt")) {
    const hint = "Give step: dt = …, or choose a Runge–Kutta method.";
    throw new InputError(`${integrator.name} cannot choose its own steps`, problem.step?.span, hint);
  }
  const isForced = symbolsOf(...drivingFormulas(problem)).includes("t");
  const longestStep = isForced && problem.until ? problem.until / FEWEST_FORCED_STEPS : undefined;
  return new AdaptiveMarch(stepper, state, { ...control, embedded, order, longestStep });
}

/** Calls `observe` at the start and after each step, and returns the number of steps. */
export async function marchUntil(
  march: March,
  until: number,
  observe: (t: number, state: Float64Array) => void,
  onProgress?: Progress,
): Promise<number> {
  let [steps, paused] = [0, performance.now()];
  const stride = march.state.length > 50 ? 1 : 64;
  observe(march.t, march.state);
  while (march.t < until) {
    march.advance(until);
    observe(march.t, march.state);
    if (++steps % stride > 0 || performance.now() - paused < MILLISECONDS_BETWEEN_PAUSES) continue;
    if ((steps * until) / march.t > MAX_STEPS && march instanceof FixedMarch)
      throw new LimitError(`a run takes at most ${MAX_STEPS} steps`);
    onProgress?.(Math.floor((1000 * march.t) / until), 1000);
    await pause();
    paused = performance.now();
  }
  return steps;
}
