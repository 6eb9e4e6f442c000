import type { ShellAnalysis } from "../../solvers/elements/shell-element.js";
import { formatNumber } from "../numbers.js";
import { type Fact, math, type Report } from "../report.js";
import { nullModeFact } from "./element-facts.js";

export function shellReport({ name, reference, reading, nullModes, patchError }: ShellAnalysis): Report {
  const { nodes, modulus, poisson, thickness, surface } = reading;
  const read: Fact[] = [
    { label: "Element", value: `assumed natural strains, ${nodes} nodes` },
    { label: "Surface", value: surface.flatMap((coordinate, k) => [k > 0 ? ", " : "", math(coordinate)]) },
    { label: "Material", value: `E = ${formatNumber(modulus, 6)}, ν = ${formatNumber(poisson, 6)}` },
    { label: "Thickness", value: formatNumber(thickness, 6) },
  ];
  const patch = `fails on a distorted mesh: under u = x, nodes are off by ${formatNumber(patchError, 2)}`;
  const verdicts: Fact[] = [
    { ...nullModeFact(nullModes), basis: "measured" },
    { label: "Patch test", value: patch, tone: "caution", basis: "measured" },
  ];
  return {
    title: name,
    subtitle: reference,
    blocks: [
      { type: "facts", heading: "Read as", facts: read },
      { type: "facts", heading: "Verdicts", facts: verdicts },
      {
        type: "notes",
        notes: ["No wave analysis is made for a shell. run gives its deflection, and verify how that converges."],
      },
    ],
  };
}
