/** The `expand` entry: `lambda to 5`. */
import type { Expr } from "../algebra/expression.js";
import { LimitError } from "../algebra/limits.js";
import type { Context } from "../language/context.js";
import { entryLines } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { type Span, spanText, startOf } from "../language/source.js";
import { type Constant, type Definitions, definedName, readDefinitions } from "./definitions.js";
import type { Input } from "./input.js";
import type { Scope } from "./lower.js";
import { itemsOf, readParameters } from "./parameters.js";

export interface Expansion {
  readonly parameter: string;
  /** The highest power that is kept. */
  readonly order: number;
  readonly span: Span;
}

export function readExpansion({ document }: Input, example: string, maxOrder: number): Expansion {
  const entry = document.entries.get("expand");
  const hint = `For example expand: ${example}.`;
  if (!entry) throw new InputError("expand is missing", startOf(document.source), hint);
  const [line, second] = entryLines(entry);
  const match = line && !second ? /^(.+?)\s+(?:up\s+)?to\s+(?:order\s+)?(\d+)$/i.exec(spanText(line)) : null;
  const name = match && parseExpression({ ...line, end: line.start + match[1].length }, { dialect: "formula" });
  if (!match || name?.kind !== "name" || /^(?:i|pi)$/.test(name.name)) {
    throw new InputError("expected a parameter and an order", entry.span, hint);
  }
  if (name.name === "e")
    throw new InputError("e cannot be the parameter, since e^2 is exp(2)", entry.span, "Call it eps, for instance.");
  if (Number(match[2]) > maxOrder) throw new LimitError(`this series can be taken to order ${maxOrder} at most`);
  return { parameter: name.name, order: Number(match[2]), span: line };
}

/** `let` and `--set`, with the small parameter kept as a symbol even if they give it a value. */
export function readExpansionParameters(
  input: Input,
  { parameter }: Expansion,
  { context, outer, variables }: { context: Context; outer?: Scope; variables?: string[] },
): { definitions: Definitions; constants: ReadonlyMap<string, Constant>; value?: Expr } {
  const items = itemsOf(input, "let", context);
  const given = readParameters(input, readDefinitions(items, outer, variables), { context });
  const others = items.filter((item) => definedName(item) !== parameter);
  const definitions = readDefinitions(others, outer, variables);
  const settings = input.settings.filter(({ name }) => name !== parameter);
  const { constants } = readParameters({ ...input, settings }, definitions, { context });
  return { definitions, constants, value: given.constants.get(parameter)?.value };
}
