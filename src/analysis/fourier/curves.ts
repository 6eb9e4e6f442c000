/** What the plots of waves show, as plain numbers. A quantity that does not exist at a point is NaN. */
import { range } from "../../algebra/combinatorics.js";
import { Complex } from "../../numerics/complex.js";
import { groupSpeedOf, phaseSpeedOf, spectrumAlong, type WavePoint } from "./branches.js";
import { exactBranch } from "./long-waves.js";
import { complexValue, type Values } from "./modes.js";
import type { DispersionRelation } from "./relation.js";
import { normalized } from "./resolution.js";

const SAMPLES = 180;
const DIRECTIONS = 180;
/** Stands in for kh = 0, where the speeds are limits. */
const LONGEST_WAVE = 1e-3;

export interface WaveSample {
  /** The largest component of the wavenumber times the step. */
  readonly kh: number;
  /** Per step; without time levels, per unit of time. */
  readonly growth: number;
  readonly exactGrowth: number;
  readonly frequency: number;
  /** The derivative of the frequency by kh. */
  readonly slope: number;
  readonly phaseSpeed: number;
  readonly groupSpeed: number;
  /** (k*·h)^power, if the scheme has a modified wavenumber. */
  readonly modified: readonly [number, number];
}

export interface Ray {
  /** Empty in one dimension. */
  readonly direction: string;
  readonly physical: readonly (readonly WaveSample[])[];
  /** Of these only `growth` and `modified` are known. */
  readonly parasitic: readonly (readonly Pick<WaveSample, "kh" | "growth" | "modified">[])[];
}

export interface WaveCurves {
  readonly discrete: boolean;
  /** Some exact wave has a speed. */
  readonly moves: boolean;
  /** The order of the derivative, if the scheme has a modified wavenumber. */
  readonly power?: number;
  /** The curves are the same for all values of the parameters. */
  readonly universal: boolean;
  readonly rays: readonly Ray[];
}

/** In one dimension from kh = 0 to π; in more, along the first axis and along the diagonal. */
export function waveCurves(relation: DispersionRelation, values: Values): WaveCurves {
  const { axes, form, stride } = relation;
  const discrete = form === "discrete";
  const branch = discrete ? undefined : exactBranch(relation, values);
  const modified = branch && normalized(relation, branch);
  const scale = modified ? complexValue(modified.scale, values) : new Complex(Number.NaN);
  const perTime = form === "semi-discrete" ? 1 / (values.get("dt") ?? 1) : 1;
  const modifiedOf = (rate: Complex): [number, number] => [rate.div(scale).re, rate.div(scale).im];
  const stops = [LONGEST_WAVE, ...range(SAMPLES).map((k) => (Math.PI * (k + 1)) / SAMPLES)];

  const rayOf = (direction: string, vector: readonly number[]): Ray => {
    const spectrum = spectrumAlong(relation, values, vector)(stops);
    const [physical, parasitic] = [spectrum.physical, spectrum.parasitic()];
    const sampleOf = (point: WavePoint, k: number): WaveSample => ({
      kh: stops[k],
      growth: point.rate.re * perTime,
      exactGrowth: point.exactRate.re * perTime,
      frequency: -point.rate.im * perTime,
      slope: -point.slope.im * perTime,
      phaseSpeed: phaseSpeedOf(point) ?? Number.NaN,
      groupSpeed: groupSpeedOf(point) ?? Number.NaN,
      modified: modifiedOf(point.rate),
    });
    const others = range(parasitic[1].length).map((index) =>
      parasitic.map((roots, k) => {
        const root = roots[index] ?? new Complex(Number.NaN);
        const growth = discrete ? Math.log(root.abs()) / stride : root.re * perTime;
        return { kh: stops[k], growth, modified: modifiedOf(root) };
      }),
    );
    return { direction, physical: physical.map((points) => points.map(sampleOf)), parasitic: others };
  };
  const rays =
    axes.length === 1
      ? [rayOf("", [1])]
      : [
          rayOf(
            `along ${axes[0]}`,
            axes.map((_, k) => Number(k === 0)),
          ),
          rayOf(
            "diagonal",
            axes.map(() => 1),
          ),
        ];
  return {
    discrete,
    moves: rays.some(({ physical }) =>
      physical.some((samples) => samples.some(({ phaseSpeed }) => !Number.isNaN(phaseSpeed))),
    ),
    ...(modified && { power: modified.power }),
    universal: modified?.universal ?? false,
    rays,
  };
}

/**
 * For waves of one length in every direction of the first two axes: the phase speed over the exact one, or the same
 * ratio of the rates of decay where the exact waves stand still.
 */
export function anisotropy(
  relation: DispersionRelation,
  values: Values,
  lengths: readonly number[],
): { readonly angle: number; readonly ratios: readonly number[] }[] {
  return range(DIRECTIONS + 1).map((k) => {
    const angle = (2 * Math.PI * k) / DIRECTIONS;
    const direction = [Math.cos(angle), Math.sin(angle), 0].slice(0, relation.axes.length);
    const [points] = spectrumAlong(relation, values, direction)(lengths).physical;
    return { angle, ratios: points.map((point) => phaseSpeedOf(point) ?? point.rate.re / point.exactRate.re) };
  });
}
