import { sumTerms } from "../language/formula.js";
import { Level, levelOf } from "../language/precedence.js";
import { toLatex } from "../language/print-latex.js";
import type { Syntax, SyntaxOf } from "../language/syntax.js";
import { chainOf } from "../language/tree.js";

/**
 * A formula as LaTeX, cut where a line may break: before relations and terms. A term wider than `room` characters
 * is opened up at its brackets, and a quotient becomes a factor 1/denominator, since no line can break inside those.
 */
export function latexPieces(node: Syntax, room: number): string[] {
  if (node.kind === "relation") {
    return node.operands.flatMap((operand, at) => {
      const pieces = piecesAt(operand, Level.sum, room);
      return at === 0 ? pieces : wrapped(`${comparisonLatex(node, at - 1)} `, pieces, "");
    });
  }
  if (node.kind === "binary" && (node.operator === "+" || node.operator === "-")) {
    return sumTerms(node).flatMap(({ negative, term }, at) => {
      const sign = at === 0 ? (negative ? "-" : "") : negative ? "- " : "+ ";
      return wrapped(sign, piecesAt(term, Level.product, room), "");
    });
  }
  const whole = toLatex(node);
  return latexWidth(whole) <= room ? [whole] : (opened(node, room) ?? [whole]);
}

/** Whether a piece begins with the relation that displayed lines are aligned at. */
export function beginsWithRelation(piece: string): boolean {
  return /^(?:[=<>]|\\(?:le|ge|ne|in)\b)/.test(piece);
}

function comparisonLatex(node: SyntaxOf<"relation">, at: number): string {
  const blank: Syntax = { kind: "name", name: "x", span: node.span };
  return toLatex({ ...node, operators: [node.operators[at]], operands: [blank, blank] }).slice(2, -2);
}

function opened(node: Syntax, room: number): string[] | undefined {
  if (node.kind === "negate") return wrapped("-", piecesAt(node.operand, Level.product, room), "");
  if (node.kind === "list") return wrapped("\\bigl[", separated(node.items, room), "\\bigr]");
  if (node.kind !== "binary") return undefined;
  switch (node.operator) {
    case "*":
      return chainOf(node, ["*"]).flatMap(({ operand }, at) => {
        const pieces = piecesAt(operand, Level.product, room);
        return wrapped(at === 0 ? "" : /^(?:[\d.]|\\frac)/.test(pieces[0]) ? "\\cdot " : "\\, ", pieces, "");
      });
    case "/": {
      const numerator = piecesAt(node.left, Level.product, room);
      const denominator = toLatex(node.right);
      if (latexWidth(denominator) > room)
        return [...numerator, ...wrapped("\\big/", piecesAt(node.right, Level.power, room), "")];
      return [
        `\\frac{1}{${denominator}}`,
        ...wrapped(/^(?:[\d.]|\\frac)/.test(numerator[0]) ? "\\cdot " : "\\, ", numerator, ""),
      ];
    }
    case "^":
      return wrapped("\\Bigl(", latexPieces(node.left, room), `\\Bigr)^{${toLatex(node.right)}}`);
    default:
      return chainOf(node, [node.operator]).flatMap(({ operand }, at) =>
        wrapped(at === 0 ? "" : `\\;\\text{${node.operator}}\\; `, piecesAt(operand, levelOf(node), room), ""),
      );
  }
}

function separated(items: readonly Syntax[], room: number): string[] {
  return items.flatMap((item, at) => wrapped("", latexPieces(item, room), at < items.length - 1 ? ",\\," : ""));
}

/** The pieces of an operand, in brackets if it binds more loosely than `level`. */
function piecesAt(node: Syntax, level: number, room: number): string[] {
  if (levelOf(node) >= level) return latexPieces(node, room);
  const whole = `\\left(${toLatex(node)}\\right)`;
  return latexWidth(whole) <= room ? [whole] : wrapped("\\Bigl(", latexPieces(node, room), "\\Bigr)");
}

function wrapped(before: string, pieces: readonly string[], after: string): string[] {
  return pieces.map((piece, k) => (k === 0 ? before : "") + piece + (k === pieces.length - 1 ? after : ""));
}

const SCRIPT_SCALE = 0.75;

/** An estimate of the typeset width, in digits. A fraction is as wide as its wider part. */
export function latexWidth(latex: string): number {
  const tokens = (latex.match(/\\[A-Za-z]+|\\.|\S/g) ?? []).reverse();
  const next = (): number => {
    const token = tokens.pop() ?? "";
    if (token === "\\frac") return Math.max(next(), next()) + 0.5;
    if (token === "_" || token === "^") return SCRIPT_SCALE * next();
    if (token !== "{") return tokenWidth(token);
    let width = 0;
    while (tokens.length > 0 && tokens.at(-1) !== "}") width += next();
    tokens.pop();
    return width;
  };
  let width = 0;
  while (tokens.length > 0) width += next();
  return width;
}

function tokenWidth(token: string): number {
  if (/^\\(?:left|right|[Bb]ig[lr]?|math\w+|text|bar|hat|tilde|check|[,;])$/.test(token)) return 0.25;
  if (/^(?:[-+=<>]|\\(?:le|ge|ne|in))$/.test(token)) return 2.3;
  if (/^\\(?:arc)?(?:sin|cos|tan|exp|log|min|max)h?$/.test(token)) return token.length - 1;
  return /^\\?[A-Z]/.test(token) ? 1.6 : /^\\?[a-z]/.test(token) ? 1.1 : 0.95;
}
