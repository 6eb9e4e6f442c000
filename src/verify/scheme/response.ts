/** What the compiled scheme does to Fourier modes on a periodic grid, measured from its response to impulses. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { withFormulas } from "../../codegen/build/discretize.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import type { Kernel } from "../../codegen/kernel.js";
import { mapSides } from "../../model/equation.js";
import { stepOf } from "../../model/jets.js";
import { isExplicit } from "../../model/scheme/blocks.js";
import { atOnePoint, constantState } from "../../model/scheme/constant-state.js";
import { stencilOf } from "../../model/scheme/stencil.js";
import { Complex } from "../../numerics/complex.js";
import { eigenvalues, eigenvector } from "../../numerics/eigenvalues.js";
import { FourierTransform } from "../../numerics/fft.js";
import { maxNorm } from "../../numerics/vector.js";
import { Simulation } from "../../solvers/grid/simulation.js";
import { placeOf } from "../../solvers/solution.js";
import { withIntegrator } from "./setting.js";
import type { Setup } from "./setup.js";

/** The size of a wave that a nonlinear scheme treats as linear. */
const SMALL_WAVE = 1e-5;
/** From the error at one point to that of a root. */
const SAFETY = 10;
const GROWTH_STEPS = 32;
/** Backward Euler takes an infinite rate, which is a constraint and no mode, to a factor below this. */
const NO_MODE = 1e-7;

/** A semi-discrete scheme is measured through an integrator whose factor gives back the rate times dt. */
interface Euler {
  readonly name: string;
  readonly ratesOf: (factor: Complex) => Complex[];
}

const FORWARD_EULER: Euler = { name: "forward-euler", ratesOf: (factor) => [factor.sub(Complex.one)] };
const BACKWARD_EULER: Euler = {
  name: "backward-euler",
  ratesOf: (factor) => (factor.abs() > NO_MODE ? [Complex.one.sub(Complex.one.div(factor))] : []),
};

/** A mode by its number of waves along each axis. */
export type Mode = readonly number[];

export interface Response {
  /** The factors per application. For a semi-discrete scheme exp(rate·dt), and for an operator what it multiplies by. */
  readonly factors: (mode: Mode) => Complex[];
  /** The largest growth per application among the modes, from a run that starts with the fastest. */
  readonly growth: (modes: readonly Mode[]) => number;
  /** For a nonlinear scheme: how far a step moves the constant state, and how far two small impulses are from adding up. */
  readonly uncertainty: number;
}

/** `values` holds the parameters, the steps and the frozen state. */
export type Responder = (values: Values, cells: number) => Response;

/** Compiles the scheme with its coefficients frozen at the place of a state. */
export function responderOf(setup: Setup, place: Values): Responder {
  const { scheme, input, functions } = setup;
  const euler = isExplicit(scheme) ? FORWARD_EULER : BACKWARD_EULER;
  const typed = scheme.form === "semi-discrete" ? withIntegrator(input, euler.name) : scheme;
  const coordinates = new Map(["t", ...scheme.axes].map((name) => [name, expr.number(place.get(name) ?? 0)]));
  const freeze = (side: Expr): Expr => expr.substitute(atOnePoint(side), coordinates);
  const frozen = {
    ...typed,
    time: undefined,
    uneven: undefined,
    equations: typed.equations.map((each) => mapSides(each, freeze)),
  };
  const kernel = kernelOf(frozen, { functions });
  const state = stencilOf(typed).linear ? undefined : constantState(typed, typed.parameters);
  return (values, cells) => {
    const axes = kernel.axes.map((axis) => ({ ...axis, low: 0, high: cells * (values.get(stepOf(axis.axis)) ?? 1) }));
    const baseOf = (id: string): number => {
      const value = state?.get(id);
      return value ? evaluate(withFormulas(toExpr(value), typed, { functions }), values) : 0;
    };
    const step = new LinearStep({ ...kernel, axes }, values, cells, state && baseOf);
    return scheme.form === "operator"
      ? operatorResponse(step)
      : stepResponse(step, typed === scheme ? undefined : euler);
  };
}

/** One level of one field. */
interface Slot {
  readonly id: string;
  readonly age: number;
}

/** The map from small changes in the given values to those in the computed ones. Data are re, im, re, im, … */
class LinearStep {
  readonly inputs: readonly Slot[];
  readonly outputs: readonly Slot[];
  readonly transform: FourierTransform;
  readonly simulation: Simulation;

  constructor(
    readonly kernel: Kernel,
    values: Values,
    readonly cells: number,
    readonly baseOf: ((id: string) => number) | undefined,
  ) {
    this.simulation = new Simulation(kernel, { cells, values });
    this.transform = new FourierTransform(kernel.axes.map(() => cells));
    this.inputs = kernel.fields.flatMap(({ field: { id, role }, levels }) =>
      range(role === "input" ? 1 : role === "state" ? levels.length - 1 : 0).map((age) => ({ id, age })),
    );
    const results = kernel.fields.filter(({ field }) => field.primary && field.role === "stage");
    this.outputs = kernel.stride === 0 ? results.map(({ field }) => ({ id: field.id, age: 0 })) : this.inputs;
  }

  /** A central difference, which also removes any source. */
  apply(change: (slot: number, point: number) => number, steps: number): Float64Array[] {
    const size = this.baseOf ? SMALL_WAVE : 1;
    const [above, below] = [size, -size].map((scale) => this.run((slot, point) => scale * change(slot, point), steps));
    return above.map((data, slot) => data.map((value, k) => (value - below[slot][k]) / (2 * size)));
  }

  /** The outputs less the constant state. */
  run(change: (slot: number, point: number) => number, steps: number): Float64Array[] {
    checkDeadline();
    const { simulation, transform } = this;
    simulation.steps = 0;
    for (const [slot, { id, age }] of this.inputs.entries()) {
      const base = this.baseOf?.(id) ?? 0;
      simulation.write(
        id,
        { values: new Float64Array(transform.size).map((_, point) => base + change(slot, point)) },
        age,
      );
    }
    simulation.step(steps);
    return this.outputs.map(({ id, age }) => {
      const { values, imaginary } = simulation.read(id, age);
      const [data, base] = [new Float64Array(2 * values.length), this.baseOf?.(id) ?? 0];
      for (let point = 0; point < values.length; point++) {
        data[2 * point] = values[point] - base;
        data[2 * point + 1] = imaginary?.[point] ?? 0;
      }
      return data;
    });
  }

  uncertainty(): number {
    if (!this.baseOf) return 0;
    const [first, second, both] = [[0], [1], [0, 1]].map((points) =>
      this.apply((_, point) => Number(points.includes(point)), 1),
    );
    const gaps = both.map((data, slot) => maxNorm(data.map((value, k) => value - first[slot][k] - second[slot][k])));
    const drifts = this.kernel.stride === 0 ? [] : this.run(() => 0, 1).map(maxNorm);
    return (SAFETY * Math.max(...gaps)) / Math.max(...first.map(maxNorm)) + Math.max(0, ...drifts);
  }

  /** For each mode, the matrix from the amplitudes of the inputs to those of the outputs. */
  matrices(): (mode: Mode) => Complex[][] {
    const columns = this.inputs.map((_, column) =>
      this.spectra(this.apply((slot, point) => Number(slot === column && point === 0), 1)),
    );
    return (mode) => this.outputs.map((_, row) => columns.map((column) => column(mode)[row]));
  }

  /** The amplitude of a mode in each of some data. */
  spectra(all: Float64Array[]): (mode: Mode) => Complex[] {
    for (const data of all) this.transform.forward(data);
    return (mode) => {
      const index = mode.reduceRight((total, waves) => total * this.cells + ((waves + this.cells) % this.cells), 0);
      return all.map((data) => new Complex(data[2 * index], data[2 * index + 1]));
    };
  }
}

function stepResponse(step: LinearStep, euler: Euler | undefined): Response {
  const matrixOf = step.matrices();
  const factors = (mode: Mode): Complex[] => {
    const matrix = matrixOf(mode);
    if (!matrix.flat().every((entry) => entry.isFinite())) return [new Complex(Number.NaN)];
    const roots = eigenvalues(matrix);
    return euler ? roots.flatMap(euler.ratesOf).map((rate) => rate.exp()) : roots;
  };
  const growth = (modes: readonly Mode[]): number => {
    const all = modes.flatMap((mode) => factors(mode).map((factor) => ({ mode, factor })));
    const { mode, factor } = all.reduce((best, each) => (each.factor.abs() <= best.factor.abs() ? best : each));
    const isRunnable = !euler && !step.baseOf && factor.abs() > 0.9 && factor.abs() < 1e6;
    return isRunnable ? growthInRun(step, mode, eigenvector(matrixOf(mode), factor)) : factor.abs();
  };
  return { factors, growth, uncertainty: step.uncertainty() };
}

/** The mean growth per application of a run that starts from vector·exp(i·k·x). */
function growthInRun(step: LinearStep, mode: Mode, vector: readonly Complex[]): number {
  const lines = mode.map((waves) =>
    Float64Array.from(range(step.cells), (j) => (2 * Math.PI * waves * j) / step.cells),
  );
  const angles = mode.map(() => 0);
  const [real, imaginary] = [0, -Math.PI / 2].map((turn) => {
    const wave = (slot: number, point: number): number => {
      placeOf(point, lines, angles);
      return vector[slot].abs() * Math.cos(angles.reduce((a, b) => a + b, turn + vector[slot].arg()));
    };
    return step.spectra(step.apply(wave, GROWTH_STEPS))(mode);
  });
  const lengthOf = (amplitudes: readonly Complex[]): number => Math.hypot(...amplitudes.map((each) => each.abs()));
  const final = lengthOf(real.map((each, slot) => each.add(imaginary[slot].mul(Complex.i)))) / step.transform.size;
  return (final / lengthOf(vector)) ** (1 / GROWTH_STEPS);
}

/** Each input and the output are taken at their own points, which may lie a fraction of a cell apart. */
function operatorResponse(step: LinearStep): Response {
  const matrixOf = step.matrices();
  const phaseOf = ({ id }: Slot, mode: Mode): Complex => {
    const position = step.kernel.fields.find(({ field }) => field.id === id)?.field.position ?? [];
    const turns = position.reduce((total, offset, axis) => total + offset.toNumber() * mode[axis], 0);
    return Complex.polar(1, (2 * Math.PI * turns) / step.cells);
  };
  const factors = (mode: Mode): Complex[] =>
    matrixOf(mode).map((row, k) =>
      row
        .reduce((sum, entry, column) => sum.add(entry.mul(phaseOf(step.inputs[column], mode))), Complex.zero)
        .div(phaseOf(step.outputs[k], mode)),
    );
  return { factors, growth: () => Number.NaN, uncertainty: step.uncertainty() };
}
