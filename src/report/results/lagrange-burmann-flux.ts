import type { FluxVariant, LagrangeBurmannFlux } from "../../expansions/lagrange-burmann/flux.js";
import type { BestParameter } from "../../expansions/lagrange-burmann/flux-error.js";
import { formatNumber } from "../numbers.js";
import { type Fact, math, type Report } from "../report.js";

export function fluxReport({ name, phi, flux, variants, cells }: LagrangeBurmannFlux): Report {
  const grid = cells ? `, on ${cells} periodic cells` : "";
  return {
    title: name,
    subtitle: `flux in powers of ${phi}`,
    blocks: [
      { type: "equations", equations: [`F[j+1/2] = ${flux}`] },
      ...variants.map((variant) => ({
        type: "facts" as const,
        heading: `With the ${variant.name} of φ`,
        facts: variantFacts(variant, grid),
      })),
    ],
  };
}

function variantFacts(
  { weight, weightValue, error, order, best, courant, largestStable }: FluxVariant,
  grid: string,
): Fact[] {
  const facts: Fact[] = [
    {
      label: "Weight",
      value: [math(`r = ${weight}`), weightValue === undefined ? "" : ` = ${formatNumber(weightValue, 8)}`],
    },
    { label: "Order", value: `${order ?? "beyond the degree asked for"}`, basis: "proved" },
    { label: "Error", value: [math(error), " + …"] },
    ...(best ? [bestFact(best)] : []),
  ];
  if (courant !== undefined) {
    const range = courant && math(`${formatNumber(courant.min, 4)} <= nu <= ${formatNumber(courant.max, 4)}`);
    const scope = weightValue === undefined ? " for r = 1/2, the limit of small dx" : "";
    facts.push({ label: "Stable", value: [range ?? "for no Courant number", scope + grid], basis: "sampled" });
  }
  if (largestStable) {
    const { parameter, value, searchEnds } = largestStable;
    const limit = value === null ? "none" : math(`${parameter} ${searchEnds ? ">=" : "="} ${formatNumber(value, 5)}`);
    facts.push({ label: "Largest stable", value: [limit, grid], basis: "sampled" });
  }
  return facts;
}

function bestFact(best: BestParameter): Fact {
  const label = "Best value";
  if (best.value === null) return { label, value: ["no ", math(best.parameter), `: ${best.reason}`], tone: "caution" };
  const formula = [best.parameter, ...(best.exact ? [best.exact] : []), formatNumber(best.value, 8)];
  const effect =
    best.basis === "exact" ? " gives the steady state a higher order" : " by least squares, for the steady state";
  return { label, value: [math([...new Set(formula)].join(" = ")), effect] };
}
