/** The part of a scheme's report that is about waves. */
import type { Wave, WaveMotion } from "../../analysis/fourier/wave.js";
import type { Waves } from "../../analysis/fourier/waves.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Formula, type Inline, math } from "../report.js";

/** A longer formula would fill the screen, and is left to the JSON. */
const LONGEST_FORMULA = 320;
const DIGITS = 7;

/** The verdicts, for the head of the report. */
export function waveFacts({ negativeGroupSpeed, resolvedBands, wave }: Waves): Fact[] {
  const facts: Fact[] = [];
  const band = resolvedBands?.find(({ tolerance }) => tolerance === 0.01);
  if (band?.pointsPerWavelength) {
    const points = `, or ${formatNumber(band.pointsPerWavelength, 3)} points per wavelength`;
    const value = ["1% error in space up to ", math(`kh = ${formatNumber(band.wavenumber, 5)}`), points];
    facts.push({ label: "Resolution", value, basis: "sampled" });
  }
  if (negativeGroupSpeed) {
    const { from, exact = formatNumber(from, 5) } = negativeGroupSpeed;
    facts.push({ label: "Group speed", value: ["turns negative at ", math(`kh = ${exact}`)], basis: "sampled" });
  }
  return wave ? [...facts, ...factsAt(wave)] : facts;
}

function factsAt(wave: Wave): Fact[] {
  const { exact, exactAmplitude = 1, needs, others = [], parasitic = [], modifiedWavenumber } = wave;
  const { wavenumber } = exact;
  const place = math(`kh = ${wavenumber.length > 1 ? `(${wavenumber.join(", ")})` : wavenumber[0]}`);
  const facts: Fact[] = [{ label: "Wave", value: needs ? [place, `; set ${needs.join(", ")} for numbers`] : place }];
  const add = (label: string, key: keyof WaveMotion, meaning: string): void => {
    const value = wave[key];
    if (value !== null) facts.push({ label, value: [...quantity(value, exact[key]), meaning] });
  };
  const reference = Math.abs(exactAmplitude - 1) > 1e-12 ? ` (exactly: ${formatNumber(exactAmplitude, DIGITS)})` : "";
  const principal = String(wave.phaseSpeed).includes("atan2") ? ", while a step turns the phase by less than π" : "";
  add("Amplitude", "amplitude", ` per step${reference}`);
  add("Phase speed", "phaseSpeed", ` of the exact one${principal}`);
  add("Group speed", "groupSpeed", ` of the exact one${wavenumber.length > 1 ? ", along the wave vector" : ""}`);
  if (modifiedWavenumber) {
    const { re, im } = modifiedWavenumber;
    const imaginary = im === 0 ? "" : ` ${im < 0 ? "-" : "+"} ${formatNumber(Math.abs(im), DIGITS)}*i`;
    facts.push({ label: "Modified wavenumber", value: math(`${formatNumber(re, DIGITS)}${imaginary}`) });
  }
  const distinct = [...new Set(others.map(describeMotion))].filter((text) => text && text !== describeMotion(wave));
  if (distinct.length > 0) facts.push({ label: "Other waves", value: distinct.join("; ") });
  if (parasitic.length > 0) {
    const moduli = parasitic.map(({ amplitude }) => formatNumber(amplitude, 5));
    facts.push({ label: "Parasitic roots", value: `amplitude ${moduli.join(", ")} per step` });
  }
  return facts;
}

function describeMotion({ amplitude, phaseSpeed, groupSpeed }: WaveMotion): string {
  return Object.entries({ amplitude, "phase speed": phaseSpeed, "group speed": groupSpeed })
    .flatMap(([name, value]) => (typeof value === "number" ? `${name} ${formatNumber(rounded(value), 5)}` : []))
    .join(", ");
}

/** Without the rounding noise that would make 1 read as 1.000000 and 0 as 6e-17. */
function rounded(value: number): number {
  return Number(value.toFixed(13));
}

function quantity(value: number | string, exact: string | undefined): (string | Formula)[] {
  if (typeof value === "string") return [shown(value)];
  if (!exact || /^-?\d+$/.test(exact)) return [exact ?? formatNumber(rounded(value), DIGITS)];
  return [math(exact), ` = ${formatNumber(rounded(value), DIGITS)}`];
}

function shown(formula: string): string | Formula {
  return formula.length > LONGEST_FORMULA ? "a long formula; --json has it" : math(formula);
}

/** The formulas. */
export function waveBlocks(waves: Waves): Block[] {
  const { amplification, symbol, modifiedWavenumber, longWaves, equivalentScheme, frozenCoefficients } = waves;
  const facts: Fact[] = [];
  const add = (label: string, value: Inline | undefined | null): void => {
    if (value) facts.push({ label, value });
  };
  const series = (formula: string | null | undefined): Inline | undefined => {
    if (!formula || formula.length > LONGEST_FORMULA) return undefined;
    return formula.includes("kh") ? [math(formula), " + …"] : [math(formula), ", as far as it was expanded"];
  };
  if (amplification) {
    const { polynomial, factor, squaredModulus, variable = "g", steps } = amplification;
    const label = steps ? `Factor per ${steps} steps` : "Amplification";
    add(label, shown(factor ? `${variable} = ${factor}` : `${polynomial} = 0`));
    if (squaredModulus && squaredModulus.length <= LONGEST_FORMULA)
      add("Modulus", math(`abs(${variable})^2 = ${squaredModulus}`));
  }
  if (symbol && !modifiedWavenumber) add("Symbol", shown(symbol.value ?? `${symbol.polynomial} = 0`));
  if (modifiedWavenumber) {
    const { power, formula, polynomial } = modifiedWavenumber;
    const label = power === 1 ? "Modified wavenumber" : `Modified wavenumber to the power ${power}`;
    add(label, formula ? shown(formula) : ["a root ", math("w"), " of ", shown(`${polynomial} = 0`)]);
    add("For long waves", series(modifiedWavenumber.series));
  }
  if (amplification || !modifiedWavenumber) {
    add("Amplitude per step", series(longWaves?.amplitude));
    add("Phase speed / exact", series(longWaves?.phaseSpeed));
    add("Group speed / exact", series(longWaves?.groupSpeed));
  }
  if (equivalentScheme && equivalentScheme.length <= LONGEST_FORMULA) add("After elimination", math(equivalentScheme));
  const heading = frozenCoefficients ? "Waves, with frozen coefficients" : "Waves";
  return facts.length > 0 ? [{ type: "facts", heading, facts }] : [];
}
