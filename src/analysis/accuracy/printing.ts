/** Terms of modified equations as the strings of a result. */
import { formatSum, formatTerm } from "../../algebra/format.js";
import { rewriteVariables } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { withSignsAsAbs } from "../../algebra/taylor.js";
import { withFunctionsAsSymbols } from "../../model/continuous.js";
import { groupChange, settle } from "../../model/groups.js";
import { located } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { hidesSteps } from "./step-powers.js";
import type { Term } from "./terms.js";

/**
 * A function that prints a sum of terms with the given values put in. Brackets are written in the user's groups,
 * as in a·dx·(1 − ν)/2, and the factors in front keep their physical names.
 */
export function termPrinter(scheme: Scheme, settled = settle(scheme)): (terms: readonly Term[]) => string {
  const toGroups = groupChange(
    scheme.groups.filter(({ declared }) => declared).map((group) => ({ ...group, value: settled.apply(group.value) })),
  );
  const fromGroups = new Map(scheme.groups.map(({ name, value }) => [name, settled.apply(value)]));
  const named = (value: RationalFunction): RationalFunction =>
    rewriteVariables(value, (atom) => withFunctionsAsSymbols(atom, scheme.continuous));

  const inGroups = (polynomial: Polynomial): RationalFunction => {
    const typed = RationalFunction.from(polynomial);
    const changed = toGroups.apply(typed);
    if (hidesSteps(changed) && !hidesSteps(typed)) return typed;
    if (changed === typed || changed.isZero() || changed.denominator.termCount > 1) return typed;
    const front = RationalFunction.from(Polynomial.monomial(changed.numerator.commonPowers()), changed.denominator);
    const bracket = changed.div(front);
    return bracket.variables.length > typed.variables.length ? typed : bracket.mul(front.substitute(fromGroups));
  };

  return (terms) => {
    const texts = terms.flatMap(({ factor: derivatives, coefficient }) => {
      const value = withSignsAsAbs(named(located(scheme.equations[0].span, () => settled.apply(coefficient))));
      if (value.isZero()) return [];
      const last = derivatives.isOne() ? undefined : formatTerm(named(RationalFunction.from(derivatives)));
      return [formatTerm(inGroups(value.numerator).div(inGroups(value.denominator)), last)];
    });
    return formatSum(texts);
  };
}
