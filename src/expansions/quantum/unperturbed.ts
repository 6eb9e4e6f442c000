/**
 * The radial equations for r times the upper and the lower component, G and α·f/(4m), in t = 2·k·r:
 *
 *     G′ − κG/t = (1/2 + a/t + P)·f,     f′ + κf/t = (1/2 − b/t − Q)·G,
 *
 * where κ = l + 1 for j = l + 1/2 and −l otherwise, and P and Q hold the perturbation and the change of the energy.
 * The Schrödinger equation is the case α = 0, κ = l + 1.
 */
import { toNumber } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { freeSymbols, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Series } from "../../algebra/series.js";
import { InputError } from "../../language/errors.js";
import { claimName } from "../../model/names.js";
import { RADIUS, type RadialProblem, type State } from "../../model/radial.js";
import { taylorSeries } from "../taylor.js";

const { zero, one, of } = RationalFunction;

const OTHER_COORDINATES = ["x", "y", "z", "t", "theta", "phi"];

export interface Unperturbed {
  readonly state: State;
  readonly kappa: number;
  readonly a: RationalFunction;
  readonly b: RationalFunction;
  /** Solutions begin with t to this power: s² = κ² − ab. */
  readonly exponent: RationalFunction;
  readonly k: RationalFunction;
  readonly m: RationalFunction;
  /** The unperturbed energy is −unit/2. */
  readonly unit: RationalFunction;
  /** Series in the parameter: α², the potential on the upper component, and α² times that on the lower one. */
  readonly alphaSquared: Series<RationalFunction>;
  readonly upper: Series<RationalFunction>;
  readonly lower: Series<RationalFunction>;
  /** Where the exponent is irrational, the one quantity in which all the above are rational. */
  readonly irrational?: { readonly name: string; readonly value: Expr };
}

export function kappaOf({ l, j }: State): number {
  return j === undefined || j > l ? l + 1 : -l;
}

/** The potentials that act on the upper and on the lower component. */
export function potentialsOf({ vector, scalar, alpha, moore, parameter }: RadialProblem): [upper: Expr, lower: Expr] {
  const share = moore ? expr.quotient(expr.symbol(parameter), expr.power(alpha, 2)) : expr.one;
  return [
    expr.sum(vector, scalar),
    alpha === expr.zero ? expr.zero : expr.product(share, expr.difference(vector, scalar)),
  ];
}

/** Whether a value is a finite sum of powers of a coordinate, none below the least. */
export function isSumOfPowers(value: RationalFunction, least: number, coordinate: string = RADIUS): boolean {
  const raised = value.mul(RationalFunction.variable(coordinate).pow(-least));
  return !raised.denominator.has(coordinate) && !freeSymbols(...raised.coefficientsIn(coordinate)).includes(coordinate);
}

/** A name such as y or theta counts as a constant only where `constant` holds it. */
export function checkOneCoordinate(problem: RadialProblem, constant = zero): void {
  const { coordinate, parameter, potentialSpan } = problem;
  const other = expr
    .symbolsOf(problem.vector, problem.scalar)
    .find((name) => OTHER_COORDINATES.includes(name) && ![coordinate, parameter].includes(name) && !constant.has(name));
  if (!other) return;
  const hint = `If ${other} is a constant, give it another name.`;
  throw new InputError(`the potential must depend on ${coordinate} alone, but it holds ${other}`, potentialSpan, hint);
}

/** With Coulomb charges Z₊ and Z₋ on the two components, ab = α²Z₊Z₋ and (b − a)/2 = n − |κ| + s. */
export function unperturbedOf(problem: RadialProblem, state: State, length: number): Unperturbed {
  const { parameter, potentialSpan } = problem;
  const expand = (formula: Expr): Series<RationalFunction> => {
    const series = taylorSeries(formula, parameter, length);
    if (!series) throw new InputError(`the potential has no power series in ${parameter}`, potentialSpan);
    const least = state.j === undefined ? -2 : -1;
    const outside = series.coefficients.find((term) => !isSumOfPowers(term, least));
    if (!outside) return series;
    const hint = `At each order it must be a finite sum of whole powers of r, from r^${least} up.`;
    throw new InputError(
      `the potential has the term ${format(outside)}, which is outside the class`,
      potentialSpan,
      hint,
    );
  };
  const [upper, lower] = potentialsOf(problem).map(expand);
  const [plus, minus] = [upper, lower].map(({ coefficients }) =>
    coefficients[0].mul(RationalFunction.variable(RADIUS)).neg(),
  );
  if (plus.isZero() || plus.has(RADIUS) || minus.has(RADIUS) || toNumber(plus) < 0) {
    const hint = "The series starts from the bound states of a hydrogen-like atom, or of an oscillator such as r^2/2.";
    throw new InputError(`at ${parameter} = 0 the potential must be -Z/r with Z > 0`, potentialSpan, hint);
  }
  checkOneCoordinate(problem, plus);
  const typed = expand(expr.power(problem.alpha, 2));
  const coupling = typed.coefficients[0].mul(plus).mul(minus);
  const kappa = kappaOf(state);
  if (toNumber(coupling) >= kappa * kappa)
    throw new InputError(
      "the charge is too large for this state to be bound",
      potentialSpan,
      "It needs Z alpha < j + 1/2.",
    );
  const taken = new Set(expr.symbolsOf(problem.vector, problem.scalar, problem.alpha, expr.symbol(parameter)));
  const shape = coupling.isZero()
    ? { a: zero, b: of(2 * state.n), exponent: of(Math.abs(kappa)) }
    : irrationalShape(state, toExpr(coupling), taken);
  const { a, b } = shape;
  const alphaSquared = coupling.isZero() ? typed : typed.scale(a.mul(b).div(coupling));
  const m = b.div(plus.mul(of(4)));
  const k = one.div(m.mul(of(2)).add(alphaSquared.coefficients[0].div(m.mul(of(8)))));
  return {
    state,
    kappa,
    ...shape,
    k,
    m,
    unit: k.div(m.mul(of(2))),
    alphaSquared,
    upper,
    lower: lower.mul(alphaSquared),
  };
}

/** With N = (a + b)/2 and n′ = n − |κ| > 0, s = (N² − n′² − κ²)/(2n′). For n′ = 0, N = |κ| and s stays. */
function irrationalShape(
  state: State,
  coupling: Expr,
  taken: Set<string>,
): Pick<Unperturbed, "a" | "b" | "exponent" | "irrational"> {
  const size = Math.abs(kappaOf(state));
  const nodes = state.n - size;
  const s = expr.call("sqrt", [expr.difference(expr.number(size * size), coupling)]);
  const apparent = expr.call("sqrt", [
    expr.sum(expr.number(nodes * nodes + size * size), expr.product(expr.number(2 * nodes), s)),
  ]);
  const irrational = { name: claimName(nodes === 0 ? "s" : "N", taken), value: nodes === 0 ? s : apparent };
  const variable = RationalFunction.variable(irrational.name);
  const mean = nodes === 0 ? of(size) : variable;
  const exponent =
    nodes === 0
      ? variable
      : mean
          .pow(2)
          .sub(of(nodes * nodes + size * size))
          .div(of(2 * nodes));
  const half = exponent.add(of(nodes));
  return { a: mean.sub(half), b: mean.add(half), exponent, irrational };
}
