/** Runs the evolution equation of a surface on a periodic interval, with the grid solver. */

import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { LimitError } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import { type Evolution, linearWaves } from "../../expansions/long-wave/evolution.js";
import { jetsOf } from "../../expansions/long-wave/layer.js";
import { type NumericLayer, sumOfSpeeds } from "../../expansions/long-wave/numeric-series.js";
import { readDocument } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { describeValues } from "../../model/describe-values.js";
import type { Input } from "../../model/input.js";
import { readSurfaceProblem } from "../../model/long-wave.js";
import type { Problem } from "../../model/problem.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { interpolate } from "../grid/interpolate.js";
import { March } from "../grid/march.js";
import { planRun, readGridProblem } from "../grid/plan.js";
import { Simulation } from "../grid/simulation.js";
import { readPoint } from "../point.js";
import { gridSamples, type Progress, type Solution } from "../solution.js";
import { SPACE_ORDER, surfaceScheme } from "./surface-scheme.js";

const USUAL_CELLS = 48;
const USUAL_PARAMETER = 0.1;
const USUAL_INTEGRATOR = "sdirk54";
/** As a share of the length of the interval. */
const USUAL_STEP = 1 / 500;
/** Far beyond any grid: if waves this short grow, the equation is ill-posed. */
const SHORT_WAVENUMBER = 1e5;

export interface EvolveOptions {
  readonly cells?: number;
  readonly at?: Readonly<Record<string, string | number>>;
  readonly onProgress?: Progress;
}

export async function evolveSurface(input: Input, layer: NumericLayer, options: EvolveOptions): Promise<Solution> {
  const { problem: expansion, evolution } = layer;
  if (typeof evolution === "string")
    throw new InputError(`there is no evolution equation to run: ${evolution}`, expansion.flux.span);
  const { surface, level } = evolution;
  const parameter = layer.parameter ?? USUAL_PARAMETER;
  const values = new Map([...layer.values, [expansion.parameter, parameter]]);
  const numbers = new Map([...values].map(([name, value]) => [name, expr.number(value)]));
  const terms = evolution.flux.map((term, n) => expr.product(expr.power(expr.number(parameter), n), toExpr(term)));
  const flux = expr.substitute(expr.sum(...terms), numbers);
  const [given] = jetsOf(
    expr.sum(flux, expansion.flux.at),
    [...expansion.functions.keys()].filter((name) => name !== surface),
  );
  if (given)
    throw new InputError(
      `${given} has no formula`,
      expansion.flux.span,
      `Define it, as in let: ${given.split("_")[0]}(x) = ….`,
    );

  const own = completed(input, layer, evolution, numbers);
  const { point, time } = readPoint(options.at, own);
  const chosen = new Map([...values].filter(([name]) => name !== expansion.parameter || layer.parameter === undefined));
  if (chosen.size > 0) input.warn(`values chosen for this run: ${describeValues(chosen)}`);

  const integrator = input.document.entries.get("time");
  const text = `${surfaceScheme(flux, surface, level)}\n${integrator ? "" : `time: ${USUAL_INTEGRATOR}`}`;
  const { source, entries } = readDocument({ name: "the evolution equation", text });
  const inner = {
    ...input,
    settings: [],
    document: { source, entries: new Map([...entries, ...(integrator ? [["time", integrator] as const] : [])]) },
  };
  const scheme = readScheme(inner);
  const problem: Problem = {
    ...readGridProblem(inner, scheme),
    domain: own.domain,
    initial: new Map([["u", expr.difference(own.start, expr.number(level))]]),
    step: own.step,
    until: time ?? own.until,
  };
  const plan = planRun(scheme, problem, options.cells ?? USUAL_CELLS);
  const simulation = new Simulation(plan.kernel, plan);
  try {
    simulation.start();
    const heights = (): Float64Array => simulation.read("u").values.map((rise) => level + rise);
    const first = heights();
    for (const height of [Math.min(...first), Math.max(...first)]) checkWellPosed(layer, evolution, height, parameter);
    const march = new March(simulation, scheme, problem, plan, options.onProgress);
    for (let step = simulation.steps; step <= plan.steps; step++) {
      await march.to(step);
      const thinnest = Math.min(...heights());
      if (thicknessAt(layer, surface, thinnest, values) <= 0)
        throw new LimitError(`the layer has no thickness left at t = ${Number(simulation.time.toPrecision(4))}`);
    }
    const [last, { axes }] = [heights(), simulation.pointsOf("u")];
    const there = point && interpolate(last, axes, [Float64Array.from(point)], plan.kernel.axes, SPACE_ORDER + 2);
    return {
      name: expansion.name,
      reference: expansion.reference,
      ...(there && { values: { [surface]: there[0] } }),
      summary: {
        cells: plan.cells[0],
        steps: plan.steps,
        dt: simulation.timeStep,
        time: problem.until ?? 0,
        mean: last.reduce((a, b) => a + b) / last.length,
      },
      samples: gridSamples(["x"], axes, { [surface]: last }),
    };
  } finally {
    simulation.close();
  }
}

/** By default one wavelength 2π, a cosine of amplitude 1/10, and t up to 1. */
function completed(
  input: Input,
  layer: NumericLayer,
  { surface, level }: Evolution,
  numbers: ReadonlyMap<string, Expr>,
): Pick<Problem, "domain" | "step" | "until"> & { start: Expr } {
  const typed = readSurfaceProblem(input, layer.problem, surface);
  const domain = input.document.entries.has("domain")
    ? typed.domain
    : [{ axis: "x", low: 0, high: 2 * Math.PI } as const];
  const length = domain[0].high - domain[0].low;
  const ripple = expr.call("cos", [expr.product(expr.number((2 * Math.PI) / length), expr.symbol("x"))]);
  const initial = typed.initial.get(surface);
  if (!initial) input.warn(`${surface} has no initial value, so it starts as ${level} plus a cosine of amplitude 1/10`);
  return {
    domain,
    start: expr.substitute(initial ?? expr.sum(expr.number(level), expr.product(expr.number(0.1), ripple)), numbers),
    step: typed.step ?? { name: "dt", value: expr.number(USUAL_STEP * length), span: layer.problem.span },
    until: typed.until ?? 1,
  };
}

function checkWellPosed(layer: NumericLayer, { surface, flux }: Evolution, level: number, parameter: number): void {
  const waves = linearWaves(layer.problem, flux, surface, level);
  if (!waves || !(sumOfSpeeds(layer.speeds(waves, SHORT_WAVENUMBER), parameter).im > 0)) return;
  const reason = `to this order the evolution equation is ill-posed: at ${surface} = ${Number(level.toPrecision(3))} the shortest waves grow fastest`;
  throw new InputError(
    reason,
    layer.problem.span,
    "Take another order, or values that damp short waves, such as more surface tension.",
  );
}

/** The distance of the surface above the lowest fixed boundary. */
function thicknessAt(
  { problem }: NumericLayer,
  surface: string,
  level: number,
  values: ReadonlyMap<string, number>,
): number {
  const walls = problem.conditions.map(({ position }) => evaluate(position, values)).filter(Number.isFinite);
  return walls.length === 0
    ? Number.NaN
    : evaluate(problem.flux.at, new Map(values).set(surface, level)) - Math.min(...walls);
}
