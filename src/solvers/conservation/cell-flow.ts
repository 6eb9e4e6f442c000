/** A flow with all unknowns at the centres of the cells, advanced by any integrator. */
import { cartesianProduct } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import { LimitError } from "../../algebra/limits.js";
import { bytesOf, Machine } from "../../codegen/machine.js";
import { InputError } from "../../language/errors.js";
import type { Conservation, FluxMethod } from "../../model/conservation/conservation.js";
import { atState } from "../../model/conservation/system.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { newton } from "../../numerics/newton.js";
import { shortNumber } from "../grid/prediction.js";
import { checkMemory } from "../memory.js";
import { createStepper, type Stepper } from "../ode/stepper.js";
import { placeOf } from "../solution.js";
import { type Discretization, discretize, MARGIN, PACES, TROUBLED } from "./discretize.js";
import { isImplicit } from "./expectations.js";
import { type BackendChoice, evaluateOnGrid, type Failure, type Flow, layoutOf, startOf } from "./flow.js";
import { cellCount, centresOf, describeCell, type Grid } from "./grid.js";
import type { Physics } from "./line.js";

/** Newton's method uses a dense matrix. */
const MOST_IMPLICIT_UNKNOWNS = 2000;
/** How often one step is repeated with more first-order faces. */
const MOST_REPAIRS = 6;
/** The copies of the state that a run holds besides the integrator's slopes. */
const COPIES = 6;

export async function cellFlow(
  model: Conservation,
  method: FluxMethod,
  physics: Physics,
  grid: Grid,
  choose: BackendChoice,
): Promise<CellFlow> {
  startOf(model);
  const discrete = discretize(model, method, physics, grid);
  const { stages } = asGeneralLinear(model.method.integrator);
  const size = cellCount(grid) * discrete.conserved.length;
  if ((isImplicit(model.method.integrator) || model.method.steady?.direct) && size > MOST_IMPLICIT_UNKNOWNS) {
    throw new LimitError(
      `implicit steps and direct solves take at most ${MOST_IMPLICIT_UNKNOWNS} unknowns, and this grid has ${size}; use fewer cells or an explicit integrator`,
    );
  }
  const statements = [...new Set([...discrete.pace, ...discrete.rate])];
  const design = { layout: layoutOf(grid, discrete.ghosts), arrays: discrete.arrays, scalars: ["t", "dt"], statements };
  await checkMemory(bytesOf(design) + 8 * size * (stages.length + COPIES));
  const backend = await choose(
    stages.flatMap(() => discrete.rate),
    design.layout,
  );
  return new CellFlow(model, grid, discrete, new Machine(design, backend));
}

export class CellFlow implements Flow {
  readonly conserved: Float64Array;
  private readonly saved: Float64Array;
  private readonly stepper: Stepper;
  private readonly isImplicit: boolean;
  /** The place of each cell in the machine's arrays. */
  private readonly places: Int32Array;
  /** The cells at fault in the first state of this attempt that has any. */
  private faults: number[] = [];
  private reason = "";
  private repaired?: { first: string; steps: number };

  constructor(
    private readonly model: Conservation,
    readonly grid: Grid,
    private readonly discrete: Discretization,
    private readonly machine: Machine,
  ) {
    const { system, method } = model;
    this.places = Int32Array.from(machine.layout.placesOf(grid.map(({ cells }) => [0, cells - 1])));
    this.conserved = new Float64Array(this.places.length * system.conserved.length);
    for (const [k, values] of evaluateOnGrid(atState(system, system.conserved, startOf(model)), grid, 0).entries()) {
      this.conserved.set(values, k * values.length);
    }
    this.isImplicit = isImplicit(method.integrator);
    this.saved = this.conserved.slice();
    this.stepper = createStepper(method.integrator, {
      size: this.conserved.length,
      rate: (t, state, rate) => this.rate(t, state, rate),
    });
    this.inspect(0);
    if (this.faults.length === 0) return;
    machine.close();
    throw new InputError(`in the initial values ${this.reason} at ${describeCell(grid, this.faults[0])}`);
  }

  pace(): { fastest: number; total: number } {
    const [fastest, total] = PACES.map((name) => {
      const values = this.machine.array(name);
      let most = 0;
      for (let cell = 0; cell < this.places.length; cell++) most = Math.max(most, values[this.places[cell]]);
      return most;
    });
    return { fastest, total };
  }

  advance(t: number, dt: number): Failure | undefined {
    const troubled = this.machine.array(TROUBLED);
    const repairs = this.model.method.fallback && this.discrete.positive.length > 0 ? MOST_REPAIRS : 0;
    let failure: Failure | undefined;
    this.saved.set(this.conserved);
    this.machine.scalars[1] = dt;
    for (let attempt = 0; attempt <= repairs; attempt++) {
      this.stepper.step(t, dt, this.conserved);
      if (this.faults.length === 0) this.inspect(t + dt);
      if (this.faults.length === 0) {
        if (!failure) return undefined;
        const first = `${failure.reason} at ${describeCell(this.grid, failure.cell)}, t = ${shortNumber(t)}`;
        this.repaired = { first: this.repaired?.first ?? first, steps: (this.repaired?.steps ?? 0) + 1 };
        troubled.fill(0);
        return undefined;
      }
      failure ??= { cell: this.faults[0], reason: this.reason };
      this.markFaults(troubled);
      this.conserved.set(this.saved);
      this.stepper.restart();
    }
    troubled.fill(0);
    this.inspect(t);
    return failure;
  }

  /** Solves dU/dt = 0. `closed` lists the equations whose totals the fluxes cannot change, and which keep theirs. */
  settle(closed: readonly number[]): void {
    const count = this.places.length;
    const meanOf = (state: Float64Array, k: number): number =>
      state.subarray(k * count, (k + 1) * count).reduce((a, b) => a + b) / count;
    const means = closed.map((k) => meanOf(this.conserved, k));
    const residual = (state: Float64Array, result: Float64Array): void => {
      this.evaluateRate(0, state, result);
      for (const [i, k] of closed.entries()) {
        const drift = meanOf(state, k) - means[i];
        for (let cell = 0; cell < count; cell++) result[k * count + cell] -= drift;
      }
    };
    this.conserved.set(newton({ residual }, this.conserved, { stepTolerance: 1e-10 }).solution);
    this.inspect(0);
  }

  unknowns(): Float64Array[] {
    return this.discrete.unknowns.map((name) => {
      const values = new Float64Array(this.places.length);
      this.copyOut(name, values, 0);
      return values;
    });
  }

  stateAt(point: readonly number[]): number[] {
    const { layout } = this.machine;
    const pairs = this.grid.map(({ low, step }, axis) => {
      const position = (point[axis] - low) / step - 0.5;
      const share = position - Math.floor(position);
      return [0, 1].map((k) => ({ index: Math.floor(position) + k, weight: k === 0 ? 1 - share : share }));
    });
    const corners = cartesianProduct(pairs).map((corner) => ({
      place: layout.origin + layout.distance(corner.map(({ index }) => index)),
      weight: corner.reduce((product, { weight }) => product * weight, 1),
    }));
    return this.discrete.viscous.map((name) => {
      const values = this.machine.array(name);
      return corners.reduce((total, { place, weight }) => total + weight * values[place], 0);
    });
  }

  remarks(): string[] {
    if (!this.repaired) return [];
    const { first, steps } = this.repaired;
    return [
      `positivity was lost in ${steps === 1 ? "one step" : `${steps} steps`}, first where ${first}; first-order fluxes round those cells restored it`,
    ];
  }

  close(): void {
    this.machine.close();
  }

  /** The iterates of an implicit stage are no states of the flow, so they are not examined. */
  private rate(t: number, state: Float64Array, rate: Float64Array): void {
    if (this.faults.length > 0) return;
    this.evaluateRate(t, state, rate);
    if (!this.isImplicit) this.findFaults(t, state);
  }

  private evaluateRate(t: number, state: Float64Array, rate: Float64Array): void {
    this.run(t, state, this.discrete.rate);
    for (const [k, name] of this.discrete.rates.entries()) this.copyOut(name, rate, k * this.places.length);
  }

  private inspect(t: number): void {
    this.run(t, this.conserved, this.discrete.pace);
    this.findFaults(t, this.conserved);
  }

  private run(t: number, state: Float64Array, statements: Discretization["rate"]): void {
    const { machine, places, discrete } = this;
    for (const [k, name] of discrete.conserved.entries()) {
      const [values, start] = [machine.array(name), k * places.length];
      for (let cell = 0; cell < places.length; cell++) values[places[cell]] = state[start + cell];
    }
    machine.scalars[0] = t;
    machine.run(statements);
  }

  private copyOut(name: string, target: Float64Array, start: number): void {
    const [values, places] = [this.machine.array(name), this.places];
    for (let cell = 0; cell < places.length; cell++) target[start + cell] = values[places[cell]];
  }

  private findFaults(t: number, state: Float64Array): void {
    const { places, faults } = this;
    for (let i = 0; i < state.length; i++) if (!Number.isFinite(state[i])) faults.push(i % places.length);
    this.reason = "a value is not finite";
    if (faults.length > 0 || this.discrete.positive.length === 0) return;
    const margin = this.machine.array(MARGIN);
    for (let cell = 0; cell < places.length; cell++) if (!(margin[places[cell]] > 0)) faults.push(cell);
    if (faults.length > 0) this.reason = `${this.brokenAssumption(t, faults[0])} fails`;
  }

  private brokenAssumption(t: number, cell: number): string {
    const { positive, unknowns } = this.discrete;
    const point = this.grid.map(() => 0);
    placeOf(cell, centresOf(this.grid), point);
    const values = new Map([
      ["t", t],
      ...this.grid.map(({ axis }, k) => [axis, point[k]] as const),
      ...this.model.system.unknowns.map(
        (name, k) => [name, this.machine.array(unknowns[k])[this.places[cell]]] as const,
      ),
    ]);
    return (positive.find(({ value }) => !(evaluate(value, values) > 0)) ?? positive[0]).name;
  }

  /** A cell that is marked already passes the mark to its neighbours. */
  private markFaults(troubled: Float64Array): void {
    const places = [...new Set(this.faults)].map((cell) => this.places[cell]);
    for (const place of places.filter((each) => troubled[each] > 0)) {
      for (const stride of this.machine.layout.strides) troubled[place - stride] = troubled[place + stride] = 1;
    }
    for (const place of places) troubled[place] = 1;
    this.faults = [];
  }
}
