/** The claims `conservative`, `TVD` and `TVD if …`. */
import { isCondition } from "../../algebra/cad/condition.js";
import { cartesianProduct } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { type Span, wholeSpan } from "../../language/source.js";
import { type Claim, type ClaimCheck, checkClaim } from "../../model/claims.js";
import { writeOut } from "../../model/definitions.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { lower } from "../../model/lower.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { meetsAssumptions } from "../fourier/admissible.js";
import type { ConservationAnalysis } from "./conservation.js";
import { assumptionsOn } from "./step.js";
import type { Tvd } from "./tvd.js";

export const CONSERVATION_SUBJECTS: readonly string[] = ["conservative", "tvd"];

/** A claimed condition must be right to this relative distance from the ends of the intervals. */
const MARGIN = 2e-3;
const PROBES = [0.013, 0.11, 0.23, 0.31, 0.43, 0.57, 0.71, 0.83, 0.97, 1.09, 1.51, 1.93, 2.3, 3.7, 4.9, 11];

export function checkConservationClaim(claim: Claim, analysis: ConservationAnalysis, scheme: Scheme): ClaimCheck {
  const { conservative, tvd } = analysis;
  if (claim.subject === "conservative") {
    if (claim.argument) throw new InputError("this claim takes no condition", claim.argument);
    const found = conservative === undefined ? "not decided" : conservative ? "conservative" : "not conservative";
    return checkClaim(claim, conservative, found);
  }
  if (!tvd || tvd.holds === null) return checkClaim(claim, undefined, "not decided");
  const found = tvd.holds === "conditional" ? `TVD if ${tvd.condition}` : tvd.holds ? "TVD" : "not TVD";
  const isSharp = tvd.necessary || tvd.counterexample !== undefined;
  if (!claim.argument) return checkClaim(claim, tvd.holds === true || (isSharp ? false : undefined), found);
  return checkClaim(claim, agrees(claim.argument, tvd, scheme, isSharp), found);
}

/** A claim that goes beyond a sufficient condition is false only if that is known to be sharp. */
function agrees(argument: Span, tvd: Tvd, scheme: Scheme, isSharp: boolean): boolean | undefined {
  const typed = lower(parseExpression(argument, scheme.reading.context), scheme.continuous.definitions.scope);
  if (!isCondition(typed)) throw new InputError("expected a condition", argument, "For example: TVD if 0 <= nu <= 1.");
  const { change, assumptions } = dimensionless(scheme);
  const groups = new Map(scheme.groups.map(({ name, value }) => [name, toExpr(value)]));
  const given = new Map([...change.values].map(([name, value]) => [name, toExpr(value)]));
  const claimed = expr.substitute(writeOut(expr.substitute(typed, groups), scheme.parameters.constants), given);
  const { parameters, intervals = [] } = tvd;
  if (expr.symbolsOf(claimed).some((name) => ![...parameters, ...STEPS, "pi"].includes(name))) return undefined;
  const ends = intervals.flatMap(({ min, max }) => [min ?? 0, max ?? 0]).filter((end) => end !== 0);
  const probes = [
    ...PROBES.flatMap((size) => [size, -size]),
    ...ends.flatMap((end) => [end * (1 - MARGIN), end * (1 + MARGIN)]),
  ];
  const domain = assumptionsOn(parameters, assumptions);
  const points = cartesianProduct(parameters.map((_, k) => probes.map((size) => size * (1 + k / 41))))
    .map(
      (sizes) =>
        new Map([
          ...STEPS.map((step) => [step, 1] as const),
          ...parameters.map((name, k) => [name, sizes[k]] as const),
        ]),
    )
    .filter((values) => meetsAssumptions(domain, values));
  const proved = conditionOf(tvd);
  const differing = points.filter((values) => evaluate(claimed, values) !== evaluate(proved, values));
  if (differing.length === 0) return true;
  return isSharp || differing.some((values) => evaluate(proved, values) === 1) ? false : undefined;
}

function conditionOf({ holds, condition = "" }: Tvd): Expr {
  if (holds !== "conditional") return holds ? expr.one : expr.zero;
  return lower(parseExpression(wholeSpan({ name: "TVD condition", text: condition }), { dialect: "formula" }));
}
