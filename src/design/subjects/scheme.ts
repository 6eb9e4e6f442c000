/** A grid scheme or an operator with free coefficients. */
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import {
  defectsBelow,
  equationFactors,
  leadingErrorTerms,
  orderConditions,
  scalesUniformly,
} from "../../analysis/accuracy/conditions.js";
import { inDeclaredGroups } from "../../analysis/fourier/relation.js";
import { writeOut } from "../../model/definitions.js";
import { type Equation, residualOf } from "../../model/equation.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Designable } from "../designable.js";
import { matchedConditions } from "./varying-coefficients.js";
import { wavenumberError } from "./wavenumber-error.js";

const MIXED_ORDERS =
  "The scheme mixes powers of the steps, so its coefficients may vary under refinement, and not all such were tried.";

export function designableScheme(scheme: Scheme, unknowns: readonly string[]): Designable {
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
  const matched = (order: number): Polynomial[] | undefined =>
    scalesUniformly(scheme, order) ? undefined : matchedConditions(scheme, order, unknowns);
  const conditions = (order: number): RationalFunction[] =>
    prepared((matched(order) ?? orderConditions(scheme, order)).map((each) => RationalFunction.from(each)));

  return {
    symbols: [
      ...symbolsIn(scheme.equations),
      ...freeSymbols(...groups.map(({ value }) => value)),
      ...groups.map(({ name }) => name),
    ],
    parameters,
    scope: continuous.definitions.scope,
    context: { dialect: "formula" },
    change,
    orders: { order: conditions },
    leadingError: (order) =>
      prepared(
        matched(order) ? defectsBelow(scheme, order + 1).map(({ value }) => value) : leadingErrorTerms(scheme, order),
      ),
    nonzero: [...prepared(equationFactors(scheme)), ...groups.map(({ name }) => RationalFunction.variable(name))],
    waveErrors: {
      "dispersion error": () => wavenumberError(scheme, "re"),
      "dissipation error": () => wavenumberError(scheme, "im"),
    },
    caveat: (order) => (scalesUniformly(scheme, order) ? undefined : MIXED_ORDERS),
    stepsPerGroup: Object.fromEntries(
      groups.flatMap(({ name, value }) => {
        const step = RationalFunction.variable("dt").div(value);
        return step.has("dt") ? [] : [[name, format(step)]];
      }),
    ),
    definitions: Object.fromEntries(found.map(({ name, value }) => [name, format(value)])),
  };
}
