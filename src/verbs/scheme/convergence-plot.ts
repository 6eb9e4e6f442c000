/** The errors of the refinement study of `verify`, against the number of cells. */
import { InputError } from "../../language/errors.js";
import type { Chart } from "../../report/figure.js";
import { type ConvergenceCurve, convergenceChart } from "../../report/results/convergence.js";
import { describeSteps, describeTrial, describeValues } from "../../verify/scheme/describe.js";
import { predictAccuracy, setUp } from "../../verify/scheme/predictions.js";
import { combined, isAboveNoise, type Mesh, type Run, refine } from "../../verify/scheme/refinement.js";
import { readSetting } from "../../verify/scheme/setting.js";
import { trialOf } from "../../verify/scheme/trial.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";

const GRIDS = 5;
const MESH_LABELS: Readonly<Record<Mesh, string>> = {
  even: "",
  alternating: ", alternating widths",
  stretched: ", stretched grid",
};

export async function convergencePlot(
  subjects: readonly PlotSubject[],
  { cells, onProgress }: PlotOptions,
): Promise<Chart> {
  const prepared = subjects.map(({ input, label }) => {
    const setting = readSetting(input);
    const accuracy = predictAccuracy(setting.scheme);
    const setup = setUp(setting, accuracy, cells);
    return { label, setup, orders: accuracy.orders, trial: trialOf(setup, accuracy.orders[0].order === null) };
  });
  // Schemes are compared at one time, unless their files name their own.
  const common = Math.min(...prepared.flatMap(({ trial }) => trial.duration || []));
  const isEnough = (runs: readonly Run[]): boolean => runs.length === GRIDS || !runs.every(isAboveNoise);

  const curves: ConvergenceCurve[] = [];
  for (const { label, setup, orders, trial: own } of prepared) {
    const trial = setup.file.exact || own.duration === 0 ? own : { ...own, duration: common };
    for (const { order, mesh } of orders) {
      const study = await refine(setup, trial, { mesh, order: order || 2, isEnough, onProgress });
      if (study.runs.length < 2)
        throw new InputError(`${label} is too unstable with these values for its error to be measured`);
      const points = study.runs.map((run) => [run.cells, combined(run, "max")] as const);
      curves.push({ label: label + MESH_LABELS[mesh], points, order });
      const values = describeValues(setup, trial);
      const notes = [
        values.length > 0 && `Chosen: ${values.join(", ")}.`,
        describeSteps(setup),
        describeTrial(setup, trial, study),
      ];
      setup.input.warn(`${label}: ${notes.filter(Boolean).join(" ")}`);
    }
  }
  return convergenceChart(curves);
}
