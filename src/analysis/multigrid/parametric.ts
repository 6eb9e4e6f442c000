/** The supremum of a spectrum as a function of one free parameter, and where it is least. */
import type { Range } from "../../algebra/cad/for-all.js";
import { exactForm } from "../../algebra/cad/format-set.js";
import { minimumOf } from "../../algebra/cad/supremum.js";
import { range } from "../../algebra/combinatorics.js";
import { attempt, secondsLeft } from "../../algebra/limits.js";
import type { Rational } from "../../algebra/rational.js";
import type { RealAlgebraic } from "../../algebra/real-algebraic.js";
import type { Assumption } from "../../model/parameters.js";
import { minimizeScalar } from "../../numerics/scalar.js";
import { describePiece, type SupremumPiece } from "../inequality/pieces.js";
import { exactSupremum } from "./exact.js";
import type { Spectrum } from "./spectra.js";
import { type Finding, sampledSupremum } from "./supremum.js";

export interface Dependence {
  readonly pieces?: readonly SupremumPiece[];
  /** The least value, and the parameter that gives it. */
  readonly minimum?: Finding & { readonly at: Finding };
}

const SECONDS_TO_PROVE = 20;
const SCANNED = 10;
const DAMPING_TOLERANCE = 1e-6;

/** What the assumptions that are linear in the parameter alone allow. */
export function rangeOf(name: string, assumptions: readonly Assumption[]): Range {
  let [low, high]: (Rational | undefined)[] = [];
  for (const { value, relation } of assumptions) {
    if (relation === "!=" || !value.isPolynomial() || value.numerator.degree() !== 1 || value.variables.join() !== name)
      continue;
    const [constant, slope] = value.numerator.coefficientsIn(name).map((each) => each.leadingCoefficient());
    const end = constant.neg().div(slope);
    if (slope.sign() > 0 && !(low && low.compare(end) > 0)) low = end;
    if (slope.sign() < 0 && !(high && high.compare(end) < 0)) high = end;
  }
  return { low, high };
}

/** Where a damping is sought if nothing bounds it: no relaxation converges outside (0, 2). */
export function dampingInterval({ low, high }: Range): [number, number] {
  const first = low?.toNumber() ?? Math.min(0, (high?.toNumber() ?? 2) - 2);
  return [first, high?.toNumber() ?? Math.max(2, first + 2)];
}

/** Undefined in more than one dimension, or if it takes too long. */
export function exactDependence(spectrum: Spectrum, name: string, within: Range): Dependence | undefined {
  const prove = <T>(work: () => T): T | undefined => attempt(Math.min(SECONDS_TO_PROVE, secondsLeft() / 3), work);
  const pieces = prove(() => exactSupremum(spectrum)?.pieces(name, within));
  if (!pieces) return undefined;
  const minimum = prove(() => minimumOf(pieces, name));
  const proved = (value: RealAlgebraic): Finding => ({
    value: value.toNumber(),
    basis: "proved",
    exact: exactForm(value),
  });
  return {
    pieces: pieces.map((piece) => describePiece(piece, name)),
    minimum: minimum && { ...proved(minimum.value), at: proved(minimum.at) },
  };
}

/** The value with the least sampled supremum: the best of a scan, refined by Brent's method. */
export function sampledBest(spectrum: Spectrum, name: string, within: Range): number | undefined {
  const [low, high] = dampingInterval(within);
  const rate = (value: number, isRough = false): number =>
    sampledSupremum(spectrum, new Map([[name, value]]), isRough).value;
  const spacing = (high - low) / SCANNED;
  const scan = range(SCANNED).map((k) => low + (k + 0.5) * spacing);
  const rates = scan.map((value) => rate(value, true));
  if (!rates.some(Number.isFinite)) return undefined;
  const start = scan[rates.indexOf(Math.min(...rates))];
  const best = minimizeScalar(rate, Math.max(low, start - spacing), Math.min(high, start + spacing), DAMPING_TOLERANCE);
  return Number(best.at.toFixed(5));
}
