/** The expansion of a scheme for a steady equation, such as the five-point Laplacian. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { derivationOfForms, freeSymbols, partialDerivative, substituteInto } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetsIn } from "../../model/continuous.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Jet, jetName, jetOf, jetSlope } from "../../model/jets.js";
import { resolve } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Expansion } from "./expansion.js";
import { schemeProblem } from "./problems.js";
import { lowestPowers, partsOf } from "./step-powers.js";
import { type ModifiedEquation, mergeTerms, termsOf } from "./terms.js";

/**
 * The scheme's residual on a smooth function, scaled to begin as the equation does. Its error is taken on a solution,
 * so that terms which vanish by the equation, as in a compact scheme, do not count.
 */
export function steadyEquation(scheme: Scheme, derivatives: number): ModifiedEquation {
  const { unknowns } = scheme.continuous;
  const { exact, leading, solved, slopeOf, residuals } = steadyExpansion(scheme, derivatives);
  const residual = RationalFunction.sum(residuals);
  const [scale] = lowestPowers(partsOf(slopeOf(residual).div(slopeOf(exact))));
  const scaled = scale ? residual.div(scale.value) : residual;
  const error = scale ? onSolutions(scaled, leading, solved) : scaled.sub(exact);
  const terms = mergeTerms(termsOf(scaled, unknowns)).filter((term) => term.derivatives <= derivatives);
  return { left: "0", terms, error: mergeTerms(termsOf(error.neg(), unknowns)) };
}

/** What a solution of the equation leaves in the scheme, by the number of derivatives before the equation is used. */
export function steadyDefects(scheme: Scheme, derivatives: number): RationalFunction[] {
  const { leading, solved, residuals } = steadyExpansion(scheme, derivatives);
  return residuals.map((residual) => onSolutions(residual, leading, solved));
}

interface SteadyExpansion {
  /** The residual of the equation. */
  readonly exact: RationalFunction;
  /** Its highest derivative, what it gives for that, and how a value changes with it. */
  readonly leading: Jet;
  readonly solved: RationalFunction;
  readonly slopeOf: (value: RationalFunction) => RationalFunction;
  /** The residual of the scheme on a smooth function, by the number of derivatives. */
  readonly residuals: readonly RationalFunction[];
}

function steadyExpansion(scheme: Scheme, derivatives: number): SteadyExpansion {
  const { continuous, parameters } = scheme;
  const problem = schemeProblem(scheme);
  const exact = resolve(residualOf(continuous.equations[0]), parameters);
  const [leading] = jetsIn(continuous).sort(
    (a, b) => b.variables.length - a.variables.length || (jetName(a) < jetName(b) ? -1 : 1),
  );
  const slopeOf = (value: RationalFunction): RationalFunction =>
    partialDerivative(value, expr.symbol(jetName(leading)));
  if (problem.residuals.length > 1 || freeSymbols(slopeOf(exact)).includes(jetName(leading))) {
    throw new NotApplicableError(
      "the order of a steady scheme is derived only for one equation that is linear in its highest derivative",
    );
  }

  const expansion = new Expansion(problem);
  const weights = range(Math.max(derivatives, leading.variables.length) + 1);
  const solved = RationalFunction.variable(jetName(leading)).sub(exact.div(slopeOf(exact)));
  return { exact, leading, solved, slopeOf, residuals: weights.map((weight) => expansion.residualsAt(weight)[0]) };
}

/** Replaces a derivative, and every derivative of it, by what the equation gives for it. */
function onSolutions(value: RationalFunction, leading: Jet, solved: RationalFunction): RationalFunction {
  const unknowns = [leading.unknown];
  const replacements = new Map<string, RationalFunction>();
  for (const name of freeSymbols(value)) {
    const extra = [...(jetOf(name, unknowns)?.variables ?? [])];
    const holds = leading.variables.every(
      (variable) => extra.includes(variable) && extra.splice(extra.indexOf(variable), 1),
    );
    if (!holds || !jetOf(name, unknowns)) continue;
    replacements.set(
      name,
      extra.reduce((each, variable) => derivationOfForms((leaf) => jetSlope(leaf, variable, unknowns))(each), solved),
    );
  }
  return replacements.size === 0 ? value : onSolutions(substituteInto(value, replacements), leading, solved);
}
