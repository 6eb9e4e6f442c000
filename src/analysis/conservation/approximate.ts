/**
 * The approximate dispersion relation of a nonlinear scheme (Pirozzoli): what it does to the Fourier coefficient of
 * the wave u[j] = amplitude·cos(j·kh) that it is given.
 */
import { range } from "../../algebra/combinatorics.js";
import { evaluator, toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { freeSymbols, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import { resolve } from "../../model/parameters.js";
import type { Discretization, Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues } from "../../model/scheme/shift.js";
import { Complex } from "../../numerics/complex.js";
import { combinations, OTHER_VALUES } from "../fourier/admissible.js";
import type { Values } from "../fourier/modes.js";
import { speedOf } from "./derivative.js";
import { explicitFormula, isGroup, isLinear, valueAt } from "./step.js";

export interface MeasuredWave {
  readonly kh: number;
  /** The modified wavenumber K for a positive speed: the wave is multiplied by exp(−i·K·|speed|·t/dx). */
  readonly wavenumber: Complex;
  /** d Re K/d(kh), by central differences. */
  readonly groupSpeed: number;
}

export interface ApproximateRelation {
  readonly waves: readonly MeasuredWave[];
  readonly points: number;
  readonly amplitude: number;
  /** Given to the parameters that the user left free, the steps aside. */
  readonly values: Values;
  /** |speed|·dt/dx; without time levels, |speed|/dx. */
  readonly courant: number;
}

/** A prime, since a wave with a short period on the grid sees only a few phases. */
const POINTS = 251;
const GROUP_VALUE = 0.5;
/** Keeps the two highest values of a wave from being equal, where a ratio of differences would be 0/0. */
const PHASE = 1e-9;

/** Whether the equation is linear transport or a first derivative, and the scheme is not linear. */
export function needsApproximateRelation(scheme: Scheme): boolean {
  const { equations } = scheme.time?.semiDiscrete ?? scheme;
  const linear = equations.every((each) => isLinear(writeOut(residualOf(each), scheme.parameters.constants)));
  return !linear && scheme.form !== "steady" && speedOf(scheme) !== undefined;
}

/** Unless the file or `--set` says otherwise, dx = 1/points and the constant `amplitude` is 1. */
export function approximateRelation(
  scheme: Scheme,
  discretization: Discretization,
  points = POINTS,
): ApproximateRelation {
  const formula = explicitFormula(scheme, discretization);
  const speed = speedOf(scheme);
  const inputs = formula ? expr.gridValuesOf(formula.value) : [];
  if (!formula || !speed || discretization.stride !== 1 || new Set(inputs.map(({ level }) => `${level}`)).size !== 1)
    throw new NotApplicableError(
      "the approximate dispersion relation needs an explicit scheme with at most two levels",
    );
  const discrete = discretization.form === "discrete";
  const { change, assumptions } = dimensionless(
    discrete ? scheme : { ...scheme, groups: scheme.groups.filter(({ name }) => isGiven(scheme, name)) },
  );
  const offsetOf = (value: expr.GridValue): number => value.offsets[0].sub(formula.target.offsets[0]).toNumber();
  const offsets = inputs.map(offsetOf);
  const given = new Map([...change.values].map(([name, value]) => [name, toExpr(value)]));
  const output = expr.substitute(
    mapGridValues(formula.value, (node) => valueAt(offsetOf(node))),
    given,
  );
  const perCell = speed.div(RationalFunction.variable("dx"));
  const rate = change.apply(discrete ? perCell.mul(RationalFunction.variable("dt")) : perCell);
  const used = [...new Set([...expr.symbolsOf(output), ...freeSymbols(rate)])].filter((name) => !/^#|^pi$/.test(name));
  const names = [...new Set([...used, ...freeSymbols(...assumptions.map(({ value }) => value))])];
  const candidatesFor = (name: string): number[] => {
    if (STEPS.includes(name)) return [1 / points];
    return isGroup(scheme, name) ? [GROUP_VALUE, -GROUP_VALUE, ...OTHER_VALUES] : [1, ...OTHER_VALUES];
  };
  const [values] = combinations(new Map(names.map((name) => [name, candidatesFor(name)])), assumptions);
  if (!values) throw new NotApplicableError("no values of the parameters meet the assumptions; give some with --set");
  const amplitude = scheme.parameters.constants.has("amplitude")
    ? toNumber(resolve(expr.symbol("amplitude"), scheme.parameters))
    : 1;
  const courant = toNumber(rate, values);

  const at = evaluator([output], [...expr.symbolsOf(...offsets.map(valueAt)), ...names]);
  const point = [...offsets, ...names.map((name) => values.get(name) ?? Number.NaN)];
  const responseTo = (kh: number): Complex => {
    checkDeadline();
    let total = new Complex(0);
    for (let j = 0; j < points; j++) {
      for (const [k, offset] of offsets.entries()) point[k] = amplitude * Math.cos((j + offset) * kh + PHASE);
      total = total.add(Complex.polar(at(point)[0], -j * kh - PHASE));
    }
    return total.scale(2 / (points * amplitude));
  };
  const spacing = (2 * Math.PI) / points;
  let phase = 0;
  const measured = range(Math.ceil(points / 2) - 1).map((n) => {
    const response = responseTo((n + 1) * spacing);
    if (!response.isFinite()) throw new NotApplicableError("the scheme gives no finite value on a sine wave");
    if (discrete) phase += response.mul(Complex.polar(1, -phase)).arg();
    const exponent = discrete ? new Complex(Math.log(response.abs()), phase) : response;
    const change = discretization.form === "operator" ? exponent.neg() : exponent;
    return new Complex(-change.im / courant, change.re / Math.abs(courant));
  });
  const waves = measured.map((wavenumber, n) => {
    const after = Math.min(n + 1, measured.length - 1);
    const rise = measured[after].re - (measured[n - 1]?.re ?? 0);
    return { kh: (n + 1) * spacing, wavenumber, groupSpeed: rise / ((after - n + 1) * spacing) };
  });
  const chosen = [...values].filter(([name]) => used.includes(name) && !STEPS.includes(name));
  return { waves, points, amplitude, values: new Map(chosen), courant: Math.abs(courant) };
}

function isGiven({ parameters }: Scheme, name: string): boolean {
  return parameters.constraints.some((given) => given.name === name);
}
