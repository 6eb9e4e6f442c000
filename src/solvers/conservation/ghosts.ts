/** Boundary conditions, as the values of the unknowns in the ghost cells. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { Wave } from "../../analysis/balance/eigenstructure.js";
import { rangeOf, type Sweep, valueAt, type Wrap } from "../../codegen/kernel.js";
import { InputError } from "../../language/errors.js";
import { isViscous } from "../../model/balance-law.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { agree, mirrorSigns } from "../../model/conservation/fluid.js";
import { atState, substitution } from "../../model/conservation/system.js";
import { type Equation, residualOf } from "../../model/equation.js";
import { stateFrom } from "../../model/galerkin/values.js";
import { type Boundary, isPeriodic } from "../../model/problem.js";
import { differences, ifLess, mean, times, type Vector } from "./formulas.js";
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

/** Fills `layers` ghosts of the arrays that hold the unknowns, one axis after another, so that the corners are filled too. */
export function ghostStatements(
  model: Conservation,
  physics: Physics,
  grid: Grid,
  arrays: readonly string[],
  layers: number,
): (Sweep | Wrap)[] {
  return grid.flatMap((_, axis): (Sweep | Wrap)[] => {
    if (isPeriodic(model.problem, axis)) return wrapsOf(arrays, axis, layers);
    return model.problem.sides[axis].flatMap((boundary, side) =>
      range(layers).map((layer): Sweep => {
        const inward = side === 0 ? 1 : -1;
        const inside = (depth: number): Expr[] =>
          arrays.map((array) =>
            valueAt(
              array,
              grid.map((__, k) => (k === axis ? inward * depth : 0)),
            ),
          );
        const values = ghostState(model, physics, {
          boundary,
          axis,
          inward,
          nearest: inside(layer + 1),
          image: inside(2 * layer + 1),
        });
        const index = { fromEnd: side === 1, offset: side === 1 ? layer : -1 - layer };
        const region = grid.map((__, k) =>
          k === axis ? { first: index, last: index } : k < axis ? rangeOf(-layers, layers - 1) : rangeOf(0, -1),
        );
        return { kind: "sweep", region, assignments: arrays.map((array, k) => ({ array, value: values[k] })) };
      }),
    );
  });
}

export function wrapsOf(arrays: readonly string[], axis: number, layers: number): Wrap[] {
  return arrays.map((array) => ({ kind: "wrap", array, axis, below: layers, above: layers }));
}

function ghostState(model: Conservation, physics: Physics, end: End): Vector {
  const { system, problem, start = [] } = model;
  const { boundary, axis, inward, nearest, image } = end;
  const { axis: name, low, high } = problem.domain[axis];
  const onEdge = substitution([name], [expr.number(inward > 0 ? low : high)]);
  switch (boundary.word) {
    case "outflow":
      return nearest;
    case "exact":
      return system.unknowns.map((unknown) => problem.exact?.get(unknown) ?? expr.zero);
    case "wall": {
      const signs = mirrorSigns(system, axis);
      if (!signs)
        throw new InputError(
          "these equations have no mirror image, so a wall has no meaning",
          boundary.span,
          "Give the values there.",
        );
      return image.map((value, k) => times(signs[k], value));
    }
    case "farfield":
      return withIncomingWaves(
        physics,
        end,
        start.map((value) => onEdge(value)),
      );
    default: {
      const conditions = boundary.conditions.map((each) => ({
        ...each,
        left: onEdge(each.left),
        right: onEdge(each.right),
      }));
      const wave = conditions.length === 1 ? incomingWave(physics, end, conditions[0]) : undefined;
      return wave
        ? alongWave(physics, wave, conditions[0], nearest)
        : atState(system, stateFrom(conditions, system.unknowns).state, nearest);
    }
  }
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
