/** From linear relations between levels, stages and slopes to the coefficients of a method. */
import { range } from "../../algebra/combinatorics.js";
import { LimitError } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Combination, GeneralLinear, Method, Multistep, Nystrom } from "../integrator.js";
import { asRungeKutta, timeOf } from "./methods.js";

const MAX_STEPS = 40;

/** One evaluation of a term of the right side. `time` is in steps from level n, if it was given. */
export interface Slope {
  readonly symbol: string;
  readonly part: number;
  readonly state: RationalFunction;
  readonly time?: RationalFunction;
  readonly span: Span;
}

/** The symbols of levels, named stages and slopes begin with `#`; all others are parameters. */
export interface LinearStep {
  readonly relations: readonly { left: RationalFunction; right: RationalFunction; span: Span }[];
  readonly levels: ReadonlyMap<string, { field: string; level: Rational }>;
  readonly slopes: readonly Slope[];
  readonly named: readonly string[];
  readonly states: readonly string[];
}

const { zero, one } = RationalFunction;
const DT = RationalFunction.variable("dt");

function isQuantity(name: string): boolean {
  return name.startsWith("#");
}

function checkLinear(value: RationalFunction, span: Span): void {
  const quantities = value.variables.filter(isQuantity);
  const linear =
    !value.variables.some((name) => name === "t" || (name.includes("#") && !isQuantity(name))) &&
    !quantities.some((name) => value.denominator.has(name)) &&
    value.collect(quantities).every(({ exponents }) => exponents.reduce((a, b) => a + b, 0) === 1);
  if (linear || value.isZero()) return;
  const hint = "Each term must be a coefficient times one level, one stage or one value of the right side.";
  throw new InputError("this is not a linear combination of values and slopes", span, hint);
}

function weightOf(value: RationalFunction, symbol: string | undefined): RationalFunction {
  return (symbol !== undefined && value.has(symbol) && value.coefficientsIn(symbol)[1]) || zero;
}

/** Solves the relations for everything but the past levels and the slopes. */
function eliminate({ relations }: LinearStep, unknowns: readonly string[]): Map<string, RationalFunction> {
  const solved = new Map<string, RationalFunction>();
  for (const { left, right, span } of relations) {
    checkLinear(left.sub(right), span);
    const residual = left.sub(right).substitute(solved);
    if (residual.isZero()) continue;
    const candidates = unknowns.filter((name) => residual.has(name));
    const target = candidates.find((name) => left.has(name)) ?? candidates.at(0);
    if (!target)
      throw new InputError("this equation determines nothing new", span, "Give each stage a name of its own.");
    const value = RationalFunction.variable(target).sub(residual.div(weightOf(residual, target)));
    for (const [name, known] of solved) solved.set(name, known.at(target, value));
    solved.set(target, value);
  }
  const missing = unknowns.find((name) => !solved.has(name));
  if (!missing) return solved;
  const shown = missing.slice(1).replace(/@(.*)/, (_, level) => `[n${level.startsWith("-") ? "" : "+"}${level}]`);
  throw new InputError(`no equation gives ${shown.replace("+0", "")}`, relations[0].span);
}

export function methodOf(step: LinearStep): Method {
  const { levels, slopes, states, relations } = step;
  const { span } = relations[relations.length - 1];
  const own = [...levels.values()].filter(({ field, level }) => states.includes(field) && level.isInteger());
  const numbers = own.map(({ level }) => level.toNumber());
  const [oldest, newest] = [Math.min(...numbers), Math.max(...numbers)];
  if (!(newest > oldest))
    throw new InputError("the equations do not advance in time", span, "Write y[n+1] = y[n] + ….");
  if (newest - oldest > MAX_STEPS) throw new LimitError(`a method may have at most ${MAX_STEPS} steps`);
  if (slopes.length === 0) {
    const hint = "State the method for any equation: ode: y' = f(t, y) and y[n+1] = y[n] + dt f[n].";
    throw new InputError("the equations never use the right side", span, hint);
  }
  const symbolAt = (field: string, level: number): string | undefined =>
    [...levels].find(([, each]) => each.field === field && each.level.equals(Rational.of(level)))?.[0];
  const past = states.flatMap((field) => range(newest - oldest).map((back) => symbolAt(field, newest - 1 - back)));
  const solved = eliminate(
    step,
    [...levels.keys(), ...step.named].filter((name) => !past.includes(name)),
  );
  const combination = (value: RationalFunction): Combination => {
    const known = value.substitute(solved);
    return {
      past: past.map((symbol) => weightOf(known, symbol)),
      slopes: slopes.map(({ symbol }) => weightOf(known, symbol).div(DT)),
    };
  };
  const [update, velocity] = states.map((field) => {
    const symbol = symbolAt(field, newest);
    if (!symbol) throw new InputError(`no equation gives the new ${field}`, span);
    return combination(RationalFunction.variable(symbol));
  });
  const stages = slopes.map(({ state, part, time, span: place }) => {
    checkLinear(state, place);
    const combined = combination(state);
    return {
      ...combined,
      part,
      time: time?.sub(RationalFunction.of(newest - 1)) ?? timeOf({ ...combined, part }, slopes),
    };
  });
  const general: GeneralLinear = { family: "general-linear", stages, update };
  if (velocity) return nystromOf(general, velocity, span);
  return multistepOf(general) ?? asRungeKutta(general) ?? general;
}

function sameCombination(a: Combination, b: Combination): boolean {
  return (
    a.past.every((weight, l) => weight.equals(b.past[l])) && a.slopes.every((weight, j) => weight.equals(b.slopes[j]))
  );
}

/** The linear multistep method, if every slope is taken at a level. */
function multistepOf({ stages, update }: GeneralLinear): Multistep | undefined {
  const steps = update.past.length;
  const beta = range(steps + 1).map(() => zero);
  const levels = [
    ...range(steps).map((l) => ({
      past: update.past.map((_, back) => (back === steps - 1 - l ? one : zero)),
      slopes: stages.map(() => zero),
    })),
    update,
  ];
  for (const [j, stage] of stages.entries()) {
    const l = levels.findIndex((level) => sameCombination(level, stage));
    if (l < 0 || stage.part > 0 || !stage.time.equals(RationalFunction.of(l - steps + 1))) return undefined;
    beta[l] = beta[l].add(update.slopes[j]);
  }
  return { family: "multistep", alpha: [...update.past.toReversed().map((weight) => weight.neg()), one], beta };
}

function nystromOf({ stages, update }: GeneralLinear, velocity: Combination, span: Span): Nystrom {
  const positions = [...stages, update];
  const isOneStep = update.past.length === 2 && velocity.past[0].isZero() && velocity.past[1].isOne();
  if (!isOneStep || positions.some(({ past }) => !past[0].isOne()) || stages.some(({ part }) => part > 0)) {
    const hint =
      "Each position must be x[n] plus multiples of dt·v[n] and dt²·f, and the velocity v[n] plus multiples of dt·f.";
    throw new InputError("this is not a Nyström method", span, hint);
  }
  const perStep = (values: readonly RationalFunction[]): RationalFunction[] => values.map((value) => value.div(DT));
  return {
    family: "nystrom",
    a: stages.map(({ slopes }) => perStep(slopes)),
    b: velocity.slopes,
    c: perStep(stages.map(({ past }) => past[1])),
    positionWeights: perStep(update.slopes),
    drift: update.past[1].div(DT),
  };
}
