import type { ClaimCheck } from "../../model/claims.js";
import type { Fact } from "../report.js";

/** The claims that hold in one line, and each other one in its own. */
export function claimFacts(checks: readonly ClaimCheck[]): Fact[] {
  const held = checks.filter(({ holds }) => holds).map(({ claim }) => claim);
  const others = checks
    .filter(({ holds }) => !holds)
    .map(
      ({ claim, holds, found }): Fact =>
        holds === null
          ? { label: "Claim undecided", value: `${claim}: ${found}`, tone: "caution" }
          : { label: "False claim", value: `${claim}; found: ${found}`, tone: "bad" },
    );
  return [
    ...others,
    ...(held.length > 0 ? [{ label: "Claims", value: `hold: ${held.join("; ")}`, tone: "good" } as const] : []),
  ];
}
