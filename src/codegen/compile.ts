/** Formulas as JavaScript functions. The code holds only numbers and names of our own, never the user's. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { type Operation, type Program, programOf } from "./program.js";

/** Reads one number per input and writes one per output. It allocates nothing, and the two arrays may be the same. */
export type Compiled = (input: ArrayLike<number>, output: Float64Array | number[]) => void;

/**
 * Compiles formulas together, so that what they share is computed once. An input is a symbol's name or any node, such
 * as a grid value. `values` gives numbers to the other symbols; one that is left without is an `InputError`.
 */
export function compile(
  inputs: readonly (Expr | string)[],
  outputs: readonly Expr[],
  values?: ReadonlyMap<string, number>,
): Compiled {
  const program = programOf(inputs.map(asNode), outputs, values);
  const stores = program.results.map((result, k) => `output[${k}] = v${result};`);
  const body = [...javaScriptStatements(program, (index) => `input[${index}]`), ...stores];
  return new Function("input", "output", body.join("\n")) as Compiled;
}

/** One formula as a plain function of its inputs: `compileFunction(["x", "t"], formula)(0.5, 0)`. */
export function compileFunction(
  inputs: readonly (Expr | string)[],
  output: Expr,
  values?: ReadonlyMap<string, number>,
): (...args: number[]) => number {
  const program = programOf(inputs.map(asNode), [output], values);
  const body = [...javaScriptStatements(program, (index) => `a${index}`), `return v${program.results[0]};`];
  return new Function(...inputs.map((_, index) => `a${index}`), body.join("\n")) as (...args: number[]) => number;
}

function asNode(input: Expr | string): Expr {
  return typeof input === "string" ? expr.symbol(input) : input;
}

/** Statements that leave the value of instruction k in the constant `vk`. */
export function javaScriptStatements({ instructions }: Program, input: (index: number) => string): string[] {
  return instructions.map((instruction, k) => {
    if (instruction.operation === "constant") return `const v${k} = ${instruction.value};`;
    if (instruction.operation === "input") return `const v${k} = ${input(instruction.index)};`;
    const args = instruction.args.map((arg) => `v${arg}`);
    return `const v${k} = ${javaScriptOperation(instruction.operation, args)};`;
  });
}

const INFIX: Partial<Record<Operation, string>> = {
  add: "+",
  subtract: "-",
  multiply: "*",
  divide: "/",
  power: "**",
  less: "<",
  lessEqual: "<=",
  equal: "===",
  notEqual: "!==",
  and: "&&",
  or: "||",
};

function javaScriptOperation(operation: Operation, args: readonly string[]): string {
  if (operation === "negate") return `-${args[0]}`;
  if (operation === "select") return `${args[0]} ? ${args[1]} : ${args[2]}`;
  const infix = INFIX[operation];
  return infix ? args.join(` ${infix} `) : `Math.${operation}(${args.join(", ")})`;
}
