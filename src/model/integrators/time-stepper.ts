/** The `time` entry: a catalogue name, perhaps with values, or a file. */

import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { type Document, type Entry, entryText, readDocument } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { parseFormula } from "../../language/formula.js";
import { parseExpression, parseReference } from "../../language/parse.js";
import type { Syntax } from "../../language/syntax.js";
import { namesOf } from "../../language/tree.js";
import { definedName, readDefinitions } from "../definitions.js";
import type { Input } from "../input.js";
import type { TimeStepper } from "../integrator.js";
import { itemsOf, resolve } from "../parameters.js";
import { withExactLinearOrder } from "./exact-tableau.js";
import { statesIntegrator } from "./matching.js";
import { symbolsIn } from "./methods.js";
import { definition, type Integrator, readIntegrator } from "./read-integrator.js";

/** Names that mean an integrator after `time:`, though the catalogue gives them to something else or to nothing. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["crank-nicolson", "trapezoid"],
  ["trapezoidal", "trapezoid"],
  ["euler", "forward-euler"],
  ["explicit-euler", "forward-euler"],
  ["implicit-euler", "backward-euler"],
  ["bdf1", "backward-euler"],
  ["leapfrog", "two-step-midpoint"],
]);

/** The integrator that a `time` entry names, for a semi-discrete scheme. */
export function readTimeStepper(input: Input, entry: Entry): TimeStepper {
  const { name, method, variations, names: parameters } = readTimeIntegrator(input, entry);
  const varied = variations();
  const mended = varied.length > 0 && method.family !== "multistep" ? withExactLinearOrder(method, varied) : undefined;
  if (mended) return { ...mended, name, parameters, rounded: { method, variations } };
  if (method.family === "runge-kutta" || method.family === "multistep") return { ...method, name, parameters };
  throw new InputError(
    `${name} cannot advance a semi-discrete scheme`,
    entry.span,
    "Choose a Runge–Kutta or a linear multistep method, or write the time levels out in the scheme.",
  );
}

/** What the brackets leave free takes its value from `--set` and from the file's `let`. */
export function readTimeIntegrator(input: Input, entry: Entry): Integrator {
  const reference = parseReference(entry.span);
  const typed = reference?.kind === "name" || reference?.kind === "call" ? reference.name : entryText(entry);
  if (typed === "") throw new InputError("time names no integrator", entry.keySpan, "For example time: rk4.");
  const isVerlet = typed.toLowerCase() === "leapfrog" && isSecondOrder(input.document);
  const name = isVerlet ? "verlet" : (ALIASES.get(typed.toLowerCase()) ?? typed);
  const document = readDocument(input.load(name, entry.span));
  if (!statesIntegrator(document)) {
    throw new InputError(`${typed} is not a time integrator`, entry.span, "`schemescope list` shows the integrators.");
  }
  const given = reference?.kind === "call" ? reference.args : [];
  const unnamed = given.find((arg) => arg.kind !== "relation");
  if (unnamed) throw new InputError("a value needs its name", unnamed.span, "For example time: theta(theta = 0.6).");
  const integrator = readIntegrator({ ...input, document, settings: [] }, given);
  const stray = given.find((arg) => !integrator.names.includes(definedName(arg)));
  if (stray)
    throw new InputError(`${typed} has no parameter of this name`, stray.span, `schemescope show ${name} prints it.`);
  const names = symbolsIn(integrator.method).filter((symbol) => symbol !== "dt");
  const values = [...givenValues(input, names)].map(([symbol, value]) =>
    definition(symbol, parseFormula(format(value))),
  );
  if (values.length === 0) return { ...integrator, names };
  return { ...readIntegrator({ ...input, document, settings: [] }, [...given, ...values]), names };
}

function isSecondOrder({ entries }: Document): boolean {
  const equations = entries.get("ode") ?? entries.get("pde");
  return entries.has("potential") || (equations !== undefined && /_\{?tt|''|″|\\ddot/.test(entryText(equations)));
}

/** The numbers that `--set` and `let` give to some names. Values that hold other symbols are left to the caller. */
function givenValues(input: Input, names: readonly string[]): Map<string, RationalFunction> {
  if (names.length === 0) return new Map();
  const typed = new Map<string, Syntax>(itemsOf(input, "let").map((item) => [definedName(item), item]));
  for (const { name, value } of input.settings) typed.set(name, definition(name, parseExpression(value)));
  const needed = new Set(names.flatMap((name) => typed.get(name) ?? []));
  for (const item of needed) {
    for (const name of namesOf([item])) needed.add(typed.get(name) ?? item);
  }
  const { constants } = readDefinitions([...needed]);
  const values = names.map((name) => [name, resolve(expr.symbol(name), { constants })] as const);
  return new Map(values.filter(([, value]) => freeSymbols(value).length === 0));
}
