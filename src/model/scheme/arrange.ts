/** Turns typed grid equations into fields and the equations of one step. */
import type { ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { gcd } from "../../algebra/integer.js";
import { LimitError } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { type Equation, mapSides, residualOf } from "../equation.js";
import { claimName } from "../names.js";
import { type Frame, latticeKey, matchEquations, valuesIn } from "./lattices.js";
import type { Discretization, Field } from "./scheme.js";
import { mapGridValues, shifted } from "./shift.js";

const MAX_LEVELS = 16;

/** The grid values of one name on one sub-lattice, with their equation. */
interface Lattice {
  readonly sample: GridValue;
  readonly equation: Equation | undefined;
  readonly values: readonly GridValue[];
}

/** A lattice's equation, moved in time to where a step needs it. */
interface Instance {
  readonly lattice: Lattice;
  readonly level: Rational | null;
  readonly equation: Equation;
}

export function arrange(equations: readonly Equation[], form: Discretization["form"], frame: Frame): Discretization {
  const { period, equations: matched } = matchEquations(equations, frame);
  const values = valuesIn(...equations);
  const keys = new Set([...matched.keys(), ...values.map((value) => latticeKey(value, period))]);
  const lattices = new Map(
    [...keys].map((key): [string, Lattice] => {
      const own = values.filter((value) => latticeKey(value, period) === key);
      return [key, { sample: own[0], equation: matched.get(key), values: own }];
    }),
  );
  const latticeOf = (value: GridValue): Lattice => lattices.get(latticeKey(value, period)) as Lattice;
  const primaries = frame.unknowns.map((name) => primaryOf(name, [...lattices.values()], equations[0]));
  const states = [...lattices.values()].filter((lattice) => {
    if (form === "operator") return false;
    if (form === "semi-discrete" && lattice.values.some((value) => value.rate > 0)) return true;
    return primaries.includes(lattice)
      ? form === "steady" || form === "discrete"
      : hasMemory(lattice, primaries, latticeOf);
  });
  const roots = [...new Set([...states, ...primaries])].filter((lattice) => lattice.equation);
  const instances = instancesOfStep(roots, latticeOf, frame);

  const taken = new Set([
    ...expr.symbolsOf(...equations.map(residualOf)),
    ...primaries.map(({ sample }) => sample.field),
  ]);
  const used = valuesIn(...instances.map(({ equation }) => equation));
  const levelsOf = (lattice: Lattice): Rational[] =>
    used
      .flatMap((value) => (latticeOf(value) === lattice && value.level ? [value.level] : []))
      .sort((a, b) => a.compare(b));
  const gaps = states.flatMap((lattice) => levelsOf(lattice).map((level, _, all) => level.sub(all[0]).numerator));
  const stride = Number(gaps.reduce(gcd, 0n)) || 1;

  const describe = (lattice: Lattice, level: Rational | null): Field => {
    const { field: name, offsets } = lattice.sample;
    const primary = primaries.includes(lattice);
    const role = states.includes(lattice) ? "state" : lattice.equation ? "stage" : "input";
    return {
      id: primary ? name : claimName(idFor(lattice, level, instances, frame), taken),
      name,
      role,
      ...(frame.unknowns.includes(name) ? { unknown: name } : {}),
      primary,
      position: offsets.map((offset) => offset.fractionalPart()),
      levels: role === "state" ? levelRange(levelsOf(lattice), stride) : level ? [level] : [],
    };
  };
  const inputs = [...lattices.values()]
    .filter((lattice) => !lattice.equation)
    .map((lattice) => ({ lattice, level: null }));
  const described = [...instances, ...inputs].map((each) => ({ ...each, field: describe(each.lattice, each.level) }));
  const renamed = (value: GridValue): ExprOf<"grid"> => {
    const candidates = described.filter(({ lattice }) => lattice === latticeOf(value));
    const { field } = candidates.find(({ level }) => `${level}` === `${value.level}`) ?? candidates[0];
    return expr.grid({ ...value, field: field.id });
  };
  return {
    form,
    stride,
    fields: described.map(({ field }) => field),
    equations: instances.map(({ equation }, k) => ({
      ...mapSides(equation, (side) => mapGridValues(side, renamed)),
      defines: described[k].field.id,
    })),
  };
}

/** The sub-lattice that stands for an unknown: one that evolves, on whole indices if there is a choice. */
function primaryOf(name: string, lattices: readonly Lattice[], { span }: Equation): Lattice {
  const merit = ({ sample, values, equation }: Lattice): number => {
    const evolves = values.some((value) => value.rate > 0 || `${value.level}` !== `${sample.level}`);
    const whole = sample.offsets.every((offset) => offset.isInteger());
    return 4 * Number(evolves) + 2 * Number(!equation) + Number(whole);
  };
  const own = lattices.filter(({ sample }) => sample.field === name).sort((a, b) => merit(b) - merit(a));
  if (own.length === 0) {
    throw new InputError(`the scheme has no values of ${name}`, span, `Use the names of the pde, as in ${name}[j].`);
  }
  return own[0];
}

function newestIn(equation: Equation, lattice: Lattice, latticeOf: (value: GridValue) => Lattice): Rational | null {
  const levels = valuesIn(equation).flatMap((value) =>
    latticeOf(value) === lattice && value.level ? [value.level] : [],
  );
  return levels.sort((a, b) => b.compare(a))[0] ?? null;
}

/** Whether a lattice's new values depend on its own earlier ones, other than through the unknowns. */
function hasMemory(start: Lattice, primaries: readonly Lattice[], latticeOf: (value: GridValue) => Lattice): boolean {
  if (new Set(start.values.map((value) => `${value.level}`)).size === 1) return false;
  const visit = (lattice: Lattice, delay: Rational, path: readonly Lattice[]): boolean => {
    const newest = lattice.equation && newestIn(lattice.equation, lattice, latticeOf);
    if (!lattice.equation || !newest) return false;
    const steps = valuesIn(lattice.equation).map((value) => [`${latticeKey(value)}${value.level}`, value] as const);
    return [...new Map(steps).values()].some((value) => {
      const next = latticeOf(value);
      const total = delay.add(newest.sub(value.level ?? newest));
      if (next === start) return !total.isZero();
      return !primaries.includes(next) && !path.includes(next) && visit(next, total, [...path, next]);
    });
  };
  return visit(start, Rational.zero, [start]);
}

/**
 * The equations of one step: each root's, and each stage's once for every level at which it is used.
 * A root's equation is moved later until no equation needs a newer value than it computes.
 */
function instancesOfStep(
  roots: readonly Lattice[],
  latticeOf: (value: GridValue) => Lattice,
  { axes }: Frame,
): Instance[] {
  const instance = (lattice: Lattice, wanted?: Rational | null): Instance => {
    const typed = lattice.equation as Equation;
    const own = newestIn(typed, lattice, latticeOf);
    const level = own && wanted ? wanted.sub(own) : null;
    return {
      lattice,
      level: wanted ?? own,
      equation: mapSides(typed, (side) => shifted(side, axes, { offsets: [], level })),
    };
  };
  const placed = new Map(roots.map((lattice) => [lattice, instance(lattice)]));
  for (let moves = 0; ; moves++) {
    const instances = [...placed.values()];
    for (const { equation } of instances) {
      for (const value of valuesIn(equation)) {
        const lattice = latticeOf(value);
        if (placed.has(lattice) || !lattice.equation) continue;
        if (instances.some((each) => each.lattice === lattice && `${each.level}` === `${value.level}`)) continue;
        instances.push(instance(lattice, value.level));
      }
    }
    const early = valuesIn(...instances.map(({ equation }) => equation)).find((value) => {
      const computed = placed.get(latticeOf(value))?.level;
      return computed && value.level && value.level.compare(computed) > 0;
    });
    if (!early) return instances;
    const moved = instance(latticeOf(early), early.level);
    if (moves > MAX_LEVELS) {
      throw new InputError(`the scheme needs ${early.field} at a later level than it computes`, moved.equation.span);
    }
    placed.set(moved.lattice, moved);
  }
}

/** Every level from the first to the last, `stride` apart. */
function levelRange(levels: readonly Rational[], stride: number): Rational[] {
  if (levels.length === 0) return [];
  const count = levels[levels.length - 1].sub(levels[0]).toNumber() / stride + 1;
  if (count > MAX_LEVELS) throw new LimitError(`the scheme has more than ${MAX_LEVELS} time levels`);
  return Array.from({ length: count }, (_, k) => levels[0].add(Rational.of(k * stride)));
}

function idFor(
  { sample }: Lattice,
  level: Rational | null,
  instances: readonly Instance[],
  { unknowns }: Frame,
): string {
  const namesakes = instances.filter(({ lattice }) => lattice.sample.field === sample.field);
  if (!unknowns.includes(sample.field) && namesakes.length <= 1) return sample.field;
  if (level && !level.isInteger()) return `${sample.field}_half`;
  if (sample.offsets.some((offset) => !offset.isInteger())) return `${sample.field}_mid`;
  const sign = level?.sign() ?? 0;
  return sign === 0 ? sample.field : `${sample.field}_${sign > 0 ? "next" : "prev"}`;
}
