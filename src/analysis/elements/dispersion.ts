/** The dispersion relation det(S − ω²·M) = 0 in W = (ω·dx)², and the series of its acoustic branches. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { factor, squareFreePart } from "../../algebra/factor.js";
import { contentIn } from "../../algebra/gcd.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { liftRoot, Series } from "../../algebra/series.js";
import { type Element, type ExactMatrix, PARTIALS } from "../../model/element/element.js";
import { pencilOf } from "../../model/element/matrices.js";
import { NotApplicableError } from "../../model/errors.js";
import { type ExactSeries, Expansion, leadingTerm } from "./expansion.js";
import { centring, clearedDeterminant, SHIFTS } from "./symbol.js";

/** Stands for (ω·dx)² until a result is printed. */
export const SQUARED_FREQUENCY = "Ω²";

/** The determinant is constant·flat·moving. */
export interface DispersionRelation {
  /** Its roots are the same at every wavenumber. */
  readonly flat: Polynomial;
  /** In the shifts for a mesh, and in `PARTIALS` for the continuum. */
  readonly moving: RationalFunction;
}

/** W = Σ series[n], where term n is of degree lowest + 2·n in `PARTIALS`. */
export interface Branch {
  readonly lowest: number;
  readonly series: ExactSeries;
}

const W = RationalFunction.variable(SQUARED_FREQUENCY);

export function dispersionRelation(stiffness: ExactMatrix, mass: ExactMatrix): DispersionRelation {
  const whole = clearedDeterminant(pencilOf(stiffness, W.div(RationalFunction.variable("dx").pow(2)), mass));
  if (whole.isZero()) throw new NotApplicableError("some motion has neither stiffness nor mass");
  const content = contentIn(whole, ...SHIFTS, ...PARTIALS);
  const moving = RationalFunction.from(whole.div(content).primitive());
  return { flat: content.div(contentIn(content, SQUARED_FREQUENCY)), moving: moving.mul(centring(moving)) };
}

/** The roots in W that are rational in the parameters, each with its multiplicity. */
export function rationalRoots(polynomial: Polynomial): { root: RationalFunction; multiplicity: number }[] {
  const own = polynomial.div(contentIn(polynomial, SQUARED_FREQUENCY));
  return factor(own).factors.flatMap(({ factor: part, multiplicity }) => {
    const [constant, slope, ...higher] = part.coefficientsIn(SQUARED_FREQUENCY);
    return slope && higher.length === 0 ? [{ root: RationalFunction.from(constant.neg(), slope), multiplicity }] : [];
  });
}

/** The relation for the longest waves, or with `shift` = −1 for the shortest ones along x. */
export function atUniformShift({ flat, moving }: DispersionRelation, shift = 1): Polynomial {
  const { zero, one } = RationalFunction;
  const values = [RationalFunction.of(shift), one, zero, zero];
  return moving.substitute(new Map([...SHIFTS, ...PARTIALS].map((name, k) => [name, values[k]]))).numerator.mul(flat);
}

/**
 * The branches that leave W = 0 at k = 0, to `terms` terms and lowest first. Each edge of the Newton polygon gives the
 * leading terms of some; those that are simple and rational are continued by Newton's iteration. If no branch leaves
 * zero, as on an elastic foundation, the one that leaves the lowest rational cut-off is taken.
 */
export function acousticBranches(
  element: Element,
  { moving }: DispersionRelation,
  terms: number,
  sample: ReadonlyMap<string, number>,
): { branches: Branch[]; isComplete: boolean } {
  const size = (value: RationalFunction): number => Math.abs(toNumber(value, sample));
  const cutoffs = rationalRoots(atUniformShift({ flat: Polynomial.one, moving })).map(({ root }) => root);
  const [start] = cutoffs.sort((a, b) => size(a) - size(b));
  if (!start) return { branches: [], isComplete: false };
  const distinct = RationalFunction.from(squareFreePart(moving.at(SQUARED_FREQUENCY, W.add(start)).numerator));
  const coefficients = distinct.mul(centring(distinct)).coefficientsIn(SQUARED_FREQUENCY);
  if (coefficients[0].isZero()) return { branches: [], isComplete: false };
  const length = leadingTerm(element, "long waves", coefficients[0]).power + 2 * terms - 1;
  const expansion = new Expansion(element, "long waves", length);
  const expanded = coefficients.map((coefficient) => expansion.of(coefficient).coefficients);
  if (expanded.some((series) => series.some((term, k) => k % 2 === 1 && !term.isZero())))
    throw new NotApplicableError("the frequency is not even in the wavenumber");
  const even = expanded.map(
    (series) =>
      new Series(
        RationalFunction,
        series.filter((_, k) => k % 2 === 0),
      ),
  );
  const branches = branchesOfPolygon(even, terms)
    .sort((a, b) => b.lowest - a.lowest || size(a.series.coefficients[0]) - size(b.series.coefficients[0]))
    .map((branch) => (start.isZero() ? branch : raised(branch, start)));
  return { branches, isComplete: branches.length === even.findIndex((series) => series.valuation() === 0) };
}

/** The simple rational roots y·δᵐ, m a positive whole number, of Σ polynomial[j]·Wʲ for series in δ = ε². */
function branchesOfPolygon(polynomial: readonly ExactSeries[], terms: number): Branch[] {
  const valuations = polynomial.map((series) => series.valuation());
  return range(valuations[0]).flatMap((before) => {
    const slope = before + 1;
    const base = Math.min(...valuations.map((valuation, j) => valuation + slope * j));
    const scaled = polynomial.map((series, j) => series.shift(slope * j - base).resize(terms));
    const edge = RationalFunction.sum(scaled.map(({ coefficients }, j) => coefficients[0].mul(W.pow(j))));
    return rationalRoots(edge.numerator)
      .filter(({ root, multiplicity }) => multiplicity === 1 && !root.isZero())
      .map(({ root }) => ({ lowest: 2 * slope, series: liftRoot(scaled, root) }));
  });
}

function raised({ lowest, series }: Branch, start: RationalFunction): Branch {
  return {
    lowest: 0,
    series: series
      .shift(lowest / 2)
      .resize(series.length)
      .map((term, k) => (k === 0 ? start : term)),
  };
}

/** 1 − discrete/exact, term n being of degree 2·n; undefined if the two start with different powers. */
export function relativeError(discrete: Branch, exact: Branch | undefined): ExactSeries | undefined {
  if (exact?.lowest !== discrete.lowest) return undefined;
  return exact.series.sub(discrete.series).div(exact.series);
}

/** For each branch of the mesh, that of the continuum with the same first term, or else the one in the same place. */
export function counterparts(discrete: readonly Branch[], exact: readonly Branch[]): (Branch | undefined)[] {
  const first = ({ series }: Branch): RationalFunction => series.coefficients[0];
  const same = discrete.map((own) => exact.find((each) => first(each).equals(first(own))));
  const spare = exact.filter((each) => !same.includes(each));
  return discrete.map((own, k) => same[k] ?? spare.splice(0, Number(spare[0]?.lowest === own.lowest))[0]);
}
