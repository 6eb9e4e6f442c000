/** The `data` entry: numbers with physical units, such as `pmax = 16 MPa`. Formulas see them in SI units. */
import type { Unit } from "mathjs";
import { splitItems } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { type Span, spanText, wholeSpan } from "../language/source.js";
import type { Input, Setting } from "./input.js";

const MEASURE = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/is;

/**
 * The input with each datum as a setting. `--set` may replace one: by a number in the unit of the file, or by a number
 * with a unit of the same dimension.
 */
export async function readData(input: Input): Promise<Input> {
  const entry = input.document.entries.get("data");
  if (!entry) return input;
  const { unit } = await import("mathjs");
  const measure = (span: Span, usual = ""): { quantity: Unit; symbol: string } => {
    const [, number, typed] = MEASURE.exec(spanText(span).trim()) ?? [];
    if (number === undefined) throw new InputError("expected a number and its unit", span, "For example 600 l/min.");
    const symbol = typed || usual;
    try {
      return { quantity: unit(`${number} ${symbol || "m/m"}`), symbol };
    } catch {
      throw new InputError(`${symbol} is not a known unit`, span, "For example MPa, bar, cm, l/min, kg/m^3 or Hz.");
    }
  };
  const data = splitItems(entry.span).map((item): Setting => {
    const { name, span, value } = assignmentOf(item);
    const own = measure(value);
    const setting = input.settings.find((each) => each.name === name);
    const { quantity } = setting ? measure(setting.value, own.symbol) : own;
    if (!quantity.equalBase(own.quantity))
      throw new InputError(`this is not a quantity in ${own.symbol || "plain numbers"}`, setting?.value);
    return { name, span, value: wholeSpan({ name, text: `${Number(quantity.toSI().value.toPrecision(15))}` }) };
  });
  const twice = data.find(({ name }, k) => data.findIndex((each) => each.name === name) < k);
  if (twice) throw new InputError(`${twice.name} is given twice`, twice.span);
  return {
    ...input,
    settings: [...data, ...input.settings.filter(({ name }) => data.every((each) => each.name !== name))],
  };
}

function assignmentOf(item: Span): Setting {
  const at = spanText(item).indexOf("=");
  const head = at > 0 ? parseExpression({ ...item, end: item.start + at }, { dialect: "formula" }) : undefined;
  if (head?.kind !== "name") throw new InputError("expected name = number unit", item, "For example pmax = 16 MPa.");
  return { name: head.name, span: head.span, value: { ...item, start: item.start + at + 1 } };
}
