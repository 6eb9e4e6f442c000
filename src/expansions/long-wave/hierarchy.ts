/** The hierarchy of equations for ψ = Σ αⁿψₙ, and its solution by integration across the layer. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { dot, inverse } from "../../algebra/matrix.js";
import { freeSymbols, meaningOf, normalForm, substituteInto } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { residualOf } from "../../model/equation.js";
import { type Jet, jetName, jetOf } from "../../model/jets.js";
import { ACROSS, type LongWaveProblem } from "../../model/long-wave.js";
import { located } from "../../model/parameters.js";
import { taylorSeries } from "../taylor.js";
import { Derivatives, jetsOf, substituteTerms } from "./layer.js";

const { zero, of } = RationalFunction;
const y = RationalFunction.variable(ACROSS);

export interface LongWaveSeries {
  /** The name of each term: `psi0`, `psi1`, …. */
  readonly names: readonly string[];
  /** What must vanish at each order: the equation, and each condition at its place. */
  readonly equations: readonly RationalFunction[];
  readonly conditions: readonly (readonly RationalFunction[])[];
  /** ψₙ, a polynomial in y. */
  readonly terms: readonly RationalFunction[];
  readonly flux: readonly RationalFunction[];
  readonly derivatives: Derivatives;
}

export function expandLongWave(problem: LongWaveProblem): LongWaveSeries {
  const { equation, flux, order } = problem;
  const names = termNames(problem);
  const equations = hierarchyOf(residualOf(equation), equation.span, problem, names);
  const conditions = problem.conditions.map((each) => hierarchyOf(residualOf(each), each.span, problem, names));
  const quantities = hierarchyOf(flux.quantity, flux.span, problem, names);
  const { degree, leading } = leadingOperator(equations, problem, names[0]);
  problem.conditions.forEach(({ span }, k) => {
    linearPart(conditions[k][0], names[0], span, problem);
  });

  const derivatives = new Derivatives(problem.functions);
  const terms: RationalFunction[] = [];
  const evaluated = (formula: RationalFunction, position?: Expr): RationalFunction => {
    const place = (value: RationalFunction): RationalFunction =>
      position ? substituteInto(value, new Map([[ACROSS, normalForm(position)]])) : value;
    return substituteTerms(place(formula), (name) => {
      const jet = jetOf(name, names);
      return jet && place(derivatives.of(terms[names.indexOf(jet.unknown)], jet.variables));
    });
  };
  const defectsAt = (n: number, term: RationalFunction): RationalFunction[] => {
    terms[n] = term;
    return problem.conditions.map(({ position, span }, k) =>
      located(span, () => evaluated(conditions[k][n], position)),
    );
  };

  // The constants of integration multiply 1, y, …, and their matrix is the same at every order.
  const basis = range(degree).map((k) => y.pow(k));
  const offsets = defectsAt(0, zero);
  const columns = basis.map((power) => defectsAt(0, power));
  const solver = inverse(
    RationalFunction,
    offsets.map((offset, i) => columns.map((column) => column[i].sub(offset))),
  );
  if (!solver) {
    const hint = `At order 0 they must fix ${problem.unknown} itself, not only its derivatives.`;
    throw new InputError("the boundary conditions do not determine the solution", problem.conditions[0].span, hint);
  }
  for (let n = 0; n <= order; n++) {
    terms[n] = zero;
    const particular = range(degree).reduce(integrateAcross, evaluated(equations[n]).neg().div(leading));
    const defects = defectsAt(n, particular);
    terms[n] = RationalFunction.sum([
      particular,
      ...solver.map((row, k) => dot(RationalFunction, row, defects).mul(basis[k]).neg()),
    ]);
  }

  const fluxOf = (quantity: RationalFunction): RationalFunction => {
    if (!flux.from) return evaluated(quantity, flux.at);
    checkPolynomialAcross(quantity, flux.span);
    const integral = integrateAcross(evaluated(quantity));
    return evaluated(integral, flux.at).sub(evaluated(integral, flux.from));
  };
  return {
    names,
    equations,
    conditions,
    terms,
    flux: quantities.map((each) => located(flux.span, () => fluxOf(each))),
    derivatives,
  };
}

function termNames({ unknown, order, equation, conditions, flux }: LongWaveProblem): string[] {
  const taken = expr.symbolsOf(
    flux.quantity,
    residualOf(equation),
    ...conditions.flatMap((each) => [residualOf(each), each.position]),
  );
  for (let stem = unknown; ; stem += "n") {
    const names = range(order + 1).map((n) => `${stem}${n}`);
    if (!taken.some((name) => jetOf(name, names))) return names;
  }
}

/** The coefficient of each power of the parameter, once the series is put in for the unknown. */
function hierarchyOf(
  formula: Expr,
  span: Span,
  { unknown, parameter }: LongWaveProblem,
  names: readonly string[],
): readonly RationalFunction[] {
  const seriesOf = ({ variables }: Jet): Expr =>
    expr.sum(
      ...names.map((name, n) =>
        expr.product(expr.power(expr.symbol(parameter), n), expr.symbol(jetName({ unknown: name, variables }))),
      ),
    );
  const inserted = expr.rewrite(formula, (node) => {
    const jet = node.kind === "symbol" ? jetOf(node.name, [unknown]) : undefined;
    return jet && seriesOf(jet);
  });
  const series = taylorSeries(inserted, parameter, names.length);
  if (!series)
    throw new InputError(
      `this has no power series in ${parameter}`,
      span,
      `Multiply through by a power of ${parameter}.`,
    );
  for (const coefficient of series.coefficients) {
    if (hiddenIn(coefficient).some((name) => jetOf(name, names)))
      throw new InputError(`this is not a polynomial in ${unknown} and its derivatives`, span);
  }
  return series.coefficients;
}

/** The symbols that stand in the denominator or inside a function. */
function hiddenIn({ numerator, denominator }: RationalFunction): string[] {
  const atoms = numerator.variables.map(meaningOf).filter(({ kind }) => kind !== "symbol");
  return [...freeSymbols(RationalFunction.from(denominator)), ...expr.symbolsOf(...atoms)];
}

function checkPolynomialAcross(formula: RationalFunction, span: Span): void {
  if (hiddenIn(formula).includes(ACROSS)) throw new InputError("this is not a polynomial in y", span);
}

/** The derivatives of ψ₀ in a formula of order 0 with their coefficients, if it is linear in them and they are all by y. */
function linearPart(
  formula: RationalFunction,
  first: string,
  span: Span,
  { unknown, parameter }: LongWaveProblem,
): { degree: number; leading: RationalFunction }[] {
  const jets = jetsOf(expr.sum(...formula.variables.map(expr.symbol)), [first]);
  if (jets.length === 0)
    throw new InputError(
      `at ${parameter} = 0 this does not hold ${unknown}`,
      span,
      `Divide by a power of ${parameter}.`,
    );
  return jets.map((name) => {
    const variables = jetOf(name, [first])?.variables ?? [];
    const leading = formula.derivative(name);
    if (jets.some((other) => leading.has(other)))
      throw new InputError(`at ${parameter} = 0 this is not linear in ${unknown}`, span);
    if (variables.some((variable) => variable !== ACROSS)) {
      const hint = `Only derivatives by y may remain. On a wall write ${unknown} = 0 for ${unknown}_x = 0.`;
      throw new InputError(`at ${parameter} = 0 this still holds ${jetName({ unknown, variables })}`, span, hint);
    }
    return { degree: variables.length, leading };
  });
}

/** The order m and the factor c of the equation c·∂ᵐψ/∂yᵐ = … to which every order comes. */
function leadingOperator(
  equations: readonly RationalFunction[],
  problem: LongWaveProblem,
  first: string,
): { degree: number; leading: RationalFunction } {
  const { equation, conditions, unknown, parameter } = problem;
  for (const each of equations) checkPolynomialAcross(each, equation.span);
  const [operator, second] = linearPart(equations[0], first, equation.span, problem);
  if (second || operator.leading.has(ACROSS) || operator.degree === 0) {
    const hint = `It must come to one derivative such as ${unknown}_yy, with a factor free of y, and a given source.`;
    throw new InputError(
      `at ${parameter} = 0 the equation cannot be solved by integrating over y`,
      equation.span,
      hint,
    );
  }
  if (operator.degree !== conditions.length) {
    throw new InputError(
      `the equation needs ${operator.degree} boundary condition(s), not ${conditions.length}`,
      conditions[conditions.length - 1].span,
      "The kinematic condition is not one of them: it is h_t + flux_x = 0.",
    );
  }
  return operator;
}

/** The integral from 0 to y. */
function integrateAcross({ numerator, denominator }: RationalFunction): RationalFunction {
  const terms = RationalFunction.from(numerator)
    .coefficientsIn(ACROSS)
    .map((each, k) => each.mul(y.pow(k + 1)).mul(of(1, k + 1)));
  return RationalFunction.sum(terms).div(RationalFunction.from(denominator));
}
