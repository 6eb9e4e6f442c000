/** An equation across a thin layer, with conditions on its wall and its surface: `pde`, `boundary`, `flux` and `expand`. */
import { holdsImaginaryUnit } from "../algebra/complex-parts.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { builtIns } from "../algebra/functions.js";
import type { Context } from "../language/context.js";
import { type Entry, entryLines, splitItems } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { readNotation } from "../language/notation.js";
import { parseExpression, parseItems } from "../language/parse.js";
import { type Span, spanText, startOf } from "../language/source.js";
import type { Syntax } from "../language/syntax.js";
import { nodesOf } from "../language/tree.js";
import type { Continuous } from "./continuous.js";
import { type Definitions, writeOut } from "./definitions.js";
import { type Equation, mapSides } from "./equation.js";
import { type Expansion, readExpansion, readExpansionParameters } from "./expansion.js";
import { type Heading, readHeading } from "./heading.js";
import type { Input } from "./input.js";
import { jetOf } from "./jets.js";
import { lower, lowerEquation, type Scope, sidesOf } from "./lower.js";
import { itemsOf, located, type Parameters } from "./parameters.js";
import { type Problem, readProblem } from "./problem.js";
import { checkEntries } from "./requests.js";

/** The coordinate across the layer. */
export const ACROSS = "y";

const MAX_ORDER = 20;
const KEYS = ["pde", "boundary", "flux", "expand", "initial", "domain", "until", "step", "time"];
const EXAMPLE = "For example y = 0: T = 1, and on the next line y = h(x, t): T_y = 0.";

/** Derivatives in it are partial ones, taken before y is set to the position. */
export interface Condition extends Equation {
  readonly position: Expr;
}

/** A quantity at y = `at`, or its integral over y from `from` to there. */
export interface Flux {
  readonly quantity: Expr;
  readonly at: Expr;
  readonly from?: Expr;
  readonly span: Span;
}

/** Formulas hold the symbols `T_xy` and `h_xx`, with the constants of `let` and `--set` written out. */
export interface LongWaveProblem extends Heading, Expansion {
  readonly unknown: string;
  /** The surface and the other given functions, each with its variables. */
  readonly functions: ReadonlyMap<string, readonly string[]>;
  readonly equation: Equation;
  readonly conditions: readonly Condition[];
  readonly flux: Flux;
  /** Of the small parameter, where the file or `--set` gives one. */
  readonly value?: Expr;
  /** For reading the entries of a run. */
  readonly setting: {
    readonly context: Context;
    readonly definitions: Definitions;
    readonly parameters: Pick<Parameters, "constants">;
  };
}

export function readLongWave(input: Input): LongWaveProblem {
  const { entries, source } = input.document;
  const expansion = readExpansion(input, "alpha to 2", MAX_ORDER);
  const declared = readNotation(input.document).context;
  const heads = itemsOf(input, "let", declared).map((item) => sidesOf(item)[0]);
  const defined = heads.flatMap((head) => (head.kind === "name" || head.kind === "call" ? [head.name] : []));
  const context: Context = {
    dialect: "continuous",
    axes: ["x", "y"],
    functions: new Set(heads.flatMap((head) => (head.kind === "call" ? [head.name] : []))),
    parameters: new Set([expansion.parameter, ...heads.flatMap((head) => (head.kind === "name" ? [head.name] : []))]),
  };
  const [pde, second] = itemsOf(input, "pde", context);
  const start = startOf(source);
  if (!pde || second) throw new InputError("a long-wave expansion takes one equation", second?.span ?? start);
  const typed = readConditions(entries.get("boundary"), start, context);
  const flux = readFlux(entries.get("flux"), context);
  const all = [
    pde,
    ...typed.flatMap(({ position, condition }) => [position, condition]),
    ...(flux?.parts ?? []),
    ...itemsOf(input, "let", context).map((item) => sidesOf(item)[1]),
  ];
  const { unknown, functions } = findFunctions(pde, all, defined);
  const names = [unknown, ...functions.keys()];
  checkEntries(input, "a long-wave expansion", KEYS, [...names, ..."txyz"]);

  const outer: Scope = {
    unknowns: names,
    primed: ACROSS,
    call: ({ name }) => (names.includes(name) ? expr.symbol(name) : undefined),
  };
  const { definitions, constants, value } = readExpansionParameters(input, expansion, { context, outer });
  const finish = (formula: Expr, span: Span): Expr => {
    const written = located(span, () => writeOut(formula, constants));
    if (holdsImaginaryUnit(written)) throw new InputError("this must be real", span);
    return expr.rewrite(written, (node) => {
      const jet = node.kind === "symbol" ? jetOf(node.name, [...functions.keys()]) : undefined;
      return jet?.variables.some((variable) => !functions.get(jet.unknown)?.includes(variable)) ? expr.zero : undefined;
    });
  };
  const formulaOf = (node: Syntax): Expr => finish(lower(node, definitions.scope), node.span);
  const equationOf = (node: Syntax): Equation =>
    mapSides(lowerEquation(node, definitions.scope), (side) => finish(side, node.span));
  const positionOf = (node: Syntax): Expr => {
    const position = formulaOf(node);
    const stray = expr
      .symbolsOf(position)
      .find((name) => name === ACROSS || name === expansion.parameter || jetOf(name, [unknown]));
    if (stray)
      throw new InputError(`a boundary cannot depend on ${stray}`, node.span, "Scale the problem so that it does not.");
    if (position.kind === "symbol" && !functions.has(position.name) && position.name !== "pi") {
      input.warn(`${position.name} is taken to be constant; write y = ${position.name}(x, t) if it varies`);
    }
    return position;
  };
  const conditions = typed.map(({ position, condition }) => ({
    ...equationOf(condition),
    position: positionOf(position),
  }));
  const [quantity, at, from] = flux?.parts ?? [];
  return {
    ...readHeading(input.document),
    ...expansion,
    unknown,
    functions,
    equation: equationOf(pde),
    conditions,
    flux: flux
      ? { quantity: formulaOf(quantity), at: positionOf(at), from: from && positionOf(from), span: flux.span }
      : { quantity: expr.symbol(unknown), at: conditions[conditions.length - 1].position, span: pde.span },
    value,
    setting: { context, definitions, parameters: { constants } },
  };
}

/** The unknown is differentiated by y. Any other name with arguments or derivatives is a function along the layer. */
function findFunctions(
  pde: Syntax,
  all: readonly Syntax[],
  defined: readonly string[],
): Pick<LongWaveProblem, "unknown" | "functions"> {
  const nodes = nodesOf(all);
  const isOwn = (name: string): boolean => !defined.includes(name) && !builtIns.has(name) && !"txyz".includes(name);
  const derivatives = nodes.filter((node) => node.kind === "derivative");
  const subjectsOf = (among: typeof derivatives): string[] =>
    among.flatMap(({ operand }) =>
      (operand.kind === "name" || operand.kind === "call") && isOwn(operand.name) ? [operand.name] : [],
    );
  const [unknown, other] = new Set(
    subjectsOf(derivatives.filter(({ variables }) => variables.includes(ACROSS) || variables.includes("'"))),
  );
  if (!unknown || other) {
    throw new InputError(
      unknown ? `both ${unknown} and ${other} vary with y` : "no unknown is differentiated by y",
      pde.span,
      "The expansion solves for one unknown, across the layer in y.",
    );
  }
  const functions = new Map(subjectsOf(derivatives).map((name): [string, string[]] => [name, ["x", "t"]]));
  for (const node of nodes) {
    if (node.kind !== "call" || !isOwn(node.name) || node.name === unknown) continue;
    const variables = node.args.map((arg) => (arg.kind === "name" ? arg.name : ""));
    if (!variables.every((variable) => /^[xzt]$/.test(variable))) {
      throw new InputError(
        `${node.name} may be a function only of x, z and t`,
        node.span,
        `Define it in let, or write ${node.name}*(…) for a product.`,
      );
    }
    functions.set(node.name, variables);
  }
  functions.delete(unknown);
  return { unknown, functions };
}

function part(span: Span, from: number, length = span.end - span.start - from): Span {
  return { ...span, start: span.start + from, end: span.start + from + length };
}

/** The value in `y = value`. */
function placeOf(span: Span, context: Context): Syntax {
  const place = parseExpression(span, context);
  const [left, right] = place.kind === "relation" ? sidesOf(place) : [undefined, place];
  if (left && (left.kind !== "name" || left.name !== ACROSS))
    throw new InputError("conditions stand at values of y", span, EXAMPLE);
  return right;
}

/** `y = 0:` before one or more conditions, or `at y = 0` after one. */
function readConditions(
  entry: Entry | undefined,
  start: Span,
  context: Context,
): { position: Syntax; condition: Syntax }[] {
  const lines = entry ? entryLines(entry) : [];
  if (!entry || lines.length === 0)
    throw new InputError("the boundary conditions are missing", entry?.keySpan ?? start, EXAMPLE);
  const places = lines.flatMap((line) =>
    [...spanText(line).matchAll(/\b\w+\s*=[^:=]*(?=:)/g)].map((match) => part(line, match.index, match[0].length)),
  );
  const loose = splitItems({ ...entry.span, end: places[0]?.start ?? entry.span.end }).map((item) => {
    const at = /\s(?:at|on)\s/.exec(spanText(item));
    if (!at) throw new InputError("this condition has no place", item, EXAMPLE);
    return {
      position: placeOf(part(item, at.index + at[0].length), context),
      condition: parseExpression(part(item, 0, at.index), context),
    };
  });
  const grouped = places.flatMap((place, k) => {
    const conditions = parseItems(
      { ...place, start: place.end + 1, end: places[k + 1]?.start ?? entry.span.end },
      context,
    );
    if (conditions.length === 0) throw new InputError("there is no condition for this place", place, EXAMPLE);
    return conditions.map((condition) => ({ position: placeOf(place, context), condition }));
  });
  return [...loose, ...grouped];
}

/** The quantity, the place, and for an integral its lower end. */
function readFlux(entry: Entry | undefined, context: Context): { parts: Syntax[]; span: Span } | undefined {
  if (!entry) return undefined;
  const lines = entryLines(entry);
  const span = { ...entry.span, end: lines.at(-1)?.end ?? entry.span.end };
  const text = spanText(span);
  const match =
    /^(?<quantity>.+)\sat\s(?<at>.+)$/ds.exec(text) ??
    /^integral\s+of\s(?<quantity>.+)\sfrom\s(?<from>.+)\sto\s(?<at>.+)$/ds.exec(text);
  const groups = match?.indices?.groups;
  if (!groups)
    throw new InputError(
      "expected a quantity and its place",
      span,
      "For example psi at y = h, or integral of u from 0 to h.",
    );
  const spanOf = ([first, last]: [number, number]): Span => part(span, first, last - first);
  const places = [groups.at, groups.from].flatMap((range) => (range ? [placeOf(spanOf(range), context)] : []));
  return { parts: [parseExpression(spanOf(groups.quantity), context), ...places], span };
}

/** The entries of a run, for the surface as the one unknown. */
export function readSurfaceProblem(input: Input, { setting, equation }: LongWaveProblem, surface: string): Problem {
  const entries = new Map([...input.document.entries].filter(([key]) => key !== "boundary"));
  const continuous: Continuous = {
    unknowns: [surface],
    axes: ["x"],
    equations: [{ left: expr.symbol(`${surface}_t`), right: expr.zero, span: equation.span }],
    syntax: [],
    functions: new Map(),
    outputs: [],
    definitions: setting.definitions,
  };
  const context = { ...setting.context, dialect: undefined };
  return readProblem({ ...input, document: { ...input.document, entries } }, continuous, {
    context,
    parameters: setting.parameters,
  });
}
