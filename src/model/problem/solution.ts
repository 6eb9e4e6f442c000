/** Known solutions and initial values. */
import { complexParts } from "../../algebra/complex-parts.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError, nearestWord } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { nodesOf } from "../../language/tree.js";
import { Random } from "../../numerics/random.js";
import { timeOrderOf } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { jetOf, timeJet, totalDerivative } from "../jets.js";
import { sidesOf } from "../lower.js";
import type { Interval } from "./domain.js";
import type { ProblemReader } from "./reader.js";

type Formulas = ReadonlyMap<string, Expr>;

const SAMPLES = 24;
/** A residual counts as zero below this share of the size of its terms. */
const RESIDUAL_TOLERANCE = 1e-9;

/** The formula with each unknown and its derivatives replaced by those of the given functions. */
export function atSolution(formula: Expr, solution: Formulas): Expr {
  const unknowns = [...solution.keys()];
  return expr.rewrite(formula, (node) => {
    const jet = node.kind === "symbol" ? jetOf(node.name, unknowns) : undefined;
    const value = jet && solution.get(jet.unknown);
    return value && jet.variables.reduce((result, variable) => totalDerivative(result, variable, []), value);
  });
}

/** `exact` or `manufactured`, and the sources that the latter needs. */
export function readSolution(
  reader: ProblemReader,
  domain: readonly Interval[],
  until: number | undefined,
): { exact?: Formulas; exactWord?: string; sources: Expr[] } {
  const { equations, unknowns, outputs } = reader.continuous;
  const [exactEntry, manufactured] = ["exact", "manufactured"].map((key) => reader.input.document.entries.get(key));
  if (exactEntry && manufactured) throw new InputError("give exact or manufactured, not both", manufactured.keySpan);
  const entry = exactEntry ?? manufactured;
  const none = equations.map(() => expr.zero);
  if (!entry) return { sources: none };
  const [first, ...more] = reader.items(entry.key);
  if (exactEntry && first?.kind === "name" && more.length === 0 && reader.options.exactWords?.includes(first.name)) {
    return { exactWord: first.name, sources: none };
  }
  const exact = readAssignments(reader, entry.key, unknowns);
  const missing = unknowns.find((name) => !exact.has(name) && !outputs.includes(name));
  if (missing) throw new InputError(`the solution has no formula for ${missing}`, entry.span, `Add ${missing} = ….`);
  const atExact = (formula: Expr): Expr => atSolution(writeOut(formula, reader.options.parameters.constants), exact);
  for (const [k, output] of outputs.entries()) if (!exact.has(output)) exact.set(output, atExact(equations[k].right));
  const residuals = equations.map((equation) => atExact(residualOf(equation)));
  if (manufactured) return { exact, sources: residuals };
  for (const [k, residual] of residuals.entries()) {
    checkVanishes(
      residual,
      samplePoints([residual], domain, until),
      equations.length > 1 ? `equation ${k + 1}` : "the equation",
      entry.span,
    );
  }
  return { exact, sources: none };
}

/** Seeded points of the domain and the run, with values near 1 for the parameters that the formulas leave free. */
export function samplePoints(
  formulas: readonly Expr[],
  domain: readonly Interval<string>[],
  until = 1,
): Map<string, number>[] {
  const random = new Random(1);
  const names = expr.symbolsOf(...formulas).filter((name) => name !== "pi" && name !== "i");
  return Array.from({ length: SAMPLES }, () => {
    const point = new Map(names.map((name) => [name, random.uniform(0.6, 1.4)]));
    for (const { axis, low, high } of domain) point.set(axis, random.uniform(low, high));
    return point.set("t", random.uniform(0, until));
  });
}

/** Whether a formula has finite values where one coordinate has the given value. */
export function isDefinedAt(
  formula: Expr,
  { domain, until }: { domain: readonly Interval[]; until?: number },
  axis: string,
  value: number,
): boolean {
  const isDefined = finiteTest(formula);
  return samplePoints([formula], domain, until).every((point) => isDefined(point.set(axis, value)));
}

/** Tells the points at which a real or complex formula has a finite value. */
export function finiteTest(formula: Expr): (point: ReadonlyMap<string, number>) => boolean {
  const size = expr.sum(...complexParts()(formula));
  return (point) => Number.isFinite(evaluate(size, point));
}

/** The first point at which a formula is not zero to rounding, with its size there. */
export function firstNonzero(
  formula: Expr,
  points: readonly Map<string, number>[],
): { point: Map<string, number>; size: number } | undefined {
  const parts = complexParts()(formula);
  const bound = expr.memoized<Expr>((node, self) =>
    node.kind === "sum" || node.kind === "product"
      ? expr.withArguments(node, node.args.map(self))
      : expr.call("abs", [node]),
  );
  for (const point of points) {
    const size = Math.hypot(...parts.map((part) => evaluate(part, point)));
    if (size > RESIDUAL_TOLERANCE * evaluate(expr.sum(...parts.map(bound)), point)) return { point, size };
  }
  return undefined;
}

function checkVanishes(residual: Expr, points: readonly Map<string, number>[], subject: string, span: Span): void {
  const failure = firstNonzero(residual, points);
  if (!failure) return;
  const used = expr.symbolsOf(residual);
  const values = [...failure.point].filter(([name]) => used.includes(name));
  const place = values.map(([name, value]) => `${name} = ${value.toPrecision(3)}`).join(", ");
  throw new InputError(
    `this does not solve ${subject}: it leaves ${failure.size.toPrecision(3)}${place && ` at ${place}`}`,
    span,
    "Correct it, or write manufactured in place of exact to add the source that makes it a solution.",
  );
}

/** The typed initial values, completed by the known solution. */
export function readInitial(reader: ProblemReader, domain: readonly Interval[], exact: Formulas | undefined): Formulas {
  const { continuous } = reader;
  const names = continuous.unknowns.flatMap((unknown) =>
    Array.from({ length: Math.max(1, timeOrderOf(continuous, unknown)) }, (_, order) => timeJet(unknown, order)),
  );
  const typed = readAssignments(reader, "initial", [...names, ...continuous.definitions.varying.keys()]);
  const known = exact ? names.map((name) => [name, atSolution(expr.symbol(name), exact)] as const) : [];
  for (const [name, value] of known) {
    const gap = expr.difference(typed.get(name) ?? value, value);
    const evolves = continuous.unknowns.some((unknown) => timeOrderOf(continuous, unknown) > 0);
    if (evolves && firstNonzero(gap, samplePoints([gap], domain, 0))) {
      reader.input.warn(`the initial value of ${name} differs from the known solution at t = 0`);
    }
  }
  const start = new Map([["t", expr.zero]]);
  return new Map([...known, ...typed].map(([name, value]) => [name, expr.substitute(value, start)]));
}

/** Items `name = formula`, in which a formula may use the names before it. With one name, the formula may stand alone. */
function readAssignments(reader: ProblemReader, key: string, names: readonly string[]): Map<string, Expr> {
  const { unknowns, outputs } = reader.continuous;
  const given = unknowns.filter((name) => !outputs.includes(name));
  const formulas = new Map<string, Expr>();
  for (const item of reader.items(key)) {
    const isBare = item.kind !== "relation" && item.kind !== "name" && given.length === 1;
    const [left, right] = isBare ? [undefined, item] : sidesOf(item);
    const name = left ? nameOn(reader, left, key) : given[0];
    if (!names.includes(name)) {
      const nearest = nearestWord(name, names);
      const hint = nearest ? `Did you mean ${nearest}?` : `It takes ${names.join(", ")}.`;
      throw new InputError(`${key} cannot give ${name} a value`, left?.span, hint);
    }
    if (formulas.has(name)) throw new InputError(`${name} is given twice`, item.span);
    const value = atSolution(reader.formula(right), formulas);
    const unknown = expr.symbolsOf(value).find((each) => jetOf(each, unknowns));
    if (unknown) throw new InputError(`this must be a given function, but it holds ${unknown}`, right.span);
    formulas.set(name, value);
  }
  return formulas;
}

/** `u`, `u_t`, `y'`, `u(x, t)` or, for an initial value, `u(x, 0)`. */
function nameOn(reader: ProblemReader, left: Syntax, key: string): string {
  if (left.kind === "name") return left.name;
  const args = nodesOf([left]).flatMap((node) => (node.kind === "call" ? node.args : []));
  const isStart = (arg: Syntax): boolean => key === "initial" && arg.kind === "number" && arg.value.isZero();
  const stray = args.find((arg) => arg.kind !== "name" && !isStart(arg));
  if (stray)
    throw new InputError(key === "initial" ? "initial values are given at t = 0" : "expected a coordinate", stray.span);
  const value = reader.formula(left);
  if (value.kind !== "symbol")
    throw new InputError("expected the name of an unknown", left.span, "For example u = sin(x).");
  return value.name;
}
