/** The rows of a cell as formulas: Newton's linearisation of the equations, applied to the basis. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { primaryUnknowns, type SteadySystem } from "../../model/collocation/collocation.js";
import { jetsOf, slopesOf } from "../../model/collocation/system.js";
import { type Jet, jetName } from "../../model/jets.js";
import { type BasisFunction, jetsOfBasis, numbered, prolongationOf } from "./basis.js";

export function formulaOf(polynomial: Polynomial): Expr {
  return toExpr(RationalFunction.from(polynomial));
}

export function coefficientNames(basis: readonly BasisFunction[]): string[] {
  return numbered("b", basis.length);
}

/** The coefficients in a smaller cell, from b1, b2, …. */
export function prolonged(basis: readonly BasisFunction[]): Polynomial[] {
  const coefficients = coefficientNames(basis).map((name) => Polynomial.variable(name));
  return prolongationOf(basis).map((row) =>
    Polynomial.sum(row.flatMap((entry, k) => (entry.isZero() ? [] : [entry.mul(coefficients[k])]))),
  );
}

/** For each unknown with second derivatives, ∂u/∂n + η·u of each basis function, in local coordinates. */
export function matchingRows(
  system: SteadySystem,
  basis: readonly BasisFunction[],
  normal: readonly Expr[],
  etas: readonly Expr[],
): Expr[][] {
  return primaryUnknowns(system).map((unknown, k) => {
    const parts = [...system.axes.map((axis) => [axis]), []].map((variables) =>
      jetsOfBasis(system, basis, { unknown, variables }),
    );
    return basis.map((_, column) =>
      expr.dot(
        [...normal, etas[k]],
        parts.map((part) => formulaOf(part[column])),
      ),
    );
  });
}

/**
 * For each equation R = 0, the entries of its row and then the right side, times h²/ν: R′(b)·b⁺ = R′(b)·b − R(b).
 * They hold the coefficients b1, b2, … of the last iterate, the local point y1, y2, …, the coordinates and h.
 */
export function collocationRows(system: SteadySystem, basis: readonly BasisFunction[], h: Expr): Expr[][] {
  const { unknowns, equations } = system;
  const coefficients = coefficientNames(basis).map(expr.symbol);
  const inSpace = (jet: Jet): Expr[] =>
    jetsOfBasis(system, basis, jet).map((each) => expr.product(formulaOf(each), expr.power(h, -jet.variables.length)));
  const jets = jetsOf(
    equations.map(({ residual }) => residual),
    unknowns,
  );
  const current = new Map(jets.map((jet) => [jetName(jet), expr.dot(inSpace(jet), coefficients)]));
  return equations.map(({ residual, diffusivity }) => {
    const slopes = slopesOf(residual, unknowns);
    const factors = slopes.map(({ coefficient }) => expr.substitute(coefficient, current));
    const columns = slopes.map(({ jet }) => inSpace(jet));
    const entries = basis.map((_, k) =>
      expr.dot(
        factors,
        columns.map((column) => column[k]),
      ),
    );
    const right = expr.difference(
      expr.dot(
        factors,
        slopes.map(({ jet }) => current.get(jetName(jet)) ?? expr.zero),
      ),
      expr.substitute(residual, current),
    );
    return [...entries, right].map((entry) => expr.product(expr.number(1 / diffusivity), expr.power(h, 2), entry));
  });
}
