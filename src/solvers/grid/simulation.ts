/** A kernel on a grid, with numbers for its parameters: `new Simulation(kernelOf(scheme), { cells, values })`. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { Backend } from "../../codegen/backend.js";
import { portableBackend } from "../../codegen/backends/webassembly.js";
import { compile, compileFunction } from "../../codegen/compile.js";
import {
  formulasOf,
  type Kernel,
  type KernelField,
  type Level,
  rotationsOf,
  type Sweep,
  type Wrap,
} from "../../codegen/kernel.js";
import { Layout, shapeOf, sizeOf } from "../../codegen/layout.js";
import { type Cycle, Machine, type MachineDesign } from "../../codegen/machine.js";
import { InputError } from "../../language/errors.js";
import { stepOf } from "../../model/jets.js";
import type { Field } from "../../model/scheme/scheme.js";
import type { Complex } from "../../numerics/complex.js";
import { maxNorm } from "../../numerics/vector.js";
import { placeOf } from "../solution.js";
import { designOf, GridSystem, type SystemDesign } from "./system.js";

export interface SimulationOptions {
  /** Along each axis, or along all. */
  readonly cells: number | readonly number[];
  /** A number for each of the kernel's `parameters`, `dt` among them. The space steps follow from the cells. */
  readonly values: ReadonlyMap<string, number>;
  /** WebAssembly by default; `chooseBackend` knows when another is faster. */
  readonly backend?: Backend;
}

/** A field at its points in the domain, the first axis running fastest. */
export interface FieldValues {
  readonly values: Float64Array;
  /** In a complex kernel, where `values` are the real parts. */
  readonly imaginary?: Float64Array;
}

export interface Snapshot extends FieldValues {
  readonly time: number;
  /** The coordinates of the points along each axis. */
  readonly axes: readonly Float64Array[];
  readonly shape: readonly number[];
}

const SAME_STEP = 1e-12;

export function layoutOf({ axes, fewestCells }: Kernel, cells: SimulationOptions["cells"]): Layout {
  return new Layout(
    axes.map(({ axis, low, high, ghosts }, k) => {
      const count = typeof cells === "number" ? cells : cells[k];
      if (!(count >= fewestCells))
        throw new InputError(`this scheme needs at least ${fewestCells} cells in each direction`);
      return { name: axis, cells: count, ghosts, low, step: (high - low) / count };
    }),
  );
}

/** The machine for a kernel, and what its systems add to it. */
export function designsOf(kernel: Kernel, layout: Layout): { machine: MachineDesign; systems: SystemDesign[] } {
  const systems = kernel.step.flatMap((statement) => (statement.kind === "solve" ? [designOf(statement)] : []));
  const statements = [
    ...[...kernel.setup, ...(kernel.start ?? []), ...kernel.prepare, ...kernel.step].filter(
      (each) => each.kind !== "solve",
    ),
    ...systems.flatMap(({ rights, weights, solve }) => [...rights, ...weights, ...solve.wraps]),
  ];
  const arrays = [...new Set([...kernel.arrays, ...systems.flatMap((system) => system.arrays)])];
  const scalars = ["t", ...kernel.parameters, ...kernel.scalars.map(({ name }) => name)];
  return { machine: { layout, arrays, scalars, statements }, systems };
}

export class Simulation {
  readonly layout: Layout;
  /** The given values and the space steps. */
  readonly values: ReadonlyMap<string, number>;
  /** The time that one step adds. */
  readonly timeStep: number;
  /** The number of steps since t = 0. */
  steps = 0;
  private readonly machine: Machine;
  private readonly scalarsAt: (time: number, scalars: Float64Array) => void;
  private readonly actions: readonly (() => void)[];
  /** The whole step, if it has no system. */
  private readonly cycle: Cycle | undefined;
  private isPrepared = false;

  constructor(
    readonly kernel: Kernel,
    { cells, values, backend = portableBackend }: SimulationOptions,
  ) {
    this.layout = layoutOf(kernel, cells);
    this.values = new Map([
      ...values,
      ...kernel.axes.map(({ axis }, k) => [stepOf(axis), this.layout.axes[k].step] as const),
    ]);
    this.timeStep = kernel.stride === 0 ? 0 : kernel.stride * (values.get("dt") ?? Number.NaN);
    const { machine, systems } = designsOf(kernel, this.layout);
    this.scalarsAt = this.compileScalars(machine.scalars);
    this.machine = new Machine(machine, backend);
    this.scalarsAt(0, this.machine.scalars);
    const scalars = (): Map<string, number> =>
      new Map(machine.scalars.map((name, k) => [name, this.machine.scalars[k]]));
    this.checkSteps(scalars());
    this.machine.run(kernel.setup);

    const solvers = systems.map((design) => new GridSystem(design, this.machine, scalars, kernel.stride === 0));
    this.actions = kernel.step.map((statement) => {
      const solver = solvers[systems.findIndex(({ solve }) => solve === statement)];
      return statement.kind === "solve" ? () => solver.run() : () => this.machine.run([statement]);
    });
    const statements = kernel.step.filter((each): each is Sweep | Wrap => each.kind !== "solve");
    const update = (step: number, frame: Float64Array): void => this.scalarsAt(this.time + step * this.timeStep, frame);
    const isAutonomous =
      kernel.scalars.every(({ varies }) => !varies) && !expr.symbolsOf(...statements.flatMap(formulasOf)).includes("t");
    this.cycle =
      systems.length > 0
        ? undefined
        : { statements, rotations: rotationsOf(kernel), update: isAutonomous ? undefined : update };
  }

  /** The time of the newest level of the unknowns. */
  get time(): number {
    return this.steps * this.timeStep;
  }

  /** The fewest steps to ask for at a time for full speed. */
  get bestBurst(): number {
    return this.cycle ? Math.max(1, this.machine.stepsPerWave(this.cycle)) : 1;
  }

  /** Sets the given levels from the problem's initial values. */
  start(): void {
    const { start, startSteps } = this.kernel;
    if (!start) throw new RangeError("the kernel has no initial values");
    this.steps = startSteps;
    this.machine.run(start);
    this.isPrepared = false;
  }

  /** Sets every given level of every state and input, and the first guess of a steady problem, each at its own time. */
  set(valueAt: (field: Field, position: readonly number[], time: number) => number | Complex): void {
    for (const { field, levels } of this.kernel.fields.filter((each) => each.field.role !== "stage")) {
      for (const age of range(Math.max(1, levels.length - 1))) {
        const { axes, shape } = this.pointsOf(field.id);
        const time = this.timeOf(field.id, age);
        const [values, imaginary] = [0, 1].map(() => new Float64Array(sizeOf(shape)));
        const position = axes.map(() => 0);
        for (let point = 0; point < values.length; point++) {
          placeOf(point, axes, position);
          const value = valueAt(field, position, time);
          values[point] = typeof value === "number" ? value : value.re;
          imaginary[point] = typeof value === "number" ? 0 : value.im;
        }
        this.write(field.id, { values, imaginary }, age);
      }
    }
  }

  /** Sets one level of a field: the newest, or the one `age` steps before it. */
  write(id: string, { values, imaginary }: FieldValues, age = 0): void {
    for (const [part, name] of this.levelOf(id, age).arrays.entries()) {
      const source = part === 0 ? values : (imaginary ?? new Float64Array(values.length));
      const array = this.machine.array(name);
      this.eachRow(id, (place, point, length) => array.set(source.subarray(point, point + length), place));
    }
    this.isPrepared = false;
  }

  /** A copy of one level of a field. A stage holds what the last step left in it. */
  read(id: string, age = 0): Snapshot {
    this.prepare();
    const points = this.pointsOf(id);
    const [values, imaginary] = this.levelOf(id, age).arrays.map((name) => {
      const [array, copy] = [this.machine.array(name), new Float64Array(sizeOf(points.shape))];
      this.eachRow(id, (place, point, length) => copy.set(array.subarray(place, place + length), point));
      return copy;
    });
    return { ...points, time: this.timeOf(id, age), values, ...(imaginary ? { imaginary } : {}) };
  }

  /** The largest size among the newest values of a field, and the number of its point; NaN counts as larger than all. */
  peak(id: string): { size: number; point: number } {
    this.prepare();
    let peak: { size: number; row: Float64Array; first: number } = { size: 0, row: Float64Array.of(0), first: 0 };
    for (const name of this.levelOf(id, 0).arrays) {
      const array = this.machine.array(name);
      this.eachRow(id, (place, point, length) => {
        const row = array.subarray(place, place + length);
        const size = maxNorm(row);
        if (!(size <= peak.size || Number.isNaN(peak.size))) peak = { size, row, first: point };
      });
    }
    return {
      size: peak.size,
      point: peak.first + peak.row.findIndex((value) => Object.is(Math.abs(value), peak.size)),
    };
  }

  /** Takes steps. One step applies an operator, or solves a steady problem. */
  step(count = 1): void {
    this.prepare();
    if (this.cycle) {
      this.machine.repeat(this.cycle, count);
      this.steps += count;
      return;
    }
    for (let k = 0; k < count; k++) {
      this.scalarsAt(this.time, this.machine.scalars);
      for (const action of this.actions) action();
      for (const names of rotationsOf(this.kernel)) this.machine.rotate(names);
      this.steps++;
    }
  }

  /** The coordinates of a field's points along each axis. */
  pointsOf(id: string): Pick<Snapshot, "axes" | "shape"> {
    const { region, coordinates } = this.fieldOf(id);
    const shape = shapeOf(this.layout.boxOf(region));
    const axes = this.kernel.axes.map(({ axis, low, high }, k) => {
      const place = compileFunction([axis], coordinates[k], this.values);
      return new Float64Array(shape[k]).map((_, j) => place(low + ((high - low) * j) / this.layout.axes[k].cells));
    });
    return { axes, shape };
  }

  /** The coordinates of one point of a field, by its number. */
  coordinatesOf(id: string, point: number): number[] {
    const coordinates: number[] = [];
    placeOf(point, this.pointsOf(id).axes, coordinates);
    return coordinates;
  }

  /** The time at which a level of a field holds. On a grid staggered in time it differs from `time`. */
  timeOf(id: string, age = 0): number {
    if (this.kernel.stride === 0) return 0;
    const fromLastStep = this.fieldOf(id).levels.length === 1 ? 1 : 0;
    return (this.steps - fromLastStep + this.levelOf(id, age).time / this.kernel.stride) * this.timeStep;
  }

  /** Ends the back end's threads. */
  close(): void {
    this.machine.close();
  }

  private prepare(): void {
    if (this.isPrepared) return;
    this.scalarsAt(this.time, this.machine.scalars);
    this.machine.run(this.kernel.prepare);
    this.isPrepared = true;
  }

  private fieldOf(id: string): KernelField {
    const found = this.kernel.fields.find(({ field }) => field.id === id);
    if (!found) throw new RangeError(`no field ${id}`);
    return found;
  }

  private levelOf(id: string, age: number): Level {
    const { levels } = this.fieldOf(id);
    const level = levels[Math.max(0, levels.length - 2) - age];
    if (!level) throw new RangeError(`${id} has no level of age ${age}`);
    return level;
  }

  /** Visits each row of a field with its place in the array and the number of its first point. */
  private eachRow(id: string, visit: (place: number, point: number, length: number) => void): void {
    const box = this.layout.boxOf(this.fieldOf(id).region);
    const length = shapeOf(box)[0] ?? 1;
    for (const [row, place] of this.layout.rowsOf(box).entries()) visit(place, row * length, length);
  }

  private compileScalars(names: readonly string[]): (time: number, scalars: Float64Array) => void {
    const formulas = new Map<string, Expr>();
    for (const { name, value } of this.kernel.scalars) formulas.set(name, expr.substitute(value, formulas));
    const compiled = compile(
      ["t"],
      names.map((name) => formulas.get(name) ?? expr.symbol(name)),
      this.values,
    );
    return (time, scalars) => compiled([time], scalars);
  }

  /** A scheme that was typed with one step for all axes needs a grid that has one. */
  private checkSteps(scalars: ReadonlyMap<string, number>): void {
    for (const [k, { axis }] of this.kernel.axes.entries()) {
      if (Math.abs((scalars.get(stepOf(axis)) ?? 0) / this.layout.axes[k].step - 1) < SAME_STEP) continue;
      throw new InputError(
        `the scheme has one step for all directions, but the cells along ${axis} have another width`,
      );
    }
  }
}
