/** Waves exp(λ·t + i·k·x) of the semi-discrete scheme along one axis. In several dimensions the λ of the axes add up. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { determinant } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Complex } from "../../numerics/complex.js";
import { type CellKind, cellRows } from "./cells.js";

/** The names in the relation: the growth rate λ, the shift E = exp(i·k·h), the width of a cell, and the coefficients. */
const [RATE, SHIFT, WIDTH, VELOCITY, DIFFUSIVITY] = ["lambda", "E", "h", "c", "nu"];
const { zero, one, variable } = RationalFunction;
const SERIES_TERMS = 10;

/** For each unknown of a cell: which of the two per cell it is, and by how many cells it is shifted. */
export function placesIn(kind: CellKind): { which: number; shift: number }[] {
  const first = kind === "hermite" ? 0 : -1;
  return range(kind === "hermite" ? 4 : 3).map((k) => ({
    which: (k + first + 2) % 2,
    shift: Math.floor((k + first) / 2),
  }));
}

/** det(λ·M + K) for u_t + c·u_x = ν·u_xx, a polynomial in λ and E. Only the Hermite cell has a ν. */
export function relationOf(kind: CellKind): RationalFunction {
  const coefficients = [
    variable(RATE),
    variable(VELOCITY),
    ...(kind === "hermite" ? [variable(DIFFUSIVITY).neg()] : []),
  ];
  const places = placesIn(kind);
  const symbol = cellRows(kind, coefficients, variable(WIDTH)).map((row) =>
    [0, 1].map((column) =>
      RationalFunction.sum(
        places.map(({ which, shift }, k) =>
          which === column ? row[k].mul(variable(SHIFT).pow(shift - places[0].shift)) : zero,
        ),
      ),
    ),
  );
  const { numerator } = determinant(RationalFunction, symbol);
  return RationalFunction.from(numerator.div(Polynomial.monomial(numerator.commonPowers())).primitive());
}

/**
 * The first error of the physical root: u_t = −c·u_x + ν·u_xx + h^order·Σ weights[m]·∂ᵐu + …. With P the relation at the
 * exact λ = −c·∂ + ν·∂² and E = exp(h·∂), it is the leading term of −P/P_λ. The weights are in c and ν.
 */
export function leadingError(kind: CellKind): { order: number; weights: RationalFunction[] } {
  const slope = variable("d");
  const diffusion = kind === "hermite" ? variable(DIFFUSIVITY).mul(slope.pow(2)) : zero;
  const exponential = range(SERIES_TERMS).reduceRight(
    (tail, k) =>
      one.add(
        tail
          .mul(slope)
          .mul(variable(WIDTH))
          .div(RationalFunction.of(k + 1)),
      ),
    one,
  );
  const exact = new Map([
    [RATE, diffusion.sub(variable(VELOCITY).mul(slope))],
    [SHIFT, exponential],
  ]);
  const relation = relationOf(kind);
  const [defect, change] = [relation, relation.derivative(RATE)].map((each) => {
    const terms = each.substitute(exact).coefficientsIn(WIDTH);
    const power = terms.findIndex((term) => !term.isZero());
    return { power, term: terms[power] };
  });
  return { order: defect.power - change.power, weights: defect.term.div(change.term).neg().coefficientsIn("d") };
}

/** The weights of `leadingError` for given coefficients. */
export function errorWeights(
  kind: CellKind,
  velocity: RationalFunction,
  diffusivity: RationalFunction,
): RationalFunction[] {
  const values = new Map([
    [VELOCITY, velocity],
    [DIFFUSIVITY, diffusivity],
  ]);
  return leadingError(kind).weights.map((weight) => weight.substitute(values));
}

export interface AxisCoefficients {
  readonly velocity: number;
  readonly diffusivity: number;
  readonly width: number;
}

/** The two roots λ at a wavenumber times the step in (0, π]. The physical one is the smaller. */
export function ratesOf(
  kind: CellKind,
  { velocity, diffusivity, width }: AxisCoefficients,
): (phase: number) => [physical: Complex, parasitic: Complex] {
  const values = new Map([
    [VELOCITY, velocity],
    [DIFFUSIVITY, diffusivity],
    [WIDTH, width],
  ]);
  const table = relationOf(kind)
    .coefficientsIn(RATE)
    .map((each) => each.coefficientsIn(SHIFT).map((weight) => toNumber(weight, values)));
  return (phase) => {
    const [c, b, a] = table.map((row) =>
      row.reduce((total, weight, power) => total.add(Complex.polar(weight, power * phase)), Complex.zero),
    );
    const root = b.mul(b).sub(a.mul(c).scale(4)).sqrt();
    const [plus, minus] = [b.add(root), b.sub(root)];
    const larger = (plus.abs() >= minus.abs() ? plus : minus).scale(-1 / 2);
    return [c.div(larger), larger.div(a)];
  };
}
