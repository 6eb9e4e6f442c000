/** Consistency and orders of accuracy, read from the error terms of the modified equation. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { factorial } from "../../algebra/integer.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { spaceOrderOf, timeOrderOf } from "../../model/continuous.js";
import { residualOf } from "../../model/equation.js";
import { located } from "../../model/parameters.js";
import { valuesIn } from "../../model/scheme/lattices.js";
import { isPlainLinear } from "../../model/scheme/linearity.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { integratorOrder, mustBeTakenInParts, withoutIntegrator } from "./by-parts.js";
import { MAX_DERIVATIVES, type ModifiedEquations, modifiedEquationsOf } from "./modified-equation.js";
import { type RefinementPath, refinementPath } from "./path.js";
import { isStep, signsOf, widthOf } from "./problems.js";
import { expandedIn, governingPowers, hidesSteps, orderAlong, partsOf, type StepPower } from "./step-powers.js";
import { mapCoefficients, type Term } from "./terms.js";

/** An order is null if no error term of that kind was found. */
export interface Orders {
  readonly time?: number | null;
  readonly space?: number | null;
  /** In dx, along the refinement path. */
  readonly overall: number | null;
  /** For a scheme on an uneven grid, where the others hold for any widths: the overall order if the widths vary smoothly. */
  readonly stretched?: number | null;
}

export interface Accuracy {
  readonly consistent: boolean | "conditional";
  readonly order: Orders;
  /** The lowest powers of the steps in the error. */
  readonly powers: readonly StepPower[];
  /** Those of them whose terms were all examined. */
  readonly completePowers: readonly StepPower[];
  readonly path: RefinementPath;
  /** The expansion that was examined. */
  readonly expansion: ModifiedEquations;
  /** Per equation, the error terms with the steps out of any function; and the same along the path. */
  readonly errors: readonly (readonly Term[])[];
  readonly errorsOnPath: readonly (readonly Term[])[];
  /** The time ran out before the orders were settled, and they are lower bounds. */
  readonly cutShort: boolean;
}

const SECONDS_TO_DEEPEN = 8;
const SECONDS_WITH_INTEGRATOR = 2;
/** Functions of the steps are expanded to this power. */
const STEP_SERIES_LENGTH = 10;

/** Expands further until the orders found cannot be lowered by any later term. */
export function accuracyOf(scheme: Scheme, modified = modifiedEquationsOf(scheme)): Accuracy {
  const path = refinementPath(scheme);
  const own = Math.max(1, spaceOrderOf(scheme.continuous));
  const timeOrder = Math.max(
    1,
    ...scheme.continuous.unknowns.map((unknown) => timeOrderOf(scheme.continuous, unknown)),
  );
  // A term in dt^a·dx^b has at most own + a·perStep + b derivatives.
  const perStep = Math.max(1, own / timeOrder);
  const width = stencilWidth(scheme);
  const linear = isPlainLinear(scheme);
  const most = Math.min(MAX_DERIVATIVES, own + Math.max(2 * width, 8 * perStep) + 2);
  const varies = expr.symbolsOf(...scheme.equations.map(residualOf)).some((name) => /^[txyz]$/.test(name));

  const needed = ({ order, consistent, expansion }: Accuracy): number => {
    if (consistent === false) return 0;
    const wanted = [order.time, order.space, order.overall, order.stretched];
    if (wanted.includes(null)) return expansion.derivatives + (linear ? 2 : 1);
    // To rule out lower orders is enough, unless sources or explicit coefficients spread one order over several weights.
    const hasSource = expansion.timePower !== undefined;
    const spare = hasSource || varies || linear ? 0 : 1;
    const [time, space, overall, stretched] = wanted.map((each) => (each ?? 0) - spare);
    const inTime =
      order.time === undefined ? 0 : Math.max(time, overall / path.exponent) * (perStep + Number(hasSource));
    return Math.ceil(Math.max(own + Math.max(inTime, space, overall, stretched), linear ? width : 0));
  };

  let accuracy = examine(scheme, modified(Math.max(own, timeOrder) + 1), path);
  if (scheme.time && mustBeTakenInParts(scheme)) return fromParts(scheme, scheme.time, accuracy);
  const finished = attempt(scheme.time && !linear ? SECONDS_WITH_INTEGRATOR : SECONDS_TO_DEEPEN, () => {
    for (let reached = accuracy.expansion.derivatives; reached < Math.min(needed(accuracy), most); ) {
      reached = linear ? Math.min(needed(accuracy), most) : reached + 1;
      accuracy = examine(scheme, modified(reached), path);
    }
    return true;
  });
  const isComplete = ({ time, space }: StepPower): boolean =>
    own + time * perStep + space <= accuracy.expansion.derivatives;
  const found = { ...accuracy, completePowers: accuracy.powers.filter(isComplete) };
  if (finished) return found;
  if (scheme.time) return fromParts(scheme, scheme.time, found);
  // A term that was not examined has more derivatives, and so at least these powers.
  const spare = accuracy.expansion.derivatives + 1 - own;
  const inTime = Math.ceil(spare / (perStep + Number(accuracy.expansion.timePower !== undefined)));
  const bounds = { time: inTime, space: spare, overall: Math.min(spare, path.exponent * inTime), stretched: spare };
  const entries = Object.entries(accuracy.order).map(([key, order]) => {
    const bound = bounds[key as keyof Orders];
    return [key, Math.min(order ?? bound, bound)];
  });
  return { ...found, order: Object.fromEntries(entries), cutShort: true };
}

/** The terms of the error that are largest along the path. */
export function leadingTerms({ errorsOnPath, order, path }: Accuracy): Term[][] {
  return errorsOnPath.map((error) =>
    error.filter(({ coefficient }) => orderAlong(coefficient, path.exponent) === order.overall),
  );
}

/** Where the whole scheme is too costly to expand: the order of the differences in space, and that of the integrator. */
function fromParts(scheme: Scheme, integrator: NonNullable<Scheme["time"]>, found: Accuracy): Accuracy {
  const inSpace = accuracyOf(withoutIntegrator(scheme));
  if (inSpace.consistent === false || found.consistent === false) return found;
  const time = integratorOrder(integrator);
  const alongPath = found.path.exponent * time;
  const spaceLeads = (inSpace.order.overall ?? alongPath) < alongPath;
  return {
    ...found,
    order: { time, space: inSpace.order.space, overall: Math.min(alongPath, inSpace.order.overall ?? alongPath) },
    powers: [{ time, space: 0 }, ...inSpace.powers],
    ...(spaceLeads && {
      completePowers: inSpace.completePowers,
      errors: inSpace.errors,
      errorsOnPath: inSpace.errorsOnPath,
    }),
    cutShort: inSpace.cutShort || scheme.uneven !== undefined,
  };
}

/** The widest reach of one typed equation along an axis, in cells. */
function stencilWidth({ reading, axes }: Scheme): number {
  const widths = reading.equations.flatMap((equation) =>
    axes.map((_, k) => {
      const offsets = valuesIn(equation).map((value) => value.offsets[k].toNumber());
      return Math.ceil(Math.max(0, ...offsets) - Math.min(0, ...offsets));
    }),
  );
  return Math.max(1, ...widths);
}

function examine(scheme: Scheme, expansion: ModifiedEquations, path: RefinementPath): Accuracy {
  const signs = signsOf(scheme);
  const plain = (value: RationalFunction): RationalFunction =>
    hidesSteps(value) ? expandedIn(value, isStep, STEP_SERIES_LENGTH, signs) : value;
  const { span } = scheme.equations[0];
  const errors = expansion.equations.map(({ error }) =>
    mapCoefficients(error, (value) => located(span, () => path.cellShape.apply(plain(value)))),
  );
  const errorsOnPath = errors.map((error) =>
    mapCoefficients(error, (value) => located(span, () => path.change.apply(value))),
  );

  const all = errors.flat().flatMap(({ coefficient }) => partsOf(coefficient));
  const { powers, possible } = governingPowers(all);
  const least = (values: readonly number[]): number | null => (values.length > 0 ? Math.min(...values) : null);
  const along = (change: (value: RationalFunction) => RationalFunction): number | null =>
    least(
      errorsOnPath
        .flatMap((error) => mapCoefficients(error, change))
        .map(({ coefficient }) => orderAlong(coefficient, path.exponent)),
    );
  const overall = along((value) => value);
  const orderIn = (step: keyof StepPower, other: keyof StepPower): number | null =>
    least(all.filter((power) => power[other] === 0).map((power) => power[step])) ??
    (expansion.derivatives < 8 ? null : least(all.filter((power) => power[step] > 0).map((power) => power[step])));

  const hasLevels = valuesIn(...scheme.equations).some(({ level }) => level !== null);
  const common = { path, expansion, errorsOnPath, completePowers: [], cutShort: false };
  if (!possible && (overall === null || overall > 0)) {
    // The scheme has the given relation between dt and dx built in, so it has no order in either step alone.
    const onPath = overall === null ? [] : [{ time: 0, space: overall }];
    return { ...common, consistent: "conditional", order: { overall }, powers: onPath, errors: errorsOnPath };
  }
  const shown = (order: number | null): number | null => (possible ? order && Math.max(order, 0) : 0);
  const order: Orders = {
    ...(hasLevels ? { time: shown(orderIn("time", "space")) } : {}),
    ...(scheme.axes.length > 0 ? { space: shown(orderIn("space", "time")) } : {}),
    overall: shown(overall),
    ...(scheme.uneven ? { stretched: shown(along(smoothlyStretched)) } : {}),
  };
  const always = powers.every(({ time, space }) => time >= 0 && space >= 0);
  return { ...common, consistent: possible && (always || "conditional"), order, powers, errors };
}

/** Terms of the mesh map that are kept. An order gains from smoothness only through its first few derivatives. */
const MAP_TERMS = 4;

/** Writes each width as the difference of X(ξ) = ξ + X₂·ξ²/2 + … between its nodes. */
function smoothlyStretched(value: RationalFunction): RationalFunction {
  const widths = freeSymbols(value).flatMap((name) => {
    const width = widthOf(name);
    if (!width) return [];
    const terms = range(MAP_TERMS).map((k) => {
      const size = Rational.of(
        BigInt(width.cell + 1) ** BigInt(k + 1) - BigInt(width.cell) ** BigInt(k + 1),
        factorial(k + 1),
      );
      const derivative = k === 0 ? RationalFunction.one : RationalFunction.variable(`#${width.axis} map ${k + 1}`);
      return derivative.mul(RationalFunction.variable(`d${width.axis}`).pow(k + 1)).scale(size);
    });
    return [[name, RationalFunction.sum(terms)] as const];
  });
  return value.substitute(new Map(widths));
}
