/** What is followed from step to step: the quantities that `record` names, the energy of a periodic flow, and the residual. */
import type { Expr } from "../../algebra/expression.js";
import { type Compiled, compile } from "../../codegen/compile.js";
import type { Conservation, Recording } from "../../model/conservation/conservation.js";
import { type Fluid, fluidOf } from "../../model/conservation/fluid.js";
import { isPeriodic } from "../../model/problem.js";
import { dissipationRates, kineticEnergy } from "../flow-diagnostics.js";
import { evaluateOnGrid, type Flow } from "./flow.js";
import { cellCount } from "./grid.js";

/** The fluid, if it fills a periodic box of two or three dimensions. */
export function periodicFluid({ system, problem }: Conservation): Fluid | undefined {
  const isBox = system.axes.length > 1 && system.axes.every((_, axis) => isPeriodic(problem, axis));
  return isBox ? fluidOf(system) : undefined;
}

/** Formulas in the unknowns at the centres of a flow. */
export function fieldsOf(
  { system }: Conservation,
  flow: Flow,
  time: number,
  formulas: readonly Expr[],
): Float64Array[] {
  const unknowns = flow.unknowns();
  return evaluateOnGrid(formulas, flow.grid, time, new Map(system.unknowns.map((name, k) => [name, unknowns[k]])));
}

export class History {
  readonly times: number[] = [];
  /** One list per recording, with a value at each time. */
  readonly records: number[][];
  readonly energies: number[] = [];
  /** After each step: max |ΔU|/dt. */
  readonly residuals: number[] = [];
  /** The cell of the last residual. */
  restless = 0;
  private readonly before: Float64Array;
  private readonly fluid: Fluid | undefined;
  private readonly probes: readonly Compiled[];

  constructor(
    private readonly model: Conservation,
    private readonly flow: Flow,
  ) {
    const { recordings, system } = model;
    this.records = recordings.map(() => []);
    this.before = flow.conserved.slice();
    this.fluid = periodicFluid(model);
    this.probes = recordings.map(({ value }) => compile([...system.unknowns, ...system.axes, "t"], [value]));
    this.note(0);
  }

  /** Takes note of the state after a step. */
  add(time: number, dt: number): void {
    const [now, before] = [this.flow.conserved, this.before];
    let [change, where] = [0, 0];
    for (let i = 0; i < now.length; i++) {
      const size = Math.abs(now[i] - before[i]);
      if (size <= change) continue;
      change = size;
      where = i;
    }
    before.set(now);
    this.residuals.push(change / dt);
    this.restless = where % cellCount(this.flow.grid);
    this.note(time);
  }

  /** Each recording at the end, its peak, and its peak over the second half of the steps. */
  summary(): Record<string, number> {
    const peak = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));
    const recorded = this.model.recordings.flatMap(({ name, isGiven }, k) => {
      const values = this.records[k];
      if (isGiven) return [[name, values[values.length - 1]]];
      return [
        [name, values[values.length - 1]],
        [`${name}Peak`, peak(values)],
        [`${name}LatePeak`, peak(values.slice(values.length >> 1))],
      ];
    });
    const [last] = dissipationRates(this.times.slice(-2), this.energies.slice(-2));
    return {
      ...Object.fromEntries(recorded),
      ...(this.fluid && { kineticEnergy: this.energies.at(-1), ...(last && { dissipationRate: last[1] }) }),
    };
  }

  private note(time: number): void {
    const { model, flow, fluid } = this;
    this.times.push(time);
    for (const [k, recording] of model.recordings.entries())
      this.records[k].push(this.measure(recording, this.probes[k], time));
    if (!fluid) return;
    const [density, ...velocity] = fieldsOf(model, flow, time, [fluid.density, ...fluid.velocity]);
    this.energies.push(kineticEnergy(velocity, density));
  }

  private measure({ value, point }: Recording, probe: Compiled, time: number): number {
    if (!point) {
      const [field] = fieldsOf(this.model, this.flow, time, [value]);
      return field.reduce((a, b) => a + b) / field.length;
    }
    const values = [...this.flow.stateAt(point), ...point, time];
    probe(values, values);
    return values[0];
  }
}
