/** The claims that can be made of a scheme. */
import { type Claim, type ClaimCheck, checkClaim, wholeArgument } from "../../model/claims.js";
import type { AccuracySummary } from "../accuracy/summary.js";

const ORDERS = {
  order: "overall",
  "time order": "time",
  "space order": "space",
  "stretched order": "stretched",
} as const;

export const ACCURACY_SUBJECTS: readonly string[] = [...Object.keys(ORDERS), "consistent"];

export function checkAccuracyClaim(claim: Claim, accuracy: AccuracySummary | undefined): ClaimCheck {
  if (!accuracy) return checkClaim(claim, undefined, "the order is not known");
  const { consistent, order } = accuracy;
  if (claim.subject === "consistent" || consistent === false) {
    const found =
      consistent === "conditional"
        ? "consistent only on some refinement paths"
        : consistent
          ? "consistent"
          : "inconsistent";
    return checkClaim(claim, claim.subject === "consistent" && consistent !== false, found);
  }
  const found = order[ORDERS[claim.subject as keyof typeof ORDERS]];
  if (found === undefined) return checkClaim(claim, false, `the scheme has no ${claim.subject}`);
  if (accuracy.ordersAreBounds && wholeArgument(claim) >= (found ?? 0))
    return checkClaim(claim, undefined, `at least ${found}`);
  return checkClaim(
    claim,
    found === wholeArgument(claim),
    found === null ? "no error term" : `${claim.subject} ${found}`,
  );
}

/** The overall order that repairs should reach; undefined if the scheme is consistent and has every order that it claims. */
export function orderMissed(
  claims: readonly Claim[],
  { consistent, order, ordersAreBounds }: AccuracySummary,
  semiDiscrete: boolean,
): number | undefined {
  const wanted = claims.filter(
    ({ subject, negated }) => !negated && (subject === "order" || (semiDiscrete && subject === "space order")),
  );
  const target = Math.max(1, ...wanted.map(wholeArgument));
  const reached = (semiDiscrete ? order.space : order.overall) ?? Number.POSITIVE_INFINITY;
  return consistent === false || (reached < target && !ordersAreBounds) ? target : undefined;
}
