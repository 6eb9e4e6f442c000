import * as expr from "../../algebra/expression.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { entryText } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { type Notation, offsetOf } from "../../language/notation.js";
import { startOf } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { nodesOf } from "../../language/tree.js";
import { type Continuous, readContinuous, spaceOrderOf, timeOrderOf, withFunctionsAsSymbols } from "../continuous.js";
import { type Equation, residualOf } from "../equation.js";
import { dimensionless, findGroups } from "../groups.js";
import { readHeading } from "../heading.js";
import { checkKeys, type Input } from "../input.js";
import { readTimeStepper } from "../integrators/time-stepper.js";
import { jetOf, stepOf } from "../jets.js";
import { lowerEquation } from "../lower.js";
import { checkSettings, namesInEntries, type Parameters, readParameters } from "../parameters.js";
import { PROBLEM_KEYS } from "../problem.js";
import { arrange } from "./arrange.js";
import { gridScope } from "./grid-scope.js";
import { integrate, withCentralDifferences } from "./integrate.js";
import { type Frame, targetOf, valuesIn, withFormulasRepeated, withReturnStep } from "./lattices.js";
import type { Discretization, Scheme } from "./scheme.js";

const KEYS = [
  ...["name", "reference", "pde", "scheme", "let", "assume", "time", "claim"],
  ...["find", "require", "minimize", "derive"],
  ...PROBLEM_KEYS,
];

/** Reads a file with `pde` and `scheme`, and applies its `time` entry if it has one. */
export function readScheme(input: Input): Scheme {
  checkKeys(input, KEYS, "a scheme");
  const { continuous, notation } = readContinuous(input);
  if (notation.discrete.length === 0) {
    const { source } = input.document;
    throw new InputError("the scheme is missing", startOf(source), "Add a line such as scheme: u[j,n+1] = ….");
  }
  const { axes, unknowns, outputs } = continuous;
  const inputs = outputs.length > 0 ? unknowns.filter((name) => !outputs.includes(name)) : [];
  const frame: Frame = { axes, indexLetters: notation.indexLetters, unknowns, inputs };
  const indexed = nodesOf(notation.discrete).filter((node) => node.kind === "index");
  const levelled = indexed.some((node) => node.indices.some((index) => offsetOf(index).letter === "n"));
  const asWritten = (uneven: boolean): Equation[] => {
    const scope = gridScope(continuous, notation, { levelled, uneven });
    return notation.discrete.map((equation) => lowerEquation(equation, scope));
  };

  if (indexed.length === 0) {
    throw new InputError(
      "the scheme has no grid values",
      notation.discrete[0].span,
      "Write them with indices, as in u[j+1,n].",
    );
  }
  const isCentral = !levelled && asksForCentralDifferences(input, () => asWritten(false));
  const lowered = (uneven: boolean): Equation[] =>
    isCentral ? withCentralDifferences(asWritten(uneven)) : asWritten(uneven);
  const typed = lowered(false);
  const uneven = isUneven(notation, continuous) ? lowered(true) : undefined;
  const form = formOf(typed, continuous, levelled || isCentral);
  const timeEntry = isCentral ? undefined : input.document.entries.get("time");
  if (timeEntry && form !== "semi-discrete") {
    throw new InputError(
      "time applies only to a semi-discrete scheme",
      timeEntry.keySpan,
      "Write the scheme as u_t[j] = …, or remove this entry.",
    );
  }
  const stepper = timeEntry && readTimeStepper(input, timeEntry);
  const discretize = (equations: readonly Equation[], integrated: boolean): Discretization => {
    const complete = withFormulasRepeated(withReturnStep(equations, frame), frame);
    return integrated && stepper
      ? arrange(integrate(complete, stepper), "discrete", frame)
      : arrange(complete, form, frame);
  };
  const asTyped = discretize(typed, false);
  warnOfUnused(input, typed, asTyped, frame);
  const main = stepper ? discretize(typed, true) : asTyped;

  const symbols = expr.symbolsOf(
    ...[...continuous.equations, ...main.equations].map((equation) =>
      withFunctionsAsSymbols(residualOf(equation), continuous),
    ),
    ...[...continuous.definitions.constants].flatMap(([name, { value }]) => [expr.symbol(name), value]),
  );
  if (symbols.includes("kh")) {
    throw new InputError(
      "kh is the wavenumber times the step in results",
      typed[0].span,
      "Give this parameter another name, such as k_h.",
    );
  }
  warnOfSubscripts(input, continuous);
  const read = (settings: Input["settings"], groups?: readonly string[]): Parameters => {
    const given = readParameters({ ...input, settings }, continuous.definitions, { ...notation, groups });
    return notation.sameSteps ? withEqualSteps(given, continuous) : given;
  };
  const taken = [...symbols, ...(input.document.source.coordinates?.keys() ?? [])];
  const groupNames = findGroups(continuous, read([]), taken).map(({ name }) => name);
  const parameters = read(input.settings, groupNames);
  const groups = findGroups(continuous, parameters, taken);
  const steps = [...(form === "discrete" || stepper ? ["dt"] : []), ...axes.map(stepOf)];
  const elsewhere = namesInEntries(input, PROBLEM_KEYS, [...unknowns, ...axes, "t"]);
  checkSettings(input, [
    ...symbols.filter((name) => !jetOf(name, unknowns)?.variables.length),
    ...groupNames,
    ...(stepper?.parameters ?? []),
    ...steps,
    ...notation.renamed.keys(),
    ...elsewhere,
  ]);
  // Given values that contradict each other or an assumption are refused here, whichever verb follows.
  dimensionless({ parameters, groups });

  return {
    ...readHeading(input.document),
    ...main,
    axes,
    indexLetters: notation.indexLetters,
    continuous,
    parameters,
    groups,
    ...(stepper ? { time: { stepper, semiDiscrete: asTyped } } : {}),
    ...(uneven ? { uneven: discretize(uneven, true) } : {}),
    reading: { equations: uneven ?? typed, notes: notation.notes, context: notation.context },
  };
}

/** `time: leapfrog` or `verlet` on equations of second order in time. */
function asksForCentralDifferences({ document }: Input, equations: () => readonly Equation[]): boolean {
  const entry = document.entries.get("time");
  if (!entry || !/^(?:leapfrog|verlet)$/i.test(entryText(entry).trim())) return false;
  return Math.max(...valuesIn(...equations()).map(({ rate }) => rate)) === 2;
}

/** One step typed for all axes makes dy and dz other names of dx. */
function withEqualSteps(parameters: Parameters, { axes, equations }: Continuous): Parameters {
  const equal = axes
    .slice(1)
    .map((axis) => [stepOf(axis), { value: expr.symbol("dx"), span: equations[0].span }] as const);
  return { ...parameters, constants: new Map([...parameters.constants, ...equal]) };
}

function formOf(equations: readonly Equation[], continuous: Continuous, levelled: boolean): Discretization["form"] {
  if (continuous.outputs.length > 0) return "operator";
  const { span } = equations[0];
  const hasRates = valuesIn(...equations).some((value) => value.rate > 0);
  const evolves = continuous.unknowns.some((unknown) => timeOrderOf(continuous, unknown) > 0);
  if (hasRates && levelled)
    throw new InputError(
      "the scheme has both time levels and time derivatives",
      span,
      "Use u[j,n] or u_t[j], not both.",
    );
  if (evolves && !hasRates && new Set(valuesIn(...equations).map(({ level }) => `${level}`)).size < 2) {
    throw new InputError(
      "the scheme does not advance in time",
      span,
      "Use two levels, as in u[j,n+1] = …, or write u_t[j] = ….",
    );
  }
  if (!evolves && (hasRates || levelled)) {
    throw new InputError(
      "the scheme advances in time, but the pde has no time derivative",
      continuous.equations[0].span,
    );
  }
  return hasRates ? "semi-discrete" : levelled ? "discrete" : "steady";
}

/** Positions and widths with indices mean an uneven grid, unless the scheme uses the constant step as well. */
function isUneven({ discrete }: Notation, { axes }: Continuous): boolean {
  const nodes = nodesOf(discrete);
  const bases = nodes.flatMap((node) => (node.kind === "index" ? [node.base] : []));
  const named = (among: readonly Syntax[], name: string): boolean =>
    among.some((node) => node.kind === "name" && node.name === name);
  const bare = nodes.filter((node) => !bases.includes(node));
  return axes.some(
    (axis) =>
      named(bases, stepOf(axis)) || (named(bases, axis) && !named(bare, stepOf(axis)) && hasWidths(nodes, axis)),
  );
}

/** Whether a position is subtracted, as in x[j+1] − x[j]. */
function hasWidths(nodes: readonly Syntax[], axis: string): boolean {
  const isPosition = (node: Syntax): boolean =>
    node.kind === "index" && node.base.kind === "name" && node.base.name === axis;
  return nodes.some(
    (node) => node.kind === "binary" && node.operator === "-" && isPosition(node.left) && isPosition(node.right),
  );
}

function warnOfUnused({ warn }: Input, typed: readonly Equation[], { equations }: Discretization, frame: Frame): void {
  for (const equation of typed.filter(({ span }) => equations.every((used) => used.span !== span))) {
    warn(
      `${formatGridValue(targetOf(equation) ?? valuesIn(equation)[0], frame.indexLetters)} has an equation but is never used`,
    );
  }
}

/** The s of `u_s` is a coordinate only if its step is named. Otherwise `u_s` is a parameter, as `u_0` is. */
function warnOfSubscripts({ warn }: Input, continuous: Continuous): void {
  const { axes, equations, unknowns, definitions } = continuous;
  if (axes.length === 0 || spaceOrderOf(continuous) > 0) return;
  for (const name of expr.symbolsOf(...equations.map(residualOf))) {
    const [, stem, letter] = /^(.+)_([A-Za-z]+)$/.exec(name) ?? [];
    if (!unknowns.includes(stem) || jetOf(name, unknowns) || definitions.constants.has(name)) continue;
    warn(`${name} is read as a parameter; if it is a derivative, call the step d${letter}`);
  }
}
