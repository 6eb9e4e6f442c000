/** A closed form against its equations, and against a numerical integration that restarts at each switch. */
import { range } from "../algebra/combinatorics.js";
import { toNumber } from "../algebra/evaluate.js";
import { dot, inverse, transpose } from "../algebra/matrix.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { compileFunction } from "../codegen/compile.js";
import type { LinearSolution } from "../expansions/laplace/closed-form.js";
import { impulsesInReach } from "../expansions/laplace/images.js";
import type { LinearOde } from "../model/linear-ode.js";
import { accurateIntegrator } from "../solvers/ode/accurate.js";
import type { RightSide } from "../solvers/ode/system.js";
import type { Check } from "./result.js";

const AGREEMENT = 1e-8;
const INTEGRATION_TOLERANCE = 1e-13;
const TIMES = 40;
/** Beyond this many decay times of the fastest mode, an implicit method is the cheaper one. */
const STIFF_FROM = 20_000;
/** The forcing is evaluated this share of an interval inside it, so that a switch at its end is not seen. */
const INSIDE = 1e-13;
const MAX_UNKNOWNS_LISTED = 6;

export function checkClosedForm(ode: LinearOde, solution: LinearSolution): { checks: Check[]; notes: string[] } {
  const until = toNumber(ode.until);
  const forcing = ode.forcing.map((formula) => compileFunction(["t"], formula));
  const starts = solution.inversion.intervals.map(({ start }) => start);
  const strikes = impulsesInReach(ode).flatMap((own) => own.map(({ time }) => time));
  const switches = [...new Set([...starts, ...strikes].map((time) => toNumber(time)))];
  const regular = range(TIMES + 1).map((k) => (until * k) / TIMES);
  const times = [
    ...switches,
    ...regular.filter((time) => switches.every((other) => Math.abs(time - other) > 1e-9 * until)),
  ].sort((a, b) => a - b);
  const middles = times.slice(1).map((time, k) => (time + times[k]) / 2);
  const integrated = integrationChecks(ode, solution, forcing, times);
  const checks = [
    ...(solution.images.remainders.length === 0 ? [residualCheck(ode, solution, forcing, middles)] : []),
    ...(integrated ?? []),
  ];
  const how = integrated
    ? `The equations were integrated numerically to t = ${until}; each unknown is shown where it differs most.`
    : "The equations cannot be solved for their highest derivatives, so they were not integrated numerically.";
  return { checks, notes: [how] };
}

type Forcing = readonly ((time: number) => number)[];

/** The largest residual, as a share of the largest term of its equation. */
function residualCheck(
  { coefficients, initial }: LinearOde,
  { at }: LinearSolution,
  forcing: Forcing,
  times: readonly number[],
): Check {
  const numbers = coefficients.map((row) => row.map((entry) => entry.map((value) => toNumber(value))));
  const highest = Math.max(...initial.map(({ length }) => length));
  const step = Math.ceil(times.length / TIMES);
  const terms = times
    .filter((_, k) => k % step === 0)
    .map((time) => {
      const derivatives = range(highest + 1).map((order) => at(time, order));
      return numbers.map((row, l) => [
        -forcing[l](time),
        ...row.flatMap((entry, j) => entry.map((factor, k) => factor * derivatives[k][j])),
      ]);
    });
  const shares = numbers.map((_, l) => {
    const size = Math.max(0, ...terms.map((rows) => Math.max(...rows[l].map(Math.abs))));
    return Math.max(0, ...terms.map((rows) => Math.abs(rows[l].reduce((a, b) => a + b)))) / (size || 1);
  });
  const measured = Math.max(...shares);
  return {
    name: "relative residual",
    predicted: 0,
    measured,
    passed: measured <= AGREEMENT,
    criterion: `at most ${AGREEMENT}`,
  };
}

function integrationChecks(
  ode: LinearOde,
  { at, inversion }: LinearSolution,
  forcing: Forcing,
  times: readonly number[],
): Check[] | undefined {
  const span = { start: 0, end: 0 };
  const inside = (time: number): number => {
    const margin = INSIDE * Math.max(span.end - span.start, span.end / 100);
    return Math.min(Math.max(time, span.start + margin), span.end - margin);
  };
  // The integrator's tolerance is absolute for small values, so it works in units of the largest one.
  const predictions = times.map((time) => at(time));
  const size = Math.max(...predictions.map((values) => Math.max(...values.map(Math.abs)))) || 1;
  const unit = Math.min(1, size);
  const system = firstOrderSystem(
    ode,
    forcing.map((f) => (time) => f(inside(time)) / unit),
  );
  if (!system) return undefined;
  const fastest = Math.max(0, ...inversion.poles.map(({ root }) => -root.toComplex().re));
  const advance = accurateIntegrator(system, INTEGRATION_TOLERANCE, fastest * toNumber(ode.until) > STIFF_FROM);
  const state = Float64Array.from(ode.initial.flat(), (value) => toNumber(value) / unit);
  const places = ode.initial.map((_, j) => ode.initial.slice(0, j).flat().length);
  const rows = times.map((time, k) => {
    Object.assign(span, { start: times[Math.max(0, k - 1)], end: time });
    advance(state, span.start, span.end);
    const strikes = ode.impulses.map((own) =>
      own.reduce((sum, each) => sum + (toNumber(each.time) === time ? toNumber(each.size) / unit : 0), 0),
    );
    system.strike(state, strikes);
    return { time, predicted: predictions[k], measured: places.map((place) => state[place] * unit) };
  });
  const gapOf = ({ predicted, measured }: Pick<Check, "predicted" | "measured">): number =>
    Math.abs(predicted - measured);
  const checks = ode.unknowns.map((unknown, j): Check => {
    const pairs = rows.map(({ time, predicted, measured }) => ({
      time,
      predicted: predicted[j],
      measured: measured[j],
    }));
    const { time, ...worst } = pairs.reduce((a, b) => (gapOf(a) > gapOf(b) ? a : b));
    const bound = AGREEMENT * size;
    return {
      name: `${unknown} at t = ${Number(time.toPrecision(6))}`,
      ...worst,
      passed: gapOf(worst) <= bound,
      criterion: `within ${bound.toExponential(1)}`,
    };
  });
  return checks.length <= MAX_UNKNOWNS_LISTED
    ? checks
    : checks.sort((a, b) => gapOf(b) - gapOf(a)).slice(0, MAX_UNKNOWNS_LISTED);
}

/** For the state of each unknown and its lower derivatives; undefined if the matrix of the highest ones is singular. */
function firstOrderSystem(
  { coefficients, initial }: LinearOde,
  forcing: Forcing,
): { size: number; rate: RightSide; strike: (state: Float64Array, impulses: readonly number[]) => void } | undefined {
  if (initial.some(({ length }) => length === 0)) return undefined;
  const solver = inverse(
    RationalFunction,
    coefficients.map((row) => row.map((entry) => entry[entry.length - 1])),
  );
  if (!solver) return undefined;
  const lower = transpose(coefficients.map((row) => row.flatMap((entry) => entry.slice(0, -1))));
  const feedback = solver.map((row) => lower.map((column) => -toNumber(dot(RationalFunction, row, column))));
  const gains = solver.map((row) => row.map((value) => toNumber(value)));
  const lasts = initial.map((_, j) => initial.slice(0, j + 1).flat().length - 1);
  const driven = (j: number, inputs: readonly number[]): number =>
    gains[j].reduce((sum, gain, l) => sum + gain * inputs[l], 0);
  return {
    size: lower.length,
    strike: (state, impulses) => {
      for (const [j, place] of lasts.entries()) state[place] += driven(j, impulses);
    },
    rate: (time, state, rate) => {
      const inputs = forcing.map((f) => f(time));
      rate.set(state.subarray(1));
      lasts.forEach((place, j) => {
        rate[place] = feedback[j].reduce((sum, factor, k) => sum + factor * state[k], driven(j, inputs));
      });
    },
  };
}
