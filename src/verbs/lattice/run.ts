import { range } from "../../algebra/combinatorics.js";
import { searchLattice } from "../../analysis/invariants/summary.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { fieldNames } from "../../model/lattice/lattice.js";
import { readLattice } from "../../model/lattice/read-lattice.js";
import type { Curve, Figure } from "../../report/figure.js";
import { planExperiment, statesOf } from "../../solvers/lattice/experiment.js";
import { readPoint } from "../../solvers/point.js";
import { gridSamples, type Solution } from "../../solvers/solution.js";
import { checkLattice, densityLabel, driftsOf } from "../../verify/lattice.js";
import type { Verification } from "../../verify/result.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions, RunOptions, VerifyOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { verificationOf } from "../verification.js";

/** `at` names a point by its indices, and may name a time. */
export async function run(input: Input, { cells, at = {}, onProgress }: RunOptions): Promise<Solution> {
  const file = readLattice(input);
  const { t, ...indices } = at;
  const experiment = planExperiment(
    input,
    file,
    cells,
    t === undefined ? undefined : readPoint({ t }, { domain: [] }).time,
  );
  const { grid, until, steps, choices } = experiment;
  const letters = file.lattice.indexLetters;
  const place = Object.keys(indices).length > 0 ? letters.map((letter) => Number(indices[letter])) : undefined;
  if (
    place &&
    (Object.keys(indices).length !== letters.length ||
      !place.every((index) => Number.isInteger(index) && index >= 0 && index < grid.cells))
  ) {
    throw new InputError(`a point of this lattice is ${letters.join(", ")}, from 0 to ${grid.cells - 1}`);
  }
  if (choices.length > 0) input.warn(`chosen for this run: ${choices.join("; ")}`);
  let last = experiment.start;
  for await (const { time, state } of statesOf(experiment)) {
    last = state;
    onProgress?.(Math.round((steps * time) / until), steps);
  }
  const fields = fieldNames(file.lattice).map(
    (name, k) => [name, last.slice(k * grid.points, (k + 1) * grid.points)] as const,
  );
  const point = place?.reduce((total, index, axis) => total + index * grid.cells ** axis, 0);
  return {
    name: file.name,
    reference: file.reference,
    ...(point !== undefined && { values: Object.fromEntries(fields.map(([name, values]) => [name, values[point]])) }),
    summary: { cells: grid.cells, steps, time: until },
    samples: gridSamples(
      letters,
      letters.map(() => Float64Array.from(range(grid.cells))),
      Object.fromEntries(fields),
    ),
  };
}

export async function verify(input: Input, { cells }: VerifyOptions): Promise<Verification> {
  const file = readLattice(input);
  const experiment = planExperiment(input, file, cells?.at(-1));
  const { grid, method, steps, until, choices } = experiment;
  const { checks, notes } = await checkLattice(searchLattice(file), experiment);
  const setting = `${grid.points} periodic sites, ${steps} steps of ${method.name} to t = ${until}.`;
  const chosen = choices.length > 0 ? [`Chosen: ${choices.join("; ")}.`] : [];
  const empty = checks.length === 0 ? ["The search found nothing to check."] : [];
  return verificationOf(file, { checks, notes: [...empty, setting, ...chosen, ...notes] });
}

export function plotKinds(): { kind: string; quick: boolean }[] {
  return ["invariants", "solution"].map((kind) => ({ kind, quick: true }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  const curves: Curve[] = [];
  for (const { input, label } of subjects) {
    const file = readLattice(input);
    const findings = searchLattice({ ...file, searches: { invariants: file.searches.invariants ?? {} } });
    const densities = findings.densities?.items ?? [];
    const drifts = await driftsOf(planExperiment(input, file, options.cells?.at(-1)), densities);
    for (const [k, { history, size }] of drifts.entries()) {
      const points = history
        .slice(1)
        .map(([time, change]) => [time, Math.max(Math.abs(change) / size, Number.EPSILON)] as const);
      curves.push({
        label: [...(subjects.length > 1 ? [label] : []), densityLabel(densities[k], k, findings)].join(": "),
        points,
      });
    }
  }
  if (curves.length === 0)
    throw new InputError("no invariant was found, so there is no drift to plot", undefined, "Try --kind solution.");
  const title = `${subjects.length === 1 ? `${subjects[0].label}: d` : "D"}rift of the invariants`;
  return { type: "chart", title, x: { label: "t" }, y: { label: "relative change of the sum", scale: "log" }, curves };
}
