/** For which parameters a scheme for one unknown is total variation diminishing. */
import { isRealPolynomial } from "../../algebra/cad/condition.js";
import { distinct, irreducibleFactors } from "../../algebra/cad/projection.js";
import { type SolutionSet, solveStatement } from "../../algebra/cad/solution-set.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { format } from "../../algebra/format.js";
import { builtIns } from "../../algebra/functions.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols, rewriteVariables, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import { dimensionless } from "../../model/groups.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { withoutExplicitStages } from "../../model/scheme/blocks.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { meetsAssumptions } from "../fourier/admissible.js";
import { describeSolutionSet } from "../inequality/inequality.js";
import { Uncertain } from "../integrators/precision.js";
import { sspCoefficient } from "../integrators/strong-stability.js";
import { fluxFormsOf, withStagesWrittenOut } from "./flux-form.js";
import { oneSidedForms, threePointForm, whereMet } from "./harten.js";
import { type Limiter, type LimiterSummary, limiterOf, summarizeLimiter } from "./limiter.js";
import * as steps from "./step.js";
import { sumOfTerms, typedTerms } from "./telescope.js";
import { growthSearch, sampledLimit } from "./variation.js";

export interface Tvd {
  /** For all values of the parameters that the assumptions allow, for none, or for some. Null if it is not known. */
  readonly holds: boolean | "conditional" | null;
  readonly basis: "proved" | "sampled";
  readonly parameters: readonly string[];
  readonly condition?: string;
  /** With one parameter: the intervals of positive length, ascending. Null is unbounded. */
  readonly intervals?: readonly { readonly min: number | null; readonly max: number | null }[];
  /** The condition is proved to be necessary too. */
  readonly necessary: boolean;
  /** Data, constant beyond both ends, whose variation grows: just outside the intervals, if there are any. */
  readonly counterexample?: { readonly values: Readonly<Record<string, number>>; readonly data: readonly number[] };
  /** The new value is u[j] − C·(u[j] − u[j−1]) + D·(u[j+1] − u[j]). */
  readonly harten?: { readonly C: string; readonly D: string };
  readonly limiter?: LimiterSummary;
  readonly notes: readonly string[];
}

type Finding = Omit<Tvd, "notes">;

const MAX_PARAMETERS = 3;
const SECONDS_IF_LINEAR = 4;
const SECONDS_TO_PROVE = 25;
/** A proof is tried only on stencils up to this width. */
const MAX_WIDTH = 5;
const JUST_BEYOND = 1.02;
const SMALL_VALUE = 0.001;
const EULER_NOTE = "for forward Euler steps";

/** Undefined unless the scheme takes one field from one level to the next and leaves a constant unchanged. */
export function analyzeTvd(scheme: Scheme): Tvd | undefined {
  const typed = scheme.time?.semiDiscrete ?? scheme;
  if (scheme.uneven || typed.fields.filter(({ role }) => role !== "stage").length !== 1) return undefined;
  const sides = typed.equations.map((each) => writeOut(residualOf(each), scheme.parameters.constants));
  const isGeneral = (node: Expr): boolean =>
    node.kind === "symbol" ? /^[txyzi]$/.test(node.name) : node.kind === "call" && !builtIns.has(node.name);
  if (expr.nodesOf(...sides).some(isGeneral)) return undefined;
  if (sides.every(steps.isLinear)) {
    const found = attempt(SECONDS_IF_LINEAR, () => linearTvd(scheme));
    return found && { ...found, notes: scheme.form === "semi-discrete" ? [EULER_NOTE] : [] };
  }
  const stepped = nonlinearStep(scheme);
  if (!stepped) return undefined;
  const { step, limiter, notes } = stepped;
  const found = nonlinearTvd(step);
  return { ...(scheme.time ? throughIntegrator(found) : found), ...(limiter && summarizeLimiter(limiter)), notes };
}

/** Growth in an Euler step says nothing about the integrator's step, unless it is there however small the step is. */
function throughIntegrator(euler: Finding): Finding {
  if (euler.holds === false && euler.intervals) return euler;
  const { counterexample: _, ...sufficient } = euler;
  return { ...sufficient, holds: euler.holds || null, necessary: false };
}

function hasTwoLevels({ fields, stride }: Scheme): boolean {
  return stride === 1 && fields.every(({ role, levels }) => role !== "state" || levels.length === 2);
}

/**
 * Σ bₖ·new[j+k] = Σ cₖ·old[j+k] with Σ b = Σ c = 1 is TVD if no c is negative and no b but b₀ is positive.
 * For an explicit scheme that is necessary too.
 */
function linearTvd(scheme: Scheme): Finding | undefined {
  if (scheme.form === "discrete" && !hasTwoLevels(scheme)) return undefined;
  const { equations, fields } = withoutExplicitStages(scheme, scheme.axes);
  if (equations.length !== 1) return undefined;
  const { change, signs, assumptions } = dimensionless(scheme);
  const dt = RationalFunction.variable("dt");
  const terms = [...typedTerms(writeOut(residualOf(equations[0]), scheme.parameters.constants))];
  const weights = { new: new Map<string, RationalFunction>(), old: new Map<string, RationalFunction>() };
  const add = (side: "new" | "old", place: string, weight: RationalFunction): void => {
    weights[side].set(place, weight.add(weights[side].get(place) ?? RationalFunction.zero));
  };
  for (const [value, weight] of terms) {
    if (value.kind !== "grid" || value.rate > 1) return undefined;
    const place = value.offsets.map((offset) => offset.floor()).join();
    if (value.rate === 1) for (const side of ["new", "old"] as const) add(side, place, weight.div(dt));
    else if (value.level?.equals(fields[0].levels[1])) add("new", place, weight);
    else add("old", place, weight.neg());
  }
  const total = RationalFunction.sum([...weights.new.values()]);
  if (total.isZero() || !total.equals(RationalFunction.sum([...weights.old.values()]))) return undefined;
  const scaled = (weight = RationalFunction.zero): RationalFunction =>
    rewriteVariables(change.apply(weight.div(total)), (atom) => signs.decide(atom));
  const explicit = weights.new.size === 1;
  const centre = explicit ? [...weights.new.keys()][0] : scheme.axes.map(() => 0).join();
  const implicit = [...weights.new].flatMap(([place, weight]) => (place === centre ? [] : [weight.neg()]));
  const nonnegative = [...weights.old.values(), ...implicit].map(scaled);
  const parameters = freeSymbols(...nonnegative).sort(
    (a, b) => Number(steps.isGroup(scheme, a)) - Number(steps.isGroup(scheme, b)),
  );
  if (parameters.length > MAX_PARAMETERS) return undefined;
  const problem = { parameters, assumptions: steps.assumptionsOn(parameters, assumptions) };
  const products = nonnegative.map(({ numerator, denominator }) => numerator.mul(denominator));
  const set = products.every(isRealPolynomial)
    ? solveStatement({
        parameters,
        domain: steps.domainOf(problem.assumptions),
        boundary: distinct(irreducibleFactors(products)),
        closed: (point) => products.every((each) => point.sign(each) >= 0),
        further: (point) => nonnegative.every(({ denominator }) => point.sign(denominator) !== 0),
      })
    : whereMet([[{ nonnegative: nonnegative.map(toExpr), variables: [] }]], problem);
  const isThreePoint = explicit && [centre, ...weights.old.keys()].every((place) => ["-1", "0", "1"].includes(place));
  const [C, D] = ["-1", "1"].map((place) => format(scaled(weights.old.get(place))));
  return { ...findingOf(set, explicit), ...(isThreePoint && centre === "0" && { harten: { C, D } }) };
}

/** A set without interior counts as empty: it holds only steps that copy the data. */
function findingOf(set: SolutionSet, necessary: boolean): Finding {
  const { parameters } = set.statement;
  const common = { basis: "proved", parameters, necessary } as const;
  const one = parameters.length === 1;
  if (!set.cells.some(({ holds, codimension }) => holds && codimension === 0))
    return { ...common, holds: necessary ? false : null, ...(one && necessary && { intervals: [] }) };
  const always = set.cells.every(({ holds }) => holds);
  if (always && !one) return { ...common, holds: true, condition: "true" };
  const { condition, intervals } = describeSolutionSet(set);
  return {
    ...common,
    holds: always || "conditional",
    condition,
    ...(intervals && { intervals: intervals.filter(({ min, max }) => min === null || min !== max) }),
  };
}

/**
 * The step of an explicit scheme in one dimension. A semi-discrete one takes a forward Euler step of dt/c, where c is
 * the SSP coefficient of its integrator: a step of the integrator is a convex combination of those.
 */
export function nonlinearStep(
  scheme: Scheme,
): { step: steps.ScalarStep; limiter?: Limiter; notes: string[] } | undefined {
  const typed = scheme.time?.semiDiscrete ?? scheme;
  if (scheme.axes.length !== 1 || (typed.form === "discrete" && !hasTwoLevels(scheme))) return undefined;
  const formula = steps.explicitFormula(scheme, typed);
  if (!formula || formula.target.rate > 1) return undefined;
  const strong = strongStabilityOf(scheme);
  if (!strong) return undefined;
  const dt = expr.quotient(expr.symbol("dt"), expr.number(strong.coefficient));
  const old = expr.grid({ ...formula.target, rate: 0 });
  const next = typed.form === "discrete" ? formula.value : expr.sum(old, expr.product(dt, formula.value));
  const step = steps.scalarStep(scheme, next);
  if (!steps.keepsConstants(step)) return undefined;
  const [flux] = fluxFormsOf(scheme)[0].fluxes ?? [];
  const perStep =
    flux && expr.product(dt, withStagesWrittenOut(scheme, sumOfTerms(flux)), expr.power(expr.symbol("dx"), -1));
  const [unknown] = scheme.continuous.unknowns;
  const notes = [
    ...strong.notes,
    ...(step.bounds ? [`for data between ${step.bounds[0] === 0 ? 0 : `-${unknown}`} and ${unknown}`] : []),
    ...(step.unguarded ? ["with tiny constants taken as 0"] : []),
  ];
  return { step, limiter: perStep && limiterOf(step, step.convert(perStep)), notes };
}

function strongStabilityOf({ time, form }: Scheme): { coefficient: Rational; notes: string[] } | undefined {
  if (!time) return { coefficient: Rational.one, notes: form === "discrete" ? [] : [EULER_NOTE] };
  const method = asGeneralLinear(time.stepper);
  const { value, exact } = sspCoefficient(new Uncertain(method, 0, () => method));
  if (!(value > 0 && Number.isFinite(value))) return undefined;
  const coefficient = exact?.toRational() ?? Rational.of(Math.floor(value * 1000), 1000);
  return coefficient.isZero() ? undefined : { coefficient, notes: [`by the SSP coefficient ${coefficient}`] };
}

function nonlinearTvd(step: steps.ScalarStep): Finding {
  const { parameters } = step;
  const proved = parameters.length <= MAX_PARAMETERS ? attempt(SECONDS_TO_PROVE, () => byHarten(step)) : undefined;
  const unknown = { holds: null, basis: "sampled", parameters, necessary: false } as const;
  if (parameters.length > 1 || proved?.necessary || proved?.holds === true) return proved ?? unknown;
  const search = growthSearch(step);
  const witness = (tried: readonly number[]): Pick<Tvd, "counterexample"> => {
    const found = tried
      .map((value) => new Map(parameters.map((name) => [name, Number(value.toPrecision(3))])))
      .filter((values) => meetsAssumptions(step.assumptions, values))
      .map((values) => ({ values: Object.fromEntries(values), data: search(values) }));
    const last = found.at(-1);
    return last?.data && found.every(({ data }) => data) ? { counterexample: { ...last, data: last.data } } : {};
  };
  if (parameters.length === 0) {
    const found = witness([0]);
    return { ...unknown, holds: !found.counterexample, ...found };
  }
  const beyond = (intervals: Finding["intervals"] = []): number[] =>
    intervals.flatMap(({ min, max }) => [min, max]).flatMap((end) => (end ? [end * JUST_BEYOND] : []));
  if (proved?.holds) return { ...proved, ...witness(beyond(proved.intervals)) };
  const [min, max] = [-1, 1].map((sign) => sampledLimit(step, search, sign));
  if (min === 0 && max === 0)
    return { ...unknown, holds: false, intervals: [], ...witness([-SMALL_VALUE, SMALL_VALUE]) };
  const condition = [...(min === null ? [] : [min]), parameters[0], ...(max === null ? [] : [max])].join(" <= ");
  const intervals = [{ min, max }];
  return { ...unknown, holds: "conditional", condition, intervals, ...witness(beyond(intervals)) };
}

function byHarten(step: steps.ScalarStep): Finding | undefined {
  if (step.offsets.length > MAX_WIDTH) return undefined;
  try {
    const narrow = threePointForm(step);
    const forms = narrow ? [[narrow.requirement]] : oneSidedForms(step);
    return forms.length > 0 ? findingOf(whereMet(forms, step), narrow !== undefined) : undefined;
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}
