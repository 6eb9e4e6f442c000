/** Stencils as typed, and the standard grid transfers. */
import { differentiate } from "../../algebra/calculus.js";
import { cartesianProduct, multiIndices, range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { formatSum, formatTerm } from "../../algebra/format.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { offsetOf } from "../../language/notation.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { nodesOf } from "../../language/tree.js";
import { AXES } from "../jets.js";
import { lower, type Scope } from "../lower.js";
import { located, type Parameters, resolve } from "../parameters.js";
import { mapWeights, transposed, type Weight, type Weights } from "./multigrid.js";

const MAX_OFFSET = 12;

/** The index letters of a typed stencil, in alphabetical order, which is that of the axes. */
export function lettersOf(stencil: Syntax): string[] {
  const indices = nodesOf([stencil]).flatMap((node) => (node.kind === "index" ? node.indices : []));
  const letters = [...new Set(indices.map((index) => offsetOf(index).letter))].sort();
  if (letters.length > AXES.length) throw new InputError(`a stencil has at most ${AXES.length} indices`, stencil.span);
  return letters;
}

/** A combination of the values of one grid function, with coefficients that are the same at every point. */
export function readStencil(
  stencil: Syntax,
  letters: readonly string[],
  scope: Scope,
  parameters: Parameters,
): Weights {
  const indexed = ({ base, indices, span }: SyntaxOf<"index">): expr.Expr => {
    const places = indices.map(offsetOf);
    const offsets = letters.flatMap((letter) => places.find((place) => place.letter === letter)?.offset ?? []);
    if (base.kind !== "name" || places.length !== letters.length || offsets.length !== letters.length) {
      throw new InputError(`expected a grid value such as u[${letters.join()}]`, span);
    }
    if (offsets.some((offset) => !offset.isInteger() || offset.abs().toNumber() > MAX_OFFSET)) {
      throw new InputError(`an offset must be a whole number up to ${MAX_OFFSET}`, span);
    }
    return expr.grid({ field: base.name, offsets, level: null, rate: 0 });
  };
  const formula = lower(stencil, { ...scope, indexed });
  const values = expr.gridValuesOf(formula);
  const slopes = values.map((value) => differentiate(formula, value));
  const refuse = (reason: string): never => {
    throw new InputError(reason, stencil.span, "For example -u[j-1] + 2 u[j] - u[j+1].");
  };
  if (values.some(({ field }) => field !== values[0].field)) refuse("a stencil takes one grid function");
  const rest = expr.rewrite(formula, (node) => (node.kind === "grid" ? expr.zero : undefined));
  if (expr.gridValuesOf(...slopes).length > 0 || !resolve(rest, parameters).isZero())
    refuse("a stencil must be linear");
  const weights = values
    .map(({ offsets }, k) => ({
      row: 0,
      column: 0,
      offset: offsets.map((offset) => offset.toNumber()),
      value: located(stencil.span, () => resolve(slopes[k], parameters)),
    }))
    .filter(({ value }) => !value.isZero());
  if (weights.length === 0) refuse("the stencil has no terms");
  if (weights.some(({ value }) => value.has("i") || freeSymbols(value).some((name) => /^[txyz]$/.test(name)))) {
    refuse("the coefficients of a stencil must be real and constant");
  }
  return weights;
}

export function formatStencil(weights: Weights, letters: readonly string[]): string {
  const terms = weights.map(({ offset, value }) => {
    const offsets = offset.map((each) => Rational.of(each));
    return formatTerm(value, formatGridValue({ field: "u", offsets, level: null, rate: 0 }, letters));
  });
  return formatSum(terms);
}

/** The order of the lowest derivative that a stencil approximates: that of its first moment which is not zero. */
export function derivativeOrder(weights: Weights): number {
  const moment = (powers: readonly number[]): RationalFunction =>
    RationalFunction.sum(
      weights.map(({ offset, value }) =>
        offset.reduce((term, each, k) => term.scale(Rational.of(each).pow(powers[k])), value),
      ),
    );
  for (let order = 0; ; order++) {
    if (multiIndices(weights[0].offset.length, order).some((powers) => !moment(powers).isZero())) return order;
  }
}

/** The product of one stencil along every axis. Its entries are numerators over a denominator, from the offset `first`. */
function tensorProduct(dimensions: number, numerators: readonly number[], denominator: number, first: number): Weights {
  const line = numerators.flatMap((numerator, k) => (numerator === 0 ? [] : [{ numerator, offset: first + k }]));
  return cartesianProduct(range(dimensions).map(() => line)).map((factors) => ({
    row: 0,
    column: 0,
    offset: factors.map(({ offset }) => offset),
    value: RationalFunction.of(
      factors.reduce((total, { numerator }) => total * numerator, 1),
      denominator ** dimensions,
    ),
  }));
}

export const PROLONGATIONS: Readonly<Record<string, (dimensions: number) => Weights>> = {
  linear: (dimensions) => tensorProduct(dimensions, [1, 2, 1], 2, -1),
  cubic: (dimensions) => tensorProduct(dimensions, [-1, 0, 9, 16, 9, 0, -1], 16, -3),
  constant: (dimensions) => tensorProduct(dimensions, [1, 1], 1, 0),
};

export const RESTRICTIONS: Readonly<Record<string, (dimensions: number, prolongation: Weights) => Weights>> = {
  "full-weighting": (dimensions) => tensorProduct(dimensions, [1, 2, 1], 4, -1),
  "half-weighting": (dimensions) =>
    tensorProduct(dimensions, [1, 1, 1], 1, -1).flatMap((weight): Weight[] => {
      const distance = weight.offset.filter((each) => each !== 0).length;
      return distance > 1 ? [] : [{ ...weight, value: RationalFunction.of(1, distance === 0 ? 2 : 4 * dimensions) }];
    }),
  injection: (dimensions) => tensorProduct(dimensions, [1], 1, 0),
  transpose: (dimensions, prolongation) =>
    mapWeights(transposed(prolongation), (value) => value.scale(Rational.of(1, 2 ** dimensions))),
};
