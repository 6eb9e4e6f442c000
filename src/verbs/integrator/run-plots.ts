/** The plots of an integrator that need a run. */

import { range } from "../../algebra/combinatorics.js";
import { uncertainMethod } from "../../analysis/integrators/precision.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import type { Curve, Figure, Point } from "../../report/figure.js";
import { titled } from "../../report/results/wave-plots.js";
import { energyOf, exactSolutionOf } from "../../solvers/ode/compiled-problem.js";
import { EnergyError, Trajectory } from "../../solvers/ode/observers.js";
import { marchUntil, startMarch, stepControlOf } from "../../solvers/ode/simulate.js";
import { refine } from "../../verify/ode/convergence.js";
import { catalogProblem, studyOf } from "../../verify/ode/references.js";
import { convergenceOrder } from "../../verify/ode/verify.js";
import type { PlotSubject } from "../kind.js";
import { integratorIn } from "./read.js";
import { type Run, startRun } from "./run.js";
import { stepCounts } from "./verify.js";

const MAX_POINTS = 4000;
const MAX_COMPONENTS = 8;
const ENERGY_BINS = 400;

export async function convergencePlot(
  subjects: readonly PlotSubject[],
  caption: string,
  cells?: readonly number[],
): Promise<Figure> {
  const curves: Curve[] = [];
  for (const { input, label } of subjects) {
    const integrator = integratorIn(input);
    const study = await studyOf(input, integrator, cells !== undefined);
    const order = convergenceOrder(uncertainMethod(integrator));
    const runs = (await refine(study, order, stepCounts(cells))).filter(({ error }) => error > 0 && error < 1e6);
    const points = runs.map(({ cells: steps, error }): Point => [study.until / steps, error]);
    const [finest, error] = points.at(-1) ?? [];
    curves.push({ label, points, style: "line-markers", group: label });
    if (!finest || !error) continue;
    const slope = [points[0][0], finest].map((dt): Point => [dt, (error / 2) * (dt / finest) ** order]);
    curves.push({ label: `order ${order}`, points: slope, style: "reference", group: label });
  }
  return {
    type: "chart",
    title: titled("Convergence", caption),
    x: { label: "Δt", scale: "log" },
    y: { label: "largest error", scale: "log" },
    curves,
  };
}

/** The unknowns against time; for particles in a plane or in space, their paths seen along z. */
export async function solutionPlot(subjects: readonly PlotSubject[], caption: string, cells?: number): Promise<Figure> {
  const curves: Curve[] = [];
  let showsPaths = false;
  for (const { input, label } of subjects) {
    const { problem, march, until } = startRun(input, { cells });
    const trajectory = new Trajectory(problem.names, MAX_POINTS);
    await marchUntil(march, until, (t, state) => trajectory.add(t, state));
    const { coordinates, fields } = trajectory.samples();
    const curve = (name: string, xs: Float64Array, ys: Float64Array): Curve => ({
      label: caption ? name : `${label}: ${name}`,
      points: [...xs].map((x, k) => [x, ys[k]]),
    });
    const { equations } = problem;
    showsPaths = equations.type === "particles" && equations.dimensions > 1;
    if (equations.type === "particles" && showsPaths) {
      const numbers = range(Math.min(equations.masses.length, MAX_COMPONENTS)).map((k) => k + 1);
      curves.push(...numbers.map((k) => curve(`particle ${k}`, fields[`x${k}`], fields[`y${k}`])));
      continue;
    }
    const shown = problem.names.filter((name) => !/_t+$/.test(name)).slice(0, MAX_COMPONENTS);
    curves.push(...shown.map((name) => curve(name, coordinates.t, fields[name])));
    const exact = input === subjects[0].input && exactSolutionOf(problem);
    const times = range(MAX_POINTS / 4 + 1).map((k) => (4 * k * until) / MAX_POINTS);
    for (const name of exact ? shown : []) {
      const points = times.map((t): Point => [t, exact ? exact(t)[problem.names.indexOf(name)] : 0]);
      curves.push({ label: `exact ${name}`, points, style: "reference" });
    }
  }
  const axes = showsPaths
    ? { x: { label: "x" }, y: { label: "y" }, equalAxes: true }
    : { x: { label: "t" }, y: { label: "value" } };
  return { type: "chart", title: titled("Solution", caption), ...axes, curves };
}

/** An integrator by itself is run on the Kepler orbit of the catalogue. */
function energyRun(input: Input, cells?: number): Run {
  if (statesOdeProblem(input.document)) return startRun(input, { cells });
  const [integrator, problem] = [integratorIn(input), catalogProblem(input, "kepler-orbit")];
  const until = problem.until ?? 0;
  const march = startMarch(integrator, problem, cells ? { dt: until / cells } : stepControlOf(problem, integrator));
  return { integrator, problem, march, until };
}

/** The largest energy error so far, which is level if the error is bounded. */
export async function energyPlot(subjects: readonly PlotSubject[], caption: string, cells?: number): Promise<Figure> {
  const curves: Curve[] = [];
  for (const { input, label } of subjects) {
    const { problem, march, until } = energyRun(input, cells);
    const energy = energyOf(problem);
    if (!energy) throw new InputError("a potential that depends on t conserves no energy", problem.span);
    const error = new EnergyError(energy);
    const points: Point[] = [];
    await marchUntil(march, until, (t, state) => {
      error.add(t, state);
      if (error.max > 0 && t >= (until * (points.length + 1)) / ENERGY_BINS) points.push([t, error.max]);
    });
    curves.push({ label, points });
  }
  const title = statesOdeProblem(subjects[0].input.document) ? "Energy error" : "Energy error on a Kepler orbit";
  return {
    type: "chart",
    title: titled(title, caption),
    x: { label: "t" },
    y: { label: "largest |E − E₀|/|E₀| so far", scale: "log" },
    curves,
  };
}
