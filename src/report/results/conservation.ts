/** The verdicts on conservation, total variation and the dispersion–dissipation ratio. */
import type { ConservationAnalysis, Conservativity } from "../../analysis/conservation/conservation.js";
import type { DispersionDissipation } from "../../analysis/conservation/ratio.js";
import type { Tvd } from "../../analysis/conservation/tvd.js";
import { formatNumber } from "../numbers.js";
import { type Fact, type Formula, math } from "../report.js";

/** Longer formulas are left to the JSON result. */
const MAX_FORMULA_LENGTH = 110;

export function conservationFacts(result: ConservationAnalysis): Fact[] {
  const { conservative, conservation, tvd, dispersionDissipation } = result;
  return [
    ...(conservative !== undefined && conservation ? [conservativityFact({ conservative, conservation })] : []),
    ...(tvd ? tvdFacts(tvd) : []),
    ...(dispersionDissipation ? [ratioFact(dispersionDissipation)] : []),
  ];
}

export function conservativityFact({ conservative, conservation }: Conservativity): Fact {
  const { basis, fluxes = {}, defects = {}, densities = {} } = conservation;
  const entries = Object.entries(conservative ? fluxes : defects);
  const shown = entries.flat().join("").length <= MAX_FORMULA_LENGTH ? entries : [];
  const details = shown.flatMap(([name, formula]) =>
    conservative
      ? [", ", math(`${name} = ${formula}`)]
      : ["; the sum of ", math(name), " gains ", math(formula), " per point and unit of time"],
  );
  const carried = Object.entries(densities).flatMap(([name, formula]) => [
    ", of ",
    math(formula),
    " in place of ",
    math(name),
  ]);
  return {
    label: "Conservative",
    value: [conservative ? "yes" : "no", ...carried, ...details],
    basis,
    ...(conservative && { tone: "good" }),
  };
}

function tvdFacts(tvd: Tvd): Fact[] {
  const { holds, basis, limiter, harten, notes } = tvd;
  const value = [...tvdVerdict(tvd), ...(holds === null ? [] : notes).map((note) => `; ${note}`)];
  const facts: Fact[] = [
    { label: "TVD", value, ...(holds !== null && { basis }), ...(holds && basis === "proved" && { tone: "good" }) },
  ];
  if (!limiter || !harten) return facts;
  return [
    ...facts,
    {
      label: "Harten's form",
      value: [math(`C = ${harten.C}`), ", ", math(`D = ${harten.D}`), ", for ", math(limiter.assuming)],
    },
    { label: "Limiter", value: [math(`phi(r) = ${limiter.formula}`), "; admissible up to ", math(limiter.bound)] },
  ];
}

function tvdVerdict({
  holds,
  basis,
  parameters,
  condition = "",
  necessary,
  counterexample,
}: Tvd): (string | Formula)[] {
  if (holds === null)
    return [`not proved by Harten's condition${parameters.length > 1 ? "; fix parameters with --set" : ""}`];
  const where = Object.entries(counterexample?.values ?? {}).flatMap(([name, value]) => [
    "at ",
    math(`${name} = ${value}`),
    " ",
  ]);
  const data = counterexample?.data.map((value) => formatNumber(value, 3)).join(", ");
  const witness = data ? ["; ", ...where, `the variation of ${data} grows`] : [];
  if (holds === false) return ["no", ...witness];
  if (basis === "sampled")
    return holds === true ? ["no growth found"] : ["no growth found for ", math(condition), ...witness];
  return holds === true ? ["yes"] : [necessary ? "if and only if " : "if ", math(condition), ...witness];
}

export function ratioFact({ maxRatio, wavenumber, underdamped, basis, mirrored }: DispersionDissipation): Fact {
  const place = math(`kh = ${wavenumber === Math.PI ? "pi" : formatNumber(wavenumber, 4)}`);
  const label = "Ratio r";
  if (maxRatio === null) return { label, value: ["none, since waves grow, fastest at ", place], basis, tone: "bad" };
  const onset = underdamped[0] ? [", above 10 from ", math(`kh = ${formatNumber(underdamped[0].min, 4)}`)] : [];
  const value = [
    `dispersion over dissipation at most ${formatNumber(maxRatio, 6)}, at `,
    place,
    ...onset,
    ...(mirrored ? [", for a negative speed"] : []),
  ];
  return { label, value, basis };
}
