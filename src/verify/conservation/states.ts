import type { Expr } from "../../algebra/expression.js";
import { compile } from "../../codegen/compile.js";

/** One number per unknown. */
export type State = readonly number[];

/** Formulas as a function of the values of some symbols. */
export function stateFunction(names: readonly string[], formulas: readonly Expr[]): (values: State) => number[] {
  const compiled = compile(names, formulas);
  return (values) => {
    const results = formulas.map(() => 0);
    compiled(values, results);
    return results;
  };
}

const CLOSE = 1e-5;

/** Equal to about five digits of the largest value, as typed states are. */
export function areClose(a: State, b: State): boolean {
  const scale = Math.max(...a.map(Math.abs));
  return a.every((value, k) => Math.abs(value - b[k]) <= CLOSE * scale);
}
