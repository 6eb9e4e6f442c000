/** Quadrature and polynomials on the unit simplex, whose corners are 0 and the unit vectors. */
import { multiIndices, range } from "../algebra/combinatorics.js";
import { DenseLU } from "./dense.js";
import type { QuadratureRule } from "./quadrature.js";
import { findRoot } from "./scalar.js";
import { addMultiple, dot, norm, scaleVector } from "./vector.js";

export type Point = readonly number[];

export interface SimplexRule {
  readonly points: readonly Point[];
  readonly weights: readonly number[];
}

export interface SimplexBasis {
  readonly size: number;
  /** The values of all functions, then their derivatives along each axis: (1 + dimension)·size numbers. */
  readonly at: (point: Point) => Float64Array;
}

/** The Gauss rule for ∫ (1 − x)^power·f(x) on [0, 1]: the zeros of the Jacobi polynomial pₙ, with weights 1/Σₖ pₖ². */
function gaussJacobi(count: number, power: number): QuadratureRule {
  const centre = (k: number): number =>
    (power === 0 ? 1 : 1 - power ** 2 / ((2 * k + power) * (2 * k + power + 2))) / 2;
  const link = (k: number): number =>
    k === 0 ? 0 : (k * (k + power)) / ((2 * k + power) * Math.sqrt((2 * k + power) ** 2 - 1));
  const orthonormal = (degree: number, x: number): number[] => {
    const p = [Math.sqrt(power + 1)];
    for (let k = 0; k < degree; k++) p.push(((x - centre(k)) * p[k] - link(k) * (p[k - 1] ?? 0)) / link(k + 1));
    return p;
  };
  // The zeros of each polynomial separate those of the next.
  let nodes: number[] = [];
  for (let degree = 1; degree <= count; degree++) {
    const ends = [0, ...nodes, 1];
    nodes = range(degree).map((k) => findRoot((x) => orthonormal(degree, x)[degree], ends[k], ends[k + 1]));
  }
  return { nodes, weights: nodes.map((x) => 1 / Math.hypot(...orthonormal(count - 1, x)) ** 2) };
}

/** The collapsed product of Gauss–Jacobi rules with `count` points per direction, exact to degree 2·count − 1. */
export function simplexRule(dimension: number, count: number): SimplexRule {
  if (dimension === 0) return { points: [[]], weights: [1] };
  const section = simplexRule(dimension - 1, count);
  const { nodes, weights } = gaussJacobi(count, dimension - 1);
  return {
    points: nodes.flatMap((x) => section.points.map((point) => [...point.map((each) => each * (1 - x)), x])),
    weights: weights.flatMap((weight) => section.weights.map((each) => each * weight)),
  };
}

export function unitCorners(dimension: number): Point[] {
  return range(dimension + 1).map((corner) => range(dimension).map((axis) => (axis + 1 === corner ? 1 : 0)));
}

/** The image of a point of the unit simplex in the simplex with the given corners. */
export function pointIn(corners: readonly Point[], point: Point): number[] {
  const shares = [point.reduce((rest, each) => rest - each, 1), ...point];
  return corners[0].map((_, axis) => shares.reduce((sum, share, k) => sum + share * corners[k][axis], 0));
}

/** The points whose coordinates are multiples of 1/degree. */
export function latticePoints(dimension: number, degree: number): Point[] {
  return multiIndices(dimension + 1, degree).map((steps) => steps.slice(1).map((each) => each / degree));
}

/** Orthonormal polynomials by rising degree, so that the basis of a lower degree is a beginning of this one. */
export function orthonormalBasis(dimension: number, degree: number): SimplexBasis {
  const monomials = monomialBasis(dimension, degree);
  const { points, weights } = simplexRule(dimension, degree + 1);
  const tables = points.map(monomials.at);
  const samples = range(monomials.size).map((k) => Float64Array.from(tables, (at, q) => at[k] * Math.sqrt(weights[q])));
  const coefficients = range(monomials.size).map((k) => new Float64Array(monomials.size).fill(1, k, k + 1));
  for (const [k, sample] of samples.entries()) {
    // Gram–Schmidt, twice over for the sake of rounding.
    for (const j of [...range(k), ...range(k)]) {
      const overlap = dot(sample, samples[j]);
      addMultiple(sample, -overlap, samples[j]);
      addMultiple(coefficients[k], -overlap, coefficients[j]);
    }
    const length = norm(sample);
    scaleVector(sample, 1 / length);
    scaleVector(coefficients[k], 1 / length);
  }
  return combined(monomials, coefficients);
}

/** The polynomials of a degree that are 1 at one of the nodes and 0 at the others. */
export function nodalBasis(nodes: readonly Point[], degree: number): SimplexBasis {
  const monomials = monomialBasis(nodes[0].length, degree);
  const vandermonde = new DenseLU(nodes.length).factor(
    nodes.flatMap((node) => [...monomials.at(node).subarray(0, nodes.length)]),
  );
  const coefficients = nodes.map((_, k) => new Float64Array(nodes.length).fill(1, k, k + 1));
  for (const unit of coefficients) vandermonde.solve(unit);
  return combined(monomials, coefficients);
}

/** Monomials about the centroid. */
function monomialBasis(dimension: number, degree: number): SimplexBasis {
  const exponents = range(degree + 1).flatMap((total) => multiIndices(dimension, total));
  const at = (point: Point): Float64Array => {
    const table = new Float64Array((1 + dimension) * exponents.length).fill(1);
    for (const [axis, coordinate] of point.entries()) {
      const x = coordinate - 1 / (dimension + 1);
      for (const [k, powers] of exponents.entries()) {
        const [value, slope] = [x ** powers[axis], powers[axis] && powers[axis] * x ** (powers[axis] - 1)];
        for (let part = 0; part <= dimension; part++)
          table[part * exponents.length + k] *= part === axis + 1 ? slope : value;
      }
    }
    return table;
  };
  return { size: exponents.length, at };
}

function combined({ size, at }: SimplexBasis, coefficients: readonly Float64Array[]): SimplexBasis {
  return {
    size,
    at: (point) => {
      const table = at(point);
      return table.map((_, k) => dot(coefficients[k % size], table.subarray(k - (k % size))));
    },
  };
}
