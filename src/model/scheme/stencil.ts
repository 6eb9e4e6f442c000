/** The linear stencil of a scheme: its own if it is linear, and otherwise that for a small wave on a constant state. */

import { differentiate } from "../../algebra/calculus.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { isPiecewise } from "../../algebra/functions.js";
import { normalForm, rewriteVariables, toExpr } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { withFunctionsAsSymbols } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { NotApplicableError } from "../errors.js";
import { isCoordinate } from "../jets.js";
import { located } from "../parameters.js";
import { atOnePoint, constantState, withPlainWidths } from "./constant-state.js";
import { withoutGuards } from "./guards.js";
import type { Discretization, Scheme } from "./scheme.js";
import { mapGridValues } from "./shift.js";

export interface StencilTerm {
  readonly value: GridValue;
  /** In steps and physical parameters; a frozen state or coefficient is a symbol such as `u`, `f_u` or `a`. */
  readonly coefficient: RationalFunction;
}

export interface Stencil {
  /** Per equation, the terms of left side − right side that hold grid values. */
  readonly rows: readonly (readonly StencilTerm[])[];
  readonly linear: boolean;
  /** No coefficient depends on position or time. */
  readonly uniform: boolean;
  /** No term is free of grid values. */
  readonly homogeneous: boolean;
}

export function stencilOf(scheme: Scheme, discretization: Discretization = scheme): Stencil {
  const { equations } = discretization;
  const residuals = equations.map((equation) =>
    located(equation.span, () => withPlainWidths(writeOut(residualOf(equation), scheme.parameters.constants))),
  );
  const slopes = residuals.map((residual) =>
    expr.gridValuesOf(residual).map((value) => ({ value, slope: differentiate(residual, value) })),
  );
  const allSlopes = slopes.flat().map(({ slope }) => slope);
  const linear = expr.gridValuesOf(...allSlopes).length === 0 && !expr.nodesOf(...residuals).some(isSwitch);
  const uniform = !expr.symbolsOf(...allSlopes).some(isCoordinate);

  const state = linear ? undefined : constantState(discretization, scheme.parameters);
  const frozen = (value: Expr): Expr =>
    mapGridValues(atOnePoint(value), ({ field, rate }) => {
      const base = rate === 0 ? state?.get(field) : undefined;
      return base ? toExpr(base) : expr.zero;
    });
  // A guard would make a limiter smooth only for waves that are smaller than the guard.
  if (!linear)
    checkSmooth(expr.nodesOf(...residuals).some(isSwitch) ? residuals.map(withoutGuards) : residuals, frozen);
  const named = (value: Expr): RationalFunction =>
    rewriteVariables(normalForm(value), (atom) => withFunctionsAsSymbols(atom, scheme.continuous));
  const rows = slopes.map((row, k) =>
    row
      .map(({ value, slope }) => ({ value, coefficient: located(equations[k].span, () => named(frozen(slope))) }))
      .filter(({ coefficient }) => !coefficient.isZero()),
  );
  const homogeneous = linear && residuals.every((residual) => normalForm(frozen(residual)).isZero());
  return { rows, linear, uniform, homogeneous };
}

/** A call that switches between formulas as the solution changes. */
function isSwitch(node: Expr): boolean {
  return isPiecewise(node) && expr.gridValuesOf(node).length > 0;
}

/** A limiter switches, or divides zero by zero, exactly at a constant state, so no wave is small enough to be linear. */
function checkSmooth(residuals: readonly Expr[], frozen: (value: Expr) => Expr): void {
  const reason = "the scheme is not differentiable at a constant state, as with a limiter, so it has no Fourier symbol";
  try {
    for (const residual of residuals) normalForm(frozen(residual));
    for (const node of expr.nodesOf(...residuals).filter(isSwitch)) {
      const compares = node.kind === "call" && !["if", "and", "or"].includes(node.name);
      if (!compares) continue;
      const zeros = node.args.filter((arg) => normalForm(frozen(arg)).isZero()).length;
      if (zeros >= (node.name === "minmod" ? 1 : node.args.length)) throw new NotApplicableError(reason);
    }
  } catch (error) {
    throw error instanceof DivisionByZeroError ? new NotApplicableError(reason) : error;
  }
}
