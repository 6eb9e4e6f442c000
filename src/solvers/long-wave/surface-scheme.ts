/** The evolution equation h_t + Q_x = 0 as a conservative scheme for the grid solver. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatSum } from "../../algebra/format.js";
import { formatExpr, formatIndex } from "../../algebra/format-expression.js";
import { Rational } from "../../algebra/rational.js";
import { differenceFormula } from "../../design/weights.js";
import { jetOf } from "../../model/jets.js";

/** Of every difference formula. */
export const SPACE_ORDER = 8;

/**
 * The text of a file for u = surface − level, whose differences lose fewer digits than those of the surface. The flux
 * holds only x, t, the surface and its derivatives by x.
 */
export function surfaceScheme(flux: Expr, surface: string, level: number): string {
  const jets = expr.symbolsOf(flux).flatMap((name) => {
    const jet = jetOf(name, [surface]);
    return jet ? [{ name, derivative: jet.variables.length }] : [];
  });
  const slots = new Map([
    ...jets.map(
      ({ name, derivative }) =>
        [name, expr.sum(expr.symbol(`a${derivative}`), expr.number(derivative === 0 ? level : 0))] as const,
    ),
    ["x", expr.symbol("b")],
  ]);
  const half = Rational.of(1, 2);
  const withFlux = (args: readonly string[], place: string): string => `Q(${[...args, place].join(", ")})`;
  return [
    `let: ${withFlux(
      jets.map(({ derivative }) => `a${derivative}`),
      "b",
    )} = ${formatExpr(expr.substitute(flux, slots))}`,
    `pde: u_t + (${withFlux(
      jets.map(({ derivative }) => (derivative > 0 ? `u_${"x".repeat(derivative)}` : "u")),
      "x",
    )})_x = 0`,
    "scheme:",
    `  F[j+1/2] = ${withFlux(
      jets.map(({ derivative }) => staggeredDifference("u", derivative, half)),
      "x + dx/2",
    )}`,
    `  u_t[j] = -${staggeredDifference("F", 1, Rational.zero)}`,
  ].join("\n");
}

/** A derivative at j + centre, from values that lie half a step off it. */
function staggeredDifference(name: string, derivative: number, centre: Rational): string {
  const count = SPACE_ORDER + 2 * Math.floor(derivative / 2);
  const points = range(count).map((k) => Rational.of(2 * k + 1 - count, 2));
  const { weights } = differenceFormula(Rational, derivative, points);
  const terms = weights.map((weight, k) => `${weight}*${name}[${formatIndex("j", points[k].add(centre))}]`);
  return `(${formatSum(terms)})${derivative > 0 ? `/dx^${derivative}` : ""}`;
}
