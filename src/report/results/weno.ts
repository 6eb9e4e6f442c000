import type { WenoWeights } from "../../design/weno-result.js";
import { math, type Report } from "../report.js";

export function wenoReport({ order, candidates }: WenoWeights): Report {
  return {
    title: `WENO reconstruction of order ${order.overall}`,
    subtitle: "the value at j + 1/2 from the left",
    blocks: candidates.map(({ value, linearWeight, smoothness }, k) => ({
      type: "facts",
      heading: `Candidate ${k}`,
      facts: [
        { label: "Value", value: math(value) },
        { label: "Linear weight", value: math(linearWeight) },
        { label: "Smoothness", value: math(smoothness) },
      ],
    })),
  };
}
