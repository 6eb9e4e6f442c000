/** Claims such as `convergent` and `two-grid rate = 0.137`. */
import { toNumber } from "../../algebra/evaluate.js";
import { normalForm } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import { type ClaimCheck, checkClaim, readClaims } from "../../model/claims.js";
import type { Input } from "../../model/input.js";
import { lower } from "../../model/lower.js";
import type { Finding } from "./supremum.js";

/** How near a value must be to a claimed fraction, by how it is known. A decimal is good to half its last place. */
const TOLERANCE = { proved: 1e-14, enclosed: 1e-5, sampled: 1e-5 };

/** `labels` gives the words for each key of `findings`. */
export function checkMultigridClaims(
  input: Input,
  labels: Readonly<Record<string, string>>,
  findings: Readonly<Record<string, Finding | undefined>>,
): ClaimCheck[] {
  const keys = new Map(Object.entries(labels).map(([key, label]) => [label.replace("-", " "), key]));
  return readClaims(input, [...keys.keys(), "convergent"]).map((claim) => {
    const key = keys.get(claim.subject) ?? "twoGridRate";
    const finding = findings[key];
    if (!finding) return checkClaim(claim, undefined, `the ${labels[key]} has no value`);
    const value = finding.value ?? Number.POSITIVE_INFINITY;
    const found = `${labels[key]} ${finding.exact ?? finding.value ?? "unbounded"}`;
    const tolerance = TOLERANCE[finding.basis];
    if (claim.subject === "convergent") {
      if (claim.argument)
        throw new InputError("convergent takes no condition", claim.argument, "Give the damping a value.");
      return checkClaim(
        claim,
        finding.basis !== "proved" && Math.abs(value - 1) < tolerance ? undefined : value < 1,
        found,
      );
    }
    const claimed = claim.argument ? toNumber(normalForm(lower(parseExpression(claim.argument)))) : Number.NaN;
    if (!claim.argument || Number.isNaN(claimed))
      throw new InputError(`expected a number, as in ${labels[key]} = 1/3`, claim.span);
    const decimals = /^\d*\.(\d+)$/.exec(spanText(claim.argument).trim())?.[1].length ?? Number.POSITIVE_INFINITY;
    return checkClaim(claim, Math.abs(value - claimed) <= tolerance + 10 ** -decimals / 2, found);
  });
}
