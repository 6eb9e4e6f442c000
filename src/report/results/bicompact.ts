import type { BicompactAnalysis } from "../../analysis/bicompact/analysis.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";

const SCHEMES: Readonly<Record<BicompactAnalysis["family"], string>> = {
  transport: "bicompact with integral means, for transport",
  "convection-diffusion": "Hermite bicompact, for convection and diffusion",
  "conservation-law": "trapezoidal bicompact, split by direction and flux",
  "navier-stokes": "T2B4: split into pressure, viscosity and convection",
};

const CELLS: Readonly<Record<string, string>> = {
  means: "Cell means of u, u_x and u_xx; U is the mean of u",
  points: "Cell means of u, u_x and u_xx, from nodes and midpoints",
  hermite: "Cell means of u, u_x, u_xx and u_xxx; v is u_x",
};

/** The brief report has the equations alone. */
export function bicompactReport(result: BicompactAnalysis, isBrief: boolean): Report {
  const { name, reference, operators, symbol, modifiedEquation, iteration } = result;
  const blocks: Block[] = [{ type: "facts", facts: isBrief ? factsOf(result).slice(0, 1) : factsOf(result) }];
  const sides = (equations: Readonly<Record<string, string>>): string[] =>
    Object.entries(equations).map(([left, right]) => `${left} = ${right}`);
  for (const [kind, rows] of Object.entries(operators))
    blocks.push({ type: "equations", heading: CELLS[kind], equations: sides(rows) });
  if (modifiedEquation) {
    const heading = "Modified equation in space, without the source";
    blocks.push({ type: "equations", heading, equations: sides(modifiedEquation), continues: true });
  }
  if (symbol && !isBrief) {
    const heading = "Waves exp(λ t) E^j along an axis with speed c and diffusivity ν";
    blocks.push({ type: "equations", heading, equations: [`${symbol} = 0`] });
  }
  if (iteration && !isBrief) blocks.push(iterationBlock(iteration));
  if (result.family === "navier-stokes") {
    const note =
      "Each step loses O(dx⁴) in its transfers, so the error is O(dt² + dx⁴/dt): refine the step with the mesh.";
    blocks.push({ type: "notes", notes: [note] });
  }
  return { title: name, subtitle: reference, blocks };
}

function factsOf({ family, method, order, aStable, iteration, claims }: BicompactAnalysis): Fact[] {
  const isLinear = family === "transport" || family === "convection-diffusion";
  const inTime = order.time === undefined ? "" : `, ${order.time} in time${method.time ? ` with ${method.time}` : ""}`;
  const facts: Fact[] = [
    { label: "Scheme", value: SCHEMES[family] },
    {
      label: "Order",
      value: `${order.space} in space${inTime}`,
      basis: isLinear ? "proved for constant coefficients" : "expected",
    },
  ];
  if (aStable !== undefined) {
    const value = aStable ? "A-stable, as the scheme needs" : "not A-stable, and the scheme has modes of any stiffness";
    facts.push({ label: "Integrator", value, tone: aStable ? "good" : "bad", basis: "proved" });
  }
  if (method.solver) facts.push({ label: "Solver", value: method.solver });
  if (iteration?.belowOne) {
    const here = iteration.radius === undefined ? "" : `; ${formatNumber(iteration.radius)} on the usual mesh`;
    facts.push({ label: "Iteration radius", value: `below 1 for any step if σ ≥ 0${here}`, basis: "proved" });
  }
  return [...facts, ...claimFacts(claims)];
}

/** The formula in three dimensions is too long for a screen. */
function iterationBlock({ squaredRadius }: NonNullable<BicompactAnalysis["iteration"]>): Block {
  const heading = "Factorised iteration";
  if (["x", "y", "z"].every((axis) => squaredRadius.includes(`kappa_${axis}`))) {
    const notes = [
      "In three dimensions it can still grow a great deal before it decays. --json has the radius as a formula.",
    ];
    return { type: "notes", heading, notes, tone: "caution" };
  }
  const meaning = [
    "Here ",
    math("kappa_x = abs(a_x)*g/dx"),
    " and ",
    math("theta = 1 + sigma*g/2"),
    ", for a stage of length g.",
  ];
  return { type: "notes", heading, notes: [[math(`rho^2 = ${squaredRadius}`)], meaning] };
}
