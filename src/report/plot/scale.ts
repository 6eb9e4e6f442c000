import { gcd } from "../../algebra/integer.js";
import type { Axis } from "../figure.js";

/** An interval of positions along an axis. */
export type Extent = readonly [low: number, high: number];

export interface Tick {
  readonly at: number;
  readonly label: string;
}

/** Values further out are drawn as if they were here, so that differences stay finite. */
const FARTHEST = 1e300;
/** Data that vary less than this, relatively, are a constant with rounding noise. */
const NOISE = 1e-12;

/** Where a value lies along its axis: at itself, or at its logarithm. NaN if it has no place there. */
export function positionOf(axis: Axis, value: number): number {
  const position = axis.scale === "log" ? Math.log10(value) : value;
  return Number.isFinite(position) ? Math.max(-FARTHEST, Math.min(FARTHEST, position)) : Number.NaN;
}

/** The axis's own range, or else that of the positions with the fraction `padding` added at both ends. */
export function extentOf(axis: Axis, positions: readonly number[], padding: number): Extent {
  const given = axis.range?.map((end) => positionOf(axis, end));
  if (given?.every(Number.isFinite)) return paddedExtent(given, 0);
  return paddedExtent(positions.filter(Number.isFinite), padding);
}

function paddedExtent(positions: readonly number[], padding: number): Extent {
  if (positions.length === 0) return [0, 1];
  const low = positions.reduce((a, b) => Math.min(a, b));
  const high = positions.reduce((a, b) => Math.max(a, b));
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isConstant = high - low <= NOISE * size + 1 / FARTHEST;
  const margin = isConstant ? (size > 1 / FARTHEST ? size / 10 : 1) : padding * (high - low);
  return [low - margin, high + margin];
}

/** About `count` ticks at round values. */
export function ticksOf(scale: Axis["scale"], extent: Extent, count: number): Tick[] {
  if (scale === "log") return logarithmicTicks(extent, count);
  return (scale === "pi" && ticksAtPi(extent, count)) || linearTicks(extent, count);
}

function linearTicks(extent: Extent, count: number): Tick[] {
  const step = roundStep((extent[1] - extent[0]) / count);
  const values = multiplesIn(extent, step).map((k) => k * step);
  const lastDigit = exponentOf(step);
  const firstDigit = exponentOf(Math.max(step, ...values.map(Math.abs)));
  const isScientific = firstDigit < -3 || firstDigit > 5;
  return values.map((at) => {
    const digits = (isScientific ? at / 10 ** firstDigit : at).toFixed(
      Math.max(0, (isScientific ? firstDigit : 0) - lastDigit),
    );
    if (at === 0) return { at, label: "0" };
    return { at, label: digits.replace("-", "−") + (isScientific ? `×${powerOfTen(firstDigit)}` : "") };
  });
}

const PI_DENOMINATORS = [16, 8, 4, 2, 1];

function ticksAtPi([low, high]: Extent, count: number): Tick[] | undefined {
  const wanted = (high - low) / Math.PI / count;
  if (wanted < 1 / 40 || Math.max(-low, high) > 1e4) return undefined;
  const denominator = PI_DENOMINATORS.find((d) => 1 / d >= 0.9 * wanted) ?? 1;
  const stride = wanted > 1 ? roundStep(wanted) : 1;
  const step = (stride * Math.PI) / denominator;
  return multiplesIn([low, high], step).map((k) => ({ at: k * step, label: fractionOfPi(k * stride, denominator) }));
}

function fractionOfPi(numerator: number, denominator: number): string {
  if (numerator === 0) return "0";
  const common = Number(gcd(BigInt(Math.abs(numerator)), BigInt(denominator)));
  const [top, bottom] = [Math.abs(numerator) / common, denominator / common];
  return `${numerator < 0 ? "−" : ""}${top === 1 ? "" : top}π${bottom === 1 ? "" : `/${bottom}`}`;
}

function logarithmicTicks([low, high]: Extent, count: number): Tick[] {
  if (high - low < 0.8) {
    return linearTicks([10 ** low, 10 ** high], count - 1).map(({ at, label }) => ({ at: Math.log10(at), label }));
  }
  if (high - low > Math.max(2, count / 2.5)) {
    const stride = Math.max(1, roundStep((high - low) / count));
    return multiplesIn([low, high], stride).map((k) => ({ at: k * stride, label: powerOfTen(k * stride) }));
  }
  const isPlain = low > -3.4 && high < 5;
  return multiplesIn([low - 1, high], 1)
    .flatMap((exponent) =>
      [1, 2, 5].map((digit) => {
        const scientific = `${digit === 1 ? "" : `${digit}×`}${powerOfTen(exponent)}`;
        return {
          at: exponent + Math.log10(digit),
          label: isPlain ? String(Number(`${digit}e${exponent}`)) : scientific,
        };
      }),
    )
    .filter(({ at }) => at >= low - 1e-9 && at <= high + 1e-9);
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundStep(step: number): number {
  const unit = 10 ** exponentOf(step);
  return unit * (step / unit < 1.42 ? 1 : step / unit < 3.17 ? 2 : step / unit < 7.08 ? 5 : 10);
}

function exponentOf(value: number): number {
  return Math.floor(Math.log10(value) + 1e-9);
}

/** The whole k with k·step in the extent, or within a small part of a pixel of it. */
function multiplesIn([low, high]: Extent, step: number): number[] {
  const first = Math.ceil(low / step - 1e-3);
  return Array.from({ length: Math.floor(high / step + 1e-3) - first + 1 }, (_, k) => first + k);
}

function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])).join("")}`;
}
