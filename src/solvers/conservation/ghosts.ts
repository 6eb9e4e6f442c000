/** Boundary conditions, as the values of the unknowns in the ghost cells. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import type { Wave } from "../../analysis/balance/eigenstructure.js";
import { rangeOf, type Sweep, valueAt, type Wrap } from "../../codegen/kernel.js";
import { InputError } from "../../language/errors.js";
import { stateFrom } from "../../model/balance/held-state.js";
import { agree } from "../../model/balance/samples.js";
import { isViscous } from "../../model/balance-law.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { fluidState } from "../../model/conservation/fluid.js";
import { atState, substitution } from "../../model/conservation/system.js";
import { mirrorSigns } from "../../model/conservation/wall.js";
import { type Equation, mapSides, residualOf } from "../../model/equation.js";
import { type Boundary, isPeriodic } from "../../model/problem.js";
import { differences, ifLess, mean, smallest, times, type Vector } from "./formulas.js";
import type { Grid } from "./grid.js";
import type { Physics } from "./line.js";

/** One end of an axis. */
interface End {
  readonly boundary: Boundary;
  readonly axis: number;
  /** 1 at the low end and −1 at the high one. */
  readonly inward: number;
  /** The unknowns in the nearest cell, and in the ghost's mirror image. */
  readonly nearest: Vector;
  readonly image: Vector;
}

const CORRECTIONS = 3;

/** Gives the unknowns in one ghost cell. */
type GhostRule = (model: Conservation, physics: Physics, end: End) => Vector;

/** Fills `layers` ghosts of the arrays that hold the unknowns, one axis after another, so that the corners are filled too. */
export function ghostStatements(
  model: Conservation,
  physics: Physics,
  grid: Grid,
  arrays: readonly string[],
  layers: number,
  rule: GhostRule,
): (Sweep | Wrap)[] {
  const origin = grid.map(() => 0);
  const layerSweep = (axis: number, side: number, layer: number): Sweep => {
    const inward = side === 0 ? 1 : -1;
    const inside = (depth: number): Expr[] => arrays.map((array) => valueAt(array, origin.with(axis, inward * depth)));
    const boundary = model.problem.sides[axis][side];
    const values = rule(model, physics, {
      boundary,
      axis,
      inward,
      nearest: inside(layer + 1),
      image: inside(2 * layer + 1),
    });
    const index = { fromEnd: side === 1, offset: side === 1 ? layer : -1 - layer };
    const region = grid
      .map((_, k) => (k < axis ? rangeOf(-layers, layers - 1) : rangeOf(0, -1)))
      .with(axis, { first: index, last: index });
    return { kind: "sweep", region, assignments: arrays.map((array, k) => ({ array, value: values[k] })) };
  };
  return grid.flatMap((_, axis): (Sweep | Wrap)[] =>
    isPeriodic(model.problem, axis)
      ? wrapsOf(arrays, axis, layers)
      : [0, 1].flatMap((side) => range(layers).map((layer) => layerSweep(axis, side, layer))),
  );
}

export function wrapsOf(arrays: readonly string[], axis: number, layers: number): Wrap[] {
  return arrays.map((array) => ({ kind: "wrap", array, axis, below: layers, above: layers }));
}

/** The ghost that the convective flux sees. */
export function convectiveGhost(model: Conservation, physics: Physics, end: End): Vector {
  const { system, problem, start = [] } = model;
  const { boundary, axis, nearest, image } = end;
  switch (boundary.word) {
    case "outflow":
      return nearest;
    case "exact":
      return system.unknowns.map((unknown) => problem.exact?.get(unknown) ?? expr.zero);
    case "wall":
      return mirrorSigns(system, axis, boundary).map((sign, k) => times(sign, image[k]));
    case "farfield":
      return withIncomingWaves(physics, end, start.map(onEdge(model, end)));
    default: {
      const conditions = conditionsAt(model, end);
      const wave = conditions.length === 1 ? incomingWave(physics, end, conditions[0]) : undefined;
      return wave
        ? alongWave(physics, wave, conditions[0], nearest)
        : atState(system, stateFrom(conditions, system.unknowns).state, nearest);
    }
  }
}

/**
 * The ghost that the viscous flux sees: 2·g − u, where u is its mirror image and g the state on the boundary, so that
 * given values hold on the boundary itself. Where that would take a positive quantity below half its value, it is g.
 */
export function viscousGhost(model: Conservation, physics: Physics, end: End): Vector {
  const { system } = model;
  const { boundary, image } = end;
  if (boundary.conditions.length === 0) return convectiveGhost(model, physics, end);
  const { names, values, unknowns } = reflectedVariables(physics);
  const inVariables = (formula: Expr): Expr => atState(system, [formula], unknowns)[0];
  const conditions = conditionsAt(model, end).map((each) => mapSides(each, inVariables));
  const inside = atState(system, values, image);
  const ghost = boundary.word === "wall" ? atState(system, values, convectiveGhost(model, physics, end)) : inside;
  const between = inside.map((value, k) => mean(value, ghost[k]));
  const edge = stateFrom(conditions, names).state.map(substitution(names, between));
  const beyond = differences(
    edge.map((value) => times(2, value)),
    inside,
  );
  const [held, reflected] = [edge, beyond].map((state) => unknowns.map(substitution(names, state)));
  const positive = physics.positive.map(({ value }) => value);
  const margins = differences(
    atState(system, positive, reflected),
    atState(system, positive, held).map((value) => times(0.5, value)),
  );
  if (margins.length === 0) return reflected;
  return reflected.map((value, k) => ifLess(expr.zero, smallest(margins), value, held[k]));
}

/** The `values` to reflect, and the unknowns in their `names`. A fluid has ρ, v and p, so that a wall conducts no heat. */
function reflectedVariables({ system, fluid }: Physics): {
  names: readonly string[];
  values: Vector;
  unknowns: Vector;
} {
  const own = system.unknowns.map(expr.symbol);
  const values = fluid ? [fluid.density, ...fluid.velocity, ...(fluid.gas ? [fluid.pressure] : [])] : own;
  if (!fluid || values.every((value) => own.some((unknown) => agree(value, unknown))))
    return { names: system.unknowns, values: own, unknowns: own };
  const names = values.map((_, k) => `#primitive${k}`);
  const [density, ...others] = names.map(expr.symbol);
  const [velocity, [pressure = expr.zero]] = [others.slice(0, system.axes.length), others.slice(system.axes.length)];
  const unknowns = fluidState(system, fluid, { density, velocity, pressure }).map((each) => toExpr(normalForm(each)));
  return { names, values, unknowns };
}

function onEdge({ problem }: Conservation, { axis, inward }: End): (formula: Expr) => Expr {
  const { axis: name, low, high } = problem.domain[axis];
  return substitution([name], [expr.number(inward > 0 ? low : high)]);
}

function conditionsAt(model: Conservation, end: End): Equation[] {
  return end.boundary.conditions.map((condition) => mapSides(condition, onEdge(model, end)));
}

/** The nearest state, with the waves that enter the domain taken from a far one. */
function withIncomingWaves({ system, waves }: Physics, { axis, inward, nearest, boundary }: End, far: Vector): Expr[] {
  const own = waves[axis];
  if (!own)
    throw new InputError(
      "farfield needs the eigenvectors of the flux, and none were found in closed form",
      boundary.span,
    );
  const between = nearest.map((value, k) => mean(value, far[k]));
  const gap = differences(far, nearest);
  const slopes = system.conserved.map((value) =>
    system.unknowns.map((name) => differentiate(value, expr.symbol(name))),
  );
  const jump = slopes.map((row) => expr.dot(atState(system, row, between), gap));
  const changes = own.map(({ speed, left, direction }) => {
    const strength = ifLess(
      expr.zero,
      times(inward, ...atState(system, [speed], between)),
      expr.dot(atState(system, left, between), jump),
      expr.zero,
    );
    return atState(system, direction, between).map((entry) => expr.product(strength, entry));
  });
  return nearest.map((value, k) => expr.sum(value, ...changes.map((change) => change[k])));
}

/** The fastest wave into the domain, if one condition on an inviscid system can fix its strength. */
function incomingWave({ system, waves }: Physics, { axis, inward }: End, condition: Equation): Wave | undefined {
  if (system.unknowns.length === 1 || system.equations.some(isViscous)) return undefined;
  const wave = waves[axis]?.at(inward > 0 ? -1 : 0);
  return wave && !agree(slopeAlong(wave, residualOf(condition), system.unknowns), expr.zero) ? wave : undefined;
}

function slopeAlong({ direction }: Wave, formula: Expr, unknowns: readonly string[]): Expr {
  return expr.dot(
    unknowns.map((name) => differentiate(formula, expr.symbol(name))),
    direction,
  );
}

/** Moves a state along a wave until it meets the condition, by Newton's steps. The invariants of the other waves stay. */
function alongWave({ system }: Physics, wave: Wave, condition: Equation, state: Vector): Vector {
  const residual = residualOf(condition);
  const strength = expr.quotient(residual, slopeAlong(wave, residual, system.unknowns));
  const moved = system.unknowns.map((name, k) =>
    expr.difference(expr.symbol(name), expr.product(strength, wave.direction[k])),
  );
  return range(CORRECTIONS).reduce((current) => atState(system, moved, current), state);
}
