import type { Verification } from "../../verify/result.js";
import { formatNumber } from "../numbers.js";
import type { Block, Fact, Report } from "../report.js";
import { claimFacts } from "./claims.js";

function verdictOf({ checks }: Verification): Fact {
  const failed = checks.filter((check) => !check.passed).length;
  if (checks.length === 0)
    return { label: "Verified", value: "nothing: no prediction could be tested", tone: "caution" };
  const held = checks.length === 1 ? "the one prediction holds" : `all ${checks.length} predictions hold`;
  const value = failed === 0 ? held : `${failed} of ${checks.length} predictions failed`;
  return { label: "Verified", value, tone: failed === 0 ? "good" : "bad", basis: "measured" };
}

export function verificationReport(result: Verification): Report {
  const { name, findings = [], claims = [], checks, runs, notes } = result;
  const faults = findings.map((value): Fact => ({ label: "The method is", value, tone: "bad" }));
  const blocks: Block[] = [
    { type: "facts", facts: [...faults, verdictOf(result), ...claimFacts(claims)] },
    {
      type: "table",
      columns: ["Check", "Predicted", "Measured", "Passes if", ""],
      rows: checks.map((check) => [
        check.name,
        formatNumber(check.predicted, 7),
        formatNumber(check.measured, 7),
        check.criterion,
        check.passed ? "ok" : "FAILED",
      ]),
    },
  ];
  if (checks.length === 0) blocks.pop();
  const rows = runs.flatMap(({ cells, errors }) =>
    Object.entries(errors).map(([unknown, { l1, l2, max }]) => [
      `${cells}`,
      unknown,
      ...[l1, l2, max].map((norm) => formatNumber(norm, 4)),
    ]),
  );
  if (rows.length > 0)
    blocks.push({
      type: "table",
      heading: "Errors",
      columns: [result.counts ? "Steps" : "Cells", "Unknown", "L1", "L2", "Max"],
      rows,
    });
  if (notes.length > 0) blocks.push({ type: "notes", notes });
  return { title: name, blocks };
}
