/** Stiffness, mass and refinement stencils of a space of piecewise polynomials on cells of length 1, by exact integration. */
import { range } from "../../algebra/combinatorics.js";
import { binomial, factorial } from "../../algebra/integer.js";
import { integratePolynomial } from "../../algebra/integration.js";
import { lagrangeBasis } from "../../algebra/interpolation.js";
import { solve, transpose } from "../../algebra/matrix.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Weight, Weights } from "./multigrid.js";

/** A basis function whose whole shifts are in the basis too: on each cell, a polynomial in the local x ∈ [0, 1]. */
export type Generator = ReadonlyMap<number, RationalFunction>;

const { zero, one } = RationalFunction;
const x = RationalFunction.variable("x");

/** The vertex function, then the inner ones, on evenly spaced nodes. */
export function lagrangeGenerators(degree: number): Generator[] {
  const shapes = lagrangeBasis(
    range(degree + 1).map((k) => RationalFunction.of(k, degree)),
    "x",
  );
  return shapes.slice(0, -1).map(
    (shape, k) =>
      new Map(
        k === 0
          ? [
              [-1, shapes[degree]],
              [0, shape],
            ]
          : [[0, shape]],
      ),
  );
}

/** The cardinal B-spline Σₖ (−1)ᵏ·C(p + 1, k)·(x − k)₊ᵖ/p!. */
export function splineGenerator(degree: number): Generator {
  const term = (cell: number, k: number): RationalFunction =>
    x
      .add(RationalFunction.of(cell - k))
      .pow(degree)
      .scale(Rational.of(binomial(degree + 1, k) * BigInt((-1) ** k), factorial(degree)));
  return centred(range(degree + 1).map((cell) => RationalFunction.sum(range(cell + 1).map((k) => term(cell, k)))));
}

/** The function that is the given polynomials on [0, 1], [1, 2], …; undefined if it jumps. */
export function piecewiseGenerator(pieces: readonly RationalFunction[]): Generator | undefined {
  const local = pieces.map((piece, cell) => piece.at("x", x.add(RationalFunction.of(cell))));
  const isContinuous = [...local, zero].every((piece, cell) =>
    piece.at("x", zero).equals(local[cell - 1]?.at("x", one) ?? zero),
  );
  return isContinuous ? centred(local) : undefined;
}

function centred(pieces: readonly RationalFunction[]): Generator {
  return new Map(pieces.map((piece, cell) => [cell - (pieces.length >> 1), piece]));
}

function reachOf(generators: readonly Generator[]): number {
  return 1 + Math.max(...generators.flatMap((generator) => [...generator.keys()].map(Math.abs)));
}

function offsetsWithin(reach: number): number[] {
  return range(2 * reach + 1).map((k) => k - reach);
}

/** ∫ φ_row(x)·φ_column(x − offset) dx, or the same of the derivatives. */
export function gramStencil(generators: readonly Generator[], ofDerivatives: boolean): Weights {
  const prepared = (piece: RationalFunction = zero): RationalFunction =>
    ofDerivatives ? piece.derivative("x") : piece;
  return generators.flatMap((own, row) =>
    generators.flatMap((other, column) =>
      offsetsWithin(2 * reachOf(generators)).flatMap((shift): Weight[] => {
        const products = [...own].map(([cell, piece]) => prepared(piece).mul(prepared(other.get(cell - shift))));
        const value = integratePolynomial(RationalFunction.sum(products), "x", zero, one);
        return value.isZero() ? [] : [{ row, column, offset: [shift], value }];
      }),
    ),
  );
}

/** The weights in φ_column(x/2) = Σ value·φ_row(x − offset); undefined if the coarse space is not part of the fine one. */
export function refinementStencil(generators: readonly Generator[]): Weights | undefined {
  const reach = reachOf(generators);
  const degree = Math.max(
    ...generators.flatMap((generator) => [...generator.values()].map(({ numerator }) => numerator.degree("x"))),
  );
  const cells = offsetsWithin(2 * reach).filter((cell) => generators.some((generator) => generator.has(cell >> 1)));
  const coefficients = (pieceOn: (cell: number) => RationalFunction | undefined): Rational[] =>
    cells.flatMap((cell) => {
      const own = pieceOn(cell)?.coefficientsIn("x") ?? [];
      return range(degree + 1).map((k) => own[k]?.toRational() ?? Rational.zero);
    });
  const fine = generators.flatMap((generator, row) =>
    offsetsWithin(2 * reach).flatMap((shift) =>
      [...generator.keys()].every((cell) => cells.includes(cell + shift)) ? [{ row, shift }] : [],
    ),
  );
  const stretched = generators.map((generator) =>
    coefficients((cell) =>
      generator.get(cell >> 1)?.at("x", x.add(RationalFunction.of(cell & 1)).scale(Rational.of(1, 2))),
    ),
  );
  const shifted = fine.map(({ row, shift }) => coefficients((cell) => generators[row].get(cell - shift)));
  return solve(Rational, transpose(shifted), transpose(stretched))?.flatMap((values, k) =>
    values.flatMap((value, column) =>
      value.isZero()
        ? []
        : [{ row: fine[k].row, column, offset: [fine[k].shift], value: RationalFunction.constant(value) }],
    ),
  );
}
