/** The runs of a verification, in words. */
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { worstState } from "./mode-predictions.js";
import type { Setup } from "./setup.js";
import type { Trial } from "./trial.js";

function short(value: number): string {
  return Math.abs(value - 2 * Math.PI) < 1e-12 ? "2π" : `${Number(value.toPrecision(4))}`;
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

export function describeTrial({ domain }: Setup, { problem, duration, description }: Trial): string {
  const intervals = domain.map(({ low, high }) => `[${short(low)}, ${short(high)}]`).join(" × ");
  const periodic = problem.sides.every(([{ word }]) => word === "periodic");
  const time = duration > 0 ? ` at t = ${short(duration)}` : "";
  return `The errors are against ${description}, on ${intervals}${periodic ? ", periodic" : ""}${time && `,${time}`}.`;
}
