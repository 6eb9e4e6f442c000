/** Puts a formula into the unknowns of a tensor mesh: values, slopes and means. */
import { differentiate } from "../../algebra/calculus.js";
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { functionOf } from "../../codegen/compile.js";
import { type Program, programOf } from "../../codegen/program.js";
import { gaussLegendre, ruleOn } from "../../numerics/quadrature.js";

/** What one slot along an axis holds: Σ weights·f(points), or the same sum of the slope of f. */
export interface Probe {
  readonly points: readonly number[];
  readonly weights: readonly number[];
  readonly isSlope?: boolean;
}

/**
 * Fills an array, with one entry for each choice of a probe per axis. One of several threads fills only its own lines
 * along the first axis. They take lines in turn, since the cost of a line varies over the domain.
 */
export type Sampler = (t: number, result: Float64Array, rank?: number, threads?: number) => void;

/** What a sampler is made from. It is plain data, so it can be sent to a thread. */
export type Sampling = { readonly probes: Probes } & (
  | { readonly terms: readonly (readonly Derivatives[])[] }
  | { readonly whole: Derivatives }
);

type Probes = readonly (readonly Probe[])[];
/** A formula in some axes and t, and its mixed derivatives: bit k of the index stands for axis k. */
type Derivatives = readonly (Program | undefined)[];

type Formula = (...place: number[]) => number;

const MOST_TERMS = 64;
/** For a factor in one coordinate, and for a formula in several, where the cost is a power of this. */
const GAUSS_POINTS = { factor: 6, whole: 4 };

export function valueProbe(point: number): Probe {
  return { points: [point], weights: [1] };
}

/** Node, mean, node, …; the nodes may descend. */
export function meanProbes(nodes: Float64Array, formula: Expr, axes: readonly string[]): Probe[] {
  const rule = gaussLegendre(separate(formula, axes) ? GAUSS_POINTS.factor : GAUSS_POINTS.whole);
  const weights = Array.from(rule.weights, (weight) => weight / 2);
  return range(2 * nodes.length - 1).map((slot) => {
    const j = slot >> 1;
    return slot % 2 === 0 ? valueProbe(nodes[j]) : { points: [...ruleOn(rule, nodes[j], nodes[j + 1]).nodes], weights };
  });
}

/** Value, slope, value, slope, …. */
export function hermiteProbes(nodes: Float64Array): Probe[] {
  return [...nodes].flatMap((node) => [valueProbe(node), { ...valueProbe(node), isSlope: true }]);
}

export function samplerOf(formula: Expr, axes: readonly string[], probes: Probes): Sampler {
  return samplerFrom(samplingOf(formula, axes, probes));
}

/** A sum of products of functions of one coordinate each needs quadrature only along the axes. */
export function samplingOf(formula: Expr, axes: readonly string[], given: Probes): Sampling {
  const probes = range(3).map((k) => given[k] ?? [valueProbe(0)]);
  const names = range(3).map((k) => axes[k] ?? `unused ${k}`);
  const terms = separate(formula, axes)?.map((term) =>
    names.map((name, k) => derivativesOf(term[k] ?? expr.one, [name], [probes[k]])),
  );
  return terms ? { probes, terms } : { probes, whole: derivativesOf(formula, names, probes) };
}

export function samplerFrom(sampling: Sampling): Sampler {
  const { probes } = sampling;
  return "terms" in sampling ? separatedSampler(sampling.terms, probes) : generalSampler(sampling.whole, probes);
}

/** Those that the probes ask for. */
function derivativesOf(formula: Expr, axes: readonly string[], probes: Probes): Derivatives {
  const inputs = [...axes, "t"].map(expr.symbol);
  return range(2 ** axes.length).map((mask) => {
    const along = range(axes.length).filter((k) => mask & (1 << k));
    if (!along.every((k) => probes[k].some(({ isSlope }) => isSlope))) return undefined;
    return programOf(inputs, [along.map((k) => inputs[k]).reduce(differentiate, formula)]);
  });
}

function functionsOf(derivatives: Derivatives, axes: number): Formula[] {
  return derivatives.map((program) => (program ? functionOf(program, axes + 1) : () => Number.NaN));
}

/** The formula as terms, each with one factor per axis; undefined if it is not written so. */
function separate(formula: Expr, axes: readonly string[]): Expr[][] | undefined {
  const termsOf = expr.memoized<Expr[][] | undefined>((node, self) => {
    const used = expr.symbolsOf(node).filter((name) => axes.includes(name));
    if (used.length <= 1) return [axes.map((axis) => (axis === (used[0] ?? axes[0]) ? node : expr.one))];
    if (node.kind !== "sum" && node.kind !== "product") return undefined;
    const parts = node.args.map(self).filter((part) => part !== undefined);
    if (parts.length < node.args.length) return undefined;
    if (node.kind === "sum") return parts.flat();
    if (parts.reduce((count, part) => count * part.length, 1) > MOST_TERMS) return undefined;
    return cartesianProduct(parts).map((chosen) => axes.map((_, k) => expr.product(...chosen.map((term) => term[k]))));
  });
  const terms = termsOf(formula);
  return terms && terms.length <= MOST_TERMS ? terms : undefined;
}

function separatedSampler(terms: readonly (readonly Derivatives[])[], probes: Probes): Sampler {
  const samplers = terms.map((term) => term.map((factor, axis) => lineSampler(factor, probes[axis])));
  const factors = terms.map(() => probes.map(({ length }) => new Float64Array(length)));
  const [columns, rows, layers] = probes.map(({ length }) => length);
  return (t, result, rank = 0, threads = 1) => {
    for (const [term, own] of samplers.entries())
      for (const [axis, sample] of own.entries()) sample(t, factors[term][axis]);
    for (let line = rank; line < rows * layers; line += threads) {
      const start = line * columns;
      result.fill(0, start, start + columns);
      for (const factor of factors) {
        const first = factor[0];
        const outer = factor[1][line % rows] * factor[2][Math.floor(line / rows)];
        if (outer !== 0) for (let i = 0; i < columns; i++) result[start + i] += first[i] * outer;
      }
    }
  };
}

function lineSampler(factor: Derivatives, probes: readonly Probe[]): Sampler {
  const [value, slope] = functionsOf(factor, 1);
  return (t, result) => {
    for (let slot = 0; slot < probes.length; slot++) {
      const { points, weights, isSlope } = probes[slot];
      let total = 0;
      for (let k = 0; k < points.length; k++) total += weights[k] * (isSlope ? slope : value)(points[k], t);
      result[slot] = total;
    }
  };
}

function generalSampler(whole: Derivatives, [columns, rows, layers]: Probes): Sampler {
  const formulas = functionsOf(whole, 3);
  return (t, result, rank = 0, threads = 1) => {
    for (let line = rank; line < rows.length * layers.length; line += threads) {
      let at = line * columns.length;
      checkDeadline();
      const y = rows[line % rows.length];
      const z = layers[Math.floor(line / rows.length)];
      for (const x of columns) {
        const mask = (x.isSlope ? 1 : 0) + (y.isSlope ? 2 : 0) + (z.isSlope ? 4 : 0);
        result[at++] = quadrature(formulas[mask], x, y, z, t);
      }
    }
  };
}

function quadrature(formula: Formula, x: Probe, y: Probe, z: Probe, t: number): number {
  let total = 0;
  for (let k = 0; k < z.points.length; k++) {
    for (let j = 0; j < y.points.length; j++) {
      const weight = y.weights[j] * z.weights[k];
      for (let i = 0; i < x.points.length; i++) {
        total += weight * x.weights[i] * formula(x.points[i], y.points[j], z.points[k], t);
      }
    }
  }
  return total;
}

/** An array that follows a sampler in time, and is filled only once if the formula is steady. */
export function following(formula: Expr, sampler: Sampler, array: Float64Array): (t: number) => Float64Array {
  const isSteady = !expr.symbolsOf(formula).includes("t");
  let filledAt: number | undefined;
  return (t) => {
    if (filledAt === undefined || (!isSteady && filledAt !== t)) sampler(t, array);
    filledAt = t;
    return array;
  };
}
