import type { Expr, ExprOf, GridValue } from "./expression.js";
import * as expr from "./expression.js";
import type { Rational } from "./rational.js";

const INFIX = new Map([
  ["or", 0],
  ["and", 1],
  ["<", 2],
  ["<=", 2],
  ["=", 2],
  ["!=", 2],
]);
const [SUM, PRODUCT, POWER, ATOM] = [3, 4, 5, 6];

export function formatIndex(letter: string, offset: Rational): string {
  return offset.isZero() ? letter : `${letter}${offset.sign() > 0 ? "+" : ""}${offset}`;
}

/** `u[j+1,n]`, with the given letters for the space indices. */
export function formatGridValue({ field, offsets, level, rate }: GridValue, letters?: readonly string[]): string {
  const names = letters ?? (offsets.length === 1 ? ["j"] : ["i", "j", "k"]);
  const indices = [
    ...offsets.map((offset, axis) => formatIndex(names[axis], offset)),
    ...(level ? [formatIndex("n", level)] : []),
  ];
  return `${field}${rate > 0 ? `_${"t".repeat(rate)}` : ""}[${indices.join(",")}]`;
}

/** An expression in its own shape, with explicit `*` and only the brackets that it needs. */
export function formatExpr(root: Expr, letters?: readonly string[]): string {
  const print = (node: Expr, context: number): string => {
    const [text, precedence] = printNode(node);
    return precedence < context ? `(${text})` : text;
  };

  const printProduct = (factors: readonly Expr[]): [string, number] => {
    const [above, below, onGrid]: string[][] = [[], [], []];
    let sign = "";
    for (const factor of factors) {
      const exponent = factor.kind === "power" ? factor.args[1] : expr.one;
      if (factor.kind === "number") {
        const { numerator, denominator } = factor.value.abs();
        sign = factor.value.sign() < 0 ? "-" : "";
        if (numerator !== 1n) above.push(`${numerator}`);
        if (denominator !== 1n) below.push(`${denominator}`);
      } else if (exponent.kind === "number" && exponent.value.sign() < 0) {
        below.push(print(expr.power(factor, -1), POWER));
      } else (expr.gridValuesOf(factor).length > 0 ? onGrid : above).push(print(factor, POWER));
    }
    const divisor = below.length > 1 ? `/(${below.join("*")})` : below.map((each) => `/${each}`).join("");
    // A coefficient stands in front of the grid values, as in nu/2*(…); a bare divisor follows them, as in (…)/dx.
    const parts = above.length > 0 ? [above.join("*") + divisor, ...onGrid] : [(onGrid.join("*") || "1") + divisor];
    return [sign + parts.join("*"), sign ? SUM : PRODUCT];
  };

  const printCall = ({ name, args, partials }: ExprOf<"call">): [string, number] => {
    const precedence = INFIX.get(name);
    if (precedence !== undefined) return [args.map((arg) => print(arg, precedence + 1)).join(` ${name} `), precedence];
    const marks = partials.length === 0 ? "" : `_${partials.map((k) => k + 1).join("")}`;
    return [`${name}${marks}(${args.map((arg) => print(arg, 0)).join(", ")})`, ATOM];
  };

  const printNode = (node: Expr): [string, number] => {
    switch (node.kind) {
      case "number":
        return node.value.isInteger() && node.value.sign() >= 0 ? [`${node.value}`, ATOM] : printProduct([node]);
      case "symbol":
        return [node.name, ATOM];
      case "grid":
        return [formatGridValue(node, letters), ATOM];
      case "sum": {
        const terms = node.args.map((term) => print(term, term.kind === "sum" ? PRODUCT : SUM));
        return [
          terms.reduce((text, term) => (term.startsWith("-") ? `${text} - ${term.slice(1)}` : `${text} + ${term}`)),
          SUM,
        ];
      }
      case "product":
        return printProduct(node.args);
      case "power": {
        const [base, exponent] = node.args;
        if (exponent.kind === "number" && exponent.value.sign() < 0) return printProduct([node]);
        if (exponent === expr.number(0.5)) return [`sqrt(${print(base, 0)})`, ATOM];
        return [`${print(base, ATOM)}^${print(exponent, ATOM)}`, POWER];
      }
      case "call":
        return printCall(node);
    }
  };

  return print(root, 0);
}
