/** Invariants against their drift in a run, and symmetries against the order in which two flows are taken. */
import { Polynomial } from "../algebra/polynomial.js";
import type { Flow } from "../analysis/invariants/calculus.js";
import type { Density } from "../analysis/invariants/densities.js";
import { type Findings, formatDensity } from "../analysis/invariants/summary.js";
import { siteVariable } from "../model/lattice/sites.js";
import { maxNorm } from "../numerics/vector.js";
import { type Experiment, statesOf } from "../solvers/lattice/experiment.js";
import type { Check } from "./result.js";

/** A drift below this share of the sum of absolute values is rounding. */
const ROUNDING = 1e-11;
const LEAST_FALL = 1.5;
const MAX_NAME = 36;
/** Each of two flows moves the state by about this much. Flows that do not commute differ by its square. */
const DISPLACEMENT = 1e-2;
const FLOW_STEPS = 50;
const MAX_DEFECT = 1e-6;

export interface Drift {
  readonly first: number;
  readonly last: number;
  /** The change of the sum at each time, and the largest sum of absolute values. */
  readonly history: readonly (readonly [time: number, change: number])[];
  readonly size: number;
}

export async function driftsOf(
  experiment: Experiment,
  densities: readonly Pick<Density, "polynomial" | "logarithms">[],
  refinement = 1,
): Promise<Drift[]> {
  const monitors = densities.map((density) => experiment.grid.monitor(density));
  const rows: { time: number; sums: { sum: number; size: number }[] }[] = [];
  for await (const { time, state } of statesOf(experiment, refinement))
    rows.push({ time, sums: monitors.map((monitor) => monitor(state)) });
  return densities.map((_, k) => ({
    first: rows[0].sums[k].sum,
    last: rows[rows.length - 1].sums[k].sum,
    history: rows.map(({ time, sums }) => [time, sums[k].sum - rows[0].sums[k].sum]),
    size: Math.max(...rows.map(({ sums }) => sums[k].size)),
  }));
}

export function largestDrift({ history }: Drift): number {
  return Math.max(...history.map(([, change]) => Math.abs(change)));
}

export function densityLabel(density: Density, index: number, { search }: Findings): string {
  const formula = formatDensity(density, search.lattice);
  return formula.length <= MAX_NAME ? formula : `density ${index + 1}`;
}

export async function checkLattice(
  findings: Findings,
  experiment: Experiment,
): Promise<{ checks: Check[]; notes: string[] }> {
  const { lattice } = findings.search;
  const densities = findings.densities?.items ?? [];
  const square = {
    polynomial: Polynomial.sum(
      lattice.fields.map((_, field) =>
        siteVariable(
          field,
          lattice.indexLetters.map(() => 0),
        ).pow(2),
      ),
    ),
    logarithms: [],
  };
  const [coarse, fine] = [await driftsOf(experiment, [...densities, square]), await driftsOf(experiment, densities, 2)];
  const drifts = densities.map((density, k): Check => {
    const [before, after] = [coarse[k], fine[k]].map(largestDrift);
    const isRounding = after <= ROUNDING * coarse[k].size;
    return {
      name: `sum of ${densityLabel(density, k, findings)}`,
      predicted: coarse[k].first,
      measured: coarse[k].last,
      passed: isRounding || after * LEAST_FALL <= before,
      criterion: isRounding
        ? `negligible drift, ${before.toExponential(0)}`
        : `drift ${before.toExponential(0)} falls with dt`,
    };
  });
  const flows = [
    ...(findings.symmetries?.items ?? []).map(({ flow }, k) => ({ name: `symmetry ${k + 1}`, flow })),
    ...findings.hierarchy.slice(1).map((flow, k) => ({ name: `flow ${k + 2} of the hierarchy`, flow })),
  ];
  const commuting = flows.map(({ name, flow }): Check => {
    const measured = commutationDefect({ ...experiment, method: experiment.reference }, flow);
    return {
      name: `${name} commutes`,
      predicted: 0,
      measured,
      passed: measured <= MAX_DEFECT,
      criterion: `at most ${MAX_DEFECT.toExponential()}`,
    };
  });
  const { first, last } = coarse[densities.length];
  return {
    checks: [...drifts, ...commuting],
    notes: [`For comparison, the sum of squares changes by ${(last - first).toPrecision(6)}.`],
  };
}

/** How far the ends lie apart when the lattice's flow and another are taken in either order, over the square of their length. */
function commutationDefect({ grid, method, start }: Experiment, flow: Flow): number {
  const distance = (a: Float64Array, b: Float64Array): number => maxNorm(a.map((value, k) => value - b[k]));
  const length = DISPLACEMENT * (maxNorm(start) || 1);
  const moves = [grid.lattice.rates, flow].map((each) => {
    const [probe, instant] = [start.slice(), 1e-9];
    grid.advancer(method, each)(probe, instant, 1);
    const duration = length / Math.max(distance(probe, start) / instant, maxNorm(start), 1);
    return (state: Float64Array): void => grid.advancer(method, each)(state, duration / FLOW_STEPS, FLOW_STEPS);
  });
  const [one, other] = [moves, moves.toReversed()].map((order) => {
    const state = start.slice();
    for (const move of order) move(state);
    return state;
  });
  return distance(one, other) / (length * DISPLACEMENT);
}
