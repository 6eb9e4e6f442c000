/** The dispersion, dissipation and group speed of a linear bicompact scheme, before the integrator. */

import { evaluate } from "../../algebra/evaluate.js";
import { symbolsOf } from "../../algebra/expression.js";
import { cellWaveCurves } from "../../analysis/bicompact/curves.js";
import { cellKindOf } from "../../analysis/bicompact/order.js";
import type { AxisCoefficients } from "../../analysis/bicompact/symbol.js";
import type { WaveCurves } from "../../analysis/fourier/curves.js";
import { type Bicompact, isLinear } from "../../model/bicompact/bicompact.js";
import { readBicompact } from "../../model/bicompact/read-bicompact.js";
import type { Chart } from "../../report/figure.js";
import { type Labelled, type WavePlotKind, waveChart } from "../../report/results/wave-plots.js";
import { cellCounts } from "../../solvers/bicompact/mesh.js";
import type { PlotSubject } from "../kind.js";

/** None unless the coefficients are constant. Waves that stand still only decay. */
export function wavePlotKinds(problem: Bicompact): WavePlotKind[] {
  const axes = activeAxes(problem);
  if (axes.length === 0) return [];
  return axes.some(({ velocity }) => velocity !== 0) ? ["dispersion", "dissipation", "group-speed"] : ["dissipation"];
}

export function wavePlot(subjects: readonly PlotSubject[], kind: WavePlotKind, cells?: readonly number[]): Chart {
  const curves = subjects.flatMap(({ input, label }) =>
    (cells ?? [undefined]).flatMap((count) =>
      wavesOf(readBicompact(input), count).map((wave) => {
        const parts = [subjects.length > 1 && label, wave.label, count && `${count} cells`];
        return { ...wave, label: parts.filter(Boolean).join(", ") };
      }),
    ),
  );
  return waveChart(kind, curves, subjects.length === 1 ? subjects[0].label : "");
}

function wavesOf(problem: Bicompact, cells?: number): Labelled<WaveCurves>[] {
  return activeAxes(problem, cells).map(({ axis, absorption, ...coefficients }) => ({
    label: `along ${axis}`,
    data: cellWaveCurves(cellKindOf(problem.equation), coefficients, absorption),
  }));
}

/** The axes that move or diffuse, with cells of the mean width. */
function activeAxes(problem: Bicompact, cells?: number): (AxisCoefficients & { axis: string; absorption: number })[] {
  const { equation, axes } = problem;
  if (!isLinear(equation)) return [];
  const coefficients = [...equation.velocity, ...equation.diffusivity, equation.absorption];
  if (coefficients.some((each) => axes.some(({ axis }) => symbolsOf(each).includes(axis)))) return [];
  const counts = cellCounts(problem, cells);
  return axes
    .map(({ axis, low, high }, k) => ({
      axis,
      velocity: evaluate(equation.velocity[k]),
      diffusivity: evaluate(equation.diffusivity[k]),
      absorption: evaluate(equation.absorption),
      width: (high - low) / counts[k],
    }))
    .filter(({ velocity, diffusivity }) => velocity !== 0 || diffusivity !== 0);
}
