/** The operators of a cell, derived exactly: Lₘ is the mean of the m-th derivative of the polynomial that its unknowns fix. */
import { range } from "../../algebra/combinatorics.js";
import { integratePolynomial } from "../../algebra/integration.js";
import { hermiteBasis, lagrangeBasis } from "../../algebra/interpolation.js";
import { RationalFunction } from "../../algebra/rational-function.js";

/**
 * What a cell holds along one axis. `means`: node, mean, node. `points`: node, midpoint, node.
 * `hermite`: value and slope at one node, then at the other.
 */
export type CellKind = "means" | "points" | "hermite";

export interface Cell {
  /** The cardinal polynomials in `POSITION` on [0, 1], one for each unknown. */
  readonly basis: readonly RationalFunction[];
  /** How often each unknown is differentiated. */
  readonly derivatives: readonly number[];
  /** L₀, L₁, … on a cell of width 1. For a width h, the weight of unknown k in Lₘ gains h^(derivatives[k] − m). */
  readonly operators: readonly (readonly RationalFunction[])[];
}

export const POSITION = "s";

const { zero, one } = RationalFunction;
const half = RationalFunction.of(1, 2);

function meanOf(polynomial: RationalFunction): RationalFunction {
  return integratePolynomial(polynomial, POSITION, zero, one);
}

export function derivativeOf(polynomial: RationalFunction, order: number): RationalFunction {
  return range(order).reduce((result) => result.derivative(POSITION), polynomial);
}

function basisOf(kind: CellKind): RationalFunction[] {
  if (kind === "hermite") return hermiteBasis([zero, one], POSITION).flat();
  const [left, middle, right] = lagrangeBasis([zero, half, one], POSITION);
  if (kind === "points") return [left, middle, right];
  const bubble = middle.div(meanOf(middle));
  return [left.sub(bubble.mul(meanOf(left))), bubble, right.sub(bubble.mul(meanOf(right)))];
}

const derived = new Map<CellKind, Cell>();

export function cellOf(kind: CellKind): Cell {
  const known = derived.get(kind);
  if (known) return known;
  const basis = basisOf(kind);
  const cell = {
    basis,
    derivatives: basis.map((_, k) => (kind === "hermite" ? k % 2 : 0)),
    operators: range(basis.length).map((order) => basis.map((each) => meanOf(derivativeOf(each, order)))),
  };
  derived.set(kind, cell);
  return cell;
}

/** The weights of Lₘ on a cell of any width. */
export function operatorOn(kind: CellKind, order: number, width: RationalFunction): RationalFunction[] {
  const { operators, derivatives } = cellOf(kind);
  return operators[order].map((weight, k) => weight.mul(width.pow(derivatives[k])).div(width.pow(order)));
}

/** The two equations of a cell for Σ coefficients[m]·∂ᵐu: its mean, and the mean of its derivative. */
export function cellRows(
  kind: CellKind,
  coefficients: readonly RationalFunction[],
  width: RationalFunction,
): RationalFunction[][] {
  return [0, 1].map((row) => {
    const terms = coefficients.map((factor, m) => operatorOn(kind, m + row, width).map((weight) => weight.mul(factor)));
    return terms[0].map((_, k) => RationalFunction.sum(terms.map((term) => term[k])));
  });
}

/**
 * The weights of u′ at a node, from the quartic through the nodes and midpoints of its two cells, and of u″ there, from
 * the quintic that takes the values and slopes at their three nodes.
 */
export function nodeFormulas(
  left: RationalFunction,
  right: RationalFunction,
): { slope: RationalFunction[]; curvature: RationalFunction[] } {
  const atNode = (basis: RationalFunction[], order: number): RationalFunction[] =>
    basis.map((each) => derivativeOf(each, order).at(POSITION, zero));
  return {
    slope: atNode(lagrangeBasis([left.neg(), left.neg().mul(half), zero, right.mul(half), right], POSITION), 1),
    curvature: atNode(hermiteBasis([left.neg(), zero, right], POSITION).flat(), 2),
  };
}
