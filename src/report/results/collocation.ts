import type { CollocationAnalysis } from "../../analysis/collocation/analysis.js";
import { type Block, type Fact, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";

/** A brief report leaves out the basis, the slopes and the prolongation. */
export function collocationReport(result: CollocationAnalysis, isBrief: boolean): Report {
  const { name, reference, equations, claims } = result;
  const hint = "derive lists the basis, the linearised equations and the prolongation; generate prints them as code.";
  return {
    title: name,
    subtitle: reference,
    blocks: [
      { type: "facts", facts: [...methodFacts(result), ...claimFacts(claims)] },
      { type: "equations", heading: "Collocated", equations: equations.map(({ residual }) => `${residual} = 0`) },
      ...(isBrief ? [{ type: "notes", notes: [hint] } as const] : derivedBlocks(result)),
    ],
  };
}

function methodFacts({ degrees, constraints, basis, rows, order }: CollocationAnalysis): Fact[] {
  const ofDegree = (degree: number): string =>
    `${degree} for ${Object.keys(degrees)
      .filter((name) => degrees[name] === degree)
      .join(", ")}`;
  return [
    { label: "Method", value: "collocations and least residuals" },
    { label: "Degree", value: [...new Set(Object.values(degrees))].map(ofDegree).join("; ") },
    {
      label: "In a cell",
      value: `${basis.length} coefficients, ${rows.collocation} collocation rows, ${rows.matching} matching rows`,
    },
    ...constraints.map(
      (constraint): Fact => ({ label: "In the basis", value: math(`${constraint} = 0`), basis: "exact" }),
    ),
    {
      label: "Order",
      value: `${order.least} to ${order.overall}`,
      basis: "expected for smooth solutions; verify measures it",
    },
  ];
}

function derivedBlocks({ degrees, basis, equations, prolongation }: CollocationAnalysis): Block[] {
  const unknowns = Object.keys(degrees);
  const jets = [...new Set(equations.flatMap(({ slopes }) => Object.keys(slopes)))];
  return [
    {
      type: "table",
      heading: "Basis, in half steps y from the centre of a cell",
      columns: ["", ...unknowns.map(math)],
      rows: basis.map((each, k) => [math(`b${k + 1}`), ...unknowns.map((name) => math(each[name]))]),
    },
    {
      type: "table",
      heading: "Newton's linearisation: the slope of each equation",
      columns: ["By", ...equations.map((_, k) => `Equation ${k + 1}`)],
      rows: jets.map((jet) => [math(jet), ...equations.map(({ slopes }) => math(slopes[jet] ?? "0"))]),
    },
    {
      type: "equations",
      heading: "Prolongation: the coefficients c in a smaller cell, where y = r ỹ − d",
      equations: prolongation.map((value, k) => `c${k + 1} = ${value}`),
    },
  ];
}
