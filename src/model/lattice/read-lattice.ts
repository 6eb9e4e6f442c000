/** A file with a semi-discrete `scheme`, and with `derive` or without a `pde`. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import { type Notation, readNotation } from "../../language/notation.js";
import { nodesOf } from "../../language/tree.js";
import { type Continuous, readContinuous } from "../continuous.js";
import { readDefinitions, writeOut } from "../definitions.js";
import { type Heading, readHeading } from "../heading.js";
import type { Input } from "../input.js";
import { lower, lowerEquation, sidesOf } from "../lower.js";
import { itemsOf, type Parameters, readParameters } from "../parameters.js";
import { type Problem, readProblem } from "../problem.js";
import { checkEntries, readRequests } from "../requests.js";
import { gridScope } from "../scheme/grid-scope.js";
import { readScheme } from "../scheme/read-scheme.js";
import { fieldNames, type Lattice, latticeOf } from "./lattice.js";

/** Bounds on a search. One that is left out is chosen from the scheme. */
export interface SearchLimits {
  /** Of a density, of a symmetry above that of its field, or the gap of an operator. */
  readonly rank?: number;
  /** How far apart the sites of a density may be, or how far those of a symmetry or an operator from the centre. */
  readonly span?: number;
}

export interface Searches {
  readonly invariants?: SearchLimits;
  readonly symmetries?: SearchLimits;
  /** `flows` is the length of the hierarchy. */
  readonly operator?: SearchLimits & { readonly flows?: number };
}

export interface LatticeFile extends Heading {
  readonly lattice: Lattice;
  readonly searches: Searches;
  /** The equations as they were read, and what was inferred. */
  readonly equations: readonly string[];
  readonly notes: readonly string[];
  readonly continuous: Continuous;
  readonly notation: Notation;
  readonly parameters: Parameters;
}

const KEYS = ["scheme", "derive", "initial", "domain", "step", "until", "time"];
const MAX_RANK = 40;
const MAX_SPAN = 20;
const MAX_FLOWS = 12;

export function readLattice(input: Input): LatticeFile {
  const scheme = input.document.entries.has("pde") ? readScheme(input) : undefined;
  const { continuous, notation } = scheme ? readContinuous(input) : withoutEquation(input);
  if (!scheme) checkEntries(input, "a lattice", KEYS, [...continuous.unknowns, ...notation.indexLetters, "t"]);
  const parameters = scheme?.parameters ?? readParameters(input, continuous.definitions, notation);
  const scope = gridScope(continuous, notation, { levelled: false, uneven: false });
  const typed = scheme?.reading.equations ?? notation.discrete.map((equation) => lowerEquation(equation, scope));
  const steps = parameters.constraints.map(({ name, value, span }) => [name, { value: toExpr(value), span }] as const);
  const constants = new Map([...parameters.constants, ...(scheme ? [] : steps)]);
  const show = (side: Expr): string => formatExpr(side, notation.indexLetters);
  return {
    ...readHeading(input.document),
    lattice: latticeOf(typed, { constants }, notation.indexLetters),
    searches: readSearches(input, notation.axes.length),
    equations: typed.map(({ left, right }) => `${show(left)} = ${show(right)}`),
    notes: notation.notes,
    continuous,
    notation,
    parameters,
  };
}

/** The names and definitions of a file that has only its scheme. */
function withoutEquation(input: Input): { continuous: Continuous; notation: Notation } {
  const notation = readNotation(input.document);
  const evolving = nodesOf(notation.discrete).flatMap((node) =>
    node.kind === "derivative" && node.operand.kind === "name" ? [node.operand.name] : [],
  );
  const unknowns = [...new Set(evolving)];
  const definitions = readDefinitions(itemsOf(input, "let", notation.context), { unknowns });
  const { axes } = notation;
  return {
    continuous: { unknowns, axes, equations: [], syntax: [], functions: new Map(), outputs: [], definitions },
    notation,
  };
}

function readSearches(input: Input, dimensions: number): Searches {
  const requests = readRequests(input, "derive", {
    invariants: { options: ["rank", "span"], also: ["densities", "conserved densities", "conservation laws"] },
    symmetries: { options: ["rank", "span"] },
    "recursion operator": { options: ["gap", "span", "flows"], also: ["hierarchy", "operator"] },
  });
  if (requests.length === 0) return dimensions === 1 ? { invariants: {}, operator: {} } : { invariants: {} };
  const searches = requests.map(({ subject, options, span }) => {
    if (subject !== "invariants" && dimensions > 1)
      throw new InputError(`${subject} can be sought only on a line`, span, "Ask for invariants alone.");
    const fits = (value: number): boolean => value >= 0 && value <= MAX_RANK;
    const rank = options.number(options.syntax("gap") ? "gap" : "rank", fits, `from 0 to ${MAX_RANK}`);
    const limits = { rank, span: options.whole("span", 0, MAX_SPAN), flows: options.whole("flows", 1, MAX_FLOWS) };
    return [subject === "recursion operator" ? "operator" : subject, limits] as const;
  });
  return Object.fromEntries(searches);
}

/** `domain`, `step` and `until`, and each field's initial formula in the index letters, their count N and the coordinates. */
export function readLatticeProblem(
  input: Input,
  { lattice, continuous, notation, parameters }: LatticeFile,
): Pick<Problem, "domain" | "step" | "until" | "initial"> {
  const entries = new Map([...input.document.entries].filter(([key]) => key !== "initial"));
  const rest = { ...input, document: { ...input.document, entries } };
  const { domain, step, until } = readProblem(rest, continuous, { context: notation.context, parameters });
  const names = fieldNames(lattice);
  const initial = itemsOf(input, "initial", notation.context).map((item) => {
    const [left, right] = item.kind === "relation" ? sidesOf(item) : [undefined, item];
    const target = left && lower(left.kind === "index" ? left.base : left, { unknowns: continuous.unknowns });
    const name = target ? formatExpr(target) : names[0];
    if (!names.includes(name))
      throw new InputError(`initial cannot give ${name} a value`, item.span, `It takes ${names.join(", ")}.`);
    const formula = writeOut(lower(right, continuous.definitions.scope), parameters.constants);
    return [name, expr.substitute(formula, new Map([["t", expr.zero]]))] as const;
  });
  return { domain, step, until, initial: new Map(initial) };
}
