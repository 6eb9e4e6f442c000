/** The perturbation series of a bound state, as plain data. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format, formatCollected, formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { InputError } from "../../language/errors.js";
import { spanText } from "../../language/source.js";
import type { Heading } from "../../model/heading.js";
import { ALPHA, LINE, type RadialProblem, type RadialRequest, type State } from "../../model/radial.js";
import { approximantDegree } from "../../model/series.js";
import { type Approximant, describeFit, fitApproximant } from "../approximant.js";
import { formatSeries } from "../format-series.js";
import { ghostOf } from "./ghost.js";
import { type Hierarchy, LOG, solveHierarchy, T } from "./hierarchy.js";
import { withNumericConstants } from "./integrals.js";
import { angularFactor, hyperfineIntegral, matrixElement, normOf } from "./matrix-elements.js";
import { isOscillator, solveOscillator } from "./oscillator.js";
import { isSumOfPowers, unperturbedOf } from "./unperturbed.js";

const LEAST_POWER = -200;

/** The coefficient of one power of the parameter, with its value if it holds no free symbol. */
export interface Coefficient {
  readonly exact: string;
  readonly value: number | null;
}

export interface PerturbationSeries extends Heading {
  readonly kind: "perturbation series";
  readonly equation: "Schrödinger" | "Dirac" | "Dirac, in Moore's splitting";
  readonly potential: { readonly vector: string; readonly scalar: string };
  /** On a line it has only `n`. */
  readonly state: Pick<State, "n"> & Partial<State>;
  readonly parameter: string;
  /** In hartrees, without the rest energy. */
  readonly energy: string;
  readonly coefficients: readonly Coefficient[];
  /** A name that `coefficients` and `waveFunction` use, and what it stands for. */
  readonly where: Readonly<Record<string, string>>;
  /** r times the radial functions by order, in t = scale·r, or the function on a line; `norm` is the series of ∫ (upper² + lower²) dt. */
  readonly waveFunction?: {
    readonly scale: string;
    readonly upper: readonly string[];
    readonly lower?: readonly string[];
    readonly norm?: string;
  };
  /** Two solutions of the unperturbed equation for the upper radial function, with Wronskian 1/t². */
  readonly ghost?: { readonly regular: string; readonly ghost: string };
  readonly matrixElements: readonly {
    readonly name: string;
    readonly series: string;
    readonly coefficients: readonly Coefficient[];
  }[];
  readonly approximant?: Approximant | null;
}

/** The hierarchy of a state of the problem, with `spare` orders beyond those asked for. */
export function hierarchyOf(problem: RadialProblem, state = problem.state, spare = 0): Hierarchy {
  return solveHierarchy(unperturbedOf(problem, state, problem.order + spare + 1), problem.order + spare);
}

/** A result of the hierarchy as a formula in the problem's own symbols. */
export function formulaOf({ base: { irrational } }: Hierarchy, value: RationalFunction): Expr {
  return expr.substitute(
    withNumericConstants(toExpr(value)),
    new Map(irrational ? [[irrational.name, irrational.value]] : []),
  );
}

export function summarizeSeries(problem: RadialProblem): PerturbationSeries {
  return isOscillator(problem) ? oscillatorSeries(problem) : coulombSeries(problem);
}

function coefficientWith(value: RationalFunction, formula: Expr): Coefficient {
  const number = evaluate(formula);
  return { exact: format(value), value: Number.isFinite(number) ? number : null };
}

function oscillatorSeries(problem: RadialProblem): PerturbationSeries {
  const { name, reference, state, coordinate, parameter, requests } = problem;
  const refused = requests.find(({ subject }) => !["energy", "wave function", "approximant"].includes(subject));
  if (refused) throw new InputError("this is derived only for hydrogen-like atoms", refused.span);
  const { frequency, energies, functions } = solveOscillator(problem, problem.order);
  const approximant = requests.find(({ subject }) => subject === "approximant");
  const decay = formatTerm(frequency.div(RationalFunction.of(-2)), "t^2");
  const show = (value: RationalFunction): string =>
    `(${formatCollected(value.at(coordinate, RationalFunction.variable("t")), ["t"])})*exp(${decay})`;
  return {
    kind: "perturbation series",
    name,
    reference,
    equation: "Schrödinger",
    potential: { vector: formatExpr(problem.vector), scalar: formatExpr(problem.scalar) },
    state: coordinate === LINE ? { n: state.n } : state,
    parameter,
    energy: formatSeries(energies, parameter),
    coefficients: energies.map((energy) => coefficientWith(energy, toExpr(energy))),
    where: {},
    ...(requests.some(({ subject }) => subject === "wave function") && {
      waveFunction: { scale: "1", upper: functions.map(show) },
    }),
    matrixElements: [],
    ...(approximant && { approximant: approximantOf(problem, energies, approximant) }),
  };
}

function coulombSeries(problem: RadialProblem): PerturbationSeries {
  const { name, reference, state, parameter, requests } = problem;
  const hierarchy = hierarchyOf(problem);
  const { irrational } = hierarchy.base;
  const asked = (subject: string): RadialRequest | undefined => requests.find((request) => request.subject === subject);
  const coefficientOf = (value: RationalFunction): Coefficient => coefficientWith(value, formulaOf(hierarchy, value));
  const integrals = requests.filter(({ subject }) => ["element", "dipole", "hyperfine"].includes(subject));
  const needsWholeExponent = [...integrals, asked("ghost")].find((request) => request !== undefined);
  if (irrational && needsWholeExponent) {
    const hint = "Expand in alpha, or use method: moore.";
    throw new InputError(
      "this is not known for the irrational powers of the Dirac–Coulomb functions",
      needsWholeExponent.span,
      hint,
    );
  }
  const energy = formatSeries(hierarchy.energies, parameter);
  const approximant = asked("approximant");
  return {
    kind: "perturbation series",
    name,
    reference,
    equation: state.j === undefined ? "Schrödinger" : problem.moore ? "Dirac, in Moore's splitting" : "Dirac",
    potential: { vector: formatExpr(problem.vector), scalar: formatExpr(problem.scalar) },
    state,
    parameter,
    energy: irrational
      ? energy.replace(new RegExp(`\\b${irrational.name}\\b`, "g"), formatExpr(irrational.value))
      : energy,
    coefficients: hierarchy.energies.map(coefficientOf),
    where: irrational ? { [irrational.name]: formatExpr(irrational.value) } : {},
    ...(asked("wave function") && { waveFunction: waveFunctionOf(problem, hierarchy) }),
    ...(asked("ghost") && { ghost: ghostFormulas(state) }),
    matrixElements: integrals.map((request) => {
      const { coefficients } = elementOf(problem, hierarchy, request);
      return {
        name: spanText(request.span),
        series: formatSeries(coefficients, parameter),
        coefficients: coefficients.map(coefficientOf),
      };
    }),
    ...(approximant && { approximant: approximantOf(problem, hierarchy.energies, approximant) }),
  };
}

function elementOf(
  problem: RadialProblem,
  hierarchy: Hierarchy,
  { subject, operand, other, span }: RadialRequest,
): Series<RationalFunction> {
  const weight = normalForm(operand ?? expr.symbol("r"));
  if (!isSumOfPowers(weight, LEAST_POWER) || weight.has(problem.parameter)) {
    throw new InputError(`an element takes a sum of whole powers of r, without ${problem.parameter}`, span);
  }
  const series =
    subject === "hyperfine"
      ? hyperfineIntegral(hierarchy)
      : matrixElement(hierarchy, other ? hierarchyOf(problem, other) : hierarchy, weight);
  if (!series) throw new InputError("this integral diverges at r = 0", span);
  return other && subject === "dipole" ? series.scale(angularFactor(problem.state, other)) : series;
}

function waveFunctionOf(
  { state, alpha, parameter }: RadialProblem,
  hierarchy: Hierarchy,
): NonNullable<PerturbationSeries["waveFunction"]> {
  const { base, functions } = hierarchy;
  const logarithm = normalForm(expr.call("log", [expr.symbol("t")]));
  const readable = new Map([
    [T, RationalFunction.variable("t")],
    [LOG, logarithm],
  ]);
  const whole = base.exponent.toRational()?.toNumber();
  const common = whole === undefined ? `t^(${format(base.exponent.sub(RationalFunction.one))})*exp(-t/2)` : "exp(-t/2)";
  const show = (value: RationalFunction): string => {
    const raised = value.mul(RationalFunction.variable(T).pow((whole ?? 1) - 1)).substitute(readable);
    return value.isZero() ? "0" : `(${formatCollected(raised, ["t", ...logarithm.variables])})*${common}`;
  };
  const share = base.m.mul(RationalFunction.of(4)).inverse();
  const lower = functions.map((_, j) => {
    if (parameter === ALPHA) return j === 0 ? "0" : show(functions[j - 1][1].mul(share));
    return show(functions[j][1].mul(share).mul(normalForm(alpha)));
  });
  return {
    scale: format(base.k.mul(RationalFunction.of(2))),
    upper: functions.map(([upper]) => show(upper)),
    ...(state.j !== undefined && { lower }),
    ...(whole !== undefined && { norm: formatSeries(normOf(hierarchy).coefficients, parameter) }),
  };
}

function ghostFormulas({ n, l }: State): { regular: string; ghost: string } {
  const { regular, growing, logarithmic } = ghostOf(n, l);
  return {
    regular: formatTerm(regular, "exp(-t/2)"),
    ghost: formatSum([formatTerm(growing, "exp(t/2)"), formatTerm(logarithmic, "exp(-t/2)*Ei(t)")]),
  };
}

/** The square of the total energy is the simpler function of α, so it is taken in its place. */
function approximantOf(
  { parameter, state }: RadialProblem,
  energies: readonly RationalFunction[],
  request: RadialRequest,
): Approximant | null {
  const isTotal = state.j !== undefined && parameter === ALPHA;
  const total = new Series(RationalFunction, [RationalFunction.one, RationalFunction.zero, ...energies]);
  const coefficients = (isTotal ? total.mul(total).coefficients : energies).map((each) => each.toRational());
  if (!coefficients.every((each) => each !== undefined)) {
    throw new InputError(
      "an approximant needs rational coefficients",
      request.span,
      "Give the other parameters rational values.",
    );
  }
  const fit = fitApproximant(coefficients, parameter, approximantDegree(request));
  return fit ? describeFit(fit, isTotal ? `(1 + ${ALPHA}^2*E)^2` : "E") : null;
}
