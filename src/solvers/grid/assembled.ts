/** One step of a simulation as a matrix. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Kernel } from "../../codegen/kernel.js";
import { Complex } from "../../numerics/complex.js";
import type { ComplexMatrix } from "../../numerics/complex-matrix.js";
import { maxNorm } from "../../numerics/vector.js";
import { Simulation } from "./simulation.js";

export interface Assembled {
  readonly matrix: ComplexMatrix;
  /** The coordinates of the point that each row belongs to. */
  readonly points: readonly (readonly number[])[];
}

/** The size of the changes from which a nonlinear step is linearised, relative to the state. */
const NUDGE = 1e-5;

/** The number of real values that a step carries on, per point. */
export function valuesPerPoint({ fields }: Kernel): number {
  return fields.reduce((total, { levels }) => total + (levels.length - 1) * levels[0].arrays.length, 0);
}

/** The derivative of the first step by the values that it starts from, by central differences. For a linear step they are exact. */
export function assembleStep(
  kernel: Kernel,
  cells: readonly number[],
  values: ReadonlyMap<string, number>,
  isLinear: boolean,
): Assembled {
  const simulation = new Simulation(kernel, { cells, values });
  if (kernel.start) simulation.start();
  const levels = kernel.fields.flatMap(({ field, levels: all }) =>
    range(all.length - 1).map((age) => ({ id: field.id, age })),
  );
  const partsOf = (): Float64Array[][] =>
    levels.map(({ id, age }) => {
      const { values: real, imaginary } = simulation.read(id, age);
      return imaginary ? [real, imaginary] : [real];
    });
  const state = partsOf();
  const nudge = (isLinear ? 1 : NUDGE) * (Math.max(...state.flat().map(maxNorm)) || 1);
  const stepFrom = (part: Float64Array, point: number, change: number): number[] => {
    const kept = part[point];
    part[point] += change;
    for (const [k, { id, age }] of levels.entries())
      simulation.write(id, { values: state[k][0], imaginary: state[k][1] }, age);
    part[point] = kept;
    simulation.steps = kernel.startSteps;
    simulation.step();
    return partsOf().flatMap((parts) => parts.flatMap((each) => [...each]));
  };
  const columns = state.flat().flatMap((part) =>
    range(part.length).map((point) => {
      checkDeadline();
      const [above, below] = [nudge, -nudge].map((change) => stepFrom(part, point, change));
      return above.map((value, row) => (value - below[row]) / (2 * nudge));
    }),
  );
  const points = levels.flatMap(({ id }, k) =>
    state[k].flatMap((part) => range(part.length).map((point) => simulation.coordinatesOf(id, point))),
  );
  return { matrix: columns.map((_, row) => columns.map((column) => new Complex(column[row]))), points };
}
