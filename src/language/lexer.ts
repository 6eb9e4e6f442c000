import { InputError } from "./errors.js";
import { type Source, type Span, spanText } from "./source.js";
import { ACCENTS, builtInFunction, NAME_SPELLINGS, SYMBOL_SPELLINGS, VARIABLES } from "./symbols.js";
import { isName, isSymbol, spanOf, type Token } from "./tokens.js";

type Word = readonly [kind: Token["kind"], text: string];

/** What a piece of text stands for: words, white space, or nothing at all. The first rule that matches counts. */
type Rule = readonly [pattern: RegExp, read: "space" | "nothing" | ((match: RegExpExecArray) => Word[])];

const RULES: readonly Rule[] = [
  [/\r\n?|\n|\\\\(?:\[[\d.]+[a-z]{2}\])?/y, () => [["break", ""]]],
  [/[^\S\r\n\ufeff]+|~(?!=)/y, "space"],
  [/[\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2064\ufeff]+/y, "nothing"],
  // Comments. Those of code need a space before them, so that `(i+1)%N`, `a//2` and `3!` are not cut short.
  [
    /#.*|(?<![^\s;])(?:\/\/(?! ?\d)|%(?! ?\w+ ?[\]),]| ?[\d.]+ *(?:[\r\n)]|$))|!(?!=)).*|\/\*[\s\S]{0,2000}?\*\//y,
    "space",
  ],
  [/\\(?:text|mbox)\{\s*(?:where|with)\s*\}|(?<=\s)(?:where|with)(?= +[\p{L}\\]+ *=)/uy, () => [["symbol", ","]]],
  // The line continuations of Fortran, MATLAB and Python.
  [/(?:&[ \t]*(?:!.*)?|\.\.\.[ \t]*(?:%.*)?|\\[ \t]*)(?:\r\n?|\n)/y, "space"],
  [/(?:np|numpy|jnp|math|Math|torch)\.(?=[A-Za-z])|std::|@\.(?= )|M_(?=PI\b)/y, "nothing"],
  [/(?<=M_|Math\.)PI\b/y, () => [["name", "pi"]]],
  [/[A-Za-z][A-Za-z\d]*(?![\u0300-\u036f])/y, ([word]) => [[/^(?:and|or|in)$/.test(word) ? "symbol" : "name", word]]],
  [/(\d+\.\d*(?:e[+-]?\d+)?)f(?=\s*[*/)])/y, ([, digits]) => [["number", digits]]],
  [/((?:\d+(?:\.(?!\.\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?)(?:_(?:[dwsr]p|real64)\b)?/y, readNumber],
  [/\{,\}/y, () => [["symbol", ","]]],
  [/\\(?:begin\{(?:array|alignat\*?)\}\{\w*\}|(?:begin|end|tag\*?|label|[hv]space\*?)\{[^{}]*\})/y, "space"],
  [/\\(?:left|right)\.|\\(?:q?quad|nonumber|notag|displaystyle|textstyle|rm|bf|it)(?![A-Za-z])/y, "space"],
  [/\$+|\\[,;:! ()[\]]|&(?!&)/y, "space"],
  [/\\(?:left|right|[bB]igg?[lr]?)\s*([[\]])/y, ([, bracket]) => [["symbol", bracket === "[" ? "(" : ")"]]],
  [/\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])\s*/y, "nothing"],
  [/\\(?:math[a-z]{2,4}|text[a-z]{0,2}|operatorname|boldsymbol|bm|mbox|vec)\s*\{\s*(\\?[A-Za-z]+)\s*\}/y, readStyled],
  [/\\(?:math[a-z]{2,4}|boldsymbol|bm|vec|boxed)(?![A-Za-z])\s*/y, "nothing"],
  [/\\[dtc]?frac(?![A-Za-z])\s*([A-Za-z\d])\s*([A-Za-z\d])/y, ([, top, bottom]) => fraction(top, bottom)],
  [/\\[lc]?dots[bc]?(?![A-Za-z])|\.\.\.|…/y, () => [["symbol", "…"]]],
  [/\\[dtc]?frac(?![A-Za-z])/y, () => [["command", "frac"]]],
  [/\\(?:[A-Za-z]+|[{}_])/y, ([command]) => [spell(command)]],
  [/[⁰¹²³⁴-⁾ⁿⁱᵏᵐʲ]+/y, ([run]) => script("^", run)],
  [/[₀-₎ₐ-ₜᵢⱼᵣᵤᵥᵧ](?:,?[₀-₎ₐ-ₜᵢⱼᵣᵤᵥᵧ½])*/y, ([run]) => script("_", run)],
  [/[¼-¾⅐-⅞]/y, ([glyph]) => fraction(...glyph.normalize("NFKD").split("⁄"))],

  [/″/y, () => plainWords("''")],
  [/√/y, () => [["name", "sqrt"]]],
  [/\*\*|\.[*/^]|(?<![_^])[=:~!<>+\-*/]=|&&/y, ([pair]) => [["symbol", SYMBOL_SPELLINGS.get(pair) ?? pair]]],
  [/(?<=\s)\|\|(?=\s)/y, () => [["symbol", "or"]]],
  [/[α-ω]\d+/y, ([word]) => [["name", spell(word[0])[1] + word.slice(1)]]],
  [/[\s\S][\u0300-\u036f]*/uy, ([character]) => readCharacter(character)],
];

const MAX_TOKENS = 50000;
const MAX_NAME_LENGTH = 100;
const NO_CHILDREN: readonly Token[] = [];

/** The tokens of plain text, Unicode, LaTeX or code. A strange character becomes a symbol, for the parser to refuse. */
export function tokenize(span: Span, limit = MAX_TOKENS): Token[] {
  const text = spanText(span);
  const tokens: Token[] = [];
  let spaced = false;
  for (let at = 0; at < text.length; ) {
    for (const [pattern, read] of RULES) {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) continue;
      const place = { source: span.source, start: span.start + at, end: span.start + at + match[0].length };
      if (tokens.length > limit) throw new InputError(`the entry has more symbols than the limit of ${limit}`, place);
      if (/^\d+[dD][+-]\d+$/.test(match[0])) {
        const hint = "Write the Fortran number with a point, as 1.0d-3, or put a space before the sign.";
        throw new InputError(
          `${match[0]} may be a number with an exponent, or a multiple of d and a further term`,
          place,
          hint,
        );
      }
      at += match[0].length;
      if (read === "space") spaced = true;
      if (typeof read === "string") break;
      for (const [kind, word] of read(match)) {
        if (kind === "name" && word.length > MAX_NAME_LENGTH) {
          throw new InputError(`the name is longer than the limit of ${MAX_NAME_LENGTH} characters`, place);
        }
        const text = kind === "name" ? usualName(word, tokens, span.source.coordinates) : word;
        append(tokens, { kind, text, span: place, spaced, children: NO_CHILDREN });
        spaced = kind === "break";
      }
      break;
    }
  }
  return tokens;
}

/** With r for x, the names r and dr, and the subscripts rr and rt, are x, dx, xx and xt. */
function usualName(word: string, before: readonly Token[], coordinates: Source["coordinates"]): string {
  if (!coordinates) return word;
  const whole = coordinates.get(word);
  const step = word[0] === "d" ? coordinates.get(word.slice(1)) : undefined;
  if (whole || step) return whole ?? `d${step}`;
  const inSubscript = isSymbol(before.at(isSymbol(before.at(-1), "{") ? -2 : -1), "_");
  const letters = [...word].map((letter) => coordinates.get(letter) ?? letter);
  return inSubscript && letters.every((letter) => VARIABLES.includes(letter)) ? letters.join("") : word;
}

/** Adds a token, and joins `Δ x`, `\Delta{x}` and `δx` into the step `dx`. */
function append(tokens: Token[], token: Token): void {
  const braced = isSymbol(token, "}") && isSymbol(tokens.at(-2), "{");
  const [delta, variable] = braced ? [tokens.at(-3), tokens.at(-1)] : [tokens.at(-1), token];
  const isDelta = isName(delta, "Delta") || (delta && isName(delta, "delta") && spanText(delta.span) !== "delta");
  if (delta && variable && isDelta && isName(variable, "t", "x", "y", "z")) {
    tokens.length -= braced ? 3 : 1;
    tokens.push({ ...delta, text: `d${variable.text}`, span: spanOf([delta, token]) });
  } else tokens.push(token);
}

function readNumber([, digits]: RegExpExecArray): Word[] {
  return [["number", digits.replace(/[dDE]/, "e").replace(/e[+-]?0+$/, "")]];
}

function readStyled([, word]: RegExpExecArray): Word[] {
  return [word.startsWith("\\") ? spell(word) : [/^(?:and|or)$/.test(word) ? "symbol" : "name", word]];
}

/** The meaning of one LaTeX command or one character. */
function spell(text: string): Word {
  const name = NAME_SPELLINGS.get(text);
  if (name) return ["name", name];
  const symbol = SYMBOL_SPELLINGS.get(text);
  if (symbol) return ["symbol", symbol];
  const accent = ACCENTS.get(text);
  if (accent) return ["accent", accent];
  if (text.length > 1 && text[0] === "\\") return [builtInFunction(text.slice(1)) ? "name" : "command", text.slice(1)];
  return [/^[A-Za-z]$/.test(text) ? "name" : /^\d$/.test(text) ? "number" : "symbol", text];
}

/** One character, with styled letters (𝑢, ϕ, µ) made plain and accents (ū) put in front, as in LaTeX. */
function readCharacter(character: string): Word[] {
  if (NAME_SPELLINGS.has(character) || SYMBOL_SPELLINGS.has(character)) return [spell(character)];
  const [base, ...marks] = character.normalize("NFKD");
  if (!marks.every((mark) => ACCENTS.has(mark))) return [["symbol", character]];
  return [...marks.map(spell), spell(base)];
}

function plainWords(text: string): Word[] {
  return (text.match(/\d+|./gu) ?? []).map((word) => (/^\d/.test(word) ? ["number", word] : spell(word)));
}

function script(mark: string, run: string): Word[] {
  return plainWords(`${mark}{${run.replaceAll("ᵧ", "y").normalize("NFKD")}}`);
}

function fraction(...[top, bottom]: string[]): Word[] {
  return [["command", "frac"], ...plainWords(`{${top}}{${bottom}}`)];
}
