import type { BalanceLawAnalysis, DirectionSummary } from "../../solvers/conservation/summary.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Inline, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";

function listOf(formulas: readonly string[]): Inline {
  return formulas.flatMap((formula, k) => (k === 0 ? [math(formula)] : [", ", math(formula)]));
}

export function balanceLawReport(result: BalanceLawAnalysis): Report {
  const { name, reference, method, order, courantLimit, directions, riemannInvariants } = result;
  const sum = directions.length > 1 ? ", summed over the directions" : "";
  const flux = method.flux && method.flux !== method.name ? ` with the ${method.flux} flux` : "";
  const facts: Fact[] = [
    { label: "Method", value: `${method.name}${flux}; ${method.time ?? "its own splitting"}` },
    { label: "Conserved", value: listOf(result.conserved) },
    {
      label: "Order",
      value: `${order.space} in space and ${order.time} in time, on smooth solutions`,
      basis: "expected",
    },
    ...(courantLimit === null
      ? []
      : [
          {
            label: "Courant limit",
            value: `${formatNumber(courantLimit, 3)} on a linear equation${sum}`,
            basis: "expected",
          },
        ]),
    ...(riemannInvariants ? [{ label: "Riemann invariants", value: listOf(riemannInvariants) }] : []),
    ...claimFacts(result.claims),
  ];
  const constants = Object.entries(result.constants).map(([key, value]) => `${key} = ${formatNumber(value, 7)}`);
  const values: Block[] =
    constants.length > 0 ? [{ type: "notes", heading: "Constants", notes: [constants.join(", ")] }] : [];
  return {
    title: name,
    subtitle: reference,
    blocks: [{ type: "facts", facts }, ...directions.map(wavesBlock), ...values],
  };
}

function wavesBlock({ axis, waves }: DirectionSummary): Block {
  const heading = `Waves along ${axis}`;
  if (!waves)
    return {
      type: "notes",
      heading,
      notes: ["No full set of eigenvectors was found in closed form."],
      tone: "caution",
    };
  const facts = waves.flatMap(({ speed, right }): Fact[] => [
    { label: "Speed", value: math(speed) },
    ...(right.length > 1 ? [{ label: "  eigenvector", value: listOf(right) }] : []),
  ]);
  return { type: "facts", heading, facts };
}
