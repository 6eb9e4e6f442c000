/** The waves of the semi-discrete scheme along one axis, in the form that the plots take. */
import { range } from "../../algebra/combinatorics.js";
import type { WaveCurves, WaveSample } from "../fourier/curves.js";
import type { CellKind } from "./cells.js";
import { type AxisCoefficients, ratesOf } from "./symbol.js";

const SAMPLES = 180;
/** Half the step of the difference that gives the group speed. The samples keep twice this from 0 and π. */
const NUDGE = 1e-4;
const NO_WAVENUMBER = [Number.NaN, Number.NaN] as const;

/** The exact wave has λ = −i·c·k − ν·k² − σ. */
export function cellWaveCurves(kind: CellKind, coefficients: AxisCoefficients, absorption: number): WaveCurves {
  const { velocity, diffusivity, width } = coefficients;
  const rates = ratesOf(kind, coefficients);
  const stops = range(SAMPLES + 1).map((k) => 2 * NUDGE + ((Math.PI - 4 * NUDGE) * k) / SAMPLES);
  const frequencyAt = (kh: number): number => -rates(kh)[0].im;
  const roots = stops.map(rates);
  const physical = stops.map((kh, k): WaveSample => {
    const [rate] = roots[k];
    const slope = (frequencyAt(kh + NUDGE) - frequencyAt(kh - NUDGE)) / (2 * NUDGE);
    return {
      kh,
      growth: rate.re - absorption,
      exactGrowth: -diffusivity * (kh / width) ** 2 - absorption,
      frequency: -rate.im,
      slope,
      phaseSpeed: velocity === 0 ? Number.NaN : (-rate.im * width) / (velocity * kh),
      groupSpeed: velocity === 0 ? Number.NaN : (slope * width) / velocity,
      modified: NO_WAVENUMBER,
    };
  });
  const parasitic = stops.map((kh, k) => ({ kh, growth: roots[k][1].re - absorption, modified: NO_WAVENUMBER }));
  return {
    discrete: false,
    moves: velocity !== 0,
    universal: false,
    rays: [{ direction: "", physical: [physical], parasitic: [parasitic] }],
  };
}
