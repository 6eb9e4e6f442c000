/** Straight-line arithmetic: the form in which every back end and every target language receives formulas. */

import type { Expr, ExprOf } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { builtIns } from "../algebra/functions.js";
import { InputError } from "../language/errors.js";
import { noFormulaError } from "../model/errors.js";

export type Arithmetic = "add" | "subtract" | "multiply" | "divide" | "negate" | "power";
export const ELEMENTARY = ["sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "exp", "log"] as const;
export type Elementary = (typeof ELEMENTARY)[number];
/** These give a truth value, which only `select`, `and` and `or` take. */
export type Test = "less" | "lessEqual" | "equal" | "notEqual" | "and" | "or";
/** `select` takes a truth value, then the result where it holds, then the result elsewhere. */
export type Operation = Arithmetic | Elementary | Test | "sqrt" | "abs" | "floor" | "min" | "max" | "select";

/** An argument is the position of an earlier instruction. */
export type Instruction =
  | { readonly operation: "constant"; readonly value: number }
  | { readonly operation: "input"; readonly index: number }
  | { readonly operation: Operation; readonly args: readonly number[] };

export interface Program {
  /** No two are alike. */
  readonly instructions: readonly Instruction[];
  /** The instruction that gives each result. */
  readonly results: readonly number[];
}

const TESTS: Readonly<Record<string, Test>> = { "<": "less", "<=": "lessEqual", "=": "equal", "!=": "notEqual" };
const MAX_MULTIPLIED_POWER = 64;

export function isTest({ operation }: Instruction): boolean {
  return ["less", "lessEqual", "equal", "notEqual", "and", "or"].includes(operation);
}

export function operandsOf(instruction: Instruction): readonly number[] {
  return "args" in instruction ? instruction.args : [];
}

/** How often each instruction is used, by others and as a result. */
export function useCounts({ instructions, results }: Program): number[] {
  const counts = instructions.map(() => 0);
  for (const used of [...instructions.flatMap(operandsOf), ...results]) counts[used]++;
  return counts;
}

/** The program that computes `outputs` from `inputs`, which may be any nodes. `values` gives numbers to other symbols. */
export function programOf(
  inputs: readonly Expr[],
  outputs: readonly Expr[],
  values: ReadonlyMap<string, number> = new Map(),
): Program {
  const builder = new ProgramBuilder(new Map(inputs.map((input, index) => [input, index])), values);
  const results = outputs.map((output) => builder.numberOf(output));
  return { instructions: builder.instructions, results };
}

class ProgramBuilder {
  readonly instructions: Instruction[] = [];
  private readonly positions = new Map<string, number>();
  private readonly lowered = expr.memoized<number>((node) => this.lower(node));

  constructor(
    private readonly inputs: ReadonlyMap<Expr, number>,
    private readonly values: ReadonlyMap<string, number>,
  ) {}

  /** The value as a number: a condition counts 1 where it holds. */
  numberOf(node: Expr): number {
    const at = this.lowered(node);
    return isTest(this.instructions[at]) ? this.apply("select", at, this.constant(1), this.constant(0)) : at;
  }

  private truthOf(node: Expr): number {
    const at = this.lowered(node);
    return isTest(this.instructions[at]) ? at : this.apply("notEqual", at, this.constant(0));
  }

  private emit(key: string, instruction: Instruction): number {
    const position = this.positions.get(key) ?? this.instructions.push(instruction) - 1;
    this.positions.set(key, position);
    return position;
  }

  private constant(value: number): number {
    return this.emit(`${value}`, { operation: "constant", value });
  }

  private apply(operation: Operation, ...args: number[]): number {
    return this.emit(`${operation} ${args}`, { operation, args });
  }

  private fold(operation: Operation, args: readonly number[]): number {
    return args.reduce((total, next) => this.apply(operation, total, next));
  }

  private lower(node: Expr): number {
    const index = this.inputs.get(node);
    if (index !== undefined) return this.emit(`input ${index}`, { operation: "input", index });
    switch (node.kind) {
      case "number":
        return this.constant(node.value.toNumber());
      case "symbol":
        return this.constant(this.values.get(node.name) ?? (node.name === "pi" ? Math.PI : refuseSymbol(node.name)));
      case "grid":
        throw new RangeError(`${expr.gridKey(node)} is not an input`);
      case "sum":
        return this.sum(node.args);
      case "product":
        return this.product(node.args);
      case "power":
        return this.power(node.args[0], node.args[1]);
      case "call":
        return this.call(node);
    }
  }

  /** Terms with a negative factor are subtracted, and a positive term goes first. */
  private sum(terms: readonly Expr[]): number {
    const isSubtracted = (term: Expr): boolean => !this.inputs.has(term) && hasMinus(term);
    const first = Math.max(
      0,
      terms.findIndex((term) => !isSubtracted(term)),
    );
    return terms.toSpliced(first, 1).reduce((total, term) => {
      if (isSubtracted(term)) return this.apply("subtract", total, this.numberOf(expr.negate(term)));
      return this.apply("add", total, this.numberOf(term));
    }, this.numberOf(terms[first]));
  }

  /** All factors with negative exponents share one division. */
  private product(factors: readonly Expr[]): number {
    if (factors[0] === expr.number(-1)) return this.apply("negate", this.numberOf(expr.product(...factors.slice(1))));
    const isDivisor = (factor: Expr): boolean =>
      factor.kind === "power" && hasMinus(factor.args[1]) && !this.inputs.has(factor);
    const above = factors.filter((factor) => !isDivisor(factor)).map((factor) => this.numberOf(factor));
    const below = factors.filter(isDivisor).map((factor) => {
      const [base, exponent] = expr.argumentsOf(factor);
      return this.numberOf(expr.power(base, expr.negate(exponent)));
    });
    const numerator = above.length > 0 ? this.fold("multiply", above) : this.constant(1);
    return below.length > 0 ? this.apply("divide", numerator, this.fold("multiply", below)) : numerator;
  }

  private power(base: Expr, exponent: Expr): number {
    const x = this.numberOf(base);
    if (exponent.kind !== "number") return this.apply("power", x, this.numberOf(exponent));
    if (hasMinus(exponent)) {
      return this.apply("divide", this.constant(1), this.numberOf(expr.power(base, expr.negate(exponent))));
    }
    const [numerator, denominator] = [Number(exponent.value.numerator), Number(exponent.value.denominator)];
    if (denominator <= 2 && numerator <= MAX_MULTIPLIED_POWER) {
      if (denominator === 1) return this.wholePower(x, numerator);
      const root = this.apply("sqrt", x);
      return numerator === 1 ? root : this.apply("multiply", this.wholePower(x, (numerator - 1) / 2), root);
    }
    if (denominator === 1 || denominator % 2 === 0) return this.apply("power", x, this.numberOf(exponent));
    // An odd root of a negative number is real.
    const size = this.apply("power", this.apply("abs", x), this.numberOf(exponent));
    return numerator % 2 === 0 ? size : this.apply("multiply", this.sign(x), size);
  }

  private wholePower(x: number, exponent: number): number {
    if (exponent === 1) return x;
    const half = this.wholePower(x, Math.floor(exponent / 2));
    const square = this.apply("multiply", half, half);
    return exponent % 2 === 0 ? square : this.apply("multiply", square, x);
  }

  private sign(x: number): number {
    const zero = this.constant(0);
    const notPositive = this.apply("select", this.apply("less", x, zero), this.constant(-1), zero);
    return this.apply("select", this.apply("less", zero, x), this.constant(1), notPositive);
  }

  private call({ name, args }: ExprOf<"call">): number {
    if (!builtIns.has(name)) throw noFormulaError(name);
    if (name === "if")
      return this.apply("select", this.truthOf(args[0]), this.numberOf(args[1]), this.numberOf(args[2]));
    if (name === "and" || name === "or") return this.apply(name, this.truthOf(args[0]), this.truthOf(args[1]));
    const operands = args.map((arg) => this.numberOf(arg));
    if (name === "min" || name === "max") return this.fold(name, operands);
    if (name === "sign") return this.sign(operands[0]);
    if (name === "minmod") {
      const zero = this.constant(0);
      const [least, most] = [this.fold("min", operands), this.fold("max", operands)];
      return this.apply("add", this.apply("max", least, zero), this.apply("min", most, zero));
    }
    return this.apply(TESTS[name] ?? (name as Operation), ...operands);
  }
}

function hasMinus(node: Expr): boolean {
  const lead = node.kind === "product" ? node.args[0] : node;
  return lead.kind === "number" && lead.value.sign() < 0;
}

function refuseSymbol(name: string): never {
  if (name === "i") throw new InputError("this solver works with real numbers, but a formula holds i");
  throw new InputError(`${name} has no value`, undefined, `Give it one with --set ${name}=… or in let.`);
}
