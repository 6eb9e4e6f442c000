/** The `boundary` entry. Each item is a word, a condition or a closure row, and a place before a colon says where it holds. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError, nearestWord } from "../../language/errors.js";
import { splitItems } from "../../language/items.js";
import { parseExpression } from "../../language/parse.js";
import { type Span, spanText } from "../../language/source.js";
import { VARIABLES } from "../../language/symbols.js";
import type { Syntax } from "../../language/syntax.js";
import { linearForm, nodesOf } from "../../language/tree.js";
import type { Equation } from "../equation.js";
import { jetOf } from "../jets.js";
import { sidesOf } from "../lower.js";
import { endTag } from "../mesh/mesh.js";
import type { Interval } from "./domain.js";
import type { ProblemReader } from "./reader.js";
import { finiteTest, firstNonzero, samplePoints } from "./solution.js";

/** What holds on one part of the boundary. */
export interface Boundary {
  /** `periodic`, `outflow`, `exact` (the values of the known solution), or a word of the solver's own. */
  readonly word?: string;
  /** Such as `u = 0` or `u_x + 2 u = t`, in the symbols of the continuous problem. */
  readonly conditions: readonly Equation[];
  /** Closure rows of a grid scheme, as typed: `u[j,n+1] = …` or `u[0,n+1] = …`. Other solvers must refuse them. */
  readonly rows: readonly Syntax[];
  /** Where the file says so; absent for a default. */
  readonly span?: Span;
}

interface Boundaries {
  readonly sides: (readonly [Boundary, Boundary])[];
  readonly tagged: Map<string, Boundary>;
  readonly elsewhere?: Boundary;
}

/** The names of the last node in a closure row, as in `u[N,n+1]`. */
export const LAST_INDEX = /^[NMIJKL](?:_?[xyz])?$/;

const WORDS = ["periodic", "outflow", "exact"];
const SIDE_NAMES = ["left", "right", "bottom", "top"];
const ELSEWHERE = ":";
const END_TOLERANCE = 1e-12;

export function readBoundaries(
  reader: ProblemReader,
  domain: readonly Interval[],
  exact: ReadonlyMap<string, Expr> | undefined,
): Boundaries {
  const { region, tags } = reader.options;
  const box = region?.box ?? domain;
  const typed = readItems(reader, box);
  const elsewhere = typed.get(ELSEWHERE);
  const tagged = new Map([...typed].filter(([key]) => !key.includes(":")));
  const needsExact = [...typed.values()].find(({ word }) => word === "exact");
  if (needsExact && !exact)
    throw new InputError(
      "there is no known solution to take values from",
      needsExact.span,
      "Add exact or manufactured.",
    );
  const byDefault = (word: string): Boundary => ({ word, conditions: [], rows: [] });
  const repeats = domain.map((interval) => !exact || isPeriodicAlong(exact, interval, domain));

  const sides = box.map(({ axis, low, high }, k) => {
    const ends = [0, 1].map((end) => typed.get(endTag(k, end)) ?? elsewhere);
    const given = ends[0] ?? ends[1];
    const usual = byDefault((typed.size > 0 ? repeats[k] : repeats.every(Boolean)) ? "periodic" : "exact");
    const other = given?.word === "periodic" ? given : byDefault(exact ? "exact" : "outflow");
    const [first, second] = ends.map((end) => end ?? (given || region ? other : usual));
    if ((first.word === "periodic") !== (second.word === "periodic")) {
      throw new InputError(`only one end of ${axis} is periodic`, given?.span, "Make both ends periodic, or neither.");
    }
    if (given && !tags && !reader.options.explainsOutflow && ends.includes(undefined) && other.word === "outflow") {
      reader.input.warn(`nothing is given at ${axis} = ${ends[0] ? high : low}, so it is taken as an outflow boundary`);
    }
    return [first, second] as const;
  });
  return { sides, tagged, elsewhere };
}

function isPeriodicAlong(
  exact: ReadonlyMap<string, Expr>,
  { axis, low, high }: Interval,
  domain: readonly Interval[],
): boolean {
  const moved = new Map([[axis, expr.sum(expr.symbol(axis), expr.number(high - low))]]);
  return [...exact.values()].every((formula) => {
    const next = expr.substitute(formula, moved);
    const points = samplePoints([formula], domain);
    const [isDefined, isNextDefined] = [formula, next].map(finiteTest);
    return (
      points.every((point) => isNextDefined(point) || !isDefined(point)) &&
      !firstNonzero(expr.difference(next, formula), points)
    );
  });
}

/** What is typed for each side, each tag and the rest. A place holds for the items after it, until the next. */
function readItems(reader: ProblemReader, domain: readonly Interval<string>[]): Map<string, Boundary> {
  const entry = reader.input.document.entries.get("boundary");
  const typed = new Map<string, Boundary>();
  const parse = (span: Span): Syntax => parseExpression(span, reader.options.context);
  let places = [ELSEWHERE];
  let listed: string[] = [];
  for (const item of entry ? splitItems(entry.span) : []) {
    const colon = spanText(item).search(/[:：]/);
    const node = parse({ ...item, start: item.start + colon + 1 });
    if (colon >= 0) {
      places = [...listed, ...placesOf(reader, { ...item, end: item.start + colon }, domain)];
      listed = [];
    } else if (node.kind === "relation" && axisOf(node.operands[0], domain) >= 0) {
      listed.push(...placesOf(reader, item, domain));
      continue;
    }
    const ends = endsInArguments(reader, node, domain);
    if (ends.length > 1) for (const end of ends) typed.set(end, { ...periodicity(node), span: node.span });
    if (ends.length === 1) typed.set(ends[0], extended(reader, typed.get(ends[0]), node));
    if (ends.length > 0) continue;
    const own = colon >= 0 ? undefined : node.kind === "name" ? ELSEWHERE : sideOfRow(node, domain);
    for (const key of own ? [own] : places) typed.set(key, extended(reader, typed.get(key), node));
  }
  if (entry && (listed.length > 0 || typed.size === 0)) {
    throw new InputError("a boundary condition is missing", entry.span, "For example x = 0: u = 0.");
  }
  return typed;
}

function axisOf(node: Syntax, domain: readonly Interval<string>[]): number {
  return domain.findIndex(({ axis }) => node.kind === "name" && node.name === axis);
}

/** `x = 0` is one end, `x` is both, and any other word is a tag. */
export function placesOf(reader: ProblemReader, span: Span, domain: readonly Interval<string>[]): string[] {
  const text = spanText(span).trim();
  const whole = domain.findIndex(({ axis }) => axis === text);
  if (whole >= 0) return [endTag(whole, 0), endTag(whole, 1)];
  if (reader.options.tags && !text.includes("=")) return [text];
  const named = SIDE_NAMES.indexOf(text);
  if (named >= 0 && named < 2 * domain.length && domain.length < 3) return [endTag(Math.floor(named / 2), named % 2)];
  const node = parseExpression(span, reader.options.context);
  const axis = node.kind === "relation" ? axisOf(node.operands[0], domain) : -1;
  if (axis < 0) throw new InputError("expected an end of the domain", span, "For example x = 0: u = 0.");
  return [endAt(reader.number(sidesOf(node)[1]), axis, domain, span)];
}

function endAt(at: number, axis: number, domain: readonly Interval<string>[], span: Span): string {
  const { low, high, axis: name } = domain[axis];
  const end = [low, high].findIndex((each) => Math.abs(each - at) <= END_TOLERANCE * (high - low));
  if (end < 0) throw new InputError("this is not an end of the domain", span, `${name} runs from ${low} to ${high}.`);
  return endTag(axis, end);
}

/** The ends at which a condition such as `u_x(1, t) + u(1, t) = 0` takes the unknowns. */
function endsInArguments(reader: ProblemReader, node: Syntax, domain: readonly Interval<string>[]): string[] {
  const ends = nodesOf([node]).flatMap((call) => {
    if (call.kind !== "call" || !reader.continuous.unknowns.includes(call.name)) return [];
    const point = call.args.filter((arg) => arg.kind !== "name" || arg.name !== "t");
    const [fixed, ...more] = point.filter((arg, k) => axisOf(arg, domain) !== k);
    if (point.length !== domain.length || !fixed || more.length > 0) {
      throw new InputError(
        "cannot tell at which end this holds",
        call.span,
        "For example u(0, t) = 0, or x = 0: u = 0.",
      );
    }
    return [endAt(reader.number(fixed), point.indexOf(fixed), domain, fixed.span)];
  });
  return [...new Set(ends)];
}

/** The one condition that may join two ends: `u(0, t) = u(1, t)`, or the same of a derivative. */
function periodicity(node: Syntax): Boundary {
  const [left, right] = sidesOf(node).map((side) => {
    const [value, variables] = side.kind === "derivative" ? [side.operand, side.variables] : [side, []];
    if (value.kind !== "call") return undefined;
    return [
      value.name,
      variables,
      value.args.map((arg) => (arg.kind === "name" && VARIABLES.includes(arg.name) ? arg.name : "")),
    ].join();
  });
  if (left && left === right) return { word: "periodic", conditions: [], rows: [] };
  throw new InputError(
    "this condition joins two ends",
    node.span,
    "Only u(0, t) = u(1, t) may, and it means periodic.",
  );
}

/** The side of a row with a fixed index: `u[0,n+1]` and `u[1,n+1]` are at the low end, `u[N-1,n+1]` at the high one. */
function sideOfRow(row: Syntax, domain: readonly Interval<string>[]): string | undefined {
  const value = nodesOf([row]).find((node) => node.kind === "index");
  const letters = (value?.indices ?? []).map((index) => [...(linearForm(index)?.keys() ?? [])].join(""));
  const inSpace = letters.filter((letter) => letter !== "n").slice(0, domain.length);
  const axis = inSpace.findIndex((letter) => letter === "" || LAST_INDEX.test(letter));
  return axis < 0 ? undefined : endTag(axis, inSpace[axis] === "" ? 0 : 1);
}

function extended(reader: ProblemReader, before: Boundary | undefined, node: Syntax): Boundary {
  const known = before ?? { conditions: [], rows: [], span: node.span };
  const next = { ...known, ...meaningOf(reader, known, node) };
  if (next.word === "periodic" && next.conditions.length + next.rows.length > 0) {
    throw new InputError("a periodic boundary takes no condition", node.span);
  }
  return next;
}

function meaningOf(reader: ProblemReader, known: Boundary, node: Syntax): Partial<Boundary> {
  if (node.kind === "name") {
    const words = [...WORDS, ...(reader.options.boundaryWords ?? [])];
    const word = node.name.toLowerCase();
    if (!words.includes(word)) {
      const nearest = nearestWord(word, words);
      const hint = nearest
        ? `Did you mean ${nearest}?`
        : `Write ${words.join(", ")}, or a condition such as x = 0: u_x = 0.`;
      throw new InputError(`${node.name} is not a kind of boundary`, node.span, hint);
    }
    if (known.word) throw new InputError(`this boundary is ${known.word} already`, node.span);
    return { word };
  }
  const sides = sidesOf(node);
  if (nodesOf(sides).some((each) => each.kind === "index")) return { rows: [...known.rows, node] };
  const { unknowns } = reader.continuous;
  const [left, right] = sides.map((side) => reader.formula(side));
  if (!expr.symbolsOf(left, right).some((name) => jetOf(name, unknowns))) {
    throw new InputError("this condition holds no unknown", node.span, `The unknowns are ${unknowns.join(", ")}.`);
  }
  return { conditions: [...known.conditions, { left, right, span: node.span }] };
}
