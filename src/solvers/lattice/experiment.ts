/** A run of a lattice: the file's own problem, with whatever it leaves out chosen here. */
import { range } from "../../algebra/combinatorics.js";
import { LimitError, pause } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { compileFunction } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import { wholeSpan } from "../../language/source.js";
import type { Input } from "../../model/input.js";
import type { TimeStepper } from "../../model/integrator.js";
import { readTimeStepper } from "../../model/integrators/time-stepper.js";
import { stepOf } from "../../model/jets.js";
import { fieldNames } from "../../model/lattice/lattice.js";
import { type LatticeFile, readLatticeProblem } from "../../model/lattice/read-lattice.js";
import { isSite } from "../../model/lattice/sites.js";
import { timeStepOf } from "../../model/problem.js";
import { maxNorm } from "../../numerics/vector.js";
import { PeriodicLattice } from "./periodic.js";

const USUAL_CELLS = 16;
const MAX_POINTS = 1e6;
const USUAL_UNTIL = 10;
const USUAL_STEPS = 1000;
/** A final time that was not typed is shortened until the solution stays within this multiple of its start. */
const TAME_GROWTH = 5;
const MAX_SHORTENINGS = 20;

export interface Experiment {
  readonly grid: PeriodicLattice;
  readonly method: TimeStepper;
  /** The classical Runge–Kutta method, which is also the default. */
  readonly reference: TimeStepper;
  readonly start: Float64Array;
  readonly until: number;
  readonly steps: number;
  /** What was chosen. */
  readonly choices: readonly string[];
}

export function planExperiment(input: Input, file: LatticeFile, cells = USUAL_CELLS, end?: number): Experiment {
  const { lattice } = file;
  if (cells ** lattice.indexLetters.length > MAX_POINTS)
    throw new LimitError(`a lattice can have at most ${MAX_POINTS} points`);
  const problem = readLatticeProblem(input, file);
  const spacings = new Map(problem.domain.map(({ axis, low, high }) => [stepOf(axis), (high - low) / cells]));
  const symbols = freeSymbols(...[...lattice.rates, lattice.divisor].map((each) => RationalFunction.from(each)));
  const free = symbols.filter((name) => !isSite(name) && !spacings.has(name));
  const values = new Map([...spacings, ["N", cells], ...free.map((name) => [name, 1] as const)]);
  const grid = new PeriodicLattice(lattice, cells, values);
  const choices = free.length > 0 ? [`${free.join(" = ")} = 1`] : [];

  const start = new Float64Array(lattice.fields.length * grid.points);
  fieldNames(lattice).forEach((name, field) => {
    const formula = problem.initial.get(name);
    if (!formula) choices.push(`${name} starts as 1 plus a sine of amplitude 1/2`);
    const typed =
      formula && compileFunction([...lattice.indexLetters, ...problem.domain.map(({ axis }) => axis)], formula, values);
    for (const point of range(grid.points)) {
      const indices = grid.indicesOf(point);
      const places = problem.domain.map(
        ({ low, high }, k) =>
          low + ((indices[k] + lattice.fields[field].position[k].toNumber()) * (high - low)) / cells,
      );
      const phase = indices.reduce((total, index, axis) => total + (2 * Math.PI * (axis + 1) * index) / cells, field);
      start[field * grid.points + point] = typed ? typed(...indices, ...places) : 1 + Math.sin(phase) / 2;
    }
  });
  if (!Number.isFinite(maxNorm(start)))
    throw new InputError("an initial value is not finite", input.document.entries.get("initial")?.span);

  const text = wholeSpan({ name: "default", text: "rk4" });
  const reference = readTimeStepper(input, { key: "time", keySpan: text, span: text });
  const entry = input.document.entries.get("time");
  const method = entry ? readTimeStepper(input, entry) : reference;
  const stepsTo = (until: number): number =>
    problem.step
      ? Math.ceil((until / timeStepOf(problem.step, values)) * (1 - 1e-10))
      : Math.ceil(USUAL_STEPS * Math.max(1, until / USUAL_UNTIL));
  const isTame = (until: number): boolean => {
    const state = start.slice();
    grid.advancer(method)(state, until / stepsTo(until), stepsTo(until));
    return maxNorm(state) <= TAME_GROWTH * (1 + maxNorm(start));
  };
  const until =
    end ??
    problem.until ??
    range(MAX_SHORTENINGS)
      .map((k) => USUAL_UNTIL / 4 ** k)
      .find(isTame) ??
    USUAL_UNTIL;
  if ((end ?? problem.until) === undefined) choices.push(`the run ends at t = ${until}`);
  return { grid, method, reference, start, until, steps: stepsTo(until), choices };
}

const SNAPSHOTS = 200;
const MILLISECONDS_BETWEEN_PAUSES = 100;

/** The state at the start and at up to 200 later times. `refinement` divides the step. */
export async function* statesOf(
  { grid, method, start, until, steps }: Experiment,
  refinement = 1,
): AsyncGenerator<{ time: number; state: Float64Array }> {
  const advance = grid.advancer(method);
  const state = start.slice();
  yield { time: 0, state };
  let paused = performance.now();
  for (let done = 0; done < steps; ) {
    const count = Math.min(Math.ceil(steps / SNAPSHOTS), steps - done);
    advance(state, until / (steps * refinement), count * refinement);
    done += count;
    const time = (until * done) / steps;
    if (!Number.isFinite(maxNorm(state)))
      throw new LimitError(`the run diverged by t = ${time.toPrecision(3)}; choose a shorter step or an earlier end`);
    yield { time, state };
    if (performance.now() - paused < MILLISECONDS_BETWEEN_PAUSES) continue;
    await pause();
    paused = performance.now();
  }
}
