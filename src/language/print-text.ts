import { Level, levelOf, numberText } from "./precedence.js";
import { GREEK, STEPS } from "./symbols.js";
import type { Comparison, Syntax, SyntaxOf } from "./syntax.js";
import { chainOf, sumTerms } from "./tree.js";

const COMPARISONS: Record<Comparison, string> = {
  "=": "=",
  "!=": "≠",
  "<": "<",
  "<=": "≤",
  ">": ">",
  ">=": "≥",
  in: "∈",
};

/** An expression as a textbook would print it, on one line of Unicode. It parses back to the same value. */
export function toText(node: Syntax): string {
  switch (node.kind) {
    case "number":
      return numberText(node).replace(/^-/, "−");
    case "name":
      return nameText(node.name);
    case "negate":
      return `−${atLevel(node.operand, Level.product)}`;
    case "binary":
      return binaryText(node);
    case "call":
      return callText(node);
    case "index":
      return `${atLevel(node.base, Level.atom)}[${node.indices.map(indexText).join(",")}]`;
    case "derivative":
      return derivativeText(node);
    case "relation":
      return node.operands
        .map((operand, at) => (at > 0 ? `${COMPARISONS[node.operators[at - 1]]} ` : "") + atLevel(operand, Level.sum))
        .join(" ");
    case "list":
      return `[${node.items.map(toText).join(", ")}]`;
  }
}

function atLevel(node: Syntax, level: number): string {
  return levelOf(node) < level ? `(${toText(node)})` : toText(node);
}

function nameText(name: string): string {
  if (name === "infinity") return "∞";
  if (STEPS.includes(name)) return `Δ${name[1]}`;
  return name.replace(/^[A-Za-z]+/, (word) => GREEK.get(word) ?? word);
}

function callText({ name, args }: SyntaxOf<"call">): string {
  const inside = args.map(toText).join(", ");
  if (name === "abs" && !inside.includes("|")) return `|${inside}|`;
  if (name === "sqrt") return /^\d+$/.test(inside) ? `√${inside}` : `√(${inside})`;
  return `${nameText(name)}(${inside})`;
}

function indexText(index: Syntax): string {
  return toText(index).replace(/ ([+−]) /g, "$1");
}

function binaryText(node: SyntaxOf<"binary">): string {
  const { operator } = node;
  if (operator === "^") return powerText(node);
  if (operator === "*" || operator === "/") return productText(node);
  if (operator === "and" || operator === "or") {
    return chainOf(node, [operator])
      .map(({ operand }) => atLevel(operand, levelOf(node)))
      .join(` ${operator} `);
  }
  return sumTerms(node)
    .map(({ negative, term }, at) => {
      const sign = at === 0 ? (negative ? "−" : "") : negative ? " − " : " + ";
      return sign + atLevel(term, at === 0 && !negative ? Level.negation : Level.product);
    })
    .join("");
}

function productText(node: Syntax): string {
  const links = chainOf(node, ["*", "/"]);
  const texts = links.map(({ operator, operand }) => atLevel(operand, operator === "/" ? Level.power : Level.product));
  const pieces = texts.map((text, at) => {
    if (links[at].operator === "/") return `/${text}`;
    if (at === 0) return text;
    // A space would seem to carry a denominator on, and would be lost before a number or a list.
    const needsDot = /^[\d.[]/.test(text) || (links[at - 1].operator === "/" && !text.startsWith("("));
    const makesStep = /^[txyz](?![A-Za-z])/.test(text) && /[δΔ]$/.test(texts[at - 1]);
    return (needsDot || makesStep ? "·" : " ") + text;
  });
  return pieces.join("");
}

function powerText({ left, right }: SyntaxOf<"binary">): string {
  const typed = atLevel(left, Level.atom);
  const base = typed === "kh" || typed.startsWith("√") ? `(${typed})` : typed;
  const exponent = toText(right);
  if (/^−?\d+$/.test(exponent)) return base + exponent.replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return right.kind === "name" ? `${base}^${exponent}` : `${base}^(${exponent})`;
}

function derivativeText({ operand, variables }: SyntaxOf<"derivative">): string {
  const primed = variables.includes("'");
  const mark = primed ? variables.join("") : `_${variables.join("")}`;
  if (primed && operand.kind === "call")
    return `${nameText(operand.name)}${mark}(${operand.args.map(toText).join(", ")})`;
  const bare = operand.kind === "name" || operand.kind === "call";
  return (bare ? toText(operand) : `(${toText(operand)})`) + mark;
}
