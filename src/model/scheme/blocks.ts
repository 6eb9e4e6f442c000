/** The order in which a step computes its fields. */
import type { Expr, ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isolate, mapSides, residualOf } from "../equation.js";
import type { Axis } from "../jets.js";
import type { Block, Discretization, Field, SchemeEquation } from "./scheme.js";
import { shiftBetween, shifted } from "./shift.js";

export function fieldOf({ fields }: Discretization, id: string): Field {
  const field = fields.find((each) => each.id === id);
  if (!field) throw new RangeError(`no field ${id}`);
  return field;
}

/** Whether a step computes this value, as opposed to being given it. */
export function isComputed(scheme: Discretization, value: GridValue): boolean {
  const { role, levels } = fieldOf(scheme, value.field);
  if (role !== "state") return role === "stage";
  if (scheme.form === "discrete") return value.level?.equals(levels[levels.length - 1]) ?? false;
  return value.rate === highestRate(scheme, value.field);
}

/** The highest time derivative of a field in the equations. */
function highestRate({ equations }: Discretization, id: string): number {
  const values = expr.gridValuesOf(...equations.map(residualOf)).filter((value) => value.field === id);
  return Math.max(0, ...values.map((value) => value.rate));
}

/** The equations in the smallest groups that must be solved together, each group after those that it needs. */
export function blocksOf(scheme: Discretization): Block[] {
  const computedIn = (equation: SchemeEquation): ExprOf<"grid">[] =>
    expr.gridValuesOf(residualOf(equation)).filter((value) => isComputed(scheme, value));
  const needs = new Map(scheme.equations.map((each) => [each.defines, computedIn(each).map((value) => value.field)]));
  const reach = new Map<string, Set<string>>();
  for (const id of needs.keys()) {
    const reached = new Set([id]);
    for (const next of reached) for (const further of needs.get(next) ?? []) reached.add(further);
    reach.set(id, reached);
  }

  const blocks: Block[] = [];
  const placed = new Set<string>();
  const place = (id: string): void => {
    if (placed.has(id)) return;
    const equations = scheme.equations.filter(
      ({ defines }) => reach.get(id)?.has(defines) && reach.get(defines)?.has(id),
    );
    for (const { defines } of equations) placed.add(defines);
    for (const { defines } of equations) for (const needed of needs.get(defines) ?? []) place(needed);
    const targets = computedIn(equations[0]).filter((value) => value.field === id);
    const value = equations.length === 1 && targets.length === 1 ? isolate(equations[0], targets[0]) : undefined;
    const fields = equations.map(({ defines }) => fieldOf(scheme, defines));
    blocks.push({ fields, equations, ...(value ? { explicit: { target: targets[0], value } } : {}) });
  };
  for (const id of needs.keys()) place(id);
  return blocks;
}

export function isExplicit(scheme: Discretization): boolean {
  return blocksOf(scheme).every((block) => block.explicit);
}

/** The same scheme with each explicit stage that stands for no unknown written out where it is used. */
export function withoutExplicitStages(scheme: Discretization, axes: readonly Axis[]): Discretization {
  const formulas = new Map<string, NonNullable<Block["explicit"]>>();
  for (const { fields, explicit } of blocksOf(scheme)) {
    if (explicit && fields[0].role === "stage" && !fields[0].primary) formulas.set(fields[0].id, explicit);
  }
  const writeOut = expr.memoized<Expr>((node, self) => {
    const formula = node.kind === "grid" ? formulas.get(node.field) : undefined;
    if (node.kind === "grid" && formula) return self(shifted(formula.value, axes, shiftBetween(formula.target, node)));
    return expr.withArguments(node, expr.argumentsOf(node).map(self));
  });
  return {
    ...scheme,
    fields: scheme.fields.filter(({ id }) => !formulas.has(id)),
    equations: scheme.equations.filter(({ defines }) => !formulas.has(defines)).map((each) => mapSides(each, writeOut)),
  };
}
