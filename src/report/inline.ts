import { InputError } from "../language/errors.js";
import { parseFormula } from "../language/formula.js";
import { toText } from "../language/print-text.js";
import type { Syntax } from "../language/syntax.js";
import { printable } from "./characters.js";
import type { Formula, Inline, Tone } from "./report.js";

/** Tones are marked by more than colour. */
export const TONE_MARKS: Readonly<Record<Tone, string>> = { good: "✓", bad: "✗", caution: "!" };

export function partsOf(inline: Inline): readonly (string | Formula)[] {
  return typeof inline === "string" || "math" in inline ? [inline] : inline;
}

/** The syntax of a formula, or undefined for one that does not parse, which every format then shows as plain text. */
export function syntaxOf(formula: string): Syntax | undefined {
  try {
    return parseFormula(formula);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function formulaText(formula: string): string {
  const syntax = syntaxOf(formula);
  return printable(syntax ? toText(syntax) : formula);
}

export function inlineText(inline: Inline): string {
  return partsOf(inline)
    .map((part) => (typeof part === "string" ? printable(part) : formulaText(part.math)))
    .join("");
}

const NUMERAL = /^[-−+]?(\d[\d./]*(e[-−+]?\d+)?%?|∞)$/;
const BLANK = /^[-–—]?$/;

/** For each column, whether it holds only numbers, which are set flush right. */
export function numericColumns(count: number, rows: readonly (readonly Inline[])[]): boolean[] {
  return Array.from({ length: count }, (_, column) => {
    const filled = rows.map((row) => inlineText(row[column] ?? "")).filter((text) => !BLANK.test(text));
    return filled.length > 0 && filled.every((text) => NUMERAL.test(text));
  });
}
