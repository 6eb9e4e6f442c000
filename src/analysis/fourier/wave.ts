/** What a scheme does to the wave of one wavenumber. */
import { toNumber } from "../../algebra/evaluate.js";
import { format } from "../../algebra/format.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols, normalForm } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { wholeSpan } from "../../language/source.js";
import type { Axis } from "../../model/jets.js";
import { lower } from "../../model/lower.js";
import { located } from "../../model/parameters.js";
import { groupSpeedOf, phaseSpeedOf, spectrumAlong, type WavePoint } from "./branches.js";
import { type WaveFormulas, waveFormulas } from "./exact-wave.js";
import { complexValue, type Values } from "./modes.js";
import type { DispersionRelation } from "./relation.js";
import type { Normalized } from "./resolution.js";

const SECONDS_FOR_FORMULAS = 2;
const LONGEST_EXACT_FORM = 80;
const LARGEST_WAVENUMBER = 2 * Math.PI;

/** A number; a formula where parameters are free; null where there is no such quantity. */
type Quantity = number | string | null;

export interface WaveMotion {
  /** Per time step. Null without time levels. */
  readonly amplitude: Quantity;
  /** Over the exact speed; null where that is zero. */
  readonly phaseSpeed: Quantity;
  /** Over the exact one. In several dimensions, of the components along the wave vector. */
  readonly groupSpeed: Quantity;
}

/** The physical root. Of several, it is the one for the exact wave that moves fastest along the wave vector. */
export interface Wave extends WaveMotion {
  readonly wavenumber: readonly number[];
  /** The exact forms of the numbers, where they are known. */
  readonly exact: WaveFormulas & { readonly wavenumber: readonly string[] };
  /** What the equation itself does to the amplitude in one step. */
  readonly exactAmplitude?: number;
  /** The value of the modified wavenumber's formula. */
  readonly modifiedWavenumber?: { readonly re: number; readonly im: number };
  /** The other physical roots. */
  readonly others?: readonly WaveMotion[];
  /** The roots that stand for no wave of the equation, per time step. */
  readonly parasitic?: readonly { readonly amplitude: number; readonly phase: number }[];
  /** The parameters that need values before the quantities are numbers. */
  readonly needs?: readonly string[];
}

/** The wavenumbers as typed after `--wavenumber`. */
export function readWavenumber(texts: readonly string[], axes: readonly Axis[]): RationalFunction[] {
  if (texts.length !== axes.length) {
    const example = axes.map((_, k) => (k === 0 ? "pi/2" : "0")).join(",");
    throw new InputError(
      `expected one wavenumber for each of ${axes.join(", ")}`,
      undefined,
      `For example ${example}.`,
    );
  }
  const spans = texts.map((text) => wholeSpan({ name: "--wavenumber", text }));
  const values = spans.map((span) => {
    const value = located(span, () => normalForm(lower(parseExpression(span))));
    if (freeSymbols(value).length === 0 && Math.abs(toNumber(value)) <= LARGEST_WAVENUMBER) return value;
    const hint = "Give the wavenumber times the step, such as pi/2. The shortest wave on a grid has pi.";
    throw new InputError("the wavenumber must be a real number between -2*pi and 2*pi", span, hint);
  });
  if (Math.hypot(...values.map((value) => toNumber(value))) < 1e-6) {
    const hint = "The series in kh give the limit of long waves.";
    throw new InputError("a wave needs a wavenumber of at least 1e-6", spans[0], hint);
  }
  return values;
}

/** The wave as numbers. `values` must not affect what is reported: they stand in for parameters that cancel. */
export function numericWave(
  relation: DispersionRelation,
  kh: readonly RationalFunction[],
  { values, branch, modified }: { values: Values; branch?: RationalFunction; modified?: Normalized },
): Wave {
  const numbers = kh.map((each) => toNumber(each));
  const length = Math.hypot(...numbers);
  const direction = numbers.map((component) => component / length);
  const { physical, parasitic } = spectrumAlong(relation, values, direction)([length]);
  const [point, ...others] = physical.map(([each]) => each);
  const discrete = relation.form === "discrete";
  const motionOf = (each: WavePoint): WaveMotion => ({
    amplitude: discrete ? finiteOrNull(Math.exp(each.rate.re)) : null,
    phaseSpeed: phaseSpeedOf(each),
    groupSpeed: groupSpeedOf(each),
  });
  const formulas = attempt(SECONDS_FOR_FORMULAS, () =>
    waveFormulas(relation, branch, kh, point.rate.im * relation.stride),
  );
  const exact = Object.entries(formulas ?? {}).filter(([, text]) => text.length <= LONGEST_EXACT_FORM);
  const scaled = modified && point.rate.div(complexValue(modified.scale, values));
  const spurious = parasitic()[0].map((root) => ({
    amplitude: root.abs() ** (1 / relation.stride),
    phase: root.arg() / relation.stride,
  }));
  return {
    wavenumber: numbers,
    ...motionOf(point),
    exact: { wavenumber: kh.map(format), ...Object.fromEntries(exact) },
    ...(discrete && { exactAmplitude: Math.exp(point.exactRate.re) }),
    ...(scaled && { modifiedWavenumber: { re: scaled.re, im: Math.abs(scaled.im) < 1e-14 ? 0 : scaled.im } }),
    ...(others.length > 0 && { others: others.map(motionOf) }),
    ...(discrete && spurious.length > 0 && { parasitic: spurious }),
  };
}

/** The wave in terms of the free parameters, as far as it has formulas. */
export function symbolicWave(
  relation: DispersionRelation,
  kh: readonly RationalFunction[],
  branch: RationalFunction | undefined,
  needs: readonly string[],
): Wave {
  const formulas = attempt(SECONDS_FOR_FORMULAS, () => waveFormulas(relation, branch, kh)) ?? {};
  const { amplitude = null, phaseSpeed = null, groupSpeed = null } = formulas;
  const wavenumber = kh.map((each) => toNumber(each));
  return { wavenumber, amplitude, phaseSpeed, groupSpeed, exact: { wavenumber: kh.map(format) }, needs };
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}
