import { conditionAt, conditionPolynomials, isCondition } from "../../algebra/cad/condition.js";
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { nameNode } from "../../language/tree.js";
import { type Claim, type ClaimCheck, checkClaim, wholeArgument } from "../../model/claims.js";
import { lower } from "../../model/lower.js";
import { type Domain, decide, type Property } from "./property.js";
import { type IntegratorAnalysis, PROPERTY_NAMES, type PropertyName } from "./result.js";

const PROPERTY_SUBJECTS: ReadonlyMap<string, PropertyName> = new Map([
  ...Object.entries(PROPERTY_NAMES).map(
    ([key, name]) => [name.toLowerCase().replace("-", " "), key as PropertyName] as const,
  ),
  ["stable", "zeroStable"],
]);

const ORDER_SUBJECTS = { order: "overall", "stage order": "stage", "embedded order": "embedded" } as const;
const NUMBER_SUBJECTS = {
  "ssp coefficient": "sspCoefficient",
  "real interval": "realInterval",
  "imaginary interval": "imaginaryInterval",
  "error constant": "errorConstant",
  "stability angle": "stabilityAngle",
} as const;

export const CLAIM_SUBJECTS: readonly string[] = [
  ...Object.keys(ORDER_SUBJECTS),
  ...PROPERTY_SUBJECTS.keys(),
  ...Object.keys(NUMBER_SUBJECTS),
  "ssp",
  "explicit",
  "implicit",
  "consistent",
];

/** What a claim with a condition is decided from. */
export interface Evidence {
  readonly properties: Partial<Record<PropertyName, Property>>;
  readonly domain: Domain | undefined;
  /** The value of an expression in the file's names. */
  readonly value: (syntax: Syntax) => RationalFunction;
}

type Findings = Omit<IntegratorAnalysis, "claims">;

export function checkIntegratorClaim(claim: Claim, findings: Findings, evidence: Evidence): ClaimCheck {
  const { subject } = claim;
  const order = Object.entries(ORDER_SUBJECTS).find(([name]) => name === subject)?.[1];
  if (order) {
    const [found, claimed] = [findings.order[order], wholeArgument(claim)];
    if (found === undefined) return checkClaim(claim, false, `it has no ${subject}`);
    const isOpen = order === "overall" && findings.order.atLeast;
    return checkClaim(
      claim,
      isOpen && claimed >= found ? undefined : found === claimed,
      `${subject} ${isOpen ? "at least " : ""}${found}`,
    );
  }
  const number = Object.entries(NUMBER_SUBJECTS).find(([name]) => name === subject)?.[1];
  if (number) return checkNumber(claim, findings[number]);
  const property = PROPERTY_SUBJECTS.get(subject);
  if (property) return checkProperty(claim, property, findings, evidence);
  if (claim.argument) throw new InputError(`a claim of being ${subject} takes no value`, claim.argument);
  if (subject === "consistent") return checkClaim(claim, findings.consistent, `order ${findings.order.overall}`);
  if (subject !== "ssp")
    return checkClaim(
      claim,
      (findings.implicitness === "explicit") === (subject === "explicit"),
      findings.implicitness,
    );
  const { sspCoefficient } = findings;
  if (sspCoefficient === undefined) return checkClaim(claim, undefined, "not known");
  return checkClaim(claim, sspCoefficient !== 0, `SSP coefficient ${sspCoefficient ?? "unbounded"}`);
}

/** A decimal is right if it is so to its last digit. */
function checkNumber(claim: Claim, found: number | string | null | undefined): ClaimCheck {
  const claimed = claim.argument ? evaluate(lower(parseExpression(claim.argument))) : Number.NaN;
  if (!claim.argument || Number.isNaN(claimed))
    throw new InputError(`expected a number, as in ${claim.subject} = 2`, claim.span);
  if (found === null) return checkClaim(claim, false, "unbounded");
  if (typeof found !== "number") return checkClaim(claim, undefined, found ?? "not known");
  const decimals = /^-?\d*\.(\d+)$/.exec(spanText(claim.argument).trim())?.[1].length;
  const tolerance = Math.max(decimals ? 10 ** -decimals : 0, 1e-10 * Math.abs(claimed));
  return checkClaim(claim, Math.abs(found - claimed) <= tolerance, `${Number(found.toPrecision(10))}`);
}

/** Without a condition the property must hold for all values of the parameters; with one, for exactly those that meet it. */
function checkProperty(
  claim: Claim,
  name: PropertyName,
  findings: Findings,
  { properties, domain, value }: Evidence,
): ClaimCheck {
  const [verdict, property] = [findings[name], properties[name]];
  if (!property)
    throw new InputError(`"${PROPERTY_NAMES[name]}" does not apply to a method of this family`, claim.span);
  if (verdict === undefined || !domain) return checkClaim(claim, undefined, "not decided");
  const condition = findings.conditions?.[name]?.condition;
  const found =
    verdict === "conditional" ? `only ${condition ? `if ${condition}` : "for some values"}` : verdict ? "yes" : "no";
  if (!claim.argument) return checkClaim(claim, verdict === "conditional" ? claim.negated : verdict, found);
  const typed = lower(parseExpression(claim.argument));
  if (!isCondition(typed))
    throw new InputError("expected a condition", claim.argument, "For example: A-stable if theta >= 1/2.");
  const { span } = claim;
  const claimed = expr.rewrite(typed, (node) =>
    node.kind === "symbol" ? toExpr(value(nameNode(node.name, span))) : undefined,
  );
  const edges = conditionPolynomials(claimed);
  if (!edges || expr.symbolsOf(claimed).some((each) => !domain.parameters.includes(each)))
    return checkClaim(claim, undefined, found);
  const agreement: Property = {
    boundary: () => [...property.boundary(), ...edges],
    holdsAt: (point) => (property.holdsAt(point) !== claim.negated) === conditionAt(claimed, point),
  };
  const agrees = decide(agreement, domain)?.verdict;
  return checkClaim({ ...claim, negated: false }, agrees === "conditional" ? false : agrees, found);
}
