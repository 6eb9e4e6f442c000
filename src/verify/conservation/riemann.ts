/** `exact: riemann`: the solution that two constant states and one plane jump between them give. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { wavesOf } from "../../analysis/balance/eigenstructure.js";
import { compileFunction } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import { holdsJets, isViscous } from "../../model/balance-law.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { type Fluid, fluidOf, fluidState, pressureAt } from "../../model/conservation/fluid.js";
import { type System, variesInPlace } from "../../model/conservation/system.js";
import { bisect, findRoot } from "../../numerics/scalar.js";
import { startOf } from "../../solvers/conservation/flow.js";
import { shortNumber } from "../../solvers/grid/prediction.js";
import { barotropicCurve, type FluidState, gasCurve, solveRiemann, type WaveCurve } from "./fluid-riemann.js";
import { type State, stateFunction } from "./states.js";

export interface RiemannProblem {
  readonly axis: number;
  readonly place: number;
  readonly left: State;
  readonly right: State;
}

export interface Similarity {
  /** The unknowns at (x − place)/t. */
  at(speed: number): State;
  readonly notes: readonly string[];
}

const SAMPLES = 1000;
const BISECTIONS = 60;

function refusal(reason: string, hint?: string): InputError {
  return new InputError(`exact: riemann ${reason}`, undefined, hint);
}

export function riemannProblem(model: Conservation): RiemannProblem {
  const { system, problem } = model;
  if (variesInPlace(system) || system.equations.some((each) => isViscous(each) || each.source !== expr.zero)) {
    throw refusal("needs equations without sources, viscosity or varying coefficients");
  }
  const start = startOf(model);
  const [axis, another] = range(system.axes.length).filter((k) => expr.symbolsOf(...start).includes(system.axes[k]));
  const stray = refusal(
    "needs initial values with one jump between two constant states",
    "For example u = if(x < 0.5, 1, 0).",
  );
  if (axis === undefined || another !== undefined) throw stray;
  const { axis: name, low, high } = problem.domain[axis];
  const stateAt = stateFunction([name], start);
  const places = range(SAMPLES).map((k) => low + ((high - low) * (k + Math.SQRT1_2)) / SAMPLES);
  const isSame = (a: number, b: number): boolean => stateAt([a]).join() === stateAt([b]).join();
  const [jump, second] = range(SAMPLES - 1).filter((k) => !isSame(places[k], places[k + 1]));
  if (jump === undefined || second !== undefined) throw stray;
  const { outside } = bisect((place) => isSame(place, places[jump]), places[jump], places[jump + 1], BISECTIONS);
  return { axis, place: outside, left: stateAt([places[jump]]), right: stateAt([places[jump + 1]]) };
}

export function similaritySolution(system: System, problem: RiemannProblem): Similarity {
  if (system.unknowns.length === 1) return scalarSolution(system, problem);
  const fluid = fluidOf(system);
  return fluid ? fluidSolution(system, fluid, problem) : linearSolution(system, problem);
}

/** Osher's formula for any flux: between the two states, F − ξU is least if U rises across the jump, and greatest if it falls. */
function scalarSolution(
  { unknowns, conserved, fluxes }: System,
  { axis, left: [left], right: [right] }: RiemannProblem,
): Similarity {
  const objective = expr.difference(fluxes[axis][0], expr.product(expr.symbol("#speed"), conserved[0]));
  const [value, slope] = [objective, differentiate(objective, expr.symbol(unknowns[0]))].map((each) =>
    compileFunction([unknowns[0], "#speed"], each),
  );
  const density = compileFunction(unknowns, conserved[0]);
  const sign = Math.sign(density(right) - density(left));
  const states = range(SAMPLES + 1).map((k) => (k === SAMPLES ? right : left + ((right - left) * k) / SAMPLES));
  const at = (speed: number): State => {
    const turns = range(SAMPLES).filter((k) => slope(states[k], speed) * slope(states[k + 1], speed) <= 0);
    const candidates = [
      left,
      right,
      ...turns.map((k) => findRoot((state) => slope(state, speed), states[k], states[k + 1])),
    ];
    return [
      candidates.reduce((best, state) => (sign * value(state, speed) < sign * value(best, speed) ? state : best)),
    ];
  };
  return { at, notes: [] };
}

function linearSolution(system: System, { axis, left, right }: RiemannProblem): Similarity {
  const waves = wavesOf(system, axis);
  const formulas = waves?.flatMap((wave) => [wave.speed, ...wave.left, ...wave.direction]);
  if (!waves || !formulas || formulas.some(holdsJets(system.unknowns, 0))) {
    throw refusal("knows single equations, linear systems, the ideal gas and barotropic fluids, but not this system");
  }
  const [before, after] = [left, right].map(stateFunction(system.unknowns, system.conserved));
  const jumps = waves.map((wave) => {
    const [[speed], row, direction] = [[wave.speed], wave.left, wave.direction].map((each) =>
      stateFunction([], each)([]),
    );
    const strength = row.reduce((total, entry, k) => total + entry * (after[k] - before[k]), 0);
    return { speed, change: direction.map((entry) => strength * entry) };
  });
  const at = (speed: number): State =>
    left.map((value, k) => jumps.reduce((total, jump) => total + (jump.speed <= speed ? jump.change[k] : 0), value));
  return { at, notes: [] };
}

/** The unknowns from the density, the pressure and the velocity. */
export function fluidUnknowns(system: System, fluid: Fluid): (values: State) => State {
  const names = ["#density", "#pressure", ...system.axes.map((axis) => `#velocity ${axis}`)];
  const [density, pressure, ...velocity] = names.map(expr.symbol);
  return stateFunction(names, fluidState(system, fluid, { density, pressure, velocity }));
}

/** The velocity along the jump is carried by the fluid. */
function fluidSolution(system: System, fluid: Fluid, { axis, left, right }: RiemannProblem): Similarity {
  const sides = [left, right].map(stateFunction(system.unknowns, [fluid.density, fluid.pressure, ...fluid.velocity]));
  const [first, second] = sides.map(([density, pressure, ...velocity]) =>
    curveOf(system, fluid, { density, pressure, velocity: velocity[axis] }),
  );
  const solution = solveRiemann(first, second);
  const unknownsOf = fluidUnknowns(system, fluid);
  const at = (speed: number): State => {
    const { density, pressure, velocity, isLeft } = solution.at(speed);
    return unknownsOf([density, pressure, ...sides[isLeft ? 0 : 1].slice(2).with(axis, velocity)]);
  };
  const waves = solution.edges.map(([front, back]) =>
    front === back
      ? `a shock of speed ${shortNumber(front)}`
      : `a fan from ${shortNumber(front)} to ${shortNumber(back)}`,
  );
  const [{ pressure, velocity }] = solution.middle;
  const isVacuum = solution.middle[1].velocity - velocity > 1e-9 * (solution.edges[1][0] - solution.edges[0][0]);
  const between = isVacuum ? "a vacuum" : `pressure ${shortNumber(pressure)} and velocity ${shortNumber(velocity)}`;
  return { at, notes: [`The exact solution has ${waves.join(" and ")}, with ${between} between them.`] };
}

function curveOf(system: System, fluid: Fluid, ahead: FluidState): WaveCurve {
  if (!(ahead.density > 0 && (!fluid.gas || ahead.pressure > 0)))
    throw refusal("needs positive densities, and in a gas positive pressures");
  if (fluid.gas) return gasCurve(fluid.gas.gamma, ahead);
  const density = expr.symbol("#density");
  const pressure = pressureAt(system, fluid, density);
  const sound = expr.call("sqrt", [differentiate(pressure, density)]);
  const [pressureOf, soundOf, convexity] = [pressure, sound, differentiate(expr.product(density, sound), density)].map(
    (each) => compileFunction([density], each),
  );
  if (![0.5, 1, 2].every((factor) => convexity(factor * ahead.density) > 0))
    throw refusal("needs a pressure for which ρ·c grows with the density ρ");
  return barotropicCurve(pressureOf, soundOf, ahead);
}
