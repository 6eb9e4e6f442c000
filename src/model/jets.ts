import { derivation } from "../algebra/calculus.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import type { Axis } from "../language/context.js";
import { VARIABLES } from "../language/symbols.js";

export { AXES, STEPS } from "../language/symbols.js";
export type { Axis };

/** Whether a name is t, x, y or z. */
export function isCoordinate(name: string): boolean {
  return VARIABLES.includes(name);
}

/** The step of an independent variable: `dx` for `x`. */
export function stepOf(variable: string): string {
  return `d${variable}`;
}

/** A derivative of an unknown function, with one variable per differentiation. The function itself has none. */
export interface Jet {
  readonly unknown: string;
  readonly variables: readonly string[];
}

/** `u`, `u_xx`, `u_xyt`: the name of the symbol that stands for a derivative. Time comes last. */
export function jetName({ unknown, variables }: Jet): string {
  const space = variables.filter((variable) => variable !== "t").sort();
  return variables.length === 0 ? unknown : `${unknown}_${space.join("").padEnd(variables.length, "t")}`;
}

/** The derivative that a symbol stands for, if it is one of these unknowns'. */
export function jetOf(name: string, unknowns: readonly string[]): Jet | undefined {
  if (unknowns.includes(name)) return { unknown: name, variables: [] };
  const match = /^(.+)_([txyz]+)$/.exec(name);
  return match && unknowns.includes(match[1]) ? { unknown: match[1], variables: [...match[2]] } : undefined;
}

export function timesDifferentiated(jet: Jet, variable: string): number {
  return jet.variables.filter((each) => each === variable).length;
}

/** The total derivative of a symbol by an independent variable. */
export function jetSlope(leaf: Expr, variable: string, unknowns: readonly string[]): Expr {
  if (leaf.kind !== "symbol") return expr.zero;
  if (leaf.name === variable) return expr.one;
  const jet = jetOf(leaf.name, unknowns);
  return jet ? expr.symbol(jetName({ ...jet, variables: [...jet.variables, variable] })) : expr.zero;
}

/** The total derivative by an independent variable, the unknowns being functions of it. */
export function totalDerivative(node: Expr, variable: string, unknowns: readonly string[]): Expr {
  return derivation((leaf) => jetSlope(leaf, variable, unknowns))(node);
}

/** `u`, `u_t`, `u_tt`. */
export function timeJet(unknown: string, order: number): string {
  return jetName({ unknown, variables: new Array<string>(order).fill("t") });
}

/** The derivatives of the unknowns that a formula holds, the unknowns themselves included. */
export function jetsOf(formula: Expr, unknowns: readonly string[]): Jet[] {
  return expr.symbolsOf(formula).flatMap((name) => jetOf(name, unknowns) ?? []);
}
