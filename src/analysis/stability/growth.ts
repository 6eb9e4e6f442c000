/** How an unstable scheme grows: a witness mode, and whether the growth is weak. */
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { Rational } from "../../algebra/rational.js";
import { parametersOf, type Values } from "../fourier/modes.js";
import type { Decision } from "./decision.js";
import { stepRatio } from "./problem.js";
import type { Witness } from "./result.js";
import { largestRoot, ROOT_ACCURACY, rootFactors, Sampler } from "./sampler.js";
import { intervalsFromSamples } from "./stable-set.js";

/** A computed modulus above this comes from a leading coefficient that vanishes. */
const UNBOUNDED = 1e6;

/** Growth per step below this takes hundreds of steps to show. */
const WEAK_GROWTH = 2e-3;
const NEGLIGIBLE_GROWTH = 1e-10;
const LARGE_GROWTH = 1.1;

/** With no free parameter, the largest root modulus; with the steps given, that of the scheme as it stands. */
export function growthOf({ problem, sampler }: Decision, witness: Witness | undefined): number | null {
  const { actual, convention } = problem;
  if (convention === "strict" && witness) return witness.growth;
  const isNumeric = convention !== "strict" && parametersOf(actual, actual.polynomial).length === 0;
  const { value } = isNumeric
    ? largestRoot(rootFactors(actual)(new Map()), actual.axes.length)
    : sampler.growth(new Map());
  const noise = isNumeric ? 1e-14 : ROOT_ACCURACY;
  return value > UNBOUNDED ? null : Math.abs(value - 1) < noise ? 1 : value;
}

/** A mode of a scheme that is unstable for all values of its parameters. */
export function witnessOf({ problem, set, sampler, defectAt, survey }: Decision): Witness {
  const half: Values = new Map(problem.parameters.map((name) => [name, 0.5]));
  const cell = set?.cells.findLast(({ holds, codimension }) => !holds && codimension === 0);
  const useHalf = sampler.inDomain(half) && !sampler.isStable(half);
  const values = useHalf ? half : (cell?.point.toNumbers() ?? survey().unstable.at(0) ?? half);
  const point = cell?.point ?? AlgebraicPoint.empty;
  const defect = !useHalf && cell && set?.statement.closed(point) ? defectAt(point) : undefined;
  const given = Object.fromEntries(values);
  if (defect) return { values: given, ...defect, growth: defect.cause === "singular" ? null : 1 };
  const { kh, value } = sampler.growth(values);
  if (value > UNBOUNDED && problem.convention !== "semi-discrete")
    return { values: given, wavenumber: kh, cause: "singular", growth: null };
  return { values: given, wavenumber: kh, cause: "growth", growth: Number.isFinite(value) ? Math.max(1, value) : null };
}

/** Says that an instability is too weak for a short run, and on which finer path the growth is 1 + O(dt). */
export function weaknessNotes(decision: Decision, { cause, growth }: Witness): string[] {
  if (cause !== "growth" || growth === null || decision.problem.convention === "semi-discrete") return [];
  const doubling = Number((Math.LN2 / Math.log(growth)).toPrecision(2));
  const steps = doubling < 1e9 ? `about ${doubling}` : "more than 1e9";
  const weak = `The growth is too weak to show in a short run: the mode doubles in ${steps} steps.`;
  return [
    ...(growth < 1 + WEAK_GROWTH ? [weak] : []),
    ...(growth < 1 + NEGLIGIBLE_GROWTH ? roundingNotes(decision) : finerPath(decision)),
  ];
}

/** An integrator whose coefficients are printed to 15 digits misses its order conditions, and so may be unstable as typed. */
function roundingNotes({ problem }: Decision): string[] {
  const cause = "Rounded coefficients can cause such growth.";
  if (problem.parameters.length !== 1) return [cause];
  const { verdict, condition } = intervalsFromSamples({ problem, sampler: new Sampler(problem) });
  const where = verdict === "stable" ? "always" : `if ${condition}`;
  return verdict === "unstable" ? [] : [`${cause} It stays below ${ROOT_ACCURACY} a step ${where} (sampled).`];
}

/** Says that the given steps are too large for the limit of small steps to speak for them. */
export function stiffnessNotes({ problem }: Decision, growth: number | null | undefined): string[] {
  const isLarge =
    problem.convention === "1 + O(dt)" && growth !== undefined && (growth === null || growth > LARGE_GROWTH);
  return isLarge ? ["With the given steps that growth is large: dt is not small for the terms of lower order."] : [];
}

/** If the growth is 1 + O(ν^m) for groups ν = dt/dx^s, it is 1 + O(dt) once dt = O(dx^(s·m/(m − 1))). */
function finerPath({ problem, sampler }: Decision): string[] {
  const { parameters, groups } = problem;
  const values = parameters.map((name) => groups.find((group) => group.name === name)?.value);
  const ratios = new Set(values.map((value) => (value?.numerator.degree("dt") === 1 ? stepRatio(value) : 0)));
  const [ratio = 0] = ratios;
  if (ratios.size > 1 || !Number.isInteger(ratio) || ratio < 1) return [];
  const points = [1 / 64, 1 / 128].map((size) => new Map(parameters.map((name) => [name, size])));
  const [coarse, fine] = points.map((point) => (sampler.inDomain(point) ? sampler.growth(point).value - 1 : 0));
  const slope = Math.log2(coarse / fine);
  const order = Math.round(slope);
  if (!(fine > 1e-13 && order > 1 && Math.abs(slope - order) < 0.1)) return [];
  const exponent = Rational.of(ratio * order, order - 1);
  const path = exponent.isInteger() ? `dx^${exponent}` : `dx^(${exponent})`;
  return [
    `The growth per step is 1 + O(${parameters[0]}^${order}), which is 1 + O(dt) if dt shrinks like ${path} (sampled).`,
  ];
}
