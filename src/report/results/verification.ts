import type { Verification } from "../../verify/result.js";
import { formatNumber } from "../numbers.js";
import type { Block, Report } from "../report.js";

export function verificationReport({ name, passed, checks, runs, notes }: Verification): Report {
  const failed = checks.filter((check) => !check.passed).length;
  const verdict = passed ? `all ${checks.length} predictions hold` : `${failed} of ${checks.length} predictions failed`;
  const blocks: Block[] = [
    { type: "facts", facts: [{ label: "Verified", value: verdict, tone: passed ? "good" : "bad", basis: "measured" }] },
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
  const rows = runs.flatMap(({ cells, errors }) =>
    Object.entries(errors).map(([unknown, { l1, l2, max }]) => [
      `${cells}`,
      unknown,
      ...[l1, l2, max].map((norm) => formatNumber(norm, 4)),
    ]),
  );
  if (rows.length > 0)
    blocks.push({ type: "table", heading: "Errors", columns: ["Cells", "Unknown", "L1", "L2", "Max"], rows });
  if (notes.length > 0) blocks.push({ type: "notes", notes });
  return { title: name, blocks };
}
