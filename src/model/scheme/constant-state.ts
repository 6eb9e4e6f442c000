import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { solve } from "../../algebra/matrix.js";
import { freeSymbols, normalForm, partialDerivative, substituteInto, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";

import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { NotApplicableError } from "../errors.js";
import { isCoordinate, STEPS } from "../jets.js";
import type { Parameters } from "../parameters.js";
import type { Discretization } from "./scheme.js";

/** Works out the differences of positions: (x + dx) − x becomes dx. */
export function withPlainWidths(value: Expr): Expr {
  return expr.rewrite(value, (node) => {
    if (node.kind !== "sum" || !expr.symbolsOf(node).some(isCoordinate)) return undefined;
    if (expr.nodesOf(node).some(({ kind }) => kind === "grid" || kind === "call" || kind === "power")) return undefined;
    const form = normalForm(node);
    return freeSymbols(form).some(isCoordinate) ? undefined : toExpr(form);
  });
}

/** Freezes coefficients: x + dx/2 becomes x, and t + dt becomes t. */
export function atOnePoint(value: Expr): Expr {
  const isPosition = (node: Expr): boolean => node.kind === "symbol" && isCoordinate(node.name);
  const isDisplacement = (node: Expr): boolean => expr.symbolsOf(node).some((name) => STEPS.includes(name));
  return expr.rewrite(withPlainWidths(value), (node, self) => {
    const [first, second] = node.kind === "sum" && node.args.length === 2 ? node.args : [];
    return first && isPosition(self(first)) && isDisplacement(second) ? self(first) : undefined;
  });
}

/**
 * The value of each field where the unknowns are constant and dt → 0, in terms of the unknowns' names:
 * u for a predictor, f(u) for a flux, 0 for a derivative.
 */
export function constantState(scheme: Discretization, parameters: Parameters): Map<string, RationalFunction> {
  const known = new Map<string, RationalFunction>();
  for (const { id, unknown, primary, role } of scheme.fields) {
    if (unknown && (role === "input" || (primary && role === "state")))
      known.set(`#${id}`, RationalFunction.variable(unknown));
  }
  const open = (): string[] => scheme.fields.map(({ id }) => `#${id}`).filter((name) => !known.has(name));
  const flat = scheme.equations.map((equation) => {
    const residual = atOnePoint(writeOut(residualOf(equation), parameters.constants));
    return expr.rewrite(residual, (node) =>
      node.kind !== "grid" ? undefined : node.rate > 0 ? expr.zero : expr.symbol(`#${node.field}`),
    );
  });

  while (open().length > 0) {
    const names = open();
    const affine = flat.flatMap((residual) => affineRow(residual, known, names) ?? []);
    const columns = names.filter((_, k) => affine.some(({ slopes }) => !slopes[k].isZero()));
    const matrix = affine.map(({ slopes }) => slopes.filter((_, k) => columns.includes(names[k])));
    const values =
      columns.length > 0
        ? solve(
            RationalFunction,
            matrix,
            affine.map(({ rest }) => [rest.neg()]),
          )
        : undefined;
    if (values) for (const [k, name] of columns.entries()) known.set(name, values[k][0]);
    else {
      const guess = scheme.fields.find(({ id, unknown }) => unknown && names.includes(`#${id}`));
      if (!guess?.unknown) throw undetermined(scheme, names[0].slice(1));
      known.set(`#${guess.id}`, RationalFunction.variable(guess.unknown));
    }
  }
  return new Map([...known].map(([name, value]) => [name.slice(1), value]));
}

/** The leading part in dt of an equation as Σ slope·name + rest, if it is affine in the names and holds one of them. */
function affineRow(
  residual: Expr,
  known: ReadonlyMap<string, RationalFunction>,
  names: readonly string[],
): { slopes: RationalFunction[]; rest: RationalFunction } | undefined {
  let value: RationalFunction;
  try {
    value = substituteInto(normalForm(residual), known);
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
  const lowest = value.numerator.coefficientsIn("dt").find((coefficient) => !coefficient.isZero());
  if (!lowest) return undefined;
  const leading = RationalFunction.from(lowest);
  const slopes = names.map((name) => partialDerivative(leading, expr.symbol(name)));
  if (slopes.every((slope) => slope.isZero()) || freeSymbols(...slopes).some((name) => names.includes(name)))
    return undefined;
  return { slopes, rest: substituteInto(leading, new Map(names.map((name) => [name, RationalFunction.zero]))) };
}

function undetermined({ equations }: Discretization, id: string): NotApplicableError {
  const equation = equations.find(({ defines }) => defines === id) ?? equations[0];
  return new NotApplicableError(`the scheme does not determine ${id} where the solution is constant`, equation.span);
}
