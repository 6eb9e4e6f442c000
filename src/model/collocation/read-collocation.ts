/** Reads a file with `method: clr`. */
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { readContinuous } from "../continuous.js";
import { residualOf } from "../equation.js";
import { readHeading } from "../heading.js";
import type { Input } from "../input.js";
import { jetOf } from "../jets.js";
import { readMethodOptions } from "../method.js";
import { readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { heldByKnownSolution, readProblem } from "../problem.js";
import { checkEntries } from "../requests.js";
import { checkNetFlux, floatingUnknowns, readSides } from "./boundary.js";
import type { Collocation } from "./collocation.js";
import { COLLOCATION_OPTIONS, readCollocationMethod } from "./method.js";
import { scalesOf } from "./scales.js";
import { checkOrders, checkValues, readSystem } from "./system.js";

const KEYS = ["pde", "method", "claim", "domain", "boundary", "exact", "manufactured"];

export function readCollocation(input: Input): Collocation {
  const { continuous, notation } = readContinuous(input);
  const { context } = notation;
  const parameters = readParameters(input, continuous.definitions, { context });
  const reader = new ProblemReader(input, continuous, { context, parameters, boundaryWords: ["wall"] });
  const { entries } = input.document;
  const { span } = entries.get("boundary") ?? entries.get("pde") ?? continuous.equations[0];
  if (continuous.axes.length === 0) throw new InputError("the equations have no space derivative", span);
  checkOrders(reader);
  checkNames(reader);
  const problem = heldByKnownSolution(readProblem(input, continuous, reader.options));
  if (problem.until !== undefined)
    throw new InputError("a steady problem has no coordinate t", entries.get("domain")?.span);
  const exactSpan = (entries.get("exact") ?? entries.get("manufactured"))?.span ?? span;
  for (const formula of problem.exact?.values() ?? []) checkValues(formula, continuous.axes, exactSpan);
  const system = readSystem(reader, problem);
  const sides = readSides(system, problem, span);
  const floating = floatingUnknowns(system, sides);
  const loose = floating.find((name) => !system.multipliers.includes(name));
  if (loose) {
    const hint = `Give its value on one side at least, as in boundary: ${loose} = 0.`;
    throw new InputError(`nothing fixes the level of ${loose}`, span, hint);
  }
  const { exact, domain } = problem;
  const stated = {
    ...readHeading(input.document),
    ...system,
    method: readCollocationMethod(readMethodOptions(input, COLLOCATION_OPTIONS, context), domain.length),
    domain,
    sides,
    floating,
    exact: exact && system.unknowns.map((name) => exact.get(name) ?? expr.zero),
  };
  const collocation = { ...stated, ...scalesOf(stated) };
  checkNetFlux(input, collocation);
  return collocation;
}

/** Refuses a stray entry, and a `--set` of anything but an option or a parameter. */
function checkNames({ input, continuous }: ProblemReader): void {
  const { unknowns, axes, equations, definitions } = continuous;
  const variables = [...unknowns, ...axes, "t", ...definitions.varying.keys()];
  const parameters = expr
    .symbolsOf(...equations.map(residualOf))
    .filter((name) => !jetOf(name, unknowns) && !variables.includes(name));
  const settable = [...COLLOCATION_OPTIONS, ...definitions.constants.keys(), ...parameters];
  checkEntries(input, "a collocation method", KEYS, variables, settable);
}
