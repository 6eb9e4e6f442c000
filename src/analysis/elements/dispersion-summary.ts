/** The dispersion of a mesh as a result: the relation, the acoustic series with their errors, cut-offs and bands. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { factor } from "../../algebra/factor.js";
import { format, formatCollected, formatSum } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nthRoot } from "../../algebra/roots.js";
import { type Element, PARTIALS } from "../../model/element/element.js";
import { Complex } from "../../numerics/complex.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { freeName, given, inPublicNames } from "./describe.js";
import {
  acousticBranches,
  atUniformShift,
  type Branch,
  counterparts,
  relativeError,
  SQUARED_FREQUENCY,
} from "./dispersion.js";
import { type ExactSeries, inWavenumbers, orderInSteps } from "./expansion.js";
import type { InfiniteMesh } from "./infinite-mesh.js";
import { NumericElement } from "./numeric.js";
import { type Dispersion, type Quantity, quantity } from "./result.js";
import { numbersOf } from "./samples.js";
import { SHIFTS, wavenumberNames } from "./symbol.js";
import { branchesAt } from "./waves.js";

export const NO_ORDER = "not every acoustic branch has a rational series to set beside the continuum's";

const BAND_SAMPLES = 48;

/** A branch of the mesh, the continuum's, and 1 − discrete/exact. */
export interface ComparedBranch {
  readonly branch: Branch;
  readonly exact?: Branch;
  readonly error?: ExactSeries;
}

/**
 * The acoustic branches to `terms` terms. Without a continuum, each is measured against its own first term. The errors
 * give an order only if no branch was missed, on either side.
 */
export function comparedBranches(mesh: InfiniteMesh, terms: number): { compared: ComparedBranch[]; hasOrder: boolean } {
  const { element } = mesh;
  const sample = new Map([...numbersOf(element).values, [PARTIALS[0], 1], [PARTIALS[1], 0.5]]);
  const { branches, isComplete } = acousticBranches(element, mesh.relation(), terms, sample);
  const relation = mesh.exactRelation();
  const wanted = relation && acousticBranches(element, relation, terms, sample);
  const exact = counterparts(branches, wanted?.branches ?? []);
  const compared = branches.map((branch, k) => {
    const firstTerm = { ...branch, series: branch.series.resize(1).resize(terms) };
    return { branch, exact: exact[k], error: relativeError(branch, wanted ? exact[k] : firstTerm) };
  });
  const isMatched = !wanted || (wanted.isComplete && wanted.branches.every((branch) => exact.includes(branch)));
  return { compared, hasOrder: isComplete && isMatched && compared.some(({ error }) => error) };
}

/** The series keep `derivatives` powers of kh; by default, two terms of the error on a line and one in a plane. */
export function summarizeDispersion(
  mesh: InfiniteMesh,
  original: Element,
  derivatives: number | undefined,
): Dispersion {
  const { element, along } = mesh;
  const wanted = original.axes.length === 1 ? 2 : 1;
  const places = ({ error }: ComparedBranch): number[] =>
    range(error?.length ?? 0).filter((k) => !error?.coefficients[k].isZero());
  let terms = Math.max(1 + wanted, Math.floor((derivatives ?? 0) / 2) + 1);
  let { compared, hasOrder } = comparedBranches(mesh, terms);
  while (terms < 2 * element.unknowns + 5 && compared.some((each) => each.error && places(each).length < wanted)) {
    terms += wanted;
    ({ compared, hasOrder } = comparedBranches(mesh, terms));
  }
  const shown = (values: readonly RationalFunction[]): string => {
    const names = wavenumberNames(element);
    const inWaves = values
      .filter((value) => !value.isZero())
      .map((value) => given(element, inWavenumbers(value, element)));
    return formatSum(inWaves.map((value) => formatCollected(value, names)));
  };
  const acoustic = compared
    .toSorted((a, b) => Number(!a.error) - Number(!b.error))
    .map((each) => {
      const { branch, exact, error } = each;
      const last = derivatives === undefined ? (places(each)[wanted - 1] ?? wanted) : (derivatives - branch.lowest) / 2;
      const upTo = ({ series }: Branch): string => shown(series.coefficients.filter((_, k) => k <= last));
      return {
        series: upTo(branch),
        exact: exact && upTo(exact),
        error: error && shown(error.shift(-error.valuation()).coefficients.slice(0, 1)),
      };
    });
  const relation = mesh.relation();
  const inFrequency = (value: RationalFunction): string => {
    const named = inPublicNames(element, value);
    return formatCollected(RationalFunction.from(named.numerator.primitive()), [freeName(element, "W")]);
  };
  const dispersion = {
    along,
    polynomial: inFrequency(relation.moving),
    flat: relation.flat.isConstant() ? undefined : inFrequency(RationalFunction.from(relation.flat)),
    series: acoustic.at(0)?.series,
    acoustic,
    ...cutoffsOf(element, atUniformShift(relation)),
    bands: bandsOf(original, given(element, relation.moving.mul(RationalFunction.from(relation.flat)))),
  };
  const errors = compared.flatMap((each) =>
    places(each).map((k) => ({ power: 2 * k, term: each.error?.coefficients[k] })),
  );
  const least = (orders: readonly number[]): number | null => (orders.length > 0 ? Math.min(...orders) : null);
  const order = {
    space: least(errors.flatMap(({ term }) => (term ? [orderInSteps(term)] : []))),
    overall: least(errors.map(({ power }) => power)),
  };
  return { ...dispersion, order: hasOrder ? order : undefined };
}

/** Roots of factors up to the second degree are exact; those of higher ones are given if they are numbers. */
function cutoffsOf(element: Element, uniform: Polynomial): Pick<Dispersion, "cutoffs" | "exactCutoffs"> {
  const { values } = numbersOf(element);
  const polynomial = given(element, RationalFunction.from(uniform)).numerator;
  const roots = (polynomial.isZero() ? [] : factor(polynomial).factors).flatMap(({ factor: part, multiplicity }) => {
    const coefficients = RationalFunction.from(part).coefficientsIn(SQUARED_FREQUENCY);
    const exact = rootsInRadicals(coefficients)?.filter((root) => !root.isZero());
    const own: { size: number; value: Quantity; text: string | null }[] =
      exact?.map((root) => ({ size: toNumber(root, values), value: quantity(root), text: format(root) })) ??
      numericRoots(coefficients).map((root) => ({ size: root, value: root, text: null }));
    return range(multiplicity).flatMap(() => own);
  });
  roots.sort((a, b) => a.size - b.size);
  return { cutoffs: roots.map(({ value }) => value), exactCutoffs: roots.map(({ text }) => text) };
}

function rootsInRadicals([c, b, a, ...higher]: readonly RationalFunction[]): RationalFunction[] | undefined {
  if (higher.length > 0) return undefined;
  if (!a) return b ? [c.div(b).neg()] : [];
  const root = nthRoot(b.pow(2).sub(RationalFunction.of(4).mul(a).mul(c)), 2);
  return [root.neg(), root].map((each) => each.sub(b).div(a.add(a)));
}

function numericRoots(coefficients: readonly RationalFunction[]): number[] {
  if (freeSymbols(...coefficients).length > 0) return [];
  return polynomialRoots(coefficients.map((each) => new Complex(toNumber(each), 0))).map(({ re }) => re);
}

/** Sampled, for a relation that has no free parameter. */
function bandsOf(element: Element, relation: RationalFunction): Dispersion["bands"] {
  if (freeSymbols(relation).some((name) => ![SQUARED_FREQUENCY, ...SHIFTS].includes(name))) return undefined;
  const model = new NumericElement(element, numbersOf(element).values);
  const [step] = model.steps;
  const samples = range(BAND_SAMPLES + 1).map((j) => {
    const k = element.axes.map((_, axis) => (axis === 0 ? (Math.PI * j) / (BAND_SAMPLES * step) : 0));
    return branchesAt(model, "frequency", k).map((squared) => Number((squared * step ** 2).toFixed(10)) + 0);
  });
  if (samples.some((sample) => sample.length !== samples[0].length)) return undefined;
  return samples[0].map((_, branch) => {
    const values = samples.map((sample) => sample[branch]);
    return { min: Math.min(...values), max: Math.max(...values) };
  });
}
