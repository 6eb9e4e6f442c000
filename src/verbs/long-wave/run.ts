import { range } from "../../algebra/combinatorics.js";
import { NumericLayer, radiusOf, sumOfSpeeds } from "../../expansions/long-wave/numeric-series.js";
import { InputError } from "../../language/errors.js";
import { describeValues } from "../../model/describe-values.js";
import type { Input } from "../../model/input.js";
import { readLongWave } from "../../model/long-wave.js";
import type { Complex } from "../../numerics/complex.js";
import { ConvergenceError } from "../../numerics/errors.js";
import type { Curve, Figure, Point } from "../../report/figure.js";
import { formulaText } from "../../report/inline.js";
import { evolveSurface } from "../../solvers/long-wave/evolve.js";
import type { Solution } from "../../solvers/solution.js";
import { checkLongWave } from "../../verify/long-wave.js";
import type { Verification } from "../../verify/result.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions, RunOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { verificationOf } from "../verification.js";

const POINTS = 24;
const WIDEST = 0.5;

export function run(input: Input, options: RunOptions): Promise<Solution> {
  return evolveSurface(input, new NumericLayer(readLongWave(input)), options);
}

export function verify(input: Input): Verification {
  const problem = readLongWave(input);
  return verificationOf(problem, checkLongWave(problem));
}

export function plotKinds(): { kind: string; quick: boolean }[] {
  return ["dispersion", "dissipation", "solution"].map((kind) => ({ kind, quick: kind !== "solution" }));
}

/** With wavenumber 1 the small parameter is the wavenumber in units of the thickness. */
export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  const layers = subjects.map(({ input }) => new NumericLayer(readLongWave(input)));
  const ordinate = (speed: Complex, small: number): number => (kind === "dispersion" ? speed.re : small * speed.im);
  const curves = layers.flatMap((layer, k): Curve[] => {
    const { evolution, values, problem } = layer;
    const waves = typeof evolution === "string" ? undefined : evolution.waves;
    if (typeof evolution === "string" || !waves)
      throw new InputError("this layer has no flat surface with waves on it to plot", problem.flux.span);
    if (values.size > 0) subjects[k].input.warn(`values chosen for this plot: ${describeValues(values)}`);
    const speeds = layer.speeds(waves);
    const widest = Math.min(WIDEST, 0.4 * radiusOf(speeds));
    const smalls = range(POINTS + 1).map((step) => (widest * step) / POINTS);
    const prefix = subjects.length > 1 ? `${subjects[k].label}, ` : "";
    const exact: Point[] = [];
    let guess = speeds[0];
    try {
      for (const small of smalls) {
        guess = layer.eigenvalue(evolution.surface, waves, small, guess);
        exact.push([small, ordinate(guess, small)]);
      }
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
    }
    const orders = [...speeds.keys()].filter((order) => ordinate(speeds[order], 1) !== 0);
    const sums = orders.slice(subjects.length > 1 ? -1 : 0).map((order) => ({
      label: `${prefix}order ${order}`,
      points: smalls.map((small): Point => [small, ordinate(sumOfSpeeds(speeds.slice(0, order + 1), small), small)]),
    }));
    return [...sums, { label: `${prefix}eigenvalue`, points: exact, style: "reference" }];
  });
  const quantity = kind === "dispersion" ? "wave speed" : "growth rate";
  const parameter = formulaText(layers[0].problem.parameter);
  return {
    type: "chart",
    title: subjects.length === 1 ? `${subjects[0].label}: ${quantity}` : `Long waves: ${quantity}`,
    x: { label: parameter },
    y: { label: kind === "dispersion" ? "Re c" : `${parameter} Im c` },
    curves,
  };
}
