/**
 * The one driver of Runge–Kutta, additive, multistep and Nyström methods. After construction a step allocates nothing,
 * unless it needs the built-in Newton solver or its coefficients depend on a step that changes.
 */
import { toNumber } from "../../algebra/evaluate.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Combination, GeneralLinear, Method, Nystrom } from "../../model/integrator.js";
import { extrapolatedEuler } from "../../model/integrators/extrapolation.js";
import { asGeneralLinear, symbolsIn } from "../../model/integrators/methods.js";
import { PLAIN_STORE, Stages, sparseSum } from "./stages.js";
import { type OdeSystem, type SparseSum, type Term, termsOf } from "./system.js";

export interface Stepper {
  /** Advances the state from t to t + dt in place. `error` receives the new value minus that of the embedded method. */
  step(t: number, dt: number, state: Float64Array, error?: Float64Array): void;
  /** Forgets earlier steps. A multistep method does so itself when dt changes, and starts again with one-step methods. */
  restart(): void;
}

export interface StepperOptions {
  /** Numbers for the method's free parameters. */
  readonly values?: ReadonlyMap<string, number>;
  /** The state is not touched between steps, so that a last stage may serve as the next first one. */
  readonly untouched?: boolean;
}

type Numeric = (value: RationalFunction) => number;

/** For a Nyström method `system` gives the accelerations, and the state holds the positions and then the velocities. */
export function createStepper(method: Method, system: OdeSystem, options: StepperOptions = {}): Stepper {
  const values = new Map(options.values);
  const symbols = symbolsIn(method);
  const missing = symbols.find((name) => name !== "dt" && !values.has(name));
  if (missing) {
    throw new InputError(
      `the integrator's parameter ${missing} has no value`,
      undefined,
      `Give it one with --set ${missing}=….`,
    );
  }
  const numeric: Numeric = (value) => {
    const number = toNumber(value, values);
    if (!Number.isFinite(number)) throw new InputError("a coefficient of the integrator is not a real number");
    return number;
  };
  const build = (): Stepper =>
    method.family === "nystrom"
      ? nystromStepper(method, system, numeric)
      : new GeneralStepper(asGeneralLinear(method), system, numeric, options.untouched ?? false);
  if (!symbols.includes("dt")) return build();
  let current: Stepper | undefined;
  return {
    step: (t, dt, state, error) => {
      if (!current || dt !== values.get("dt")) {
        values.set("dt", dt);
        current = build();
      }
      current.step(t, dt, state, error);
    },
    restart: () => current?.restart(),
  };
}

function nystromStepper({ a, b, c, positionWeights, drift }: Nystrom, system: OdeSystem, numeric: Numeric): Stepper {
  const { size } = system;
  const [position, velocity] = [new Float64Array(size), new Float64Array(size)];
  const rows = a.map((row, i) => ({ part: 0, time: numeric(c[i]), weights: [1, ...[c[i], ...row].map(numeric)] }));
  const stages = new Stages(rows, [position, velocity], termsOf(system));
  const move = sparseSum([0, ...[drift, ...positionWeights].map(numeric)]);
  const kick = sparseSum([0, 0, ...b.map(numeric)]);
  const change = new Float64Array(size);
  const step = (t: number, dt: number, state: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      position[i] = state[i];
      velocity[i] = state[size + i];
    }
    stages.scales[1] = dt;
    stages.scaleFrom(2, dt * dt);
    stages.evaluate(t, dt);
    stages.combine(move, change);
    for (let i = 0; i < size; i++) state[i] += change[i];
    stages.scaleFrom(2, dt);
    stages.combine(kick, change);
    for (let i = 0; i < size; i++) state[size + i] += change[i];
  };
  return { step, restart: () => undefined };
}

/** Steps that differ by less than this fraction count as equal. */
const SAME_STEP = 1e-9;
const MAX_STARTING_ORDER = 9;

class GeneralStepper implements Stepper {
  private readonly stages: Stages;
  private readonly steps: number;
  private readonly update: SparseSum;
  private readonly error: SparseSum | undefined;
  private readonly starter: Stepper | undefined;
  /** For each stage, the stage of the step before that had the same slope; −1 if there is none. Empty if no stage has one. */
  private readonly earlier: readonly number[];
  private readonly given: Uint8Array;
  private readonly spare: Float64Array[];
  private taken = 0;
  private lastStep = Number.NaN;

  constructor(method: GeneralLinear, system: OdeSystem, numeric: Numeric, untouched: boolean) {
    const weightsOf = ({ past, slopes }: Combination): number[] => [...past, ...slopes].map(numeric);
    const terms = termsOf(system);
    if (method.stages.some(({ part }) => part >= terms.length)) {
      throw new InputError("an additive method needs a right side that is split in two");
    }
    this.steps = method.update.past.length;
    const rows = method.stages.map((stage) => ({
      part: stage.part,
      time: numeric(stage.time),
      weights: weightsOf(stage),
    }));
    const { size, store = PLAIN_STORE } = system;
    const vector = (): Float64Array => store.allocate(size);
    this.stages = new Stages(rows, method.update.past.map(vector), terms, store);
    const weights = weightsOf(method.update);
    this.update = sparseSum(weights);
    this.error = method.embedded && sparseSum(weightsOf(method.embedded).map((weight, k) => weights[k] - weight));
    const earlier = earlierStages(method, untouched);
    this.earlier = earlier.some((stage) => stage >= 0) ? earlier : [];
    this.given = new Uint8Array(rows.length);
    this.spare = [...this.stages.vectors];
    const isImplicit = (_: Term, part: number): boolean =>
      method.stages.some((stage, i) => stage.part === part && !stage.slopes[i].isZero());
    const order = Math.min(this.steps + 1, MAX_STARTING_ORDER);
    if (this.steps > 1) this.starter = createStepper(extrapolatedEuler(order, terms.map(isImplicit)), system);
  }

  restart(): void {
    this.taken = 0;
  }

  step(t: number, dt: number, state: Float64Array, error?: Float64Array): void {
    const { stages, steps, starter } = this;
    const { vectors } = stages;
    if (starter) {
      if (!(Math.abs(dt - this.lastStep) <= SAME_STEP * Math.abs(dt))) this.restart();
      this.lastStep = dt;
      const oldest = vectors[steps - 1];
      vectors.copyWithin(1, 0, steps - 1);
      vectors[0] = oldest;
      oldest.set(state);
    } else vectors[0] = state;
    if (starter && this.taken < steps - 1) starter.step(t, dt, state);
    else {
      if (this.earlier.length > 0) this.carrySlopes();
      stages.scaleFrom(steps, dt);
      stages.evaluate(t, dt, this.given);
      if (error && this.error) stages.combine(this.error, error);
      stages.combine(this.update, state);
    }
    this.taken++;
  }

  /** Hands each stage the slope that the step before computed for it. */
  private carrySlopes(): void {
    const { earlier, given, steps, spare } = this;
    const { vectors } = this.stages;
    const carries = this.taken >= steps;
    for (let j = 0; j < earlier.length; j++) spare[j] = vectors[steps + j];
    for (let j = 0; j < earlier.length; j++) {
      given[j] = Number(carries && earlier[j] >= 0);
      if (!given[j]) continue;
      const from = vectors.indexOf(spare[earlier[j]], steps);
      vectors[from] = vectors[steps + j];
      vectors[steps + j] = spare[earlier[j]];
    }
  }
}

/** A stage at level n − l repeats the stage that stood one level later in the step before. */
function earlierStages({ stages, update }: GeneralLinear, untouched: boolean): number[] {
  const same = (a: readonly RationalFunction[], b: readonly RationalFunction[]): boolean =>
    a.every((value, k) => value.equals(b[k]));
  const levels = stages.map(({ past, slopes, time }) => {
    const level = time.toRational()?.toNumber() ?? Number.NaN;
    if (level === 1) return untouched && same(past, update.past) && same(slopes, update.slopes) ? 1 : Number.NaN;
    const isPast = past[-level]?.isOne() && [...past, ...slopes].filter((weight) => !weight.isZero()).length === 1;
    return isPast ? level : Number.NaN;
  });
  const first = (part: number, level: number): number =>
    stages.findIndex((stage, i) => stage.part === part && levels[i] === level);
  return stages.map(({ part }, j) => (first(part, levels[j]) === j ? first(part, levels[j] + 1) : -1));
}
