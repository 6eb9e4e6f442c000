/** A scheme and its continuous problem, each set up for expansion. */

import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isPiecewise } from "../../algebra/functions.js";
import { normalForm } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Signs } from "../../algebra/signs.js";
import { timeOrderOf } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Axis, jetOf, STEPS, stepOf } from "../../model/jets.js";
import { located, resolve } from "../../model/parameters.js";
import { fieldOf, withoutExplicitStages } from "../../model/scheme/blocks.js";
import { constantState } from "../../model/scheme/constant-state.js";
import { withoutGuards } from "../../model/scheme/guards.js";
import { meshFunction, type Scheme } from "../../model/scheme/scheme.js";
import type { ExpansionProblem, Sample } from "./expansion.js";

/** The width of a cell of an uneven grid: `dx_p1` is the first to the right of the node, `dx_m1` the first to the left. */
function widthName(axis: Axis, cell: number): string {
  return `${stepOf(axis)}_${cell < 0 ? `m${-cell}` : `p${cell + 1}`}`;
}

/** The axis and the cell, counted from 0 to the right of the node, whose width a symbol is. */
export function widthOf(name: string): { axis: string; cell: number } | undefined {
  const match = /^d([xyz])_([mp])(\d+)$/.exec(name);
  return match ? { axis: match[1], cell: match[2] === "m" ? -Number(match[3]) : Number(match[3]) - 1 } : undefined;
}

export function isStep(name: string): boolean {
  return STEPS.includes(name) || widthOf(name) !== undefined;
}

/** The distance to a point of an uneven grid, in the widths of the cells on the way. */
function distance(axis: Axis, offset: Rational): Expr {
  const whole = Number(offset.floor());
  const cells = range(Math.abs(whole)).map((k) => expr.symbol(widthName(axis, whole < 0 ? -k - 1 : k)));
  const part = expr.product(expr.number(offset.fractionalPart()), expr.symbol(widthName(axis, whole)));
  return expr.sum(whole < 0 ? expr.negate(expr.sum(...cells)) : expr.sum(...cells), part);
}

/** What the steps and the assumptions say about signs. */
export function signsOf({ parameters }: Scheme, widths: readonly string[] = []): Signs {
  const assumed = parameters.assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value);
  return new Signs([...[...STEPS, ...widths].map((step) => RationalFunction.variable(step)), ...assumed]);
}

/** The order of the time derivative that each independent unknown is solved for. */
function timeOrdersOf({ continuous, form }: Scheme): Map<string, number> {
  const evolves = form === "discrete" || form === "semi-discrete";
  const orders = continuous.unknowns
    .filter((unknown) => !continuous.outputs.includes(unknown))
    .map((unknown) => [unknown, evolves ? timeOrderOf(continuous, unknown) : Number.POSITIVE_INFINITY] as const);
  return new Map(orders.filter(([, order]) => order > 0));
}

export function continuousProblem(scheme: Scheme): ExpansionProblem {
  const { axes, continuous, parameters } = scheme;
  const timeOrders = timeOrdersOf(scheme);
  const residuals = continuous.equations.map((each) =>
    located(each.span, () => writeOut(residualOf(each), parameters.constants)),
  );
  const dependent = continuous.unknowns.filter((unknown) => !timeOrders.has(unknown));
  return {
    axes,
    timeOrders,
    auxiliary: new Map(dependent.map((unknown) => [unknown, valueWithoutDerivatives(unknown, scheme)])),
    residuals,
    sampleOf: (leaf) => {
      const jet = leaf.kind === "symbol" ? jetOf(leaf.name, continuous.unknowns) : undefined;
      return jet && { field: jet.unknown, displacements: [], delay: RationalFunction.zero, variables: jet.variables };
    },
    small: new Map(),
    signs: signsOf(scheme),
    lookahead: hasSwitches(residuals) ? 2 : 0,
  };
}

/** For an unknown that an equation gives outright, as `D = u_x + u` does: its value where nothing varies. */
function valueWithoutDerivatives(unknown: string, { continuous, parameters }: Scheme): RationalFunction {
  const formula = continuous.equations.find(({ left }) => left === expr.symbol(unknown))?.right ?? expr.zero;
  const isDerivative = (node: Expr): boolean =>
    node.kind === "symbol"
      ? Boolean(jetOf(node.name, continuous.unknowns)?.variables.length)
      : node.kind === "call" && node.partials.length > 0;
  return resolve(
    expr.rewrite(formula, (node) => (isDerivative(node) ? expr.zero : undefined)),
    parameters,
  );
}

export function schemeProblem(scheme: Scheme): ExpansionProblem {
  const { axes, parameters } = scheme;
  const reduced = withoutExplicitStages(scheme.uneven ?? scheme, axes);
  const timeOrders = timeOrdersOf(scheme);
  const step = (variable: string): RationalFunction => resolve(expr.symbol(stepOf(variable)), parameters);

  // The equations for unknowns and stages go first, those for other states last.
  const lateness = (id: string): number =>
    Number(fieldOf(reduced, id).role === "state" && !fieldOf(reduced, id).primary);
  const equations = reduced.equations.toSorted((a, b) => lateness(a.defines) - lateness(b.defines));
  const typed = equations.map((each) =>
    withWidths(
      located(each.span, () => writeOut(residualOf(each), parameters.constants)),
      scheme,
    ),
  );
  // Taken literally, the guard in a limiter's ratio would outweigh every difference on a fine enough grid.
  const positioned = hasSwitches(typed) ? typed.map(withoutGuards) : typed;
  if (hasSwitches(positioned) && expr.symbolsOf(...positioned).includes("i")) {
    throw new NotApplicableError(
      "the modulus of a complex unknown has no Taylor series in it; write a system for the real and the imaginary part",
    );
  }
  const widths = expr.symbolsOf(...positioned).filter((name) => widthOf(name));
  const small = new Map([...STEPS, ...widths].map((name) => [`#small ${name}`, name]));

  const dependent = reduced.fields.filter(({ id, role }) => role !== "input" && !timeOrders.has(id));
  const state = dependent.length > 0 ? constantState(withoutExplicitStages(scheme, axes), parameters) : undefined;
  const sampleOf = (leaf: Expr): Sample | undefined => {
    if (leaf.kind !== "grid") return undefined;
    const { id, name, role, primary } = fieldOf(reduced, leaf.field);
    const displacements = leaf.offsets.map((offset, k) =>
      widths.some((width) => widthOf(width)?.axis === axes[k])
        ? normalForm(distance(axes[k], offset))
        : step(axes[k]).scale(offset),
    );
    const level = role === "stage" && !primary ? null : leaf.level;
    const delay = RationalFunction.variable("dt").scale(level ?? Rational.zero);
    return {
      field: role === "input" ? name : id,
      displacements,
      delay,
      variables: new Array<string>(leaf.rate).fill("t"),
    };
  };
  return {
    axes,
    timeOrders,
    auxiliary: new Map(dependent.map(({ id }) => [id, state?.get(id) ?? RationalFunction.zero])),
    residuals: positioned.map(withSmallDisplacements),
    sampleOf,
    small,
    signs: signsOf(scheme, widths),
    lookahead: hasSwitches(positioned) ? 2 : 0,
  };
}

function hasSwitches(residuals: readonly Expr[]): boolean {
  return expr.nodesOf(...residuals).some((node) => isPiecewise(node) && expr.gridValuesOf(node).length > 0);
}

/** Writes the position of each node of an uneven grid as x plus the widths of the cells between. */
function withWidths(residual: Expr, { axes, parameters }: Scheme): Expr {
  return expr.rewrite(residual, (node) => {
    const axis = axes.find((each) => node.kind === "call" && node.name === meshFunction(each));
    if (!axis || node.kind !== "call") return undefined;
    const offset = normalForm(expr.difference(node.args[0], expr.symbol(axis))).div(
      resolve(expr.symbol(stepOf(axis)), parameters),
    );
    return expr.sum(expr.symbol(axis), distance(axis, offset.toRational() ?? Rational.zero));
  });
}

/** Marks the steps in a(x + dx/2) and sin(t + dt) as small, so that such coefficients are expanded too. */
function withSmallDisplacements(residual: Expr): Expr {
  const isPosition = (node: Expr): boolean =>
    expr.gridValuesOf(node).length === 0 && expr.symbolsOf(node).some((name) => /^[txyz]$/.test(name));
  const marked = (node: Expr): Expr =>
    expr.rewrite(node, (leaf) =>
      leaf.kind === "symbol" && isStep(leaf.name) ? expr.symbol(`#small ${leaf.name}`) : undefined,
    );
  return expr.rewrite(residual, (node, self) => {
    const exponent = node.kind === "power" ? node.args[1] : undefined;
    const rational = exponent ? exponent.kind === "number" && exponent.value.isInteger() : node.kind !== "call";
    if (rational || isPiecewise(node)) return undefined;
    return expr.withArguments(
      node,
      expr.argumentsOf(node).map((arg) => (isPosition(arg) ? marked(arg) : self(arg))),
    );
  });
}
