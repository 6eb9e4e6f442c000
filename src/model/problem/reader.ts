import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { Context } from "../../language/context.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import type { Continuous } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { NotApplicableError } from "../errors.js";
import type { Input } from "../input.js";
import { lower } from "../lower.js";
import { itemsOf, located, type Parameters } from "../parameters.js";
import type { Interval } from "./domain.js";

export interface ProblemOptions {
  /** From the notation of the file. */
  readonly context: Context;
  readonly parameters: Pick<Parameters, "constants">;
  /** Words that the solver understands in `boundary`, besides `periodic`, `outflow` and `exact`. */
  readonly boundaryWords?: readonly string[];
  /** Words that it understands in `exact`, such as `riemann`. */
  readonly exactWords?: readonly string[];
  /** The solver says itself what becomes of an end that `boundary` leaves out. */
  readonly explainsOutflow?: boolean;
  /** Whether a place in `boundary` may be the name of a part of a mesh. */
  readonly tags?: boolean;
  /**
   * For a domain that is no box: a box round it, and the ranges of the coordinates by which `boundary` names its ends.
   * No direction is then periodic unless the file says so.
   */
  readonly region?: { readonly bounds: readonly Interval[]; readonly box: readonly Interval<string>[] };
}

/** Turns the items of the problem's entries into formulas and numbers. */
export class ProblemReader {
  constructor(
    readonly input: Input,
    readonly continuous: Continuous,
    readonly options: ProblemOptions,
  ) {}

  items(key: string): Syntax[] {
    return itemsOf(this.input, key, this.options.context);
  }

  /** The item of an entry that holds one. */
  single(key: string): Syntax | undefined {
    const [item, second] = this.items(key);
    const entry = this.input.document.entries.get(key);
    // Read as one expression, `0,5` is refused for its decimal comma.
    if (entry && second && /^\d+,\d/.test(spanText(entry.span))) parseExpression(entry.span, this.options.context);
    if (second) throw new InputError(`${key} takes one value`, second.span);
    if (entry && !item) throw new InputError(`${key} has no value`, entry.keySpan);
    return item;
  }

  /** With the constants written out. */
  formula(node: Syntax): Expr {
    const lowered = located(node.span, () => lower(node, this.continuous.definitions.scope));
    return located(node.span, () => writeOut(lowered, this.options.parameters.constants));
  }

  number(node: Syntax): number {
    const formula = this.formula(node);
    const value = evaluate(formula);
    if (Number.isFinite(value)) return value;
    const free = expr.symbolsOf(formula).find((name) => name !== "pi" && name !== "i");
    if (!free) throw new InputError("this is not a finite real number", node.span);
    throw new NotApplicableError(`${free} has no value`, node.span, `Give it one with --set ${free}=… or in let.`);
  }
}
