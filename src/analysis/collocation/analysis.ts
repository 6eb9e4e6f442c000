/** What is derived from the equations of a collocation method before anything is run. */
import * as expr from "../../algebra/expression.js";
import { formatExpanded } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import type { ClaimCheck } from "../../model/claims.js";
import { checkOrderClaims } from "../../model/claims.js";
import { type Collocation, primaryUnknowns } from "../../model/collocation/collocation.js";
import { slopesOf } from "../../model/collocation/system.js";
import { type Heading, readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { jetName } from "../../model/jets.js";
import { basisOf } from "./basis.js";
import { prolonged } from "./rows.js";

export interface CollocationAnalysis extends Heading {
  readonly kind: "collocation";
  /** Of the polynomials in a cell, by unknown. */
  readonly degrees: Readonly<Record<string, number>>;
  /** What vanishes for every basis function. */
  readonly constraints: readonly string[];
  /** Each function by unknown, in y1, y2, …: the coordinates from a cell's centre, in half steps. */
  readonly basis: readonly Readonly<Record<string, string>>[];
  /** For each collocated equation, left minus right, and its slope by each derivative, from which its rows are made. */
  readonly equations: readonly { readonly residual: string; readonly slopes: Readonly<Record<string, string>> }[];
  /** How many a cell has that touches no boundary. */
  readonly rows: { readonly collocation: number; readonly matching: number };
  /** The coefficients in a smaller cell where y = r·ỹ − d, from the coefficients b1, b2, …. */
  readonly prolongation: readonly string[];
  readonly order: CollocationOrder;
  readonly claims: readonly ClaimCheck[];
}

/** Of the unknowns with second derivatives, in L². */
export interface CollocationOrder {
  /** The degree, which is reached where the leading errors on opposite faces cancel. */
  readonly overall: number;
  /** What the truncation error of the rows alone gives. */
  readonly least: number;
}

export function orderOf({ method: { degree } }: Collocation): CollocationOrder {
  return { overall: degree, least: degree - 1 };
}

export function checkClaims(problem: Collocation, input: Input): ClaimCheck[] {
  const { overall } = orderOf(problem);
  return checkOrderClaims(input, { overall, space: overall });
}

export function analyzeCollocation(problem: Collocation, input: Input): CollocationAnalysis {
  const { axes, unknowns, multipliers, equations, constraints, method } = problem;
  const basis = basisOf(problem, method.degree);
  const onFace =
    primaryUnknowns(problem).length * method.matching[0].length +
    multipliers.length * (method.degree - 1) ** (axes.length - 1);
  return {
    kind: "collocation",
    ...readHeading(input.document),
    degrees: Object.fromEntries(unknowns.map((name) => [name, method.degree - Number(multipliers.includes(name))])),
    constraints: constraints.map(({ terms }) =>
      formatExpr(
        expr.sum(
          ...terms.map(({ jet, coefficient }) => expr.product(expr.number(coefficient), expr.symbol(jetName(jet)))),
        ),
      ),
    ),
    basis: basis.map(({ components }) =>
      Object.fromEntries(unknowns.map((name, k) => [name, formatExpanded(components[k])])),
    ),
    equations: equations.map(({ typed }) => ({
      residual: formatExpr(typed),
      slopes: Object.fromEntries(
        slopesOf(typed, unknowns).map(({ jet, coefficient }) => [jetName(jet), formatExpr(coefficient)]),
      ),
    })),
    rows: { collocation: equations.length * method.points.length, matching: 2 * axes.length * onFace },
    prolongation: prolonged(basis).map(formatExpanded),
    order: orderOf(problem),
    claims: checkClaims(problem, input),
  };
}
