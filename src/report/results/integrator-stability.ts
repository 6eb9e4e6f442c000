/** The lines of a report on the stability of a time integrator. */
import {
  type IntegratorAnalysis,
  type LinearStabilityResult,
  type NumericInterval,
  PROPERTY_NAMES,
  type ProblemSpectrum,
  type PropertyName,
  type Quantity,
} from "../../analysis/integrators/result.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Formula, math } from "../report.js";
import { conditionPieces } from "./stability.js";

type Pieces = (string | Formula)[];

const DIGITS = 7;
const MAX_FORMULA_LENGTH = 300;

export function quantityText(value: Quantity, exact?: string): Pieces {
  if (typeof value === "string") return [math(value)];
  const decimal = formatNumber(value, DIGITS);
  return [math(exact && exact !== decimal ? `${exact} = ${decimal}` : decimal)];
}

function intervalsText(intervals: readonly NumericInterval[]): Pieces {
  const end = (value: number | null, exact: string | undefined, infinite: string): string | Formula =>
    value === null ? infinite : math(exact && exact.length < 12 ? exact : formatNumber(value, DIGITS));
  if (intervals.length === 0) return ["no interval"];
  return intervals.flatMap(({ min, max, minExact, maxExact }, k) => [
    k > 0 ? "; " : "",
    end(min, minExact, "−∞"),
    " to ",
    end(max, maxExact, "∞"),
  ]);
}

export function linearStabilityFacts(result: IntegratorAnalysis, basis: string): Fact[] {
  const { parts, sspCoefficient, sspCoefficientExact } = result;
  if (parts) {
    return parts.flatMap((part, k) => [
      { label: `Term ${k + 1} alone`, value: `${part.implicitness}, order ${part.order}`, basis },
      ...singleFacts(part, part.implicitness === "explicit", basis).map((fact) => ({
        ...fact,
        label: `${fact.label} (${k + 1})`,
      })),
    ]);
  }
  const facts = singleFacts(result, result.implicitness === "explicit", basis);
  if (sspCoefficient === undefined) return facts;
  const value = sspCoefficient === null ? "unbounded" : quantityText(sspCoefficient, sspCoefficientExact);
  return [...facts, { label: "SSP coefficient", value }];
}

function singleFacts(result: LinearStabilityResult, isExplicit: boolean, basis: string): Fact[] {
  const { stabilityFunction, amplification, stability, stableSets, stabilityAngle, conditions = {} } = result;
  const facts: Fact[] = [];
  const add = (label: string, value: Pieces | string | false | undefined, how?: string): void => {
    if (value) facts.push({ label, value, ...(how && { basis: how }) });
  };
  const formula = (text: string): Pieces | string =>
    text.length > MAX_FORMULA_LENGTH ? "too long to show; see --json" : [math(text)];
  add("Stability function", stabilityFunction && formula(stabilityFunction));
  add("Stability polynomial", amplification && formula(amplification.polynomial));
  add("Trace of the step", stability && formula(stability.trace));
  add("Stable, ω·dt from", stability?.intervals && intervalsText(stability.intervals), basis);
  add(
    "Efficiency",
    typeof stability?.efficiency === "number" && `${formatNumber(stability.efficiency, DIGITS)} per evaluation of f`,
  );
  add("Stable, real z", stableSets && intervalsText(stableSets.real), basis);
  add("Stable, imaginary z/i", stableSets && intervalsText(stableSets.imaginary), basis);
  add("Stable, real z < 0", conditions.realAxis && ["if ", ...conditionPieces(conditions.realAxis.condition)], basis);
  add(
    "A(α)-stable",
    stabilityAngle !== undefined && !result.aStable && `α = ${formatNumber(stabilityAngle, 5)}°`,
    "sampled",
  );
  const isNotable = (name: PropertyName): boolean => {
    if (name === "zeroStable") return !stabilityFunction || !result.zeroStable;
    return (
      result[name] !== false ||
      (name === "symplectic" ? stability !== undefined : !isExplicit && (name === "aStable" || name === "lStable"))
    );
  };
  for (const name of (Object.keys(PROPERTY_NAMES) as PropertyName[]).filter(
    (each) => result[each] !== undefined && isNotable(each),
  )) {
    const [verdict, condition] = [result[name], conditions[name]];
    const except = condition?.except ? [", except at ", ...conditionPieces(condition.except)] : [];
    const when = condition ? ["if ", ...conditionPieces(condition.condition), ...except] : "for some values";
    const diverges = name === "zeroStable" && verdict === false;
    const value = verdict === "conditional" ? when : verdict ? "yes" : diverges ? "no, so it does not converge" : "no";
    facts.push({ label: PROPERTY_NAMES[name], value, basis, ...(diverges && { tone: "bad" as const }) });
  }
  return facts;
}

export function spectrumBlocks({ eigenvalues, step, growth, largestStep, fitted }: ProblemSpectrum): Block[] {
  const listed = eigenvalues
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => formatNumber(re, 6) + (im > 0 ? ` ± ${formatNumber(im, 6)}i` : ""));
  const facts: Fact[] = [
    { label: "Eigenvalues", value: listed.slice(0, 6).join(", ") + (listed.length > 6 ? ", …" : "") },
  ];
  if (largestStep !== undefined) {
    const value = largestStep === null ? "any" : largestStep === 0 ? "none" : `up to ${formatNumber(largestStep, 6)}`;
    facts.push({ label: "Stable steps", value, basis: "sampled" });
  }
  if (step !== undefined && growth !== undefined) {
    facts.push({ label: "Growth per step", value: `${formatNumber(growth, DIGITS)} at dt = ${formatNumber(step, 6)}` });
  }
  for (const [name, value] of Object.entries(fitted ?? {})) {
    facts.push({
      label: `Best ${name}`,
      value: `${formatNumber(value, DIGITS)}: the step is then exact on the fastest mode`,
    });
  }
  return [{ type: "facts", heading: "The problem, linearised at its start", facts }];
}
