/** Reads a file whose `method` is a shock-capturing one. */

import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { splitItems } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { readDeclarations } from "../../language/notation/problem.js";
import { parseExpression, parseReference } from "../../language/parse.js";
import { type Span, spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { namesOf } from "../../language/tree.js";
import { initialState, type Resolve, withGivenStep, withoutAssumptions, withSources } from "../balance/entries.js";
import { type BalanceLaw, holdsJets, readBalanceLaw } from "../balance-law.js";
import { equationFile, readContinuous } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { noFormulaError } from "../errors.js";
import { readHeading } from "../heading.js";
import { checkKeys, type Input } from "../input.js";
import { jetOf } from "../jets.js";
import { sidesOf } from "../lower.js";
import { assumptionsOf, checkSettings, itemsOf, readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { type Boundary, PROBLEM_KEYS, type Problem, readProblem } from "../problem.js";
import { readData } from "../units.js";
import type { Conservation, ConservationMethod, Recording } from "./conservation.js";
import { fittedTo, optionNames, readConservationMethod } from "./read-method.js";
import { type Quantity, systemOf } from "./system.js";
import { mirrorSigns } from "./wall.js";

const KEYS = [
  "name",
  "reference",
  "pde",
  "let",
  "data",
  "assume",
  "method",
  "time",
  "claim",
  "record",
  ...PROBLEM_KEYS,
];

export async function readConservation(given: Input): Promise<Conservation> {
  checkKeys(given, KEYS, "a balance law");
  const stepped = withGivenStep(given);
  const input = await readData(stepped);
  const reader = readerOf(input);
  const method = readConservationMethod(reader);
  checkSettings(stepped, knownNames(reader, method, input));
  const positive = readAssumptions(reader);
  const problem = readFlowProblem(reader, method);
  const resolve: Resolve = (formula) => writeOut(formula, reader.options.parameters.constants);
  const system = systemOf(readLaw(reader, problem, resolve), { positive, named: namedQuantities(reader) });
  for (const [axis, ends] of problem.sides.entries())
    for (const boundary of ends) if (boundary.word === "wall") mirrorSigns(system, axis, boundary);
  const constants = [...reader.options.parameters.constants].map(
    ([name, { value }]) => [name, evaluate(value)] as const,
  );
  return {
    ...readHeading(input.document),
    system,
    method: fittedTo(system, method, input.warn),
    problem,
    start: readStart(reader, problem, system, resolve),
    recordings: readRecordings(reader, problem),
    constants: new Map(constants.filter(([, value]) => Number.isFinite(value))),
  };
}

/** A constant with a long formula becomes its number, since nothing is proved about it. */
function readerOf(input: Input): ProblemReader {
  const { continuous, notation } = readContinuous(input);
  const { context } = notation;
  const typed = readParameters(withoutAssumptions(input), continuous.definitions, { context });
  const [constraint] = typed.constraints;
  if (constraint)
    throw new InputError(
      `${constraint.name} cannot be fixed here`,
      constraint.span,
      "Use --cells, and the step entry.",
    );
  const constants = new Map(
    [...typed.constants].map(([name, constant]) => {
      const number = evaluate(constant.value);
      const isLong =
        Number.isFinite(number) && `${constant.value.kind === "number" ? constant.value.value : number}`.length > 12;
      return [name, isLong ? { ...constant, value: expr.number(number) } : constant];
    }),
  );
  const words = { boundaryWords: ["wall", "farfield"], exactWords: ["riemann", "reflection"] };
  return new ProblemReader(input, continuous, { context, parameters: { constants }, ...words });
}

function knownNames(reader: ProblemReader, method: ConservationMethod, { document, settings }: Input): string[] {
  const { continuous } = reader;
  const words = [
    "initial",
    "exact",
    "manufactured",
    "boundary",
    "domain",
    "step",
    "until",
    "method",
    "record",
    "let",
  ].flatMap((key) => {
    const entry = document.entries.get(key);
    return entry ? (spanText(entry.span).match(/\p{L}[\p{L}\d_]*/gu) ?? []) : [];
  });
  const fixed = [...continuous.unknowns, ...continuous.definitions.varying.keys(), "t", "x", "y", "z"];
  return [
    ...optionNames(method.name),
    ...(method.integrator.parameters ?? []),
    ...continuous.definitions.constants.keys(),
    ...readDeclarations(document).quantities,
    ...namesOf(continuous.syntax),
    ...settings.map(({ name }) => name).filter((name) => words.includes(name)),
  ].filter((name) => !fixed.includes(name));
}

function readFlowProblem(reader: ProblemReader, { steady }: ConservationMethod): Problem {
  // The start of a march to a steady state is meant to differ from the known solution.
  const warn = (message: string): void => {
    if (!steady || !message.startsWith("the initial value")) reader.input.warn(message);
  };
  const problem = readProblem({ ...reader.input, warn }, reader.continuous, reader.options);
  const holdsSlope = holdsJets(reader.continuous.unknowns, 1);
  for (const { word, conditions, rows, span } of problem.sides.flat()) {
    if (rows.length > 0 || conditions.some(({ left, right }) => holdsSlope(left) || holdsSlope(right))) {
      throw new InputError("this method takes conditions on values only", span, "For a zero derivative write outflow.");
    }
    if (word && word !== "wall" && conditions.length > 0)
      throw new InputError(`a boundary that is ${word} takes no condition`, span);
  }
  const opened = (side: Boundary): Boundary => (problem.exactWord && !side.span ? { ...side, word: "outflow" } : side);
  return { ...problem, sides: problem.sides.map(([low, high]) => [opened(low), opened(high)]) };
}

function readLaw(reader: ProblemReader, problem: Problem, resolve: Resolve): BalanceLaw {
  const { constants } = reader.options.parameters;
  const preferred = [...readDeclarations(reader.input.document).unknowns];
  const law = withSources(readBalanceLaw(reader.continuous, { constants, preferred }), problem, resolve);
  for (const { density, convective, viscous, source, span } of law.equations) {
    for (const node of expr.nodesOf(density, ...convective, ...viscous, source)) {
      if (node.kind === "call" && !builtIns.has(node.name)) throw noFormulaError(node.name, span);
    }
  }
  return law;
}

function namedQuantities({ continuous, options }: ProblemReader): Quantity[] {
  const [holdsUnknown, holdsSlope] = [0, 1].map((order) => holdsJets(continuous.unknowns, order));
  const isBound = (name: string): boolean =>
    /^(?:[txyz]|pi)$/.test(name) || jetOf(name, continuous.unknowns) !== undefined;
  return [...continuous.definitions.varying]
    .map(([name, value]) => ({ name, value: writeOut(value, options.parameters.constants) }))
    .filter(({ name }) => !options.context.functions?.has(name))
    .filter(({ value }) => holdsUnknown(value) && !holdsSlope(value) && expr.symbolsOf(value).every(isBound));
}

/** Checks the assumptions on numbers, and returns those on the unknowns. A catalogue equation brings its own. */
function readAssumptions(reader: ProblemReader): Quantity[] {
  const { input, continuous, options } = reader;
  const entry = input.document.entries.get("pde");
  const reference = entry && parseReference(entry.span);
  const borrowed =
    reference?.kind === "name" || reference?.kind === "call" ? equationFile(input, reference) : undefined;
  const items = [
    ...(borrowed ? itemsOf({ document: borrowed }, "assume", options.context) : []),
    ...reader.items("assume"),
  ];
  const quantities = items.flatMap((item) =>
    assumptionsOf(reader.formula(item), item.span).flatMap(({ value, relation, span }): Quantity[] => {
      if (holdsJets(continuous.unknowns, 0)(value)) {
        if (relation === ">") return [{ name: spanText(span).trim(), value }];
        throw new InputError("an assumption on the unknowns must be strict", span, "For example p > 0.");
      }
      const number = evaluate(value);
      const fails = relation === ">" ? number <= 0 : relation === ">=" ? number < 0 : number === 0;
      if (fails) throw new InputError("the given values contradict this assumption", span);
      return [];
    }),
  );
  return [...new Map(quantities.map((each) => [each.value, each])).values()];
}

function readStart(
  reader: ProblemReader,
  problem: Problem,
  { unknowns }: BalanceLaw,
  resolve: Resolve,
): Expr[] | undefined {
  if (problem.initial.size === 0) return undefined;
  const {
    start,
    missing: [name],
  } = initialState(reader, problem, unknowns, resolve);
  if (!name) return start;
  throw new InputError(
    `${name} has no initial value`,
    reader.input.document.entries.get("initial")?.span,
    `Add ${name} = ….`,
  );
}

/** Items `name = formula`, each perhaps followed by `at x = 1 and y = 0`. */
function readRecordings(reader: ProblemReader, problem: Problem): Recording[] {
  const entry = reader.input.document.entries.get("record");
  const parse = (span: Span): Syntax => parseExpression(span, reader.options.context);
  return (entry ? splitItems(entry.span) : []).map((item) => {
    const cuts = [...spanText(item).matchAll(/\s(?:at|and)\s/g)];
    const [head, ...places] = [0, ...cuts.map((cut) => cut.index + cut[0].length)].map((start, k) =>
      parse({ ...item, start: item.start + start, end: k < cuts.length ? item.start + cuts[k].index : item.end }),
    );
    const [left, right] = head.kind === "name" ? [head, head] : sidesOf(head);
    const value = reader.formula(right);
    if (left.kind !== "name" || holdsJets(reader.continuous.unknowns, 1)(value)) {
      throw new InputError(
        "expected a name and a function of the unknowns",
        item,
        "For example record: outlet = p at x = 1.",
      );
    }
    const isGiven = !holdsJets(reader.continuous.unknowns, 0)(value);
    const anywhere = expr.symbolsOf(value).every((name) => name === "t" || name === "pi")
      ? problem.domain.map(({ low }) => low)
      : undefined;
    return {
      name: left.name,
      value,
      isGiven,
      point: places.length > 0 ? pointOf(reader, problem, places, item) : anywhere,
    };
  });
}

function pointOf(reader: ProblemReader, { domain }: Problem, places: readonly Syntax[], span: Span): number[] {
  const given = new Map(places.map(sidesOf).map(([left, right]) => [spanText(left.span).trim(), reader.number(right)]));
  return domain.map(({ axis, low, high }) => {
    const value = given.get(axis) ?? Number.NaN;
    if (value >= low && value <= high && given.size === domain.length) return value;
    throw new InputError(
      "expected a point of the domain",
      span,
      `${axis} runs from ${low} to ${high}. Join coordinates with and.`,
    );
  });
}
