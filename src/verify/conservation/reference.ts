/** The known solution of a balance law: a formula, a Riemann problem or a shock reflection. */
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { stateFrom } from "../../model/balance/held-state.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { fluidOf } from "../../model/conservation/fluid.js";
import { mirrorSigns } from "../../model/conservation/wall.js";
import { residualOf } from "../../model/equation.js";
import { cellCount, centresOf, type Grid } from "../../solvers/conservation/grid.js";
import { shortNumber } from "../../solvers/grid/prediction.js";
import { placeOf } from "../../solvers/solution.js";
import { regularReflection, type Stream } from "./oblique-shock.js";
import { fluidUnknowns, type RiemannProblem, riemannProblem, similaritySolution } from "./riemann.js";
import { areClose, type State, stateFunction } from "./states.js";

export interface Reference {
  at(point: readonly number[], time: number): State;
  /** It has no jump or kink, as far as its formula shows. */
  readonly isSmooth: boolean;
  readonly riemann?: RiemannProblem;
  /** Refuses a time at which it no longer holds. */
  check?(time: number): void;
  readonly notes: readonly string[];
}

/** The share of the length by which a domain may pass the end of the reflected shock. The usual one does by 0.5%. */
const OVERHANG = 0.01;
const ROUGH_FUNCTIONS = ["if", "abs", "sign", "floor", "min", "max", "minmod"];

export function referenceOf(model: Conservation): Reference | undefined {
  const { exact, exactWord } = model.problem;
  if (exactWord) return exactWord === "riemann" ? riemannReference(model) : reflectionReference(model);
  if (!exact) return undefined;
  const formulas = model.system.unknowns.map((name) => exact.get(name) ?? expr.zero);
  const evaluate = stateFunction([...model.system.axes, "t"], formulas);
  const isSmooth = !expr
    .nodesOf(...formulas)
    .some((node) => node.kind === "call" && ROUGH_FUNCTIONS.includes(node.name));
  return { at: (point, time) => evaluate([...point, time]), isSmooth, notes: [] };
}

/** Each unknown at the centres of a grid. */
export function referenceFields(
  { system }: Conservation,
  reference: Reference,
  grid: Grid,
  time: number,
): Float64Array[] {
  const fields = system.unknowns.map(() => new Float64Array(cellCount(grid)));
  const [centres, point] = [centresOf(grid), grid.map(() => 0)];
  for (let cell = 0; cell < cellCount(grid); cell++) {
    placeOf(cell, centres, point);
    for (const [k, value] of reference.at(point, time).entries()) fields[k][cell] = value;
  }
  return fields;
}

function riemannReference(model: Conservation): Reference {
  const { system, problem } = model;
  const riemann = riemannProblem(model);
  const { axis, place, left, right } = riemann;
  const { at, notes } = similaritySolution(system, riemann);
  const stateAt = (x: number, time: number): State => (time > 0 ? at((x - place) / time) : x < place ? left : right);
  const check = (time: number): void => {
    for (const [k, { axis: name, low, high }] of problem.domain.entries()) {
      for (const [side, end] of [low, high].entries()) {
        const { word, span } = problem.sides[k][side];
        if (word === "outflow" || word === "farfield" || (word === "periodic" && k !== axis)) continue;
        const states = k === axis ? [side === 0 ? left : right, stateAt(end, time)] : [left, right, at(0)];
        const isUndisturbed = k !== axis || areClose(states[0], states[1]);
        if (word !== "periodic" && isUndisturbed && states.every((state) => admits(model, k, side, state))) continue;
        const hint = "Make it an outflow boundary, or end the run before a wave gets there.";
        throw new InputError(
          `the solution of the Riemann problem does not meet the boundary at ${name} = ${shortNumber(end)}`,
          span,
          hint,
        );
      }
    }
  };
  return { at: (point, time) => stateAt(point[axis], time), isSmooth: false, riemann, check, notes };
}

/** Whether a constant state meets a wall or the conditions at one end. */
function admits({ system, problem }: Conservation, axis: number, side: number, state: State): boolean {
  const boundary = problem.sides[axis][side];
  if (boundary.word === "wall")
    return areClose(
      state,
      mirrorSigns(system, axis, boundary).map((sign, k) => sign * state[k]),
    );
  const residuals = boundary.conditions.map(residualOf);
  if (expr.symbolsOf(...residuals).some((name) => /^[txyz]$/.test(name))) return false;
  return areClose(
    [...state, ...residuals.map(() => 0)],
    [...state, ...stateFunction(system.unknowns, residuals)(state)],
  );
}

/** The stream enters at the low end of x, the shock at the corner above that, and the wall is the low end of y. */
function reflectionReference({ system, problem }: Conservation): Reference {
  const fluid = fluidOf(system);
  const hint = "Give the whole state at the low end of x and at the high end of y, and make the low end of y a wall.";
  const inlets = [problem.sides[0][0], problem.sides[1]?.[1]];
  const isPlain = system.equations.every(({ source, viscous }) =>
    [source, ...viscous].every((term) => term === expr.zero),
  );
  if (
    !fluid?.gas ||
    !isPlain ||
    system.axes.length !== 2 ||
    problem.sides[1][0].word !== "wall" ||
    inlets.some(({ conditions }) => conditions.length !== 4)
  ) {
    throw new InputError(
      "exact: reflection needs the Euler equations in x and y with two inlets and a wall",
      undefined,
      hint,
    );
  }
  const describe = stateFunction(system.unknowns, [fluid.density, fluid.pressure, ...fluid.velocity]);
  const [ahead, above] = inlets.map(({ conditions }) =>
    describe(stateFunction([], stateFrom(conditions, system.unknowns).state)([])),
  );
  const reflection = regularReflection(
    { density: ahead[0], pressure: ahead[1], speed: ahead[2], heading: 0 },
    fluid.gas.gamma,
    above[1],
  );
  const valuesOf = ({ density, pressure, speed, heading }: Stream): State => [
    density,
    pressure,
    speed * Math.cos(heading),
    speed * Math.sin(heading),
  ];
  if (!reflection) throw new InputError("these states have no regular shock reflection", inlets[1].span);
  const values = reflection.streams.map(valuesOf);
  if (!areClose(values[0], ahead) || !areClose(values[1], above)) {
    const wanted = values[1].map((value) => Number(value.toPrecision(9)));
    const advice = `The stream must run along the wall. At this pressure the density is ${wanted[0]} and the velocity (${wanted[2]}, ${wanted[3]}).`;
    throw new InputError("no oblique shock joins the two given states", inlets[1].span, advice);
  }
  const [along, across] = problem.domain;
  const foot = along.low + (across.high - across.low) / Math.tan(reflection.incident);
  if (
    foot + (across.high - across.low) / Math.tan(reflection.reflected) <
    along.high - OVERHANG * (along.high - along.low)
  ) {
    throw new InputError(
      "the reflected shock meets the upper boundary, where the exact solution ends",
      inlets[1].span,
      "Shorten the domain in x.",
    );
  }
  const states = values.map(fluidUnknowns(system, fluid));
  const at = ([x, y]: readonly number[]): State => {
    const height = y - across.low;
    if (height < (foot - x) * Math.tan(reflection.incident)) return states[0];
    return states[height < (x - foot) * Math.tan(reflection.reflected) ? 2 : 1];
  };
  const angles = [reflection.incident, reflection.reflected].map((angle) => `${shortNumber((180 * angle) / Math.PI)}°`);
  return {
    at,
    isSmooth: false,
    notes: [`The exact solution is steady: a shock meets the wall at ${angles[0]} and leaves it at ${angles[1]}.`],
  };
}
