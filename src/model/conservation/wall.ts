/** A wall, as a mirror in which some unknowns change their sign. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { stateFrom } from "../balance/held-state.js";
import { agree } from "../balance/samples.js";
import { isViscous } from "../balance-law.js";
import type { Boundary } from "../problem.js";
import { atState, type System } from "./system.js";

const MOST_UNKNOWNS = 10;
const VELOCITIES = "uvw";

/**
 * The sign that each unknown takes in a wall across an axis. Where there is a choice, the unknowns that change are
 * those which the wall's conditions set to zero, or else as few as possible, and named like a velocity or a momentum.
 */
export function mirrorSigns(system: System, axis: number, { conditions, span }: Boundary): number[] {
  const { unknowns, equations } = system;
  const { state, held } = stateFrom(conditions, unknowns);
  const vanishes = state.map((value) => agree(value, expr.zero));
  const costs = unknowns.map((name, k) => {
    if (vanishes[k]) return 1;
    return name === VELOCITIES[axis] ? 20 : /^[uvwmq]/.test(name) ? 30 : 40;
  });
  const costOf = (signs: readonly number[]): number =>
    signs.reduce((total, sign, k) => total + (sign < 0 ? costs[k] : 0), 0);
  const [signs, rival] = mirrorsOf(system, axis).sort((a, b) => costOf(a) - costOf(b));
  if (!signs)
    throw new InputError(
      "these equations have no mirror image, so a wall has no meaning",
      span,
      "Give the values there.",
    );
  const reversed = (pattern: readonly number[]): string[] => unknowns.filter((_, k) => pattern[k] < 0);
  if (rival && costOf(rival) === costOf(signs)) {
    const [first, second] = [signs, rival].map((pattern) =>
      reversed(pattern)
        .map((name) => `${name} = 0`)
        .join(", "),
    );
    throw new InputError("these equations have two kinds of wall", span, `Write wall, ${first} or wall, ${second}.`);
  }
  for (const [k, name] of unknowns.entries()) {
    if (held[k][k] === expr.zero || (signs[k] < 0 ? vanishes[k] : equations.some(isViscous))) continue;
    const reason = signs[k] < 0 ? `${name} is zero at this wall` : `without viscosity a wall cannot hold ${name}`;
    throw new InputError(reason, span, "For an inlet, give the values without the word wall.");
  }
  return signs;
}

/** Some formulas in the mirror image of the unknowns. */
export function mirrored(system: System, formulas: readonly Expr[], signs: readonly number[]): Expr[] {
  const image = system.unknowns.map((name, k) => expr.product(expr.number(signs[k]), expr.symbol(name)));
  return atState(system, formulas, image);
}

/** The signs for which each U keeps or changes its sign, and its F does the opposite. */
function mirrorsOf(system: System, axis: number): number[][] {
  const { unknowns, conserved, fluxes } = system;
  if (unknowns.length > MOST_UNKNOWNS) return [];
  const patterns = range(2 ** unknowns.length).map((bits) => unknowns.map((_, k) => ((bits >> k) & 1 ? -1 : 1)));
  return patterns.filter((signs) =>
    conserved.every((density, k) => {
      const flux = fluxes[axis][k];
      const [mirroredDensity, mirroredFlux] = mirrored(system, [density, flux], signs);
      if (agree(mirroredDensity, density)) return agree(mirroredFlux, expr.negate(flux));
      return agree(mirroredDensity, expr.negate(density)) && agree(mirroredFlux, flux);
    }),
  );
}
