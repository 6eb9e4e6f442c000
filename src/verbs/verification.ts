import type { Heading } from "../model/heading.js";
import type { Check, Verification } from "../verify/result.js";

/** The result of checks that involve no refinement study. */
export function verificationOf(
  { name, reference }: Heading,
  { checks, notes }: { checks: Check[]; notes: string[] },
): Verification {
  return {
    name,
    reference,
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: null,
    runs: [],
    notes,
  };
}
