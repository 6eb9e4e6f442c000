import { Rational } from "../../algebra/rational.js";
import type { Span } from "../source.js";
import type { Syntax } from "../syntax.js";
import { binaryNode, nameNode, numberNode, rewrite } from "../tree.js";
import { shifted } from "./grid.js";

/** A difference or mean operator, as its name describes it. */
export interface Difference {
  readonly family: string;
  readonly stencil: keyof typeof STENCILS;
  /** t, x, y or z, if the name says. */
  readonly variable: string | undefined;
  /** 2 for δ_xx. */
  readonly power: number;
  /** The number of cells that it spans: 2 for δ_2x. */
  readonly width: number;
}

/** Each stencil is (a u[j + start] + b u[j + start − gap]) for its weights a and b. */
const STENCILS = {
  plus: { start: "1", gap: "1", weights: ["1", "-1"] },
  minus: { start: "0", gap: "1", weights: ["1", "-1"] },
  wide: { start: "1", gap: "2", weights: ["1/2", "-1/2"] },
  central: { start: "1/2", gap: "1", weights: ["1", "-1"] },
  mean: { start: "1/2", gap: "1", weights: ["1/2", "1/2"] },
} as const;

/** The operator that a name such as `D_plus`, `delta_x` or `Delta_0_y` would stand for. */
export function differenceNamed(name: string): Difference | undefined {
  const match = /^(D|delta|Delta|nabla|mu)(?:_(.+))?$/.exec(name);
  if (!match) return undefined;
  const [, family, script = ""] = match;
  const wide = /^(?:D|delta)_([2-9])([txyz])$/.exec(name);
  if (wide) return { family, stencil: "central", variable: wide[2], power: 1, width: Number(wide[1]) };
  const direction = /plus|minus|0/.exec(script)?.[0];
  const variables = script.replace(direction ?? "", "").replaceAll("_", "");
  if (!/^(?:([txyz])\1*)?$/.test(variables) || (direction && (family === "mu" || family === "nabla"))) return undefined;
  const undirected = {
    D: variables ? "central" : undefined,
    delta: "central",
    Delta: variables ? "plus" : undefined,
    nabla: "minus",
    mu: "mean",
  } as const;
  const stencil = direction === "0" ? "wide" : (direction ?? undirected[family as keyof typeof undirected]);
  if (!stencil) return undefined;
  return {
    family,
    stencil: stencil as Difference["stencil"],
    variable: variables[0],
    power: variables.length || 1,
    width: 1,
  };
}

/** The shift that `E`, `E_y`, `S_plus` or `S_minus_x` would stand for, in cells. */
export function shiftNamed(name: string): { variable: string | undefined; cells: Rational } | undefined {
  const match = /^(?:E|S_(plus|minus))(?:_?([txyz]))?$/.exec(name);
  return match ? { variable: match[2], cells: Rational.of(match[1] === "minus" ? -1 : 1) } : undefined;
}

/** Where an operator acts, and the step that divides it, if any. */
export interface Direction {
  readonly letter: string;
  readonly variable: string;
  readonly step: string;
  readonly divided: boolean;
}

/** The operator to a power, applied to an expression: Σ C(p, k) a^(p−k) b^k v[j + p·start − k·gap]. */
export function applyDifference(
  operator: Difference,
  power: number,
  along: Direction,
  operand: Syntax,
  span: Span,
): Syntax {
  const stencil = STENCILS[operator.stencil];
  const width = Rational.of(operator.width);
  const [start, gap] = [stencil.start, stencil.gap].map((cells) => Rational.parse(cells).mul(width));
  const [a, b] = stencil.weights.map((weight) => Rational.parse(weight).div(along.divided ? width : Rational.one));
  const number = (value: Rational): Syntax => numberNode(value, span);
  let binomial = Rational.one;
  let sum = moved(operand, along, start.mul(Rational.of(power)));
  for (let k = 1; k <= power; k++) {
    binomial = binomial.mul(Rational.of(power - k + 1, k));
    const value = moved(operand, along, start.mul(Rational.of(power)).sub(gap.mul(Rational.of(k))));
    const term = binomial.isOne() ? value : binaryNode("*", number(binomial), value, span);
    sum = binaryNode(b.pow(k).sign() < 0 ? "-" : "+", sum, term, span);
  }
  const step = nameNode(along.step, span);
  const divisors = [
    ...(a.isOne() ? [] : [number(a.pow(-power))]),
    ...(along.divided ? [power > 1 ? binaryNode("^", step, number(Rational.of(power))) : step] : []),
  ];
  return divisors.length === 0
    ? sum
    : binaryNode(
        "/",
        sum,
        divisors.reduce((p, q) => binaryNode("*", p, q)),
        span,
      );
}

/** An expression some steps further on; its variable moves along with its grid values. */
export function moved(operand: Syntax, along: Direction, by: Rational): Syntax {
  return rewrite(shifted(operand, along.letter, by), (node) => {
    if (node.kind === "index" || by.isZero()) return node;
    if (node.kind !== "name" || node.name !== along.variable) return undefined;
    const distance = binaryNode("*", numberNode(by.abs(), node.span), nameNode(along.step, node.span));
    return binaryNode(by.sign() > 0 ? "+" : "-", node, distance);
  });
}
