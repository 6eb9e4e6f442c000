/** Formulas as JavaScript functions. The code holds only numbers and names of our own, never the user's. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { type Operation, operandsOf, type Program, programOf } from "./program.js";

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
  if (program.instructions.length > PIECE) return compileInPieces(program);
  const stores = program.results.map((result, k) => `output[${k}] = v${result};`);
  const body = [...javaScriptStatements(program, (index) => `input[${index}]`), ...stores];
  return new Function("input", "output", body.join("\n")) as Compiled;
}

/** Engines do not optimise a function much longer than this many instructions. */
const PIECE = 600;

/** A long program as several functions, which hand values on through an array. */
function compileInPieces(program: Program): Compiled {
  const { instructions, results } = program;
  const statements = javaScriptStatements(program, (index) => `input[${index}]`);
  const pieceOf = (k: number): number => Math.floor(k / PIECE);
  const imports = Array.from({ length: pieceOf(instructions.length - 1) + 1 }, () => new Set<number>());
  for (const [k, instruction] of instructions.entries()) {
    for (const operand of operandsOf(instruction)) if (pieceOf(operand) < pieceOf(k)) imports[pieceOf(k)].add(operand);
  }
  const places = new Map([...new Set([...results, ...imports.flatMap((set) => [...set])])].map((k, at) => [k, at]));
  const pieces = imports.map((imported, piece) => {
    const loads = [...imported].map((k) => `const v${k} = kept[${places.get(k)}];`);
    const body = statements.slice(piece * PIECE, (piece + 1) * PIECE).map((statement, at) => {
      const k = piece * PIECE + at;
      return places.has(k) ? `${statement} kept[${places.get(k)}] = v${k};` : statement;
    });
    return new Function("input", "kept", [...loads, ...body].join("\n")) as Compiled;
  });
  const kept = new Float64Array(places.size);
  const outputs = Int32Array.from(results, (k) => places.get(k) ?? 0);
  return (input, output) => {
    for (const piece of pieces) piece(input, kept);
    for (let k = 0; k < outputs.length; k++) output[k] = kept[outputs[k]];
  };
}

/** One formula as a plain function of its inputs: `compileFunction(["x", "t"], formula)(0.5, 0)`. */
export function compileFunction(
  inputs: readonly (Expr | string)[],
  output: Expr,
  values?: ReadonlyMap<string, number>,
): (...args: number[]) => number {
  return functionOf(programOf(inputs.map(asNode), [output], values), inputs.length);
}

/** The first result of a program as a function of its `count` inputs. */
export function functionOf(program: Program, count: number): (...args: number[]) => number {
  const body = [...javaScriptStatements(program, (index) => `a${index}`), `return v${program.results[0]};`];
  const parameters = Array.from({ length: count }, (_, index) => `a${index}`);
  return new Function(...parameters, body.join("\n")) as (...args: number[]) => number;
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
