import { toNumber } from "../../algebra/evaluate.js";
import { normalForm } from "../../algebra/normal-form.js";
import { solveLinearOde } from "../../expansions/laplace/closed-form.js";
import { parseExpression } from "../../language/parse.js";
import { wholeSpan } from "../../language/source.js";
import type { Input } from "../../model/input.js";
import { readLinearOde } from "../../model/linear-ode.js";
import { lower } from "../../model/lower.js";
import type { Figure } from "../../report/figure.js";
import { checkMemory } from "../../solvers/memory.js";
import { readPoint } from "../../solvers/point.js";
import { gridSamples, type Solution } from "../../solvers/solution.js";
import { checkClosedForm } from "../../verify/closed-form.js";
import type { Verification } from "../../verify/result.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions, RunOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { verificationOf } from "../verification.js";

const USUAL_SAMPLES = 200;
const MOST_SAMPLES = 2000;
const SAMPLES_PER_RADIAN = 3;
const SAMPLES_PER_INTERVAL = 8;

/** `cells` is the number of equal steps between the samples. */
export async function run(input: Input, { at, cells }: RunOptions): Promise<Solution> {
  const isAsked = readPoint(at, { domain: [] }).time !== undefined;
  const time = isAsked ? normalForm(lower(parseExpression(wholeSpan({ name: "--at", text: `${at?.t}` })))) : undefined;
  const ode = readLinearOde(input, time);
  const { at: valuesAt, inversion, images } = await solveLinearOde(ode);
  const until = toNumber(ode.until);
  const turning = Math.max(0, ...inversion.poles.map(({ root }) => root.toComplex().im)) * until;
  const wanted = Math.max(
    USUAL_SAMPLES,
    SAMPLES_PER_RADIAN * turning,
    SAMPLES_PER_INTERVAL * inversion.intervals.length,
  );
  const count = cells ?? Math.ceil(Math.min(MOST_SAMPLES, wanted));
  await checkMemory(64 * count * ode.unknowns.length);
  const times = Float64Array.from({ length: count + 1 }, (_, k) => until * (k / count));
  const rows = Array.from(times, (each) => valuesAt(each));
  const values = valuesAt(time ?? ode.until);
  const isClosed = images.remainders.length === 0;
  const rounding = (Math.max(...values.map(Math.abs)) * Number.EPSILON) / 2;
  if (!isClosed)
    input.warn(
      "part of the forcing has no rational image; its response comes from quadrature, and no bound on the error holds",
    );
  else if (rounding > ode.tolerance)
    input.warn(
      "double precision cannot show these values to the tolerance; derive prints the closed form with enough digits",
    );
  return {
    name: ode.name,
    reference: ode.reference,
    values: Object.fromEntries(ode.unknowns.map((unknown, j) => [unknown, values[j]])),
    summary: { time: toNumber(time ?? ode.until), ...(isClosed && { errorBound: inversion.enclosure + rounding }) },
    samples: gridSamples(
      ["t"],
      [times],
      Object.fromEntries(ode.unknowns.map((unknown, j) => [unknown, Float64Array.from(rows, (row) => row[j])])),
    ),
  };
}

export async function verify(input: Input): Promise<Verification> {
  const ode = readLinearOde(input);
  return verificationOf(ode, checkClosedForm(ode, await solveLinearOde(ode)));
}

export function plotKinds(): { kind: string; quick: boolean }[] {
  return [{ kind: "solution", quick: true }];
}

export function plot(subjects: readonly PlotSubject[], _: string, options: PlotOptions): Promise<Figure> {
  return solutionPlot(subjects, options, run);
}
