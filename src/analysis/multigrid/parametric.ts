/** The supremum of a spectrum as a function of one free parameter, and where it is least. */
import type { Range } from "../../algebra/cad/for-all.js";
import { exactForm, formatAlgebraic, formatBounds } from "../../algebra/cad/format-set.js";
import { LEVEL, minimumOf, type Piece } from "../../algebra/cad/supremum.js";
import { range } from "../../algebra/combinatorics.js";
import { format, formatCollected } from "../../algebra/format.js";
import { attempt, secondsLeft } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import type { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { claimName } from "../../model/names.js";
import type { Assumption } from "../../model/parameters.js";
import { minimizeScalar } from "../../numerics/scalar.js";
import { exactSupremum } from "./exact.js";
import type { Spectrum } from "./spectra.js";
import { type Finding, sampledSupremum } from "./supremum.js";

/** The quantity between two values of the parameter. A null end is unbounded. */
export interface RatePiece {
  readonly min: number | null;
  readonly max: number | null;
  /** The interval with exact ends where they have a short form. */
  readonly condition: string;
  /** Null where the quantity is unbounded; absent where it is only known as a root. */
  readonly formula?: string | null;
  /** The quantity is real root number `root`, counted from 1 upwards, of this polynomial in `variable`. */
  readonly implicit?: { readonly polynomial: string; readonly variable: string; readonly root: number };
}

export interface Dependence {
  readonly pieces?: readonly RatePiece[];
  /** `at` says how the place is known, and `least` the value there. */
  readonly optimum?: { readonly at: Finding; readonly least: Finding };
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
    pieces: pieces.map((piece) => described(piece, name)),
    optimum: minimum && { at: proved(minimum.at), least: proved(minimum.value) },
  };
}

function described({ low, high, branch }: Piece, name: string): RatePiece {
  const [from, to] = [low, high].map((end) => end && { text: formatAlgebraic(end), strict: true });
  const interval = {
    min: low?.toNumber() ?? null,
    max: high?.toNumber() ?? null,
    condition: formatBounds(name, from, to),
  };
  if (!branch || branch.formula) return { ...interval, formula: branch?.formula ? format(branch.formula) : null };
  const [constant, ...higher] = branch.polynomial.coefficientsIn(LEVEL);
  if (higher.slice(0, -1).every((each) => each.isZero())) {
    const radicand = format(RationalFunction.from(constant.neg(), higher[higher.length - 1]));
    return { ...interval, formula: higher.length === 2 ? `sqrt(${radicand})` : `(${radicand})^(1/${higher.length})` };
  }
  const variable = claimName("q", new Set([name]));
  const polynomial = formatCollected(
    RationalFunction.from(branch.polynomial.at(LEVEL, Polynomial.variable(variable))),
    [variable],
  );
  return { ...interval, implicit: { polynomial, variable, root: branch.root + 1 } };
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
