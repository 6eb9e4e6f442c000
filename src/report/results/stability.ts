/** The lines of a report that say when a scheme is stable. */
import type { LargestStep, Stability, Witness } from "../../analysis/stability/result.js";
import { formatNumber } from "../numbers.js";
import { type Fact, type Formula, math, type Tone } from "../report.js";

type Pieces = (string | Formula)[];

const MAX_CONDITION_LENGTH = 300;
const MAX_MODES_SHOWN = 3;

const TONES: Readonly<Record<Stability["verdict"], Tone>> = { stable: "good", conditional: "caution", unstable: "bad" };

export function stabilityFacts(stability: Stability): Fact[] {
  const { verdict, basis, witness, largestStep, notes } = stability;
  const first = firstFailures(stability);
  const scope = [...scopeOf(stability), ...notes].join(" ");
  return [
    { label: "Stability", value: verdictOf(stability), tone: TONES[verdict], basis },
    ...(first.length > 0 ? [{ label: "Fails first", value: first }] : []),
    ...(witness ? [{ label: "Witness", value: describeWitness(witness, stability) }] : []),
    ...(largestStep ? [{ label: "Time step", value: describeStep(largestStep, stability) }] : []),
    ...(scope ? [{ label: "Stability note", value: scope }] : []),
  ];
}

function describeStep({ max, included, convention }: LargestStep, stability: Stability): Pieces {
  const bound = math(`dt ${included ? "<=" : "<"} ${formatNumber(max, 6)}`);
  if (convention !== "strict") return [bound, ", and small for the terms of lower order"];
  return stability.convention === "strict" ? [bound] : [bound, " for no growth at all, with the terms of lower order"];
}

/** A condition as formulas with the words `and` and `or` between them. */
export function conditionPieces(condition: string): Pieces {
  const or = condition.includes(" and ") ? "; or " : " or ";
  return condition.split(/( and | or )/).map((part, k) => (k % 2 === 0 ? math(part) : part === " or " ? or : part));
}

function verdictOf({
  verdict,
  condition,
  parameters,
  assuming,
  alsoStable,
  except,
  growth,
  witness,
}: Stability): Pieces {
  const clause = (words: string, formula: string | undefined): Pieces =>
    formula ? [words, ...conditionPieces(formula)] : [];
  const exceptions = [
    ...clause(", except at ", except),
    ...clause(verdict === "unstable" ? ", except at " : ", and at ", alsoStable),
  ];
  const names = parameters.flatMap((name, k) => [k > 0 ? ", " : "", math(name)]);
  if (verdict === "conditional") {
    const advice = condition
      ? "; the formula is long, so see --json or plot the region"
      : "; set values, or plot the region";
    if (!condition || condition.length > MAX_CONDITION_LENGTH) return ["stable for some ", ...names, advice];
    return [
      ...clause("stable if ", condition),
      ...exceptions,
      ...clause(", given ", parameters.length > 1 ? assuming : undefined),
    ];
  }
  const range = assuming ? clause(" for all ", assuming) : parameters.length > 0 ? [" for all ", ...names] : [];
  const modulus =
    growth && growth !== 1 && growth !== witness?.growth ? [`; largest root modulus ${formatGrowth(growth)}`] : [];
  return [verdict, ...range, ...exceptions, ...modulus];
}

function firstFailures({ intervals = [], parameters }: Stability): Pieces {
  const ends = intervals.flatMap(({ min, max, lower, upper }) => [
    { value: min, end: lower },
    { value: max, end: upper },
  ]);
  const failing = ends.flatMap(({ value, end }) =>
    value !== null && end?.wavenumber
      ? [{ value, modes: modesOf([end.wavenumber, ...(end.otherWavenumbers ?? [])]) }]
      : [],
  );
  if (new Set(failing.map(({ modes }) => JSON.stringify(modes))).size === 1) return failing[0].modes;
  return failing.flatMap(({ value, modes }, k) => [
    k > 0 ? "; " : "",
    ...modes,
    " at ",
    math(`${parameters[0]} = ${formatNumber(value)}`),
  ]);
}

/** The longest waves first. */
function modesOf(wavenumbers: readonly (readonly number[])[]): Pieces {
  const shown = wavenumbers.toSorted((a, b) => Math.hypot(...a) - Math.hypot(...b)).slice(0, MAX_MODES_SHOWN);
  const named = shown.flatMap((kh, k) => [
    k === 0 ? "" : k === wavenumbers.length - 1 ? " and " : ", ",
    ...(kh.every((each) => each === 0) ? ["long waves"] : modeOf(kh)),
  ]);
  return shown.length < wavenumbers.length ? [...named, " and others"] : named;
}

function modeOf(wavenumber: readonly number[]): Pieces {
  const texts = wavenumber.map(formatWavenumber);
  if (texts.length === 1) return [math(`kh = ${texts[0]}`)];
  return [math("kh"), ...texts.flatMap((text, k) => [k > 0 ? ", " : " = (", math(text)]), ")"];
}

/** As a simple fraction of π where it is one. */
function formatWavenumber(kh: number): string {
  const denominator = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12].find((each) => Math.abs(Math.sin(kh * each)) < 1e-9);
  if (denominator === undefined || Math.abs(kh) < 1e-3) return formatNumber(kh);
  const multiple = `${Math.round((kh * denominator) / Math.PI)}*pi`.replace(/^(-?)1\*/, "$1");
  return denominator === 1 ? multiple : `${multiple}/${denominator}`;
}

/** With enough digits to show how far it is from 1. */
function formatGrowth(growth: number): string {
  return growth > 1 && growth < 1.001 ? `1 + ${formatNumber(growth - 1, 3)}` : formatNumber(growth, 6);
}

function describeWitness({ values, wavenumber, cause, growth }: Witness, { convention }: Stability): Pieces {
  const given = Object.entries(values).flatMap(([name, value], k) => [
    k > 0 ? ", " : " at ",
    math(`${name} = ${formatNumber(value)}`),
  ]);
  const period =
    convention === "semi-discrete" ? "in the time dt" : convention === "strict" ? "a step" : "a step as dt → 0";
  const effect = {
    growth:
      growth === null
        ? "grows without bound"
        : growth === 1
          ? "grows by less than rounding"
          : `grows by ${formatGrowth(growth)} ${period}`,
    "multiple root": "has a multiple root and grows like a power of time",
    singular: "makes the implicit step singular",
  }[cause];
  return [...(wavenumber.length > 0 ? modeOf(wavenumber) : ["the solution"]), ` ${effect}`, ...given];
}

function scopeOf({ verdict, convention, frozenCoefficients: frozen, necessaryOnly }: Stability): string[] {
  const necessary = necessaryOnly && verdict !== "unstable";
  return [
    ...(frozen ? [`Coefficients are frozen${necessary ? ", so this is only necessary" : ""}.`] : []),
    ...(necessary && !frozen ? ["The root condition is only necessary here."] : []),
    ...(convention === "1 + O(dt)" ? ["Growth of 1 + O(dt) a step counts as stable."] : []),
  ];
}
