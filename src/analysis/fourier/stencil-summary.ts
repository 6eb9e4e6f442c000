/** The stencil of a scheme as plain data. With `time:` it is that of the semi-discrete equations. */
import type { GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { rewriteVariables } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
import { located } from "../../model/parameters.js";
import { blocksOf, fieldOf, isComputed } from "../../model/scheme/blocks.js";
import type { Discretization, Scheme } from "../../model/scheme/scheme.js";
import { type StencilTerm, stencilOf } from "../../model/scheme/stencil.js";
import { inDeclaredGroups } from "./relation.js";

export interface StencilEntry {
  /** The grid function; `u_t` for its time derivative. */
  readonly field: string;
  readonly offsets: readonly number[];
  /** Relative to n; null without time levels. */
  readonly level: number | null;
  /** The equation is solved for this value. */
  readonly solved: boolean;
  /** In a linear equation written as Σ solved values = Σ other values. */
  readonly coefficient?: string;
}

export interface StencilSummary {
  /** The index letter of each axis. */
  readonly indices: readonly string[];
  readonly equations: readonly { readonly defines: string; readonly points: readonly StencilEntry[] }[];
}

export function summarizeStencil(scheme: Scheme): StencilSummary {
  const discretization = scheme.time?.semiDiscrete ?? scheme;
  const rows = scheme.uneven ? undefined : constantRows(scheme, discretization);
  const { change, signs } = inDeclaredGroups(scheme, discretization);
  const blocks = blocksOf(discretization);
  const equations = discretization.equations.map((equation, k) => {
    const together = blocks.find(({ equations }) => equations.includes(equation))?.fields ?? [];
    const isSolved = (value: GridValue): boolean =>
      together.some(({ id }) => id === value.field) && isComputed(discretization, value);
    const entryOf = (value: GridValue): StencilEntry => ({
      field: fieldOf(discretization, value.field).name + (value.rate > 0 ? `_${"t".repeat(value.rate)}` : ""),
      offsets: value.offsets.map((offset) => offset.toNumber()),
      level: value.level?.toNumber() ?? null,
      solved: isSolved(value),
    });
    const defines = fieldOf(discretization, equation.defines).name;
    if (!rows) return { defines, points: expr.gridValuesOf(residualOf(equation)).map(entryOf) };
    const terms = rows[k].map(({ value, coefficient }) => ({
      value,
      coefficient: located(equation.span, () =>
        rewriteVariables(change.apply(coefficient), (atom) => signs.decide(atom)),
      ),
    }));
    const used = terms.filter(({ coefficient }) => !coefficient.isZero());
    const scale = scaleOf(used.filter(({ value }) => isSolved(value)));
    const points = used.map(({ value, coefficient }) => ({
      ...entryOf(value),
      coefficient: format(coefficient.div(isSolved(value) ? scale : scale.neg())),
    }));
    return { defines, points };
  });
  return { indices: scheme.indexLetters, equations };
}

/** The rows of a linear scheme with constant coefficients. */
function constantRows(scheme: Scheme, discretization: Discretization): readonly (readonly StencilTerm[])[] | undefined {
  try {
    const { rows, linear, uniform } = stencilOf(scheme, discretization);
    return linear && uniform ? rows : undefined;
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    throw error;
  }
}

/** What to divide an equation by: the coefficient of a lone solved value, or the powers of the steps that several add up to. */
function scaleOf(solved: readonly StencilTerm[]): RationalFunction {
  const total = RationalFunction.sum(solved.map(({ coefficient }) => coefficient));
  if (total.isZero()) return solved[0] ? scaleOf([solved[0]]) : RationalFunction.one;
  if (solved.length === 1 && total.numerator.termCount === 1) return total;
  const [top, bottom] = [total.numerator, total.denominator].map((each) => Polynomial.monomial(each.commonPowers()));
  return RationalFunction.from(total.numerator.content().sign() < 0 ? top.neg() : top, bottom);
}
