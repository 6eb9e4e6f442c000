import { GREEK } from "../language/symbols.js";
import { printable } from "./characters.js";

/** Characters that TeX reads as markup, or that its default font prints as something else. */
const TEXT_COMMANDS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([..."#$%&_{}"].map((character) => [character, `\\${character}`])),
  ...Object.fromEntries([..."[]*"].map((character) => [character, `{${character}}`])),
  "\\": "\\textbackslash{}",
  "^": "\\^{}",
  "~": "\\~{}",
  '"': "''",
  "`": "{}`",
  "–": "--",
  "—": "---",
  "‘": "`",
  "’": "'",
  "“": "``",
  "”": "''",
  "…": "\\dots{}",
  "\u00a0": "~",
  "\u2009": "\\,",
  "\u202f": "\\,",
  ß: "\\ss{}",
  ø: "\\o{}",
  Ø: "\\O{}",
  ł: "\\l{}",
  Ł: "\\L{}",
  æ: "\\ae{}",
  "§": "\\S{}",
};

const MATH_COMMANDS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...GREEK].map(([name, letter]) => [letter, `\\${name}`])),
  ...Object.fromEntries([..."<>|"].map((character) => [character, character])),
  "−": "-",
  "±": "\\pm",
  "∓": "\\mp",
  "×": "\\times",
  "·": "\\cdot",
  "≤": "\\le",
  "≥": "\\ge",
  "≠": "\\ne",
  "≈": "\\approx",
  "≡": "\\equiv",
  "∼": "\\sim",
  "∝": "\\propto",
  "≪": "\\ll",
  "≫": "\\gg",
  "∈": "\\in",
  "∪": "\\cup",
  "∩": "\\cap",
  "∀": "\\forall",
  "→": "\\to",
  "←": "\\gets",
  "↦": "\\mapsto",
  "⇒": "\\Rightarrow",
  "⇔": "\\Leftrightarrow",
  "∞": "\\infty",
  "∂": "\\partial",
  "∇": "\\nabla",
  "∫": "\\int",
  "∑": "\\sum",
  "√": "\\surd",
  "‖": "\\|",
  ℓ: "\\ell",
  µ: "\\mu",
  "′": "{}'",
  "°": "{}^\\circ",
  "½": "\\frac12",
  "✓": "\\surd",
  "✗": "\\times",
  "•": "\\bullet",
};

/** Combining marks, in the order of the accent commands below. */
const MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327";
const ACCENTS = "`'^~=u.\"rHvc";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵀ";
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙₓₜₖᵢⱼ";
const SPECIAL = new RegExp(`[${SUPERSCRIPTS}]+|[${SUBSCRIPTS}]+|[^A-Za-z0-9 ]`, "gu");

/** Plain text as ASCII that pdflatex prints as it stands. A character that its default fonts lack shows as its code point. */
export function escapeLatex(text: string): string {
  return printable(text)
    .normalize("NFC")
    .replace(SPECIAL, commandFor)
    .replace(/\\\)\\\(/g, " ");
}

function commandFor(text: string): string {
  if (text in TEXT_COMMANDS) return TEXT_COMMANDS[text];
  if (text in MATH_COMMANDS) return `\\(${MATH_COMMANDS[text]}\\)`;
  if (text <= "~") return text;
  const script = SUPERSCRIPTS.includes(text[0]) ? "^" : SUBSCRIPTS.includes(text[0]) ? "_" : undefined;
  if (script) return `\\({}${script}{${text.normalize("NFKC").replaceAll("−", "-")}}\\)`;
  const [letter, mark, ...others] = text.normalize("NFD");
  if (letter <= "z" && MARKS.includes(mark) && others.length === 0)
    return `\\${ACCENTS[MARKS.indexOf(mark)]}{${letter}}`;
  const plain = text.normalize("NFKC");
  if (plain !== text) return escapeLatex(plain);
  return `{[U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]}`;
}
