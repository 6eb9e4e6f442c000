/** One time step of a scheme for one unknown, in the dimensionless groups. */

import type { Constraint } from "../../algebra/cad/solution-set.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluator } from "../../algebra/evaluate.js";
import type { Expr, ExprOf } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { writeOut } from "../../model/definitions.js";
import { dimensionless } from "../../model/groups.js";
import { STEPS } from "../../model/jets.js";
import type { Assumption } from "../../model/parameters.js";
import { blocksOf, withoutExplicitStages } from "../../model/scheme/blocks.js";
import { withoutGuards } from "../../model/scheme/guards.js";
import type { Discretization, Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues, shiftBetween, shifted } from "../../model/scheme/shift.js";
import { Random } from "../../numerics/random.js";
import { genericValues } from "../fourier/admissible.js";
import type { Values } from "../fourier/modes.js";

export interface ScalarStep {
  /** The new value at point j, in the symbols `valueAt(offset)` and the parameters. */
  readonly next: Expr;
  readonly offsets: readonly number[];
  readonly parameters: readonly string[];
  readonly assumptions: readonly Assumption[];
  /** Unless the step commutes with scaling, values are in units of the largest one, and lie in this range. */
  readonly bounds?: readonly [number, number];
  /** Tiny constants that guard divisions were taken as zero. */
  readonly unguarded: boolean;
  /** Brings another formula of the scheme, which scales as the values do, to the same variables. */
  readonly convert: (value: Expr) => Expr;
}

const TRIALS = 8;
const ROUNDING = 1e-9;

export function valueAt(offset: number): Expr {
  return expr.symbol(`#u${offset}`);
}

export function holdsGridValues(): (node: Expr) => boolean {
  return expr.memoized<boolean>((node, self) => node.kind === "grid" || expr.argumentsOf(node).some(self));
}

/** Whether grid values enter only through sums and constant factors. */
export function isLinear(root: Expr): boolean {
  const holds = holdsGridValues();
  return expr.memoized<boolean>((node, self) => {
    const inner = expr.argumentsOf(node).filter(holds);
    const isPlain = node.kind === "sum" || inner.length <= Number(node.kind === "product");
    return isPlain && inner.every(self);
  })(root);
}

/** What the one equation of an explicit scheme computes at the point j, with its stages and constants written out. */
export function explicitFormula(
  { axes, parameters }: Scheme,
  discretization: Discretization,
): { target: ExprOf<"grid">; value: Expr } | undefined {
  const [block, other] = blocksOf(withoutExplicitStages(discretization, axes));
  if (other || !block?.explicit) return undefined;
  const { target, value } = block.explicit;
  const offsets = block.fields[0].position;
  const centred = shifted(value, axes, shiftBetween(target, { offsets, level: null }));
  return { target: expr.grid({ ...target, offsets }), value: writeOut(centred, parameters.constants) };
}

/** The assumptions that bear on the parameters alone, once the positive steps are divided out. */
export function assumptionsOn(parameters: readonly string[], assumptions: readonly Assumption[]): Assumption[] {
  return assumptions.flatMap(({ value, relation }) => {
    const product = value.numerator.mul(value.denominator);
    const steps = [...product.commonPowers()].filter(([name]) => STEPS.includes(name) && !parameters.includes(name));
    const polynomial = product.div(Polynomial.monomial(new Map(steps)));
    const matters = !polynomial.isConstant() && polynomial.variables.every((name) => parameters.includes(name));
    return matters ? [{ value: RationalFunction.from(polynomial), relation }] : [];
  });
}

export function domainOf(assumptions: readonly Assumption[]): Constraint[] {
  return assumptions.map(({ value, relation }) => ({ polynomial: value.numerator, relation }));
}

/** `next` is a formula in the old values of one field in one dimension. */
export function scalarStep(scheme: Scheme, next: Expr): ScalarStep {
  const { change, assumptions, signs } = dimensionless(scheme);
  const groups = new Map([...change.values].map(([name, value]) => [name, toExpr(value)]));
  const places = expr.gridValuesOf(next).map(({ offsets }) => Number(offsets[0].floor()));
  const [low, high] = [Math.min(-1, ...places), Math.max(1, ...places)];
  const offsets = range(high - low + 1).map((k) => low + k);
  const unguarded = withoutGuards(next) !== next;

  const inUnits = (value: Expr, unit: Expr): Expr => {
    const scaled = mapGridValues(withoutGuards(value), (node) =>
      expr.product(unit, valueAt(Number(node.offsets[0].floor()))),
    );
    return expr.substitute(expr.quotient(scaled, unit), groups);
  };
  const [unknown] = scheme.continuous.unknowns;
  const scales = !dependsOn(inUnits(next, expr.symbol("#unit")), "#unit");
  const unit = scales ? expr.one : expr.symbol(unknown);
  const idle = STEPS.filter((step) => !dependsOn(inUnits(next, unit), step));
  const convert = (value: Expr): Expr =>
    expr.substitute(inUnits(value, unit), new Map(idle.map((step) => [step, expr.one])));
  const converted = convert(next);
  const parameters = expr.symbolsOf(converted).filter((name) => !name.startsWith("#") && name !== "pi");
  const hasOneSign = signs.of(change.apply(RationalFunction.variable(unknown))) !== undefined;
  return {
    next: converted,
    offsets,
    parameters: parameters.sort((a, b) => Number(isGroup(scheme, a)) - Number(isGroup(scheme, b))),
    assumptions: assumptionsOn(parameters, assumptions),
    ...(!scales && { bounds: [hasOneSign ? 0 : -1, 1] as const }),
    unguarded,
    convert,
  };
}

export function isGroup({ groups }: Scheme, name: string): boolean {
  return groups.some((group) => group.name === name);
}

/** Sampled, with factors from 1/100 to 100 on the symbol. */
function dependsOn(value: Expr, name: string): boolean {
  const names = expr.symbolsOf(value).filter((each) => each !== "pi");
  if (!names.includes(name)) return false;
  const at = evaluator([value], names);
  const random = new Random();
  return range(TRIALS).some((trial) => {
    const point = names.map((each) => random.uniform(each.startsWith("#") && trial % 2 === 0 ? -1 : 0.2, 1));
    const place = names.indexOf(name);
    const [before, after] = [1, 10 ** random.uniform(-2, 2)].map((size) => at(point.with(place, size))[0]);
    return Math.abs(after - before) > ROUNDING * (1 + Math.abs(before));
  });
}

/** A formula of the step as a function of the values at its offsets. */
export function numericFormula(
  { offsets, parameters }: ScalarStep,
  formula: Expr,
): (values: Values) => (data: readonly number[]) => number {
  const at = evaluator([formula], [...expr.symbolsOf(...offsets.map(valueAt)), ...parameters]);
  return (values) => {
    const given = parameters.map((name) => values.get(name) ?? Number.NaN);
    return (data) => at([...data, ...given])[0];
  };
}

/** Admissible values of the parameters, positive and negative where the assumptions allow. */
export function sampleValues({ parameters, assumptions }: ScalarStep): Values[] {
  return [0.37, -0.37].map((size) => genericValues(parameters, assumptions, size));
}

/** The formula with other expressions for the values. */
export function withValues({ offsets }: ScalarStep, formula: Expr, value: (offset: number) => Expr): Expr {
  const replacements = new Map(offsets.map((offset) => [valueAt(offset), value(offset)]));
  return expr.rewrite(formula, (node) => replacements.get(node));
}

/** Whether nearly constant data stay so, as they do without a source. */
export function keepsConstants(step: ScalarStep): boolean {
  const random = new Random();
  const data = step.offsets.map(() => 0.6 + random.uniform(0, ROUNDING));
  return Math.abs(numericFormula(step, step.next)(sampleValues(step)[0])(data) - 0.6) < 1000 * ROUNDING;
}
