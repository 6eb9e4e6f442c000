import { InputError } from "../errors.js";
import { depthChange, itemsOf, linesOf } from "../items.js";
import { tokenize } from "../lexer.js";
import { type Span, spanText } from "../source.js";
import { VARIABLES } from "../symbols.js";
import { groupBrackets, isGroup, isName, isSymbol, spanOf, type Token, unbraced } from "../tokens.js";
import { versionOf } from "./versions.js";

const MAX_EQUATIONS = 200;
const LOOP_HEAD = /^(?:for|parfor|do)\b\s*(?:\(|(?:\d+\s+)?\w+\s*(?:=|in\b)|concurrent)/i;
const LOOP_END = /^(?:[{}]|end ?(?:do|for)?|\d+ +continue) ?;?$/i;
const TYPE_WORDS = ["const", "double", "float", "auto", "let", "var"];
/** `un = u.copy()`, `u[:] = unew`, `u = unew` and `u, un = un, u`, without their spaces. */
const COPY = /^(\w+)(?:[[(][:,]+[\])]|,\w+)?=(?:np\.copy\()?(\w+)(?:\)|\.copy\(\)|[[(][:,]+[\])]|,\w+)?;?$/;

/** The grouped tokens of each equation of a scheme, without the loops, copies and ranges that were pasted along. */
export function readStatements(span: Span, notes: string[]): Token[][] {
  const kept: Token[] = [];
  let inLoop = false;
  for (const whole of linesOf(tokenize(span))) {
    const opensLoop = LOOP_HEAD.test(spanText(spanOf(whole)));
    const line = opensLoop ? loopBody(whole) : whole;
    inLoop ||= opensLoop;
    if (line.length === 0) continue;
    const text = spanText(spanOf(line));
    if (isCopy(text)) notes.push(`"${text}" only copies an array`);
    else if (!inLoop || !LOOP_END.test(text)) kept.push(...equationIn(line), { ...line[0], kind: "break" });
  }
  if (inLoop) notes.push("loops are taken to run over the whole grid");
  const items = itemsOf(kept);
  if (items.length > MAX_EQUATIONS) {
    throw new InputError(
      `the scheme has more equations than the limit of ${MAX_EQUATIONS}`,
      spanOf(items[MAX_EQUATIONS]),
    );
  }
  return items.map((item) => respell(withSidesApart(withoutRemainder(groupBrackets(item), notes)), items.length > 1));
}

/** What follows the head of a loop on the same line, in C or in Python. */
function loopBody(line: readonly Token[]): Token[] {
  const closer = isSymbol(line[1], "(") ? ")" : isSymbol(line[2], "in") ? ":" : "";
  let depth = 0;
  const end = line.findIndex((token) => {
    depth += depthChange(token);
    return depth === 0 && isSymbol(token, closer);
  });
  return end < 0 ? [] : line.slice(end + 1).filter((token) => !isSymbol(token, "{", "}"));
}

function isCopy(text: string): boolean {
  const [, to, from] = COPY.exec(text.replace(/\s/g, "")) ?? [];
  if (!to) return false;
  const shared = [...to].findIndex((character, at) => character !== from[at]);
  const stems = Array.from({ length: Math.min(20, shared < 0 ? to.length : shared) }, (_, at) => to.slice(0, at + 1));
  return stems.some((stem) => versionOf(to, [stem]) && versionOf(from, [stem]));
}

/** A line without a type in front, or a range such as `, j = 1, …, N` behind. */
function equationIn(line: readonly Token[]): Token[] {
  const start = line.findIndex((token, at) => !isName(token, ...TYPE_WORDS) || !isName(line[at + 1]));
  const isLetter = (token: Token | undefined): boolean => isName(token, ..."ijklmn");
  const startsRange = (at: number): boolean =>
    ["for", "forall", "∀"].includes(line[at]?.text) ||
    (isLetter(line[at]) && isSymbol(line[at + 1], ">=", ">", "in")) ||
    (isLetter(line[at]) &&
      isSymbol(line[at + 1], "=") &&
      line.slice(at, at + 12).some((token) => isSymbol(token, "…"))) ||
    (line[at]?.kind === "number" && isSymbol(line[at + 1], "<=", "<") && isLetter(line[at + 2]));
  let depth = 0;
  const end = line.findIndex((token, at) => {
    depth += depthChange(token);
    return depth === 0 && isSymbol(token, ",", ";") && startsRange(at + 1);
  });
  return line.slice(start, end < 0 ? line.length : end);
}

/** An equation without a closing `+ O(Δx²)`. */
function withoutRemainder(tokens: Token[], notes: string[]): Token[] {
  const tail = tokens.slice(-3);
  if (tokens.length === 3 || !isSymbol(tail[0], "+") || !isName(tail[1], "O") || !isGroup(tail[2], "(")) return tokens;
  notes.push("the remainder O(…) is left out");
  return tokens.slice(0, -3);
}

/** `[a = b]_j^n` is `(a)_j^n = (b)_j^n`. */
function withSidesApart(tokens: Token[]): Token[] {
  const [bracket, ...scripts] = tokens;
  const at = bracket.children.findIndex((token) => isSymbol(token, "="));
  if (at < 0 || !isSymbol(scripts[0], "_", "^")) return tokens;
  const side = (children: Token[]): Token[] =>
    children.some((token) => token.kind !== "number") ? [{ ...bracket, text: "(", children }, ...scripts] : children;
  return [...side(bracket.children.slice(0, at)), bracket.children[at], ...side(bracket.children.slice(at + 1))];
}

/** Whether a token is the step of a variable that stands before it, as the Δt of `t + Δt` is. */
function isStepAlong(token: Token, at: number, script: readonly Token[]): boolean {
  return VARIABLES.some((name) => isName(token, `d${name}`) && script.slice(0, at).some((each) => isName(each, name)));
}

/** In a script, `t + Δt` is t + 1, and `x - 2Δx` is x − 2. */
function counted(token: Token, at: number, script: readonly Token[]): Token[] {
  if (!isStepAlong(token, at, script)) return [token];
  return script[at - 1].kind === "number" ? [] : [{ ...token, kind: "number", text: "1" }];
}

/** Rewrites habits of LaTeX into spellings that the grammar knows. With several equations, Δu can be an increment. */
function respell(tokens: readonly Token[], hasIncrements: boolean): Token[] {
  const afterBars = tokens.flatMap((token, at) => (isSymbol(token, "|") ? [tokens[at + 1]] : []));
  const barsPair = afterBars.length % 2 === 0 && !afterBars.every((token) => isSymbol(token, "_", "^"));
  const hasDirection = (at: number): boolean =>
    isName(tokens[at - 2], "D", "delta", "Delta") &&
    isSymbol(tokens[at - 1], "_") &&
    /^[-+\d]$/.test(tokens[at].text) &&
    isName(tokens[at + 1], ...VARIABLES) &&
    !tokens[at + 1].spaced;
  return tokens.flatMap((token, at): Token[] => {
    const [before, after] = [tokens[at - 1], tokens[at + 1]];
    // u^{\overline{n+1}} is the predictor ū^{n+1}.
    const [accent, level, ...rest] = unbraced([token]);
    if (isSymbol(before, "^") && accent?.kind === "accent" && level && rest.length === 0) {
      return [level, { ...accent, kind: "symbol", text: "_" }, { ...accent, kind: "name" }];
    }
    if (isSymbol(before, "_", "^") && isGroup(token, "{") && token.children.some(isStepAlong))
      return [{ ...token, children: token.children.flatMap(counted) }];
    if (token.kind === "group") return [{ ...token, children: respell(token.children, hasIncrements) }];
    // The direction in δ_0x and D_+y.
    if (hasDirection(at)) return [{ ...token, kind: "group", text: "{", children: [token, after] }];
    if (hasDirection(at - 1)) return [];
    // The bar of "evaluated at".
    if (isSymbol(token, "|") && isSymbol(after, "_", "^") && !barsPair) return [];
    if (hasIncrements && isName(token, "Delta") && isName(after))
      return [token, { ...token, kind: "symbol", text: "_" }];
    // In u_ju_{j+1}, LaTeX takes one letter as the script and the next as a new name.
    const between = isSymbol(before, "_", "^") && isSymbol(after, "_", "^");
    const glued = between && /^[i-ntxyz][a-hp-su-wA-Z]$/.test(spanText(token.span));
    return glued ? [...token.text].map((text) => ({ ...token, text })) : [token];
  });
}
