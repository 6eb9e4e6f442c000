import type { BoundaryAnalysis, Closure, Spectrum } from "../../analysis/boundaries/result.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, math } from "../report.js";

const METHODS: Readonly<Record<Closure["method"], string>> = {
  value: " at the node",
  "ghost values": " by ghost values",
  "one-sided differences": " by one-sided differences",
  extrapolation: " by extrapolation",
  "known solution": " values",
  row: "",
};

/** `interior` is the overall order of the scheme away from the boundaries. */
export function boundaryBlock(
  { closures, spectrum, noSpectrum }: BoundaryAnalysis,
  interior: number | null | undefined,
): Block {
  const facts: Fact[] = [
    ...closures.map((closure) => closureFact(closure, interior)),
    ...(spectrum ? [spectrumFact(spectrum)] : []),
    ...(noSpectrum ? [{ label: "Spectrum", value: `not computed: ${noSpectrum}`, tone: "caution" } as const] : []),
  ];
  return { type: "facts", heading: "Boundaries", facts };
}

function closureFact({ place, text, method, order, imposes }: Closure, interior: number | null | undefined): Fact {
  const isLower = typeof order === "number" && typeof interior === "number" && order < interior;
  const accuracy = order === undefined ? "order not found" : order === null ? "no error" : `order ${order}`;
  return {
    label: place,
    value: [
      `${text}${METHODS[method]}: `,
      ...(imposes ? ["imposes ", math(`${imposes} = 0`), ", "] : []),
      `${accuracy}${isLower ? `, below the interior's ${interior}` : ""}`,
    ],
    ...(isLower ? { tone: "caution" } : {}),
  };
}

function spectrumFact({ basis, cells, dt, radius, growthRate, growth, peak = {}, linearized }: Spectrum): Fact {
  const size =
    radius === undefined ? `largest real part ${formatNumber(growthRate)}` : `radius ${formatNumber(radius, 7)}`;
  const place = Object.entries(peak)
    .map(([axis, value]) => `${axis} = ${formatNumber(value)}`)
    .join(", ");
  const verdicts = {
    none: "no mode grows",
    smooth: `a smooth mode grows at the rate ${formatNumber(growthRate)}, which may be the equation's own growth`,
    spurious: `unstable: a spurious mode grows, and is largest at ${place}`,
  };
  return {
    label: "Spectrum",
    value: `${verdicts[growth]} (${size} on ${cells} cells${dt === undefined ? "" : ` with dt = ${formatNumber(dt)}`}${linearized ? ", linearised about the initial values" : ""})`,
    tone: ({ none: "good", smooth: "caution", spurious: "bad" } as const)[growth],
    basis,
  };
}
