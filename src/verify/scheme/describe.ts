/** The runs of a verification, in words. */
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import type { KernelAxis } from "../../codegen/kernel.js";
import { shortNumber } from "../../solvers/grid/prediction.js";
import { worstState } from "./mode-predictions.js";
import { combined, isAboveNoise, orderBetween, type Study } from "./refinement.js";
import type { Setup } from "./setup.js";
import type { Trial } from "./trial.js";

/** The largest error counts as being at a boundary within this many cells of it. */
const NEAR_BOUNDARY = 4;
const CLEARLY_BETTER = 0.3;

function short(value: number): string {
  return Math.abs(value - 2 * Math.PI) < 1e-12 ? "2π" : shortNumber(value);
}

/** The values that the user did not give. */
export function describeValues({ scheme, chosen, values }: Setup, { functions }: Trial): string[] {
  const numbers = [...values].map(
    ([name, value]) => `${name} = ${short(value)}${chosen.includes(name) ? "" : " to fit"}`,
  );
  const samples = [...scheme.continuous.functions].flatMap(([name, call]) => {
    const formula = functions.get(name) ?? expr.zero;
    return expr.nodesOf(formula).length > 20 ? [] : `${formatExpr(call)} = ${formatExpr(formula)}`;
  });
  return [...numbers, ...samples];
}

export function describeSteps(setup: Setup): string | undefined {
  const { scheme, runnable, cells, exponent, states } = setup;
  if (scheme.form === "semi-discrete")
    return `The scheme names no integrator, so ${runnable.time?.stepper.name} advances it in steps too small to matter.`;
  if (scheme.form !== "discrete") return undefined;
  const state = worstState(setup);
  const groups = scheme.groups.map(({ name, value }) => `${name} = ${short(toNumber(value, state))}`);
  const varies = scheme.groups.some(({ value }) =>
    value.variables.some((name) => states.some((each) => each.has(name) && each.get(name) !== state.get(name))),
  );
  const sizes = groups.length > 0 ? `, so that ${groups.join(", ")}${varies ? " at most" : ""}` : "";
  const path = exponent === 1 ? "dx" : `dx^${short(exponent)}`;
  return `On ${cells[0]} cells dt = ${short(state.get("dt") ?? 0)}${sizes}; dt shrinks like ${path}.`;
}

export function describeTrial({ domain }: Setup, { problem, duration, description }: Trial, { runs }: Study): string {
  const intervals = domain.map(({ low, high }) => `[${short(low)}, ${short(high)}]`).join(" × ");
  const periodic = problem.sides.every(([{ word }]) => word === "periodic");
  const isHit = runs.every((run) => Math.abs(run.time - duration) <= 1e-9 * duration);
  const time = duration > 0 ? ` at ${isHit ? "" : "the step nearest to "}t = ${short(duration)}` : "";
  return `The errors are against ${description}, on ${intervals}${periodic ? ", periodic" : ""}${time && `,${time}`}.`;
}

/** The place of the largest error, and the boundaries that it is near. */
export function describePlace(axes: readonly KernelAxis[], point: readonly number[], cells: number): string {
  const place = axes.map(({ axis }, k) => `${axis} = ${short(point[k])}`).join(", ");
  const sides = axes.flatMap(({ axis, low, high, periodic }, k) =>
    [low, high]
      .filter((end) => !periodic && Math.abs(point[k] - end) <= (NEAR_BOUNDARY * (high - low)) / cells)
      .map((end) => `${axis} = ${short(end)}`),
  );
  if (sides.join(", ") === place) return `on the boundary ${place}`;
  return `at ${place}, ${sides.length > 0 ? `next to the boundary ${sides.join(" and ")}` : "away from any boundary"}`;
}

export function whereErrorSits({ kernel, runs }: Study): string {
  const [coarse, fine] = runs.filter(isAboveNoise).slice(-2);
  if (!Number.isFinite(combined(fine, "max"))) return `The run on ${fine.cells} cells diverged.`;
  const [unknown, { worst }] = [...fine.errors].reduce((a, b) => (b[1].max > a[1].max ? b : a));
  const inner = orderBetween(coarse, fine, "inner");
  const isLocal = inner > orderBetween(coarse, fine, "max") + CLEARLY_BETTER;
  const spread = isLocal ? "so the loss stays near that place" : "so the error has spread over the domain";
  const place = describePlace(kernel.axes, worst, fine.cells);
  return `The largest error in ${unknown} is ${place}. In the middle half of the domain the order is ${inner.toFixed(2)}, ${spread}.`;
}
