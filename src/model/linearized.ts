/** The continuous problem for a small wave on a constant state, with its coefficients frozen. */
import { differentiate } from "../algebra/calculus.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { determinant, type Matrix } from "../algebra/matrix.js";
import { normalForm } from "../algebra/normal-form.js";
import { Polynomial } from "../algebra/polynomial.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { type Continuous, jetsIn, withFunctionsAsSymbols } from "./continuous.js";
import { writeOut } from "./definitions.js";
import { residualOf } from "./equation.js";
import { jetName, jetOf } from "./jets.js";
import { located, type Parameters } from "./parameters.js";

/** The polynomial variable that stands for differentiation by an independent variable. */
export function partial(variable: string): string {
  return `∂${variable}`;
}

/** The symbol of the linearised equations: one row per equation, one column per unknown, polynomial in `partial`s. */
export function continuousSymbol(
  continuous: Continuous,
  { constants }: Pick<Parameters, "constants">,
): Matrix<RationalFunction> {
  const { unknowns, equations } = continuous;
  const freeze = (slope: Expr): RationalFunction => {
    const flat = expr.rewrite(slope, (node) =>
      node.kind === "symbol" && jetOf(node.name, unknowns)?.variables.length ? expr.zero : undefined,
    );
    return normalForm(writeOut(withFunctionsAsSymbols(flat, continuous), constants));
  };
  const jets = jetsIn(continuous);
  return equations.map((equation) =>
    unknowns.map((unknown) => {
      const terms = jets
        .filter((jet) => jet.unknown === unknown)
        .map((jet) => {
          const slope = located(equation.span, () =>
            freeze(differentiate(residualOf(equation), expr.symbol(jetName(jet)))),
          );
          return jet.variables.reduce(
            (term, variable) => term.mul(RationalFunction.variable(partial(variable))),
            slope,
          );
        });
      return RationalFunction.sum(terms);
    }),
  );
}

/** The determinant of the symbol, up to a constant. Its roots in ∂t are the exact growth rates of a wave. */
export function dispersionPolynomial(continuous: Continuous, parameters: Pick<Parameters, "constants">): Polynomial {
  return determinantOf(continuousSymbol(continuous, parameters));
}

export function determinantOf(symbol: Matrix<RationalFunction>): Polynomial {
  const rows = symbol.map((row) => RationalFunction.overCommonDenominator(row).numerators);
  return RationalFunction.from(determinant(Polynomial, rows)).numerator;
}
