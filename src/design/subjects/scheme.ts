/** A grid scheme or an operator with free coefficients. */
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import {
  equationFactors,
  hasOneOrder,
  leadingErrorTerms,
  orderConditions,
} from "../../analysis/accuracy/conditions.js";
import { inDeclaredGroups } from "../../analysis/fourier/relation.js";
import { writeOut } from "../../model/definitions.js";
import { type Equation, residualOf } from "../../model/equation.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Designable } from "../designable.js";
import { wavenumberError } from "./wavenumber-error.js";

const MIXED_ORDERS =
  "the equation has terms of several orders, so only coefficients that stay fixed as the grid is refined were sought; " +
  "give each term its own differences, with their powers of the steps written out";

export function designableScheme(scheme: Scheme): Designable {
  const { parameters, groups, continuous } = scheme;
  const { change } = scheme.form === "discrete" ? dimensionless(scheme) : inDeclaredGroups(scheme, scheme);
  const symbolsIn = (equations: readonly Equation[]): string[] =>
    expr.symbolsOf(...equations.map((equation) => writeOut(residualOf(equation), parameters.constants)));
  const scales = [...STEPS, ...symbolsIn(continuous.equations)];
  const found = groups.filter(({ declared }) => !declared);

  /** Without its factors that are powers of steps or of the equation's own coefficients. */
  const unscaled = (value: RationalFunction): RationalFunction => {
    const [above, below] = [value.numerator, value.denominator].map((polynomial) =>
      [...polynomial.commonPowers()]
        .filter(([name]) => scales.includes(name))
        .reduce(
          (rest, [name, power]) => rest.div(RationalFunction.variable(name).pow(power)),
          RationalFunction.from(polynomial),
        ),
    );
    return above.div(below);
  };
  const prepared = (values: readonly RationalFunction[]): RationalFunction[] =>
    values.map((value) => change.apply(value)).flatMap((value) => (value.isZero() ? [] : [unscaled(value)]));

  return {
    symbols: [
      ...symbolsIn(scheme.equations),
      ...freeSymbols(...groups.map(({ value }) => value)),
      ...found.map(({ name }) => name),
    ],
    parameters,
    scope: continuous.definitions.scope,
    context: { dialect: "formula" },
    change,
    orders: { order: (order) => prepared(orderConditions(scheme, order).map((each) => RationalFunction.from(each))) },
    leadingError: (order) => prepared(leadingErrorTerms(scheme, order)),
    nonzero: prepared(equationFactors(scheme)),
    waveErrors: {
      "dispersion error": () => wavenumberError(scheme, "re"),
      "dissipation error": () => wavenumberError(scheme, "im"),
    },
    caveat: hasOneOrder(scheme) ? undefined : MIXED_ORDERS,
    definitions: Object.fromEntries(found.map(({ name, value }) => [name, format(value)])),
  };
}
