/** A method given as equations in the `scheme` entry: stages, nested or named, and past levels. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Document } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { gridName, gridValuesOf } from "../../language/notation/grid.js";
import { type Notation, offsetOf } from "../../language/notation.js";
import { spanText } from "../../language/source.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { chainOf, childrenOf, constantOf, nodesOf } from "../../language/tree.js";
import type { Method } from "../integrator.js";
import { type Scope, sidesOf } from "../lower.js";
import type { Form, TypedEntry, ValueOf } from "./form.js";
import { type LinearStep, methodOf, type Slope } from "./linear-step.js";

/** What the names in the equations stand for. */
interface Roles {
  /** The unknown; for x″ = f the position, then the velocity. */
  readonly states: readonly string[];
  /** The terms of the right side. */
  readonly functions: readonly string[];
  readonly time: string;
  /** Stages and slopes that have a name of their own. */
  readonly named: readonly string[];
}

const USUAL_FUNCTIONS = ["f", "F", "g", "G"];

/** `defined` are the names from `let`. */
export function readEquations(document: Document, notation: Notation, defined: readonly string[]): Form {
  const equations = notation.discrete;
  if (notation.axes.length > 0 || gridValuesOf(equations).some(({ indices }) => indices.length > 1)) {
    const place = document.entries.get("scheme")?.keySpan;
    throw new InputError("a time integrator has no space index", place, "For a grid scheme, add its pde.");
  }
  const roles = rolesOf(notation, defined);
  const build = (value: ValueOf): Method => methodOf(linearStep(equations, roles, value));
  const hasTime = nodesOf([...notation.continuous, ...equations]).some(
    (node) => node.kind === "call" && roles.functions.includes(node.name) && node.args.length > 1,
  );
  const equation = { unknown: roles.states[0], functions: roles.functions, hasTime };
  return { entries: equations.flatMap(numbersIn), build, equations, equation, notes: notation.notes };
}

/** The numbers and fractions outside indices and exponents. */
export function numbersIn(node: Syntax): TypedEntry[] {
  if (node.kind === "index") return [];
  if (constantOf(node)) return [{ label: `the coefficient ${spanText(node.span)}`, syntax: node }];
  return node.kind === "binary" && node.operator === "^" ? numbersIn(node.left) : childrenOf(node).flatMap(numbersIn);
}

function subjectOf(node: Syntax): string {
  if (node.kind === "derivative") return subjectOf(node.operand);
  if (node.kind === "index") return subjectOf(node.base);
  return node.kind === "name" || node.kind === "call" ? node.name : "";
}

function derivativeOrder(node: Syntax): number {
  return node.kind === "derivative" ? node.variables.length + derivativeOrder(node.operand) : 0;
}

function rolesOf({ continuous, discrete }: Notation, defined: readonly string[]): Roles {
  const arbitrary = (roots: readonly Syntax[]): SyntaxOf<"call">[] =>
    nodesOf(roots)
      .filter((node) => node.kind === "call")
      .filter(({ name }) => !builtIns.has(name) && !defined.includes(name));
  const derivatives = nodesOf(continuous).filter((node) => node.kind === "derivative");
  const unknowns = derivatives.map(subjectOf);
  const terms = continuous.flatMap((equation) =>
    equation.kind === "relation" ? chainOf(equation.operands[1], ["+"]) : [],
  );
  const declared = terms
    .map(({ operand }) => operand)
    .filter((node) => node.kind === "call")
    .filter(({ name, args }) => !builtIns.has(name) && args.some((arg) => unknowns.includes(subjectOf(arg))));
  if (declared.length > 0) checkGeneral(continuous, declared);
  const indexed = gridValuesOf(discrete).map(gridName);
  const called = [...declared, ...arbitrary(discrete)].map(({ name }) => name);
  const assigned = discrete.map((equation) => sidesOf(equation)[0]);
  const sampled = USUAL_FUNCTIONS.filter((name) => indexed.includes(name) && !unknowns.includes(name));
  const functions = [...new Set(declared.length > 0 ? declared.map(({ name }) => name) : [...called, ...sampled])];
  const variable = declared
    .flatMap(({ args }) => args.map(subjectOf))
    .find((name) => name === "x" && !unknowns.includes(name));
  const time = variable ?? "t";
  const fields = [...new Set(indexed)].filter((name) => name !== time && !functions.includes(name));
  const last = gridValuesOf(discrete.slice(-1))
    .map(gridName)
    .find((name) => fields.includes(name));
  const unknown = unknowns.find((name) => fields.includes(name) && unknowns.length === 1) ?? last;
  if (!unknown) {
    throw new InputError(
      "the equations do not advance the unknown",
      discrete[0].span,
      "Write y[n+1] = y[n] + …, or name the unknown with ode: y' = f(t, y).",
    );
  }
  const secondOrder =
    derivatives.some(({ variables }) => variables.length > 1) || (declared.length > 0 && continuous.length === 2);
  const position = declared[0]?.args.map(subjectOf).find((name) => fields.includes(name)) ?? unknown;
  const stepped = (name: string): boolean =>
    new Set(
      levelsOf(discrete, name)
        .filter((l) => l.isInteger())
        .map(String),
    ).size > 1;
  const states = secondOrder ? [position, fields.find((name) => name !== position && stepped(name)) ?? ""] : [unknown];
  if (states.includes("")) {
    const hint = "Write it with a position and a velocity, or give its nodes and weights under nystrom.";
    throw new InputError("a method for a second-order equation must advance a velocity too", discrete[0].span, hint);
  }
  const named = assigned.flatMap((left) => (left.kind === "name" && left.name !== time ? [left.name] : []));
  return { states, functions: functions.length > 0 ? functions : ["f"], time, named };
}

function levelsOf(equations: readonly Syntax[], name: string): Rational[] {
  const values = gridValuesOf(equations).filter((value) => gridName(value) === name);
  return values.map(({ indices }) => offsetOf(indices[0]).offset);
}

/** The theory is that of y′ = f, y′ = f + g and x″ = f, so the right side may hold nothing else. */
function checkGeneral(continuous: readonly Syntax[], calls: readonly Syntax[]): void {
  for (const equation of continuous) {
    const [left, right] = sidesOf(equation);
    const isSum = chainOf(right, ["+"]).every(({ operand }) => calls.includes(operand));
    const isVelocity = continuous.length === 2 && right.kind === "name";
    if (left.kind === "derivative" && (isSum || isVelocity)) continue;
    const hint = "Write y' = f(t, y), y' = f(t, y) + g(t, y) or x'' = f(x).";
    throw new InputError("an integrator is stated for an equation with an arbitrary right side", equation.span, hint);
  }
}

/** Lowers the equations to linear relations between levels, named stages and slopes. */
function linearStep(equations: readonly Syntax[], roles: Roles, value: ValueOf): LinearStep {
  const { states, functions, named } = roles;
  const levels = new Map<string, { field: string; level: Rational }>();
  const slopes = new Map<string, Slope>();
  const [t, dt] = ["t", "dt"].map((name) => RationalFunction.variable(name));
  const levelSymbol = (field: string, level: Rational): string => {
    const name = `#${field}@${level}`;
    levels.set(name, { field, level });
    return name;
  };
  const slopeAt = (name: string, state: RationalFunction, { span }: Syntax, given?: RationalFunction): Expr => {
    const level = levels.get(`${state}`)?.level;
    const time = given ?? (level?.isInteger() ? RationalFunction.constant(level) : undefined);
    const key = `${name}(${time}, ${state})`;
    const slope = slopes.get(key) ?? { symbol: `#${slopes.size}`, part: functions.indexOf(name), state, time, span };
    slopes.set(key, slope);
    return expr.symbol(slope.symbol);
  };
  const indexed = (node: SyntaxOf<"index">): Expr => {
    const [name, { offset }] = [gridName(node), offsetOf(node.indices[0])];
    if (name === roles.time) return expr.sum(expr.symbol("t"), expr.product(expr.number(offset), expr.symbol("dt")));
    const isRate = node.base.kind === "derivative";
    if (node.base.kind === "derivative" && !(name === states[0] && derivativeOrder(node.base) === states.length)) {
      throw new InputError(
        "only the derivative that the equation gives can stand here",
        node.span,
        "Methods that use higher derivatives are not supported.",
      );
    }
    if (!isRate && !functions.includes(name)) return expr.symbol(levelSymbol(name, offset));
    const state = RationalFunction.variable(levelSymbol(states[0], offset));
    const terms = (isRate ? functions : [name]).map((each) =>
      slopeAt(each, state, node, RationalFunction.constant(offset)),
    );
    return expr.sum(...terms);
  };
  const scope = (outer: Scope): Scope => ({
    ...outer,
    indexed,
    value: (node) => {
      if (named.includes(node.name)) return expr.symbol(`#${node.name}`);
      if (states.includes(node.name)) return expr.symbol(levelSymbol(node.name, Rational.zero));
      return node.name === roles.time ? expr.symbol("t") : outer.value?.(node);
    },
    call: (node, args) => {
      if (!functions.includes(node.name)) return outer.call?.(node, args);
      const values = node.args.map((arg) => value(arg, scope));
      const [state, ...others] = values.filter((arg) => arg.variables.some((name) => name.startsWith("#")));
      const time = values
        .find((arg) => arg !== state)
        ?.sub(t)
        .div(dt);
      if (!state || others.length > 0 || values.length > 2 || time?.has("t")) {
        throw new InputError(
          `${node.name} takes a time and a state`,
          node.span,
          `As in ${node.name}(t + dt/2, y[n] + dt/2 k1).`,
        );
      }
      return slopeAt(node.name, state, node, time);
    },
  });
  const relations = equations.map((equation) => {
    const [left, right] = sidesOf(equation).map((side) => value(side, scope));
    return { left, right, span: equation.span };
  });
  return { relations, levels, slopes: [...slopes.values()], states, named: named.map((name) => `#${name}`) };
}
