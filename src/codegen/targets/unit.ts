/** What a target language is asked to print. */
import type { Expr } from "../../algebra/expression.js";
import type { Kernel, Region } from "../kernel.js";

export interface Unit {
  /** For the names of its functions and types. */
  readonly name: string;
  /** Lines of plain text for the opening comment. */
  readonly description: readonly string[];
  readonly kernel: Kernel;
  readonly main?: Main;
}

/** A whole run, and the CSV that it prints. */
export interface Main {
  readonly cells: readonly number[];
  /** One for each of the kernel's parameters. */
  readonly values: ReadonlyMap<string, number>;
  /** Those that the start-up does not cover. */
  readonly steps: number;
  readonly columns: readonly string[];
  /** The rows, one for each point of each region. A column without a formula stays empty. */
  readonly tables: readonly { readonly region: Region; readonly formulas: readonly (Expr | undefined)[] }[];
}
