/** The kernel of a scheme, from its typed equations. */
import { holdsImaginaryUnit } from "../algebra/complex-parts.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { Rational } from "../algebra/rational.js";
import { residualOf } from "../model/equation.js";
import { type Axis, STEPS, stepOf } from "../model/jets.js";
import type { Field, Scheme } from "../model/scheme/scheme.js";
import { coordinateAt } from "../model/scheme/shift.js";
import { Closures } from "./build/closures.js";
import { type Discretized, discretize, withFormulas } from "./build/discretize.js";
import type { KernelOptions } from "./build/options.js";
import { RealStatements } from "./build/real-statements.js";
import { type Draft, Schedule } from "./build/schedule.js";
import { type Slot, Slots } from "./build/slots.js";
import { historiesOf } from "./build/start.js";
import { tasksOf } from "./build/tasks.js";
import { Hoister } from "./hoist.js";
import { formulasOf, type Kernel, offsetsOf, type Scalar, type Statement, type Sweep, type Wrap } from "./kernel.js";

export type { KernelOptions };

const VARIABLES = ["t", "x", "y", "z", "pi"];

export function kernelOf(scheme: Scheme, options: KernelOptions = {}): Kernel {
  const discrete = discretize(scheme, options);
  const notes =
    scheme.form === "semi-discrete"
      ? ["the scheme names no integrator, so rk4 advances it; choose another with time"]
      : [];
  const slots = new Slots(discrete, scheme.axes, reservedNames(scheme, options));
  const closures = new Closures(scheme, discrete, slots, options);
  const tasks = tasksOf(discrete, slots, (slot) => closures.appliesTo(slot));
  closures.adopt(tasks);
  const schedule = new Schedule(scheme, slots, closures, tasks);
  const { prepare, step } = draftsOf(slots, schedule);
  closures.checkRowsUsed();
  const startSteps = Math.max(0, ...discrete.fields.map(({ primary, levels }) => (primary ? levels.length - 2 : 0)));
  const start = startOf({ scheme, discrete, slots, schedule, options, notes }, startSteps);

  const formulas = [...prepare, ...step, ...(start ?? [])].flatMap(formulasOfDraft);
  const isComplex = options.complex === true || holdsImaginaryUnit(...formulas);
  const real = new RealStatements(slots, isComplex, closures.sides.length === 0, discrete.form === "steady");
  const hoister = new Hoister(slots.taken);
  const isKept = (slot: Slot): boolean =>
    !slot.computed || schedule.tasks.some(({ definitions }) => definitions.some((each) => each.slot === slot));
  const fields = discrete.fields.flatMap((field) => {
    const own = slots.all.filter((slot) => slot.field === field && isKept(slot));
    const levels = own.map(({ array, time }) => ({ arrays: real.arraysOf(array), time: time.toNumber() }));
    const coordinates = scheme.axes.map((axis, k) => coordinateOf(axis, field.position[k], options));
    return own.length > 0 ? [{ field, levels, region: schedule.physical(field), coordinates }] : [];
  });
  const statements = {
    step: step.flatMap((draft) => real.of(draft)).map((each) => hoister.hoist(each, discrete.form === "discrete")),
    prepare: prepare
      .flatMap((draft): (Sweep | Wrap)[] => (draft.kind === "wrap" ? real.wraps(draft) : [real.sweep(draft)]))
      .map((each) => hoister.hoist(each, false)),
    start: start?.map((sweep) => hoister.hoist(real.sweep(sweep), false)),
    setup: hoister.setup,
  };
  const all = Object.values(statements).flatMap((list): readonly Statement[] => list ?? []);
  const domain = options.problem?.domain ?? options.domain ?? scheme.axes.map((axis) => ({ axis, low: 0, high: 1 }));
  const axes = domain.map((interval, axis) => ({
    ...interval,
    periodic: closures.sides.every((side) => side.axis !== axis),
    ghosts: schedule.ghosts(axis),
  }));
  return {
    axes,
    ...scalarsOf(scheme, all, hoister.scalars, discrete.form === "discrete"),
    arrays: [
      ...fields.flatMap(({ levels }) => levels.flatMap(({ arrays }) => arrays)),
      ...hoister.setup.map(({ assignments }) => assignments[0].array),
    ],
    fields,
    ...statements,
    startSteps,
    stride: discrete.form === "discrete" ? discrete.stride : 0,
    fewestCells: Math.max(2, ...all.flatMap(cellsNeeded)),
    notes,
  };
}

function reservedNames({ parameters }: Scheme, { problem, functions, mesh }: KernelOptions): string[] {
  const conditions = problem?.sides.flat().flatMap((boundary) => boundary.conditions.map(residualOf)) ?? [];
  const given = [problem?.initial, problem?.exact, functions, mesh].flatMap((formulas) => [
    ...(formulas?.values() ?? []),
  ]);
  const constants = [...parameters.constants].flatMap(([name, { value }]) => [expr.symbol(name), value]);
  return [...VARIABLES, ...STEPS, ...expr.symbolsOf(...conditions, ...given, ...constants)];
}

function formulasOfDraft(draft: Draft): Expr[] {
  return draft.kind === "system" ? draft.pieces.map(({ equation }) => residualOf(equation)) : formulasOf(draft);
}

/** Boundary values that never change are set once, in every level. */
function draftsOf(slots: Slots, schedule: Schedule): { prepare: (Sweep | Wrap)[]; step: Draft[] } {
  const drafts = schedule.tasks.flatMap((task) => schedule.statementsOf(task));
  const isFixed = (draft: Draft): draft is Sweep => {
    if (draft.kind !== "sweep" || draft.region.every(({ first, last }) => first.fromEnd !== last.fromEnd)) return false;
    const formulas = formulasOf(draft);
    return expr.gridValuesOf(...formulas).length === 0 && !expr.symbolsOf(...formulas).includes("t");
  };
  const given = slots.all.filter(({ computed }) => !computed).flatMap((slot) => schedule.completion(slot));
  return { prepare: [...given, ...drafts.filter(isFixed)], step: drafts.filter((draft) => !isFixed(draft)) };
}

/** Between two nodes of an uneven grid, positions are interpolated linearly. */
function coordinateOf(axis: Axis, position: Rational, { mesh }: KernelOptions): Expr {
  const map = mesh?.get(axis);
  if (!map) return coordinateAt(axis, position);
  const next = expr.substitute(map, new Map([[axis, coordinateAt(axis, Rational.one)]]));
  return expr.sum(map, expr.product(expr.number(position), expr.difference(next, map)));
}

interface Parts {
  readonly scheme: Scheme;
  readonly discrete: Discretized;
  readonly slots: Slots;
  readonly schedule: Schedule;
  readonly options: KernelOptions;
  readonly notes: string[];
}

/** The oldest level of the unknowns is at t = 0. */
function startOf(
  { scheme, discrete, slots, schedule, options, notes }: Parts,
  startSteps: number,
): Sweep[] | undefined {
  // A multistep method may have a higher order than the space differences; its levels are a guide to it.
  const order = Math.max(2, options.order ?? 2, startSteps + 1);
  const histories = options.problem && historiesOf(scheme, discrete, options.problem, order, notes);
  if (!histories) return undefined;
  const isGiven = ({ computed, field }: Slot): boolean =>
    histories.has(field) && (!computed || field.levels.length <= 1);
  const placeOf = ({ position }: Field): [string, Expr][] =>
    scheme.axes.map((axis, k) => [axis, coordinateOf(axis, position[k], options)]);
  return slots.all.filter(isGiven).map(({ array, field, time }) => {
    const steps = time.add(Rational.of(startSteps * discrete.stride));
    const at = new Map([...placeOf(field), ["t", expr.product(expr.number(steps), expr.symbol("dt"))]]);
    const value = expr.substitute(withFormulas(histories.get(field) ?? expr.zero, scheme, options), at);
    return { kind: "sweep", region: schedule.physical(field), assignments: [{ array, value }] };
  });
}

/** The user's constants that the statements need, then the hoisted values; and the symbols that are left. */
function scalarsOf(
  { parameters, axes }: Scheme,
  statements: readonly Statement[],
  hoisted: readonly Scalar[],
  evolves: boolean,
): Pick<Kernel, "scalars" | "parameters"> {
  const steps = [...(evolves ? ["dt"] : []), ...axes.map(stepOf)];
  const formulas = [...steps.map(expr.symbol), ...statements.flatMap(formulasOf), ...hoisted.map(({ value }) => value)];
  const used = expr.symbolsOf(...formulas);
  const named = [...parameters.constants].flatMap(([name, { value }]) =>
    used.includes(name) ? [{ name, value, varies: false }] : [],
  );
  const scalars = [...named, ...hoisted];
  const isDefined = (name: string): boolean => VARIABLES.includes(name) || scalars.some((each) => each.name === name);
  return {
    scalars,
    parameters: expr.symbolsOf(...formulas, ...named.map(({ value }) => value)).filter((name) => !isDefined(name)),
  };
}

/** A wrap must copy from inside the grid, and a closure must read only points that the other end leaves alone. */
function cellsNeeded(statement: Statement): number[] {
  if (statement.kind === "wrap") return [statement.below, statement.above];
  const parts =
    statement.kind === "sweep"
      ? [{ region: statement.region, offsets: expr.gridValuesOf(...formulasOf(statement)).map(offsetsOf) }]
      : statement.rows.map(({ region, terms }) => ({ region, offsets: terms.map(({ offsets }) => offsets) }));
  return parts.flatMap(({ region, offsets }) =>
    region.flatMap(({ first, last }, axis) => {
      if (first.fromEnd !== last.fromEnd) return [first.offset - last.offset];
      return offsets.map((each) => (first.fromEnd ? -1 : 1) * (first.offset + each[axis]) + 1);
    }),
  );
}
