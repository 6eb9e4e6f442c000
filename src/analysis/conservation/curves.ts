/** The data of the plots that need no Fourier symbol. */
import { range } from "../../algebra/combinatorics.js";
import { evaluator, toNumber } from "../../algebra/evaluate.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { genericValues } from "../fourier/admissible.js";
import type { WaveCurves } from "../fourier/curves.js";
import type { Values } from "../fourier/modes.js";
import { approximateRelation } from "./approximate.js";
import { speedOf } from "./derivative.js";
import { limiterBounds, RATIO } from "./limiter.js";
import { nonlinearStep } from "./tvd.js";

export interface LimiterCurve {
  readonly points: readonly (readonly [r: number, phi: number])[];
  /** At the Courant number `courant`, the limiter may go up to min(slope·r, height). */
  readonly courant: number;
  readonly slope: number;
  readonly height: number;
}

const LIMITER_RANGE = { low: -0.5, high: 4, samples: 270 };
const COURANT = 0.5;

/** The approximate dispersion relation, in the form that the wave plots take, and the values that it is for. */
export function approximateCurves(scheme: Scheme): { curves: WaveCurves; values: Values } {
  const { waves, courant, values } = approximateRelation(scheme, scheme);
  const discrete = scheme.form === "discrete";
  const samples = waves.map(({ kh, wavenumber, groupSpeed }) => ({
    kh,
    growth: courant * wavenumber.im,
    exactGrowth: 0,
    frequency: courant * wavenumber.re,
    slope: courant * groupSpeed,
    phaseSpeed: wavenumber.re / kh,
    groupSpeed,
    modified: [wavenumber.re, wavenumber.im] as const,
  }));
  const speed = speedOf(scheme);
  const universal = !discrete && [...values.keys()].every((name) => speed && freeSymbols(speed).includes(name));
  const rays = [{ direction: "", physical: [samples], parasitic: [] }];
  return { curves: { discrete, moves: true, ...(!discrete && { power: 1 }), universal, rays }, values };
}

/** Undefined unless the scheme's flux is the upwind one plus a limited difference. */
export function limiterCurve(scheme: Scheme): (LimiterCurve & { values: Values }) | undefined {
  const { step, limiter } = nonlinearStep(scheme) ?? {};
  if (!step || !limiter) return undefined;
  const values = genericValues(step.parameters.toReversed(), step.assumptions, COURANT);
  const phi = evaluator([limiter.phi], [RATIO, ...values.keys()]);
  const { low, high, samples } = LIMITER_RANGE;
  const ratios = range(samples + 1).map((k) => low + ((high - low) * k) / samples);
  const { slope, height } = limiterBounds(limiter);
  return {
    points: ratios.map((r) => [r, phi([r, ...values.values()])[0]]),
    courant: toNumber(limiter.courant, values),
    slope: toNumber(slope, values),
    height: toNumber(height, values),
    values,
  };
}
