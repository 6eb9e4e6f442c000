/** Von Neumann stability: the set of parameters for which every Fourier mode meets the root condition. */
import { formatConjunction } from "../../algebra/cad/format-set.js";
import type { Constraint } from "../../algebra/cad/solution-set.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { STEPS } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { decideStability } from "./decide.js";
import type { Decision } from "./decision.js";
import { growthOf, stiffnessNotes, weaknessNotes, witnessOf } from "./growth.js";
import { largestStepOf } from "./largest-step.js";
import type { StabilityProblem } from "./problem.js";
import type { Stability } from "./result.js";
import { stableSet } from "./stable-set.js";

export type { Stability } from "./result.js";

const SUFFICIENCY = {
  enclosed: "to suffice except within 1e-6 of its ends and of 0",
  sampled: "found to suffice on samples",
};

export function analyzeStability(scheme: Scheme): Stability {
  const decision = decideStability(scheme);
  const { problem, basis } = decision;
  const { actual, convention, domain } = problem;
  const rewrite = (constraint: Constraint): Constraint =>
    convention === "semi-discrete" ? inPhysicalTerms(constraint, problem) : constraint;
  const set = stableSet(decision, (formula) => formula.map((term) => term.map(rewrite)));
  const witness = set.verdict === "unstable" ? witnessOf(decision) : undefined;
  const growth = problem.parameters.length === 0 ? growthOf(decision, witness) : undefined;
  const largestStep = largestStepOf(scheme);
  const { verdict, notes, ...rest } = set;
  const stability: Stability = {
    verdict,
    basis,
    ...rest,
    parameters: problem.parameters,
    ...(domain.length > 0 && { assuming: formatConjunction(domain.map(rewrite)) }),
    ...(growth !== undefined && { growth }),
    ...(witness && { witness }),
    necessaryOnly: problem.necessaryOnly || (problem.rootsCanMeet && (actual.axes.length > 1 || basis !== "proved")),
    convention,
    frozenCoefficients: actual.frozen,
    ...(largestStep && { largestStep }),
    notes: [
      ...problem.notes,
      ...notes,
      ...(set.basis ? [] : basisNotes(decision)),
      ...(verdict === "stable" ? stiffnessNotes(decision, growth) : []),
      ...(witness ? weaknessNotes(decision, witness) : []),
    ],
  };
  return convention === "semi-discrete" ? withPhysicalParameter(stability, problem) : stability;
}

function basisNotes({ set, basis, problem }: Decision): string[] {
  const isCondition = set && problem.parameters.length > 0 && set.cells.some(({ holds }) => !holds);
  return isCondition && basis !== "proved"
    ? [`The condition is proved to be necessary, and ${SUFFICIENCY[basis]}.`]
    : [];
}

/** A constraint with the groups written out and the powers of the steps that are common to its terms left out. */
function inPhysicalTerms(constraint: Constraint, { groups }: StabilityProblem): Constraint {
  const meanings = new Map(groups.map(({ name, value }) => [name, value]));
  const { numerator, denominator } = RationalFunction.from(constraint.polynomial).substitute(meanings);
  const cleared = numerator.mul(denominator);
  const steps = [...cleared.commonPowers()].filter(([name]) => STEPS.includes(name));
  const polynomial = cleared.div(Polynomial.monomial(new Map(steps)));
  return polynomial.isConstant() || polynomial.has("dt") ? constraint : { ...constraint, polynomial };
}

/** Without a time step only the sign of a single group matters, and that is the sign of its coefficient. */
function withPhysicalParameter(stability: Stability, problem: StabilityProblem): Stability {
  const { parameters, intervals, condition, witness } = stability;
  if (!intervals?.every(({ min, max }) => !min && !max)) return stability;
  const { polynomial } = inPhysicalTerms({ polynomial: Polynomial.variable(parameters[0]), relation: ">" }, problem);
  const [name] = polynomial.variables;
  if (!polynomial.equals(Polynomial.variable(name))) return stability;
  return {
    ...stability,
    condition:
      condition
        ?.split(" ")
        .map((word) => (word === parameters[0] ? name : word))
        .join(" ") ?? null,
    ...(!witness && { parameters: [name] }),
  };
}
