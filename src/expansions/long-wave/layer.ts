/** Derivatives of, and substitution into, formulas in y, the surface and its derivatives. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { derivationOfForms } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetOf, jetSlope } from "../../model/jets.js";

/** Total derivatives, in which the given functions depend on their variables. Each is computed once. */
export class Derivatives {
  private readonly known = new Map<string, WeakMap<RationalFunction, RationalFunction>>();

  constructor(private readonly functions: ReadonlyMap<string, readonly string[]>) {}

  of(value: RationalFunction, variables: readonly string[]): RationalFunction {
    return variables.reduce((result, variable) => this.by(result, variable), value);
  }

  private by(value: RationalFunction, variable: string): RationalFunction {
    const known = this.known.get(variable) ?? new WeakMap();
    this.known.set(variable, known);
    const derivative = known.get(value) ?? this.compute(value, variable);
    known.set(value, derivative);
    return derivative;
  }

  private compute(value: RationalFunction, variable: string): RationalFunction {
    checkDeadline();
    const varying = [...this.functions].flatMap(([name, variables]) => (variables.includes(variable) ? [name] : []));
    const differentiate = derivationOfForms((leaf: Expr) => jetSlope(leaf, variable, varying));
    if (value.isPolynomial()) return differentiate(value);
    const [top, bottom] = [value.numerator, value.denominator].map((each) => RationalFunction.from(each));
    return differentiate(top)
      .mul(bottom)
      .sub(top.mul(differentiate(bottom)))
      .div(bottom.pow(2));
  }
}

/** The formula with values for some of the variables of its numerator, term by term. */
export function substituteTerms(
  formula: RationalFunction,
  valueFor: (name: string) => RationalFunction | undefined,
): RationalFunction {
  const given = formula.numerator.variables.flatMap((name) => {
    const value = valueFor(name);
    return value ? [{ name, value }] : [];
  });
  const terms = formula.collect(given.map(({ name }) => name)).map(({ exponents, coefficient }) => {
    checkDeadline();
    return exponents.reduce((term, k, v) => (k === 0 ? term : term.mul(given[v].value.pow(k))), coefficient);
  });
  return RationalFunction.sum(terms);
}

/** The names in a formula that stand for one of these functions or a derivative of it. */
export function jetsOf(formula: Expr, functions: readonly string[]): string[] {
  return expr.symbolsOf(formula).filter((name) => jetOf(name, functions));
}
