/** Splits typed names into sub-lattices, and finds which equation is for which. */
import type { ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { type Equation, mapSides, residualOf } from "../equation.js";
import type { Axis } from "../jets.js";
import { type Shift, shiftBetween, shifted } from "./shift.js";

/** What the arrangement of equations needs to know of the problem. */
export interface Frame {
  readonly axes: readonly Axis[];
  readonly indexLetters: readonly string[];
  readonly unknowns: readonly string[];
  /** Unknowns whose values are given, as u is for `D = u_x`. */
  readonly inputs: readonly string[];
}

/** Names a sub-lattice: the name with its offsets modulo 1 and its level modulo the period. */
export function latticeKey({ field, offsets, level }: GridValue, period = 1): string {
  const phase = level?.div(Rational.of(period)).fractionalPart();
  return `${field}[${offsets.map((offset) => offset.fractionalPart())};${phase ?? ""}]`;
}

export function valuesIn(...equations: Equation[]): ExprOf<"grid">[] {
  return expr.gridValuesOf(...equations.map(residualOf));
}

/** The grid value that stands alone on the left. */
export function targetOf({ left }: Equation): ExprOf<"grid"> | undefined {
  return left.kind === "grid" ? left : undefined;
}

/** A lone formula such as F[j] = u[j]^2/2 holds on every sub-lattice on which F is used. */
export function withFormulasRepeated(typed: readonly Equation[], { axes, unknowns }: Frame): Equation[] {
  const equations = [...typed];
  const covered = new Set(typed.flatMap((equation) => targetOf(equation) ?? []).map((target) => latticeKey(target)));
  for (const equation of equations) {
    for (const value of valuesIn(equation)) {
      if (unknowns.includes(value.field) || covered.has(latticeKey(value))) continue;
      const [formula, ...others] = typed.filter((each) => targetOf(each)?.field === value.field);
      const target = formula && targetOf(formula);
      if (!target || others.length > 0 || expr.gridValuesOf(formula.right).some((v) => v.field === value.field))
        continue;
      if (equations.length > 4 * typed.length) return equations;
      covered.add(latticeKey(value));
      equations.push(mapSides(formula, (side) => shifted(side, axes, shiftBetween(target, value))));
    }
  }
  return equations;
}

/**
 * A step from whole indices to half ones, as in u[j+1/2,n+1] = …u[j,n]…, is followed by the same step back, and the
 * two make one double step.
 */
export function withReturnStep(typed: readonly Equation[], { axes, unknowns }: Frame): Equation[] {
  const moves = unknowns.map((name) => {
    const values = valuesIn(...typed).filter(({ field }) => field === name);
    const places = new Map(values.map((value) => [`${latticeKey(value)}${value.level}`, value]));
    const [from, to, ...more] = [...places.values()].sort((a, b) =>
      a.level && b.level ? a.level.compare(b.level) : 0,
    );
    return to && more.length === 0 ? shiftBetween(from, to) : undefined;
  });
  const isStaggering = (move: Shift | undefined): boolean =>
    move?.level?.sign() === 1 &&
    move.offsets.some((offset) => !offset.isInteger()) &&
    move.offsets.every((offset) => offset.add(offset).isInteger());
  const [move] = moves;
  if (!move || !moves.every(isStaggering)) return [...typed];
  return [...typed, ...typed.map((equation) => mapSides(equation, (side) => shifted(side, axes, move)))];
}

export interface Matching {
  /** Levels this far apart belong to one sub-lattice. */
  readonly period: number;
  /** The equation for each sub-lattice that needs one, in the order of the equations. */
  readonly equations: ReadonlyMap<string, Equation>;
}

const MAX_PERIOD = 4;

/** Pairs equations with sub-lattices. A scheme with different formulas for odd and even levels has period 2. */
export function matchEquations(equations: readonly Equation[], frame: Frame): Matching {
  const targets = new Set(
    equations.flatMap((equation) => targetOf(equation) ?? []).map((target) => latticeKey(target)),
  );
  const needed = (value: GridValue): boolean => !frame.inputs.includes(value.field) || targets.has(latticeKey(value));
  const count = (period: number): number =>
    new Set(
      valuesIn(...equations)
        .filter(needed)
        .map((value) => latticeKey(value, period)),
    ).size;
  let period = 1;
  while (period <= MAX_PERIOD && count(period) !== equations.length) period++;
  if (period > MAX_PERIOD) period = 1;

  const choices = equations.map((equation) => preferences(equation, period, needed));
  const owner = new Map<string, number>();
  const assign = (index: number, tried: Set<string>): boolean => {
    const { likeliest, all } = choices[index];
    return [...likeliest.filter((key) => !owner.has(key)), ...all].some((key) => {
      if (tried.has(key)) return false;
      tried.add(key);
      const rival = owner.get(key);
      if (rival !== undefined && !assign(rival, tried)) return false;
      owner.set(key, index);
      return true;
    });
  };
  const spare = equations.find((_, index) => !assign(index, new Set()));
  if (spare) {
    const hint = "Each grid function needs exactly one equation. Boundary rows belong in the boundary entry.";
    throw new InputError("this equation has no grid function left to determine", spare.span, hint);
  }
  for (const equation of equations) {
    const orphan = valuesIn(equation).find((value) => needed(value) && !owner.has(latticeKey(value, period)));
    if (orphan) throw orphanError(orphan, equation, frame);
  }
  const pairs = [...owner].sort((a, b) => a[1] - b[1]);
  return { period, equations: new Map(pairs.map(([key, index]) => [key, equations[index]])) };
}

/** The sub-lattices in an equation, the likeliest to be its subject first. */
function preferences(
  equation: Equation,
  period: number,
  needed: (value: GridValue) => boolean,
): { likeliest: string[]; all: string[] } {
  const values = valuesIn(equation).filter(needed);
  const rank = (value: GridValue): number[] => {
    const alike = values.filter((other) => latticeKey(other, period) === latticeKey(value, period));
    const levelCount = new Set(alike.map((other) => `${other.level}`)).size;
    return [Number(value === targetOf(equation)), value.rate, value.level?.toNumber() ?? 0, levelCount];
  };
  const ranked = values.map((value) => ({ key: latticeKey(value, period), rank: rank(value) }));
  ranked.sort((a, b) => b.rank.map((entry, k) => entry - a.rank[k]).find((gap) => gap !== 0) ?? 0);
  const tied = ranked.filter(({ rank }) => `${rank}` === `${ranked[0].rank}`);
  return { likeliest: tied.map(({ key }) => key), all: [...new Set(ranked.map(({ key }) => key))] };
}

function orphanError(value: GridValue, { span }: Equation, { unknowns, indexLetters }: Frame): InputError {
  const shown = formatGridValue({ ...value, rate: 0 }, indexLetters);
  const hint = unknowns.includes(value.field)
    ? `Values of ${value.field} at whole and at half indices are separate unknowns, and each needs its own equation.`
    : `Add an equation for it, or declare ${value.field} as a function in the pde, as in ${value.field}(x).`;
  return new InputError(`no equation determines ${shown}`, span, hint);
}
