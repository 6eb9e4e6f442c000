/** Which wavenumbers a scheme resolves, in one dimension. */
import { range } from "../../algebra/combinatorics.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { findRoot } from "../../numerics/scalar.js";
import { formatInRoot, singleRoot } from "./amplification.js";
import { groupSpeedOf, type Spectrum, spectrumAlong, type WavePoint } from "./branches.js";
import { formatSeries, hasEnoughTerms, I, rateSeries } from "./long-waves.js";
import { parametersOf, type Values } from "./modes.js";
import { type DispersionRelation, waveVariable } from "./relation.js";
import { ROOT, withoutContent } from "./symbol.js";
import { formatQuotient } from "./trigonometric.js";

const TOLERANCES = [0.1, 0.01, 0.001];
const SAMPLES = 256;
/** A prime, so that each multiple of π/12 short of π lies between two samples. */
const ROUND_SAMPLES = 67;
/** A group speed counts as negative only below this, so that rounding at a zero decides nothing. */
const ROUNDING = 1e-9;

/** The wavenumber k* at which the exact derivative does to a wave what the scheme does. */
export interface ModifiedWavenumber {
  /** The formulas are for (k*·h) to this power, the order of the derivative. */
  readonly power: number;
  /** If there is one root. */
  readonly formula?: string;
  /** Otherwise the polynomial in `w` of which it is a root. */
  readonly polynomial?: string;
  readonly series?: string;
}

/** Waves with kh up to `wavenumber` have a relative error of at most `tolerance` in their rate of change. */
export interface ResolvedBand {
  readonly tolerance: number;
  readonly wavenumber: number;
  /** Null if not even the longest waves are resolved. */
  readonly pointsPerWavelength: number | null;
}

/** For an exact rate of scale·kh^power, the scheme's relation in root/scale, which is (k*·h)^power. */
export interface Normalized {
  readonly power: number;
  readonly scale: RationalFunction;
  readonly polynomial: Polynomial;
  /** No parameter is left in it. */
  readonly universal: boolean;
}

export function normalized(relation: DispersionRelation, branch: RationalFunction): Normalized | undefined {
  const name = waveVariable(relation.axes[0]);
  if (relation.form === "discrete" || relation.axes.length !== 1 || branch.denominator.has(name)) return undefined;
  const [term, ...others] = branch.collect([name]);
  if (!term || others.length > 0 || term.exponents[0] === 0) return undefined;
  const [power] = term.exponents;
  const scale = term.coefficient.mul(I.pow(power));
  const { numerator } = RationalFunction.from(relation.polynomial).at(ROOT, RationalFunction.variable(ROOT).mul(scale));
  const polynomial = withoutContent(numerator);
  return { power, scale, polynomial, universal: parametersOf(relation, polynomial).length === 0 };
}

export function modifiedWavenumber(
  relation: DispersionRelation,
  branch: RationalFunction,
  { power, scale, polynomial }: Normalized,
): ModifiedWavenumber {
  const single = singleRoot(polynomial);
  let series: string | undefined;
  for (const { rate } of rateSeries(relation, branch)) {
    series = formatSeries(rate.scale(scale.inverse()));
    if (hasEnoughTerms(rate)) break;
  }
  return {
    power,
    ...(single
      ? { formula: formatQuotient(single.top, single.bottom, relation) }
      : { polynomial: formatInRoot(polynomial, "w", relation) }),
    ...(series && { series }),
  };
}

type Measure = (point: WavePoint) => number;

/** The physical wave on so many even samples of (0, π], with more towards 0. */
class Sweep {
  private readonly spectrum: (stops: readonly number[]) => Spectrum;
  private readonly stops: readonly number[];
  private readonly samples: readonly WavePoint[];

  constructor(relation: DispersionRelation, values: Values, count: number) {
    this.spectrum = spectrumAlong(relation, values, [1]);
    const places = [...range(8).map((k) => 2 ** (k - 8)), ...range(count).map((k) => k + 1)];
    this.stops = places.map((place) => (Math.PI * place) / count);
    [this.samples] = this.spectrum(this.stops).physical;
  }

  /** The samples between which the measure first comes to exceed zero; both are 0 if it does so from the start. */
  bracket(measure: Measure): [number, number] | undefined {
    const beyond = this.samples.findIndex((point) => measure(point) > ROUNDING);
    if (beyond < 0) return undefined;
    const within = this.samples.slice(0, beyond).findLastIndex((point) => measure(point) < 0);
    return within < 0 ? [0, 0] : [this.stops[within], this.stops[beyond]];
  }

  /** The first kh beyond which the measure exceeds zero; undefined if it never does. */
  firstExcess(measure: Measure): number | undefined {
    const [low, high] = this.bracket(measure) ?? [];
    return low && high ? findRoot((kh) => measure(this.spectrum([kh]).physical[0][0]) || 0, low, high) : low;
  }
}

export function resolvedBands(relation: DispersionRelation, values: Values): ResolvedBand[] {
  const sweep = new Sweep(relation, values, SAMPLES);
  return TOLERANCES.map((tolerance) => {
    const wavenumber =
      sweep.firstExcess(({ rate, exactRate }) => rate.sub(exactRate).abs() / exactRate.abs() - tolerance) ?? Math.PI;
    return { tolerance, wavenumber, pointsPerWavelength: wavenumber > 0 ? (2 * Math.PI) / wavenumber : null };
  });
}

const backwardSpeed: Measure = (point) => -(groupSpeedOf(point) ?? Number.NaN);

/** The kh beyond which wave packets first move the wrong way; undefined if none does. */
export function reversalOf(relation: DispersionRelation, values: Values): number | undefined {
  return new Sweep(relation, values, SAMPLES).firstExcess(backwardSpeed);
}

/** The multiple of π/12 near which they first do so, if there is one. */
export function roundReversalOf(relation: DispersionRelation, values: Values): number | undefined {
  const [low = 0, high = 0] = new Sweep(relation, values, ROUND_SAMPLES).bracket(backwardSpeed) ?? [];
  const nearest = (Math.round((6 * (low + high)) / Math.PI) * Math.PI) / 12;
  return low < nearest && nearest < high ? nearest : undefined;
}
