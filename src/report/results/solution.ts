import { extentOf } from "../../numerics/vector.js";
import type { Solution } from "../../solvers/solution.js";
import { formatNumber } from "../numbers.js";
import type { Block, Report } from "../report.js";
import { sweepReport } from "./sweep.js";

export function solutionReport(solution: Solution): Report {
  if (solution.sweep) return sweepReport(solution, solution.sweep);
  const { name, values = {}, frequencies = [], bucklingFactors = [], summary, refinements = [], samples } = solution;
  const facts = [
    ...Object.entries(values).map(([label, value]) => ({ label, value: formatNumber(value, 15) })),
    ...frequencies.map((value, k) => ({ label: `frequency ${k + 1}`, value: formatNumber(value, 10) })),
    ...bucklingFactors.map((value, k) => ({ label: `buckling factor ${k + 1}`, value: formatNumber(value, 10) })),
    ...Object.entries(summary).map(([label, value]) => ({
      label,
      value: label === "goal" ? formatNumber(value, 9) : formatNumber(value),
    })),
    ...Object.entries(solution.rmsErrors ?? {}).map(([unknown, value]) => ({
      label: `rms error of ${unknown}`,
      value: formatNumber(value),
    })),
  ];
  const rows = Object.entries(samples.fields).map(([unknown, field]) => {
    const [least, most] = extentOf(field);
    return [unknown, formatNumber(least), formatNumber(most)];
  });
  const meshes: Block = {
    type: "table",
    heading: "Adaptive refinement",
    columns: ["Elements", "Unknowns", "Goal", "Estimated error"],
    rows: refinements.map(({ elements, unknowns, goal, estimatedError }) => [
      `${elements}`,
      `${unknowns}`,
      formatNumber(goal, 9),
      formatNumber(estimatedError, 3),
    ]),
  };
  return {
    title: name,
    blocks: [
      { type: "facts", facts },
      { type: "table", columns: ["Unknown", "Least", "Greatest"], rows },
      ...(refinements.length > 1 ? [meshes] : []),
    ],
  };
}
