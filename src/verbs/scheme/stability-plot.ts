/** The stability plot, whose form follows from the number of free parameters. */
import { growthCurve, parameterRange, rootLocus } from "../../analysis/stability/curves.js";
import { decideStability } from "../../analysis/stability/decide.js";
import { stableRegion } from "../../analysis/stability/region.js";
import { analyzeStability } from "../../analysis/stability/stability.js";
import { InputError } from "../../language/errors.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Figure } from "../../report/figure.js";
import { growthChart, regionChart, rootChart } from "../../report/results/stability-plots.js";
import type { PlotSubject } from "../kind.js";

export function stabilityFigure(subjects: readonly PlotSubject[]): Figure {
  const schemes = subjects.map(({ input, label }) => {
    const scheme = readScheme(input);
    return { label, scheme, problem: decideStability(scheme).problem };
  });
  const [{ problem: first }] = schemes;
  const { parameters } = first;
  if (parameters.length > 2) {
    const hint = `Fix all but two of ${parameters.join(", ")} with --set.`;
    throw new InputError("a stability plot has room for two free parameters", undefined, hint);
  }
  const isSemiDiscrete = first.convention === "semi-discrete";
  for (const { problem } of schemes) {
    const isAlike =
      parameters.length === 2
        ? `${problem.parameters}` === `${parameters}`
        : problem.parameters.length === parameters.length;
    if (!isAlike || (problem.convention === "semi-discrete") !== isSemiDiscrete)
      throw new InputError(
        "these schemes cannot share a stability plot",
        undefined,
        "They must have the same free parameters, and all or none a time step.",
      );
  }
  if (parameters.length === 2)
    return regionChart(
      schemes.map(({ label, scheme }) => ({ label, ...stableRegion(scheme) })),
      parameters,
    );
  if (parameters.length === 0)
    return rootChart(
      schemes.map(({ label, scheme }) => ({ label, points: rootLocus(scheme) })),
      isSemiDiscrete,
    );
  const sets = schemes.map(({ scheme }) => analyzeStability(scheme).intervals ?? []);
  const shown = parameterRange(sets.flat());
  const ends = sets.flat().flatMap(({ min, max }) => [min ?? 0, max ?? 0]);
  return growthChart(
    schemes.map(({ label, scheme }, k) => ({ label, intervals: sets[k], points: growthCurve(scheme, shown, ends) })),
    schemes.map(({ problem }) => problem.parameters[0]),
  );
}
