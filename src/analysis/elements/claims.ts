/** What a file may claim of an element. */
import { type Claim, type ClaimCheck, checkClaim, wholeArgument } from "../../model/claims.js";
import type { ElementAnalysis } from "./result.js";

export const ELEMENT_SUBJECTS: readonly string[] = [
  "order",
  "space order",
  "static order",
  "consistent",
  "locking",
  "no locking",
  "spurious modes",
  "no spurious modes",
  "balanced",
];

export function checkElementClaim(claim: Claim, found: Omit<ElementAnalysis, "claims">): ClaimCheck {
  const subject = claim.subject.replace(/^no /, "");
  const check = (holds: boolean | undefined, yes: string, no: string): ClaimCheck =>
    checkClaim(
      { ...claim, negated: claim.negated !== (subject !== claim.subject) },
      holds,
      holds === undefined ? "not determined" : holds ? yes : no,
    );
  if (subject.endsWith("order")) {
    const { order, staticError } = found;
    const value =
      subject === "order" ? order?.overall : subject === "space order" ? order?.space : staticError?.order.overall;
    const text = value === null ? "no error" : `order ${value}`;
    const claimed = wholeArgument(claim);
    return check(value === undefined ? undefined : value === claimed, text, text);
  }
  if (subject === "consistent") return check(found.consistent, "consistent", "inconsistent");
  if (subject === "locking") return check(found.locking ?? undefined, "it locks", "it does not lock");
  if (subject === "spurious modes")
    return check(found.spuriousModes && found.spuriousModes.length > 0, "it has spurious modes", "it has none");
  const ratio = found.exactEnergyRatio;
  return check(ratio === undefined ? undefined : ratio === "1", "energy ratio 1", `energy ratio ${ratio}`);
}
