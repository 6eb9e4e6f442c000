/** The claims `stable`, `unstable` and `stable if …`, set beside what was found. */
import {
  COMPARISONS,
  type Condition,
  conditionAt,
  conditionPolynomials,
  isCondition,
} from "../../algebra/cad/condition.js";
import { distinct, irreducibleFactors } from "../../algebra/cad/projection.js";
import { type SolutionSet, solveStatement } from "../../algebra/cad/solution-set.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { rewriteVariables, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import { type Claim, type ClaimCheck, checkClaim } from "../../model/claims.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { lower } from "../../model/lower.js";
import { located, resolve } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Values } from "../fourier/modes.js";
import { decideStability } from "./decide.js";
import { type Decision, tryExactly } from "./decision.js";
import { stabilityProbes } from "./probes.js";
import { groupsVanish } from "./problem.js";
import type { Stability } from "./result.js";

/** A claim that cannot be compared exactly must be right to this relative distance from the edge. */
const SAMPLED_MARGIN = 1e-3;

export function checkStabilityClaim(claim: Claim, stability: Stability, scheme: Scheme): ClaimCheck {
  const { verdict, condition, basis } = stability;
  const plain = verdict !== "conditional" ? verdict : condition ? `stable if ${condition}` : "conditionally stable";
  const found = basis === "proved" ? plain : `${plain} (${basis})`;
  if (!claim.argument) return checkClaim(claim, verdict === claim.subject, found);
  const typed = lower(parseExpression(claim.argument, scheme.reading.context), scheme.continuous.definitions.scope);
  if (!isCondition(typed))
    throw new InputError("expected a condition", claim.argument, "For example: stable if 0 <= nu <= 1.");
  const decision = decideStability(scheme);
  const claimed = located(claim.argument, () => inParameters(typed, scheme, decision));
  if (expr.symbolsOf(claimed).some((name) => name !== "pi" && !decision.problem.parameters.includes(name)))
    return checkClaim(claim, undefined, found);
  const means = claim.subject === "stable";
  const isRounded = /\.\d{2}/.test(spanText(claim.argument)) && hasIrrationalEnd(stability);
  const { set } = decision;
  const exactly =
    set && !isRounded ? tryExactly(decision.problem, () => agreesExactly(decision, set, claimed, means)) : undefined;
  return checkClaim(claim, exactly ?? agreesOnSamples(scheme, stability, claimed, means), found);
}

function hasIrrationalEnd({ intervals = [] }: Stability): boolean {
  return intervals.some(({ lower, upper }) => [lower, upper].some((end) => end && !/^[-\d/]+$/.test(end.exact ?? "")));
}

/** The condition with the given values put in, in the variables of the analysis. */
function inParameters(condition: Expr, scheme: Scheme, { problem }: Decision): Condition {
  const { change, signs } = dimensionless({ ...scheme, groups: problem.groups });
  const groups = new Map(problem.groups.map(({ name, value }) => [name, toExpr(value)]));
  return expr.rewrite(condition, (node) => {
    if (node.kind !== "call" || !COMPARISONS.includes(node.name)) return undefined;
    const typed = expr.substitute(expr.difference(node.args[0], node.args[1]), groups);
    const gap = rewriteVariables(change.apply(resolve(typed, scheme.parameters)), (atom) => signs.decide(atom));
    const cleared = gap.numerator.mul(gap.denominator);
    const steps = [...cleared.commonPowers()].filter(([name]) => STEPS.includes(name));
    const reduced = RationalFunction.from(cleared.div(Polynomial.monomial(new Map(steps))));
    return expr.call(node.name, [toExpr(reduced), expr.zero]);
  });
}

/** A claim need not mention stable curves and points that lie apart, single points of a region's edge, or vanishing groups. */
function agreesExactly(
  { problem }: Decision,
  { statement }: SolutionSet,
  claimed: Condition,
  means: boolean,
): boolean | undefined {
  const polynomials = conditionPolynomials(claimed);
  if (!polynomials) return undefined;
  const boundary = distinct([...statement.boundary, ...irreducibleFactors(polynomials)]);
  const { cells } = solveStatement({ ...statement, boundary });
  const stableOpen = cells.filter(({ holds, codimension }) => holds && codimension === 0);
  return cells.every(({ point, holds, codimension, index }) => {
    if (holds === undefined || codimension > 1 || holds === (conditionAt(claimed, point) === means)) return true;
    if (codimension > 0 && groupsVanish(problem, point)) return true;
    const touches = stableOpen.some((open) => open.index.every((place, k) => Math.abs(place - index[k]) <= 1));
    const isVertical = index[index.length - 1] % 2 === 0;
    return holds && codimension === 1 && (isVertical || !touches);
  });
}

function agreesOnSamples(scheme: Scheme, stability: Stability, claimed: Condition, means: boolean): boolean {
  const saysStable = (values: Values): boolean => (evaluate(claimed, values) !== 0) === means;
  if (stability.parameters.length === 0) return saysStable(new Map()) === (stability.verdict === "stable");
  const { stable, unstable } = decideStability(scheme).survey();
  const probes = stabilityProbes(scheme, SAMPLED_MARGIN, 12);
  const asValues = (record: Readonly<Record<string, number>>): Values => new Map(Object.entries(record));
  return (
    [...stable, ...probes.map(({ inside }) => asValues(inside))].every(saysStable) &&
    ![...unstable, ...probes.map(({ outside }) => asValues(outside))].some(saysStable)
  );
}
