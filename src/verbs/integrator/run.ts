import { uncertainMethod } from "../../analysis/integrators/precision.js";
import type { ProblemSpectrum } from "../../analysis/integrators/result.js";
import { InputError } from "../../language/errors.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import type { OdeProblem } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { maxNorm } from "../../numerics/vector.js";
import { formatNumber } from "../../report/numbers.js";
import { energyOf, exactSolutionOf } from "../../solvers/ode/compiled-problem.js";
import { AdaptiveMarch, type March } from "../../solvers/ode/march.js";
import { EnergyError, ErrorIntegrals, Trajectory } from "../../solvers/ode/observers.js";
import { marchUntil, startMarch, stepControlOf } from "../../solvers/ode/simulate.js";
import { readPoint } from "../../solvers/point.js";
import type { Samples, Solution } from "../../solvers/solution.js";
import { convergenceOrder } from "../../verify/ode/verify.js";
import type { RunOptions } from "../options.js";
import { integratorIn } from "./read.js";
import { spectrumOf } from "./spectrum.js";

export interface Run {
  readonly integrator: Integrator;
  readonly problem: OdeProblem;
  readonly march: March;
  readonly until: number;
}

/** A solution below this multiple of the tolerance may have fewer than four correct digits. */
const SMALL_SOLUTION = 1e4;

function finalTime({ until, span }: OdeProblem, at: RunOptions["at"]): number {
  const time = readPoint(at, { domain: [] }).time ?? until;
  if (time !== undefined) return time;
  throw new InputError("the final time is missing", span, "Add a line such as until: 10, or give --at t=10.");
}

function warnIfSmall({ warn }: Input, { fields }: Samples, tolerance: number): void {
  const size = Math.max(...Object.values(fields).map(maxNorm));
  if (size === 0 || size >= Math.min(1e-2, SMALL_SOLUTION * tolerance)) return;
  warn(
    `the solution stays below ${formatNumber(size, 2)}, and each step may err by ${tolerance}; rescale the unknowns, or give step: dt = …`,
  );
}

/** Warns where a mode that should not grow would be more than doubled over the run. */
function warnIfUnstable({ warn }: Input, spectrum: ProblemSpectrum | string, until: number): void {
  if (typeof spectrum === "string") return;
  const { step = 1, growth = 0, largestStep } = spectrum;
  if (typeof largestStep !== "number" || step <= largestStep || growth ** (until / step) <= 2) return;
  const remedy =
    largestStep > 0 ? `steps up to ${formatNumber(largestStep)} are stable` : "no step is stable with this method";
  warn(`at the start a step multiplies a mode by ${formatNumber(growth, 6)}; ${remedy}`);
}

/** `cells` is a number of equal steps. */
export function startRun(input: Input, { at, cells }: Pick<RunOptions, "at" | "cells">): Run {
  const integrator = integratorIn(input);
  if (!statesOdeProblem(input.document)) {
    const hint = "Add the equation and its start, as in ode: y' = -y, initial: y = 1, step: dt = 0.1, until: 1.";
    throw new InputError("there is no problem to run", { source: input.document.source, start: 0, end: 0 }, hint);
  }
  const problem = readOdeProblem(input);
  const until = finalTime(problem, at);
  if (cells !== undefined && !(Number.isInteger(cells) && cells > 0))
    throw new InputError("the number of steps must be a positive whole number");
  const control = cells ? { dt: (until || 1) / cells } : stepControlOf(problem, integrator);
  const march = startMarch(integrator, { ...problem, until }, control);
  if (convergenceOrder(uncertainMethod(integrator), 1) === 0) {
    input.warn(
      `${integrator.name} is not consistent or not zero-stable here: smaller steps do not lead to the solution`,
    );
  } else if ("dt" in control) warnIfUnstable(input, spectrumOf(problem, integrator, control.dt), until);
  return { integrator, problem, march, until };
}

export async function run(input: Input, options: RunOptions): Promise<Solution> {
  const { problem, march, until } = startRun(input, options);
  const { names } = problem;
  const [exact, conserved] = [exactSolutionOf(problem), energyOf(problem)];
  const trajectory = new Trajectory(names);
  const errors = exact && new ErrorIntegrals(names.length, exact);
  const energy = conserved && new EnergyError(conserved);
  const observe = (t: number, state: Float64Array): void => {
    trajectory.add(t, state);
    errors?.add(t, state);
    energy?.add(t, state);
  };
  const steps = await marchUntil(march, until, observe, options.onProgress);
  const samples = trajectory.samples();
  if (march instanceof AdaptiveMarch) warnIfSmall(input, samples, march.control.tolerance);
  const rmsErrors = errors && until > 0 && names.map((name, k) => [name, errors.norms(k).l2 / Math.sqrt(until)]);
  return {
    ...readHeading(input.document),
    values: Object.fromEntries(names.map((name, k) => [name, march.state[k]])),
    summary: {
      time: until,
      steps,
      ...(march.rejected > 0 && { rejectedSteps: march.rejected }),
      ...(errors && { maxError: errors.max }),
      ...(energy && {
        energy: energy.start,
        meanEnergyError: energy.mean,
        maxEnergyError: energy.max,
        finalEnergyError: energy.last,
      }),
    },
    ...(rmsErrors && { rmsErrors: Object.fromEntries(rmsErrors) }),
    samples,
  };
}
