/** The predicted two-grid rate beside that of a real solver on periodic grids. */
import { freeSymbols } from "../algebra/normal-form.js";
import { rangeOf, sampledBest } from "../analysis/multigrid/parametric.js";
import { twoGridSpectrum } from "../analysis/multigrid/spectra.js";
import { sampledSupremum } from "../analysis/multigrid/supremum.js";
import { InputError } from "../language/errors.js";
import { type Cycle, freeParametersOf, type Multigrid, withParameter } from "../model/multigrid/multigrid.js";
import { MultigridSolver, smootherOf } from "../solvers/multigrid/cycle.js";
import { measuredRate } from "../solvers/multigrid/iterate.js";
import type { Check, Verification } from "./result.js";

/** By the number of axes. */
export const DEFAULT_CELLS = [[], [128, 256], [32, 64], [16]];
const CYCLES: Readonly<Record<Cycle, number>> = { "two-grid": 200, "v-cycle": 40, "w-cycle": 40 };
const DIVERGENT = 10;
/** A finite grid has only some of the frequencies, and the power method only nears the largest eigenvalue. */
const TOLERANCE = { relative: 0.03, absolute: 0.002 };

export function verifyMultigrid(
  given: Multigrid,
  grids: readonly number[] = DEFAULT_CELLS[given.axes.length],
): Verification {
  const { model, choice } = withBestDamping(given);
  const smoother = smootherOf(model);
  if (grids.length === 0) throw new InputError("no grid was given");
  const rates = (cycle: Cycle): number[] =>
    grids.map((cells) => measuredRate(new MultigridSolver(model, cells, "periodic", cycle), CYCLES[cycle]));
  const measurements = rates("two-grid");
  const predicted = sampledSupremum(twoGridSpectrum(model, smoother), new Map()).value;
  if (!Number.isFinite(predicted)) throw new InputError("the predicted rate is unbounded, so no grid can confirm it");
  const { relative, absolute } = TOLERANCE;
  const checks = measurements.map(
    (measured, k): Check => ({
      name: `two-grid rate, ${grids[k]} cells`,
      predicted,
      measured,
      passed: Math.abs(measured - predicted) <= Math.max(absolute, relative * predicted),
      criterion: `within ${100 * relative}% or ${absolute}`,
    }),
  );
  const recursive = (["v-cycle", "w-cycle"] as const).map((cycle) => {
    const list = rates(cycle).map(
      (rate, k) => `${rate < DIVERGENT ? rate.toPrecision(3) : "divergent"} on ${grids[k]} cells`,
    );
    return `Measured rate of the ${cycle[0].toUpperCase()}-cycle, for which there is no prediction: ${list.join(", ")}.`;
  });
  const notes = [
    `A random error on a periodic grid, over ${CYCLES["two-grid"]} cycles${choice ? `, with ${choice}` : ""}.`,
    ...recursive,
  ];
  return {
    name: model.name,
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: null,
    runs: [],
    notes,
  };
}

/** If the damping is the one free parameter, it gets the value with the least sampled two-grid rate. */
export function withBestDamping(model: Multigrid): { model: Multigrid; choice?: string } {
  const smoother = smootherOf(model);
  const [name, another] = freeParametersOf(model);
  if (another || !freeSymbols(smoother.damping).includes(name)) return { model };
  const best = sampledBest(twoGridSpectrum(model, smoother), name, rangeOf(name, model.assumptions));
  if (best === undefined) return { model };

  return { model: withParameter(model, name, best), choice: `${name} = ${best}` };
}
