/** Modified equations as the strings of results. */
import * as expr from "../../algebra/expression.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { meaningOf, normalForm, rewriteVariables } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { withFunctionsAsSymbols } from "../../model/continuous.js";
import type { Method } from "../../model/integrator.js";
import type { GenericEquation } from "../../model/integrators/form.js";
import { partsOf } from "../../model/integrators/methods.js";
import { modifiedField, type VectorField } from "./modified-equation.js";
import { atGenericValues, coefficientSpread, type Uncertain } from "./precision.js";
import { formatValue } from "./printing.js";

/** Terms this many times larger than the rounding of the coefficients are not tested for being its effect. */
const GREATEST_MAGNIFICATION = 1e4;

/** The modified equation of one scalar equation with an arbitrary right side, up to dt^power. */
export function genericModifiedEquation(
  method: Uncertain<Method>,
  given: GenericEquation | undefined,
  power: number,
): Record<string, string> {
  const isSecondOrder = method.value.family === "nystrom";
  const unknown = given?.unknown ?? (isSecondOrder ? "x" : "y");
  const names = given?.functions ?? ["f", "g"].slice(0, partsOf(method.value));
  const args = [...(given?.hasTime ? ["t"] : []), unknown].map(expr.symbol);
  const functions = new Map(names.map((name) => [name, expr.call(name, args)]));
  const unknowns = isSecondOrder ? [unknown, unknown === "v" ? "w" : "v"] : [unknown];
  const field = { unknowns, terms: [...functions.values()].map((call) => [normalForm(call)]) };
  return modifiedEquation(
    method,
    field,
    power,
    (value) => rewriteVariables(value, (meaning) => withFunctionsAsSymbols(meaning, { functions })),
    names,
  );
}

/** Terms that only the rounding of the coefficients makes are left out. `functions` are the names to collect terms by. */
export function modifiedEquation(
  method: Uncertain<Method>,
  field: VectorField,
  power: number,
  rename: (value: RationalFunction) => RationalFunction = (value) => value,
  functions: readonly string[] = [],
): Record<string, string> {
  const found = method.map((each) => modifiedField(each, field, power).map((list) => list.map(rename)));
  const noise = GREATEST_MAGNIFICATION * coefficientSpread(method);
  const isState = (name: string): boolean =>
    expr
      .symbolsOf(meaningOf(name))
      .some(
        (symbol) =>
          ["t", ...field.unknowns, ...functions].includes(symbol.split("_")[0]) || field.unknowns.includes(symbol),
      );
  const termsOf = (u: number, k: number): string[] => {
    const value = found.value[u][k];
    const names = value.variables.filter(isState);
    if (names.some((name) => value.denominator.has(name))) return value.isZero() ? [] : [formatTerm(value)];
    const collected = found.map(
      (all) => new Map(all[u][k].collect(names).map(({ exponents, coefficient }) => [exponents.join(), coefficient])),
    );
    return value.collect(names).flatMap(({ exponents, coefficient }) => {
      const isSmall = Math.abs(atGenericValues(coefficient)) <= noise;
      if (isSmall && collected.vanishes((terms) => terms.get(exponents.join()) ?? RationalFunction.zero)) return [];
      const monomial = format(
        Polynomial.monomial(
          new Map(names.map((name, v) => [name, exponents[v]] as const).filter(([, count]) => count > 0)),
        ),
      );
      return [formatValue(coefficient, method.count > 0, monomial === "1" ? undefined : monomial)];
    });
  };
  const sides = field.unknowns.map((unknown, u) => {
    const orders = found.value[u].flatMap((_, k) => {
      const terms = termsOf(u, k);
      return k === 0 || terms.length === 0 ? terms : [`dt${k > 1 ? `^${k}` : ""}*(${formatSum(terms)})`];
    });
    return [`${unknown}_t`, formatSum(orders)];
  });
  return Object.fromEntries(sides);
}
