/** The fully discrete equations that a kernel computes: with an integrator, sources and formulas for all functions. */
import { differentiate } from "../../algebra/calculus.js";
import { holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Equation, mapSides } from "../../model/equation.js";
import type { TimeStepper } from "../../model/integrator.js";
import { arrange } from "../../model/scheme/arrange.js";
import { fieldOf } from "../../model/scheme/blocks.js";
import { integrate } from "../../model/scheme/integrate.js";
import { type Discretization, meshFunction, type Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues } from "../../model/scheme/shift.js";
import type { KernelOptions } from "./options.js";
import { withSources } from "./sources.js";

const fraction = RationalFunction.of;
const [zero, half, one] = [fraction(0), fraction(1, 2), fraction(1)];

/** What advances a semi-discrete scheme that names no integrator. */
const CLASSICAL_RUNGE_KUTTA: TimeStepper = {
  name: "rk4",
  parameters: [],
  family: "runge-kutta",
  a: [
    [zero, zero, zero, zero],
    [half, zero, zero, zero],
    [zero, half, zero, zero],
    [zero, zero, one, zero],
  ],
  b: [fraction(1, 6), fraction(1, 3), fraction(1, 3), fraction(1, 6)],
  c: [zero, half, half, one],
};

export interface Discretized extends Discretization {
  /** For a semi-discrete scheme: its integrator, and its equations in the typed names. */
  readonly time?: { readonly stepper: TimeStepper; readonly equations: readonly Equation[] };
}

export function discretize(scheme: Scheme, options: KernelOptions): Discretized {
  const chosen = (options.mesh && scheme.uneven) ?? scheme;
  const stepper = scheme.time?.stepper ?? (chosen.form === "semi-discrete" ? CLASSICAL_RUNGE_KUTTA : undefined);
  const typed = withSources(
    scheme,
    chosen === scheme ? (scheme.time?.semiDiscrete ?? scheme) : chosen,
    options.problem,
  );
  const inTypedNames = (side: Expr): Expr =>
    mapGridValues(side, (value) => expr.grid({ ...value, field: fieldOf(typed, value.field).name }));
  const time = stepper && { stepper, equations: typed.equations.map((equation) => mapSides(equation, inTypedNames)) };
  const frame = { ...scheme, unknowns: scheme.continuous.unknowns, inputs: [] };
  const { form, fields, equations, stride } =
    time && typed.form === "semi-discrete"
      ? arrange(integrate(time.equations, time.stepper), "discrete", frame)
      : typed;
  const complete = equations.map((equation) => mapSides(equation, (side) => withFormulas(side, scheme, options)));
  return { form, fields, stride, equations: complete, time };
}

/** Writes out the arbitrary functions and the mesh, and the constants that are not real. */
export function withFormulas(formula: Expr, scheme: Scheme, { functions, mesh }: KernelOptions): Expr {
  const known = new Map<string, { args: readonly Expr[]; body: Expr }>();
  for (const [name, body] of functions ?? []) {
    known.set(name, { args: expr.argumentsOf(scheme.continuous.functions.get(name) ?? expr.zero), body });
  }
  for (const axis of scheme.axes) {
    known.set(meshFunction(axis), { args: [expr.symbol(axis)], body: mesh?.get(axis) ?? expr.symbol(axis) });
  }
  return expr.rewrite(formula, (node, self) => {
    const constant = node.kind === "symbol" ? scheme.parameters.constants.get(node.name) : undefined;
    if (constant && holdsImaginaryUnit(constant.value)) return constant.value;
    const definition = node.kind === "call" ? known.get(node.name) : undefined;
    if (node.kind !== "call" || !definition) return undefined;
    const derived = node.partials.reduce((value, k) => differentiate(value, definition.args[k]), definition.body);
    return expr.rewrite(derived, (each) => {
      const position = definition.args.indexOf(each);
      return position < 0 ? undefined : self(node.args[position]);
    });
  });
}
