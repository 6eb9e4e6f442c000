/** The dispersion relation of a scheme beside that of its equation, in the same variables. */
import * as expr from "../../algebra/expression.js";
import { squareFreePart } from "../../algebra/factor.js";
import { lcm } from "../../algebra/integer.js";
import { solve } from "../../algebra/matrix.js";
import { rewriteVariables, substituteInto } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Substitution } from "../../algebra/substitution.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Dimensionless, dimensionless } from "../../model/groups.js";
import { type Axis, stepOf } from "../../model/jets.js";
import { continuousSymbol, dispersionPolynomial, partial } from "../../model/linearized.js";
import { resolve } from "../../model/parameters.js";
import type { Discretization, Scheme } from "../../model/scheme/scheme.js";
import { stencilOf } from "../../model/scheme/stencil.js";
import { parametersOf } from "./modes.js";
import { fourierSymbol, ROOT, type SymbolOptions, shiftVariable, symbolRow, withoutContent } from "./symbol.js";

/** The variable for i·kh. */
export function waveVariable(axis: Axis): string {
  return `#K${axis}`;
}

export interface DispersionRelation {
  readonly axes: readonly Axis[];
  /** A root is the factor g per application, the growth rate times dt, or the output of an operator over its input. */
  readonly form: "discrete" | "semi-discrete" | "operator";
  readonly stride: number;
  /** A shift variable stands for exp(i·kh/subdivision). Only a staggered operator needs more than 1. */
  readonly subdivision: number;
  /** The characteristic polynomial, in `ROOT` and the shifts. */
  readonly characteristic: Polynomial;
  /** The same with each root once. */
  readonly polynomial: Polynomial;
  /** In `ROOT` and the wave variables. Its roots are the exact growth rates times dt, or the exact operator's symbol. */
  readonly exact: Polynomial;
  /** The names that need values. */
  readonly parameters: readonly string[];
  readonly frozen: boolean;
}

/** The variables of printed formulas: the groups that the user named, if there are time levels, and the given values. */
export function inDeclaredGroups({ parameters, groups }: Scheme, { form }: Discretization): Dimensionless {
  const isGiven = (name: string): boolean => parameters.constraints.some((given) => given.name === name);
  return dimensionless({
    parameters,
    groups: groups.filter(({ name, declared }) => (declared && form === "discrete") || isGiven(name)),
  });
}

export function dispersionRelation(scheme: Scheme, options: SymbolOptions = {}): DispersionRelation {
  const { change = Substitution.empty, signs, discretization = scheme } = options;
  const { axes } = scheme;
  const { form, stride } = discretization;
  if (form === "steady") throw new NotApplicableError("a steady scheme carries no waves");
  const convert = (value: RationalFunction): Polynomial => {
    const changed = change.apply(withFlatCoefficients(value, scheme));
    const { numerator } = signs ? rewriteVariables(changed, (atom) => signs.decide(atom)) : changed;
    if (!numerator.has(ROOT)) throw new NotApplicableError("the equations determine no wave");
    return withoutContent(numerator);
  };
  const own =
    form === "operator"
      ? operatorSymbol(scheme, discretization)
      : { ...fourierSymbol(scheme, options), subdivision: 1 };
  const characteristic = convert(RationalFunction.from(own.polynomial));
  const exact = withSimpleRoots(convert(exactRelation(scheme, form)));
  const waves = axes.map(waveVariable);
  return {
    axes,
    form,
    stride,
    subdivision: own.subdivision,
    characteristic,
    polynomial: withSimpleRoots(characteristic),
    exact,
    parameters: parametersOf({ axes }, characteristic, exact).filter((name) => !waves.includes(name)),
    frozen: own.frozen,
  };
}

function withSimpleRoots(polynomial: Polynomial): Polynomial {
  return polynomial.degree(ROOT) > 1 ? squareFreePart(polynomial) : polynomial;
}

/** A frozen coefficient does not vary, so its derivatives by the coordinates, such as `a_x`, are zero. */
function withFlatCoefficients(value: RationalFunction, { continuous }: Scheme): RationalFunction {
  const slopes = value.variables.filter((name) => continuous.functions.has(/^(.+)_[txyz]+$/.exec(name)?.[1] ?? ""));
  return substituteInto(value, new Map(slopes.map((name) => [name, RationalFunction.zero])));
}

function exactRelation(scheme: Scheme, form: DispersionRelation["form"]): RationalFunction {
  const { continuous, parameters, axes } = scheme;
  const root = RationalFunction.variable(ROOT);
  const derivatives = new Map(
    axes.map((axis) => [
      partial(axis),
      RationalFunction.variable(waveVariable(axis)).div(resolve(expr.symbol(stepOf(axis)), parameters)),
    ]),
  );
  if (form !== "operator") {
    derivatives.set(partial("t"), root.div(RationalFunction.variable("dt")));
    return RationalFunction.from(dispersionPolynomial(continuous, parameters)).substitute(derivatives);
  }
  const [row] = continuousSymbol(continuous, parameters);
  const terms = row.map((entry, k) => (continuous.outputs.includes(continuous.unknowns[k]) ? entry.mul(root) : entry));
  return RationalFunction.sum(terms).substitute(derivatives);
}

/** The numerator of root − output/input, where both are measured at their own points. */
function operatorSymbol(
  scheme: Scheme,
  discretization: Discretization,
): { polynomial: Polynomial; subdivision: number; frozen: boolean } {
  const { axes, continuous } = scheme;
  const { fields } = discretization;
  if (continuous.unknowns.length !== 2 || continuous.outputs.length !== 1)
    throw new NotApplicableError("only an operator with one input and one output has a modified wavenumber");
  const stencil = stencilOf(scheme, discretization);
  const subdivision = Number(fields.flatMap(({ position }) => position).reduce((q, p) => lcm(q, p.denominator), 1n));
  const shifts = axes.map((axis) => RationalFunction.variable(shiftVariable(axis)));
  const finer = new Map(axes.map((axis, k) => [shiftVariable(axis), shifts[k].pow(subdivision)]));
  const phases = fields.map(({ position }) =>
    position.reduce(
      (phase, offset, k) => phase.mul(shifts[k].pow(Math.round(offset.toNumber() * subdivision))),
      RationalFunction.one,
    ),
  );
  const rows = stencil.rows.map((terms) =>
    symbolRow(terms, axes, discretization, RationalFunction.one).map((entry, k) =>
      entry.substitute(finer).mul(phases[k]),
    ),
  );
  const computed = fields.filter(({ role }) => role !== "input");
  const response = solve(
    RationalFunction,
    rows.map((row) => row.filter((_, k) => fields[k].role !== "input")),
    rows.map((row) => [RationalFunction.sum(row.filter((_, k) => fields[k].role === "input")).neg()]),
  );
  const output = response?.[computed.findIndex(({ primary }) => primary)]?.[0];
  if (!output) throw new NotApplicableError("the equations do not determine the output of the operator");
  const polynomial = RationalFunction.variable(ROOT).sub(output).numerator;
  return { polynomial, subdivision, frozen: !stencil.linear || !stencil.uniform };
}

/** Whether the equation has waves that travel, as opposed to only growing or decaying. */
export function hasMovingWaves(scheme: Scheme): boolean {
  if (scheme.form === "steady") return false;
  const { numerator } = withFlatCoefficients(exactRelation(scheme, scheme.form), scheme);
  const isOdd = ({ exponents }: { exponents: number[] }): boolean => exponents.reduce((a, b) => a + b, 0) % 2 === 1;
  return (
    numerator.has("i") || numerator.degree(ROOT) > 1 || numerator.collect(scheme.axes.map(waveVariable)).some(isOdd)
  );
}
