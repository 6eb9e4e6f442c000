/** Floating-point values of exact objects. */
import type { Expr } from "./expression.js";
import * as expr from "./expression.js";
import { builtIns } from "./functions.js";
import { toExpr } from "./normal-form.js";
import type { RationalFunction } from "./rational-function.js";

/** base^exponent, with the real root of a negative base where the exponent's denominator is odd. */
function realPower(base: number, exponent: number, exact: Expr): number {
  if (base >= 0 || exact.kind !== "number" || exact.value.denominator % 2n === 0n) return base ** exponent;
  return (exact.value.numerator % 2n === 0n ? 1 : -1) * (-base) ** exponent;
}

/** The real value; NaN if it is complex, or if a symbol, a grid value or an arbitrary function has no value. */
export function evaluate(root: Expr, values: ReadonlyMap<string, number> = new Map()): number {
  return expr.memoized<number>((node, self) => {
    switch (node.kind) {
      case "number":
        return node.value.toNumber();
      case "symbol":
        return values.get(node.name) ?? (node.name === "pi" ? Math.PI : Number.NaN);
      case "grid":
        return values.get(expr.gridKey(node)) ?? Number.NaN;
      case "sum":
        return node.args.reduce((total, term) => total + self(term), 0);
      case "product":
        return node.args.reduce((total, factor) => total * self(factor), 1);
      case "power":
        return realPower(self(node.args[0]), self(node.args[1]), node.args[1]);
      default: {
        const args = node.args.map(self);
        const needed = node.name === "if" ? args.slice(0, 1) : args;
        return needed.some(Number.isNaN) ? Number.NaN : (builtIns.get(node.name)?.value(...args) ?? Number.NaN);
      }
    }
  })(root);
}

/** The real value of a rational function; see `evaluate`. */
export function toNumber(value: RationalFunction, values?: ReadonlyMap<string, number>): number {
  return value.toRational()?.toNumber() ?? evaluate(toExpr(value), values);
}

const [SUM, PRODUCT, OTHER] = [0, 1, 2];

/** `evaluate` for many points: a function from the values of the named symbols to those of the roots. */
export function evaluator(roots: readonly Expr[], names: readonly string[]): (point: ArrayLike<number>) => number[] {
  const inputs = names.map((name) => expr.symbol(name));
  const nodes = expr.nodesOf(...inputs, ...roots);
  const places = new Map(nodes.map((node, k) => [node, k]));
  const placeOf = (node: Expr): number => places.get(node) as number;
  const values = Float64Array.from(nodes, (node) => ("args" in node ? 0 : evaluate(node)));
  const inner = nodes.filter((node) => "args" in node);
  const targets = Int32Array.from(inner, placeOf);
  const kinds = Uint8Array.from(inner, ({ kind }) => (kind === "sum" ? SUM : kind === "product" ? PRODUCT : OTHER));
  const counts = Int32Array.from(inner, ({ args }) => args.length);
  const operands = Int32Array.from(inner.flatMap(({ args }) => args.map(placeOf)));
  const other = (node: Expr, first: number): number => {
    if (node.kind === "power") return realPower(values[operands[first]], values[operands[first + 1]], node.args[1]);
    const args = expr.argumentsOf(node).map((_, j) => values[operands[first + j]]);
    return (node.kind === "call" ? builtIns.get(node.name)?.value(...args) : undefined) ?? Number.NaN;
  };
  const outputs = roots.map(placeOf);
  return (point) => {
    values.set(point);
    for (let k = 0, first = 0; k < targets.length; first += counts[k++]) {
      const end = first + counts[k];
      let value = values[operands[first]];
      if (kinds[k] === SUM) for (let j = first + 1; j < end; j++) value += values[operands[j]];
      else if (kinds[k] === PRODUCT) for (let j = first + 1; j < end; j++) value *= values[operands[j]];
      else value = other(inner[k], first);
      values[targets[k]] = value;
    }
    return outputs.map((k) => values[k]);
  };
}
