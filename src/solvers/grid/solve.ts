/** Solves a file's problem with its scheme. */
import { complexParts } from "../../algebra/complex-parts.js";
import { compile } from "../../codegen/compile.js";
import { sizeOf } from "../../codegen/layout.js";
import { bytesOf } from "../../codegen/machine.js";
import { timeOrderOf } from "../../model/continuous.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { maxNorm } from "../../numerics/vector.js";
import { chooseBackend, secondsOf } from "../backends.js";
import { checkMemory } from "../memory.js";
import { gridSamples, type Progress, placeOf, type Solution } from "../solution.js";
import { interpolate } from "./interpolate.js";
import { March } from "./march.js";
import { orderToKeep, type Plan } from "./plan.js";
import { designsOf, layoutOf, Simulation, type Snapshot } from "./simulation.js";

export interface SolveOptions {
  /** Where to give the values of the unknowns. */
  readonly point?: readonly number[];
  readonly warn: (message: string) => void;
  readonly onProgress?: Progress;
}

/** What a matrix, its factors and its vectors take per unknown, by method. */
const BYTES_PER_UNKNOWN = { banded: 400, fourier: 150, sparse: 2500 };
const SAME_TIME = 1e-9;
const COARSE_START =
  "the time step is too long for the Taylor series that starts this multi-level scheme, so the result is unreliable; shorten it";

/** On the back end that suits the length of the run. A grid too large for memory is refused. */
export async function simulationOf({ kernel, cells, values, steps }: Plan): Promise<Simulation> {
  const { machine, systems } = designsOf(kernel, layoutOf(kernel, cells));
  const perPoint = systems.reduce(
    (total, { solve }) => total + solve.arrays.length * BYTES_PER_UNKNOWN[solve.method],
    8 * kernel.fields.filter(({ field }) => field.primary).length,
  );
  await checkMemory(bytesOf(machine) + perPoint * machine.layout.size);
  const backend = await chooseBackend(secondsOf(kernel.step, machine.layout, steps));
  return new Simulation(kernel, { cells, values, backend });
}

/** The unknowns at the end of a run, by name, each at its own points. */
export async function finalValues(
  scheme: Scheme,
  problem: Problem,
  plan: Plan,
  options: SolveOptions,
): Promise<Map<string, Snapshot>> {
  const { kernel, steps } = plan;
  const unknowns = kernel.fields.filter(({ field }) => field.primary).map(({ field }) => field.id);
  const simulation = await simulationOf(plan);
  try {
    simulation.start();
    const march = new March(simulation, scheme, problem, plan, options.onProgress);
    if (!problem.exact && isStartCoarse(simulation, scheme)) options.warn(COARSE_START);
    const end = steps * simulation.timeStep;
    const found = new Map<string, Snapshot>();
    const before = new Map<string, Snapshot>();
    // A field that is staggered in time is interpolated between its levels on either side of the end.
    for (let step = steps - (isStaggered(plan) ? 1 : 0); found.size < unknowns.length; step++) {
      await march.to(step);
      for (const id of unknowns.filter((each) => !found.has(each))) {
        const now = simulation.read(id, Math.max(0, Math.min(simulation.steps - step, agesOf(plan, id))));
        if (now.time >= end - SAME_TIME * simulation.timeStep) found.set(id, atTime(end, before.get(id), now));
        else before.set(id, now);
      }
    }
    for (const doubt of march.doubts()) options.warn(doubt);
    return found;
  } finally {
    simulation.close();
  }
}

/** Whether the start-up changed an unknown of first order in time by more than half its size in one step. */
function isStartCoarse(simulation: Simulation, { continuous }: Scheme): boolean {
  const started = simulation.kernel.fields.filter(
    ({ field, levels }) => field.primary && levels.length > 2 && timeOrderOf(continuous, field.name) === 1,
  );
  const pairs = started.map(({ field }) => [0, 1].map((age) => simulation.read(field.id, age).values));
  const size = Math.max(...pairs.map(([, older]) => maxNorm(older)));
  return size > 0 && pairs.some(([newer, older]) => newer.some((value, k) => Math.abs(value - older[k]) > size / 2));
}

function isStaggered({ kernel }: Plan): boolean {
  return kernel.fields.some(
    ({ field, levels }) => field.primary && levels.some(({ time }) => !Number.isInteger(time / (kernel.stride || 1))),
  );
}

function agesOf({ kernel }: Plan, id: string): number {
  return (kernel.fields.find(({ field }) => field.id === id)?.levels.length ?? 0) - 2;
}

function atTime(time: number, before: Snapshot | undefined, after: Snapshot): Snapshot {
  const share = before ? (after.time - time) / (after.time - before.time) : 0;
  if (!before || !(share > SAME_TIME)) return after;
  const mix = (early: Float64Array, late: Float64Array): Float64Array =>
    late.map((value, k) => value + share * (early[k] - value));
  const imaginary = before.imaginary && after.imaginary && mix(before.imaginary, after.imaginary);
  return { ...after, time, values: mix(before.values, after.values), imaginary };
}

/** All unknowns are given at the points of the first one. */
export async function solveOnGrid(
  scheme: Scheme,
  problem: Problem,
  plan: Plan,
  options: SolveOptions,
): Promise<Solution> {
  for (const note of plan.kernel.notes) options.warn(note);
  const { kernel, cells, steps, values } = plan;
  const snapshots = await finalValues(scheme, problem, plan, options);
  const [first, ...others] = scheme.continuous.unknowns.flatMap((name) => snapshots.get(name) ?? []);
  const interpolates =
    options.point !== undefined || others.some(({ axes }) => axes.some((each, k) => each[0] !== first.axes[k][0]));
  const count = interpolates ? 2 * Math.ceil(orderToKeep(scheme) / 2) + 2 : 0;
  const fieldsAt = (targets: readonly Float64Array[]): [string, Float64Array][] =>
    scheme.continuous.unknowns.flatMap((name) => {
      const { values: real, imaginary, axes } = snapshots.get(name) ?? first;
      const parts = imaginary ? { [`${name}_re`]: real, [`${name}_im`]: imaginary } : { [name]: real };
      return Object.entries(parts).map(([part, data]): [string, Float64Array] => [
        part,
        interpolate(data, axes, targets, kernel.axes, count),
      ]);
    });
  const atPoint = options.point && fieldsAt(options.point.map((coordinate) => Float64Array.of(coordinate)));
  const errors = [...snapshots].flatMap(
    ([name, snapshot]) => largestError(scheme, problem, plan, name, snapshot) ?? [],
  );
  return {
    name: scheme.name,
    reference: scheme.reference,
    ...(atPoint ? { values: Object.fromEntries(atPoint.map(([name, data]) => [name, data[0]])) } : {}),
    summary: {
      ...(cells.length > 0 ? { cells: cells[0] } : {}),
      ...(kernel.stride > 0 ? { steps, dt: values.get("dt") ?? 0, time: problem.until ?? 0 } : {}),
      ...(errors.length > 0 ? { maxError: Math.max(...errors) } : {}),
    },
    samples: gridSamples(scheme.axes, first.axes, Object.fromEntries(fieldsAt(first.axes))),
  };
}

/** The largest distance of an unknown from the known solution, if there is one. */
function largestError(
  { axes: names }: Scheme,
  { exact }: Problem,
  plan: Plan,
  name: string,
  snapshot: Snapshot,
): number | undefined {
  const formula = exact?.get(name);
  if (!formula) return undefined;
  const { values, imaginary, axes, shape, time } = snapshot;
  const evaluateAt = compile([...names, "t"], complexParts()(formula), plan.values);
  const [input, output] = [new Float64Array(axes.length + 1).fill(time), new Float64Array(2)];
  let largest = 0;
  for (let point = 0; point < sizeOf(shape); point++) {
    placeOf(point, axes, input);
    evaluateAt(input, output);
    largest = Math.max(largest, Math.hypot(values[point] - output[0], (imaginary?.[point] ?? 0) - output[1]));
  }
  return largest;
}
