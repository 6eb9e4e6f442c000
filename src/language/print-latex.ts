import { Level, levelOf, numberText } from "./precedence.js";
import { GREEK, STEPS } from "./symbols.js";
import type { Comparison, Syntax, SyntaxOf } from "./syntax.js";
import { chainOf, sumTerms } from "./tree.js";

const COMPARISONS: Record<Comparison, string> = {
  "=": "=",
  "!=": "\\ne",
  "<": "<",
  "<=": "\\le",
  ">": ">",
  ">=": "\\ge",
  in: "\\in",
};
const OPERATOR_NAMES = /^(?:sinh?|cosh?|tanh?|exp|log|min|max)$/;

/** An expression in LaTeX that KaTeX and pdflatex accept. Names contribute only letters and digits. */
export function toLatex(node: Syntax): string {
  switch (node.kind) {
    case "number":
      return numberLatex(node);
    case "name":
      return nameLatex(node.name);
    case "negate":
      return `-${atLevel(node.operand, Level.product)}`;
    case "binary":
      return binaryLatex(node);
    case "call":
      return callLatex(node, "");
    case "index":
      return indexLatex(node);
    case "derivative":
      return derivativeLatex(node);
    case "relation":
      return node.operands
        .map((operand, at) => (at > 0 ? `${COMPARISONS[node.operators[at - 1]]} ` : "") + atLevel(operand, Level.sum))
        .join(" ");
    case "list":
      return `\\left[${node.items.map(toLatex).join(", ")}\\right]`;
  }
}

function bracketed(latex: string): string {
  return `\\left(${latex}\\right)`;
}

function atLevel(node: Syntax, level: number): string {
  return levelOf(node) < level ? bracketed(toLatex(node)) : toLatex(node);
}

function numberLatex(node: SyntaxOf<"number">): string {
  return numberText(node)
    .replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}")
    .replace(/e\+?(-?\d+)/, " \\cdot 10^{$1}");
}

function wordLatex(word: string): string {
  if (word === "infinity") return "\\infty";
  if (STEPS.includes(word)) return `\\Delta ${word[1]}`;
  if (GREEK.has(word)) return `\\${word}`;
  return word.length === 1 || word === "kh" ? word : `\\mathit{${word}}`;
}

/** `nu_x` is ν with a subscript, `a1` is a₁, and `u_bar` and `u_star` get their marks back. */
function nameLatex(name: string): string {
  const [head, ...labels] = name.match(/^[A-Za-z]+|[A-Za-z\d]+/g) ?? ["?"];
  let base = wordLatex(head);
  if (/^(?:bar|tilde|hat|check)$/.test(labels.at(-1) ?? "")) base = `\\${labels.pop()}{${base}}`;
  const star = labels.at(-1) === "star" && labels.pop() ? "^{*}" : "";
  const subscript = labels.map((label) => (GREEK.has(label) ? `\\${label}` : label)).join(",");
  return base + (subscript && `_{${subscript}}`) + star;
}

function binaryLatex(node: SyntaxOf<"binary">): string {
  const { operator, left, right } = node;
  if (operator === "/") return `\\frac{${toLatex(left)}}{${toLatex(right)}}`;
  if (operator === "^") return `${powerBase(left)}^{${toLatex(right)}}`;
  if (operator === "*") {
    return chainOf(node, ["*"])
      .map(({ operand }, at) => {
        const latex = atLevel(operand, Level.product);
        return at === 0 ? latex : (/^(?:[\d.]|\\frac\{\d|\\left\[)/.test(latex) ? " \\cdot " : " \\, ") + latex;
      })
      .join("");
  }
  if (operator === "and" || operator === "or") {
    return chainOf(node, [operator])
      .map(({ operand }) => atLevel(operand, levelOf(node)))
      .join(` \\;\\text{${operator}}\\; `);
  }
  return sumTerms(node)
    .map(({ negative, term }, at) => {
      const sign = at === 0 ? (negative ? "-" : "") : negative ? " - " : " + ";
      return sign + atLevel(term, at === 0 && !negative ? Level.negation : Level.product);
    })
    .join("");
}

/** A base that has a superscript or a prime already needs brackets. */
function powerBase(node: Syntax): string {
  if (node.kind === "name" && node.name === "kh") return "(kh)";
  const latex = toLatex(node);
  const closed = node.kind === "call" && node.name !== "sqrt";
  return levelOf(node) < Level.atom || (!closed && /['^]|^\\sqrt/.test(latex)) ? bracketed(latex) : latex;
}

function callLatex({ name, args }: SyntaxOf<"call">, primes: string): string {
  const inside = args.map(toLatex).join(", ");
  if (primes) return `{${nameLatex(name)}}${primes}${bracketed(inside)}`;
  if (name === "sqrt") return `\\sqrt{${inside}}`;
  if (name === "abs") return `\\left|${inside}\\right|`;
  if (/^a(?:sin|cos|tan)$/.test(name)) return `\\arc${name.slice(1)}${bracketed(inside)}`;
  if (OPERATOR_NAMES.test(name)) return `\\${name}${bracketed(inside)}`;
  const upright = /^[A-Za-z]{2,}$/.test(name) && !GREEK.has(name);
  return (upright ? `\\mathrm{${name}}` : nameLatex(name)) + bracketed(inside);
}

/** Space indices go below. The time level n goes above, unless it is the only index. */
function indexLatex({ base, indices }: SyntaxOf<"index">): string {
  const texts = indices.map((index) =>
    toLatex(index)
      .replace(/\\frac\{(\d+)\}\{(\d+)\}/g, "$1/$2")
      .replace(/ ([+-]) /g, "$1"),
  );
  const level = texts.length > 1 && /^n\b/.test(texts[texts.length - 1]) ? texts.pop() : undefined;
  return `${scriptBase(base, level !== undefined)}_{${texts.join(",")}}${level ? `^{${level}}` : ""}`;
}

function scriptBase(node: Syntax, superscripted: boolean): string {
  const latex = toLatex(node);
  if (node.kind === "call" && node.name !== "sqrt") return latex;
  const taken = superscripted ? /['_^]/ : /['_]/;
  return node.kind === "name" && !taken.test(latex) ? latex : bracketed(latex);
}

function derivativeLatex({ operand, variables }: SyntaxOf<"derivative">): string {
  if (!variables.includes("'")) {
    const subscript = variables.map((variable) =>
      variable.length > 1 ? `{${nameLatex(variable)}}` : nameLatex(variable),
    );
    return `${scriptBase(operand, false)}_{${subscript.join("")}}`;
  }
  const primes = "'".repeat(variables.length);
  return operand.kind === "call" ? callLatex(operand, primes) : powerBase(operand) + primes;
}
