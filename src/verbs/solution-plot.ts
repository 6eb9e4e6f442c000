/** The `solution` plot of any kind of input that can be run. */
import { complexParts } from "../algebra/complex-parts.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { compileFunction } from "../codegen/compile.js";
import { extentOf } from "../numerics/vector.js";
import type { Figure } from "../report/figure.js";
import { formatNumber } from "../report/numbers.js";
import { type LabelledSamples, solutionFigure } from "../report/samples/figure.js";
import type { Solution } from "../solvers/solution.js";
import type { PlotSubject, VerbModules } from "./kind.js";
import type { PlotOptions } from "./options.js";

const EXACT_POINTS = 401;

/** One run per subject and number of cells. A known solution in x and t is drawn beside curves. */
export async function solutionPlot(
  subjects: readonly PlotSubject[],
  { cells, onProgress }: PlotOptions,
  run: VerbModules["run"]["run"],
  exact?: ReadonlyMap<string, Expr>,
): Promise<Figure> {
  const runs: (LabelledSamples & Solution)[] = [];
  for (const { input, label } of subjects) {
    for (const count of cells ?? [undefined]) {
      const solution = await run(input, { cells: count, onProgress });
      runs.push({ ...solution, label: cells && cells.length > 1 ? `${label}, ${count} cells` : label });
    }
  }
  const { time } = runs[0].summary;
  const isOneTime =
    time !== undefined && runs.every(({ summary }) => summary.time === time) && !("t" in runs[0].samples.coordinates);
  const title = [
    subjects.length === 1 ? subjects[0].label : "Solution",
    ...(isOneTime ? [`t = ${formatNumber(time)}`] : []),
  ].join(", ");
  return solutionFigure(title, [
    ...runs,
    ...(exact && (isOneTime || time === undefined) ? reference(runs[0], exact) : []),
  ]);
}

function reference({ samples, summary }: Solution, exact: ReadonlyMap<string, Expr>): LabelledSamples[] {
  const [axis, another] = Object.keys(samples.coordinates);
  if (!axis || another || !expr.symbolsOf(...exact.values()).every((name) => [axis, "t", "pi", "i"].includes(name)))
    return [];
  const [low, high] = extentOf(samples.coordinates[axis]);
  const points = new Float64Array(EXACT_POINTS).map((_, k) => low + ((high - low) * k) / (EXACT_POINTS - 1));
  const fields = [...exact].flatMap(([name, formula]) => {
    const [real, imaginary] = complexParts()(formula);
    const parts = Object.entries({ [name]: real, [`${name}_re`]: real, [`${name}_im`]: imaginary });
    return parts
      .filter(([part]) => part in samples.fields)
      .map(([part, value]) => {
        const at = compileFunction([axis], value, new Map([["t", summary.time ?? 0]]));
        return [part, points.map((place) => at(place))];
      });
  });
  return [
    { label: "exact", isExact: true, samples: { coordinates: { [axis]: points }, fields: Object.fromEntries(fields) } },
  ];
}
