/** Prints a program as infix formulas. A value that is used twice gets a name; the order of the arithmetic is kept. */
import { type Instruction, isTest, type Operation, type Program, useCounts } from "./program.js";

export interface Printed {
  readonly text: string;
  /** How tightly its outermost operator binds. */
  readonly level: number;
}

export const LEVEL = { choice: 0, or: 1, and: 2, comparison: 3, sum: 4, product: 5, sign: 6, atom: 7 } as const;

/** Operations with the symbol and the level of each. */
export type Operators = Partial<Record<Operation, readonly [string, number]>>;

/** Those that most languages write alike. */
export const USUAL_OPERATORS: Operators = {
  add: ["+", LEVEL.sum],
  subtract: ["-", LEVEL.sum],
  multiply: ["*", LEVEL.product],
  divide: ["/", LEVEL.product],
  less: ["<", LEVEL.comparison],
  lessEqual: ["<=", LEVEL.comparison],
};

/** How a language writes numbers and operations. */
export interface Dialect {
  number(value: number): string;
  operation(operation: Operation, args: readonly Printed[]): Printed;
  /** The operations that print their arguments more than once, so that these need names. */
  readonly repeating?: readonly Operation[];
}

export interface Listing {
  /** In the order in which to compute them. */
  readonly temporaries: readonly { readonly name: string; readonly text: string; readonly isTest: boolean }[];
  readonly results: readonly string[];
}

export interface Naming {
  input(index: number): string;
  /** The name of temporary number `count`, from 1. */
  temporary(count: number, isTest: boolean): string;
}

/** A longer formula is cut by giving it a name. */
const LONGEST = 100;

export function listingOf(program: Program, dialect: Dialect, naming: Naming): Listing {
  const uses = useCounts(program);
  for (const instruction of program.instructions) {
    if ("args" in instruction && dialect.repeating?.includes(instruction.operation))
      for (const arg of instruction.args) uses[arg]++;
  }
  const temporaries: Listing["temporaries"][number][] = [];
  const printed: Printed[] = [];
  const print = (instruction: Instruction, position: number): Printed => {
    if (instruction.operation === "input") return atom(naming.input(instruction.index));
    if (instruction.operation === "constant") {
      return { text: dialect.number(instruction.value), level: instruction.value < 0 ? LEVEL.sign : LEVEL.atom };
    }
    const formula = dialect.operation(
      instruction.operation,
      instruction.args.map((arg) => printed[arg]),
    );
    if (uses[position] <= 1 && (formula.text.length <= LONGEST || program.results.includes(position))) return formula;
    const name = naming.temporary(temporaries.length + 1, isTest(instruction));
    temporaries.push({ name, text: formula.text, isTest: isTest(instruction) });
    return atom(name);
  };
  for (const [position, instruction] of program.instructions.entries()) printed.push(print(instruction, position));
  return { temporaries, results: program.results.map((result) => printed[result].text) };
}

export function atom(text: string): Printed {
  return { text, level: LEVEL.atom };
}

/** The text, in brackets unless it binds at least this tightly. */
export function within({ text, level }: Printed, least: number): string {
  return level >= least ? text : `(${text})`;
}

/** An operator that groups from the left. */
export function binary([left, right]: readonly Printed[], operator: string, level: number): Printed {
  return { text: `${within(left, level)} ${operator} ${within(right, level + 1)}`, level };
}

export function called(name: string, args: readonly Printed[]): Printed {
  return atom(`${name}(${args.map(({ text }) => text).join(", ")})`);
}
