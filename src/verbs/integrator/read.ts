/** What every verb for integrators and their problems reads first. */

import { entryText } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { tokenize } from "../../language/lexer.js";
import { wholeSpan } from "../../language/source.js";
import type { Input } from "../../model/input.js";
import { statesIntegrator, statesOdeProblem } from "../../model/integrators/matching.js";
import { type Integrator, readIntegrator } from "../../model/integrators/read-integrator.js";
import { readTimeIntegrator } from "../../model/integrators/time-stepper.js";
import { checkSettings } from "../../model/parameters.js";

const METHOD_KEYS = [
  "name",
  "reference",
  "ode",
  "scheme",
  "tableau",
  "nystrom",
  "time",
  "let",
  "assume",
  "claim",
  "find",
  "require",
  "minimize",
];
const PROBLEM_KEYS = [
  "initial",
  "exact",
  "manufactured",
  "step",
  "until",
  "domain",
  "potential",
  "mass",
  "energy",
  "stiff",
];

/** The integrator that a file states or names; a problem that does neither gets a default. */
export function integratorIn(input: Input): Integrator {
  const { document } = input;
  const method = document.entries.get("method");
  if (method)
    throw new InputError("an integrator is named by time", method.keySpan, `Write time: ${entryText(method)}.`);
  const isProblem = statesOdeProblem(document);
  for (const { key } of document.entries.values()) {
    if (!METHOD_KEYS.includes(key) && !(isProblem && PROBLEM_KEYS.includes(key)))
      input.warn(`the entry "${key}" is not used here`);
  }
  const time = document.entries.get("time");
  if (time && statesIntegrator(document)) {
    throw new InputError(
      "the file states its own integrator, so it cannot name another",
      time.keySpan,
      "Remove one of them.",
    );
  }
  const fallback = wholeSpan({
    name: "the default integrator",
    text: document.entries.has("potential") ? "verlet" : "dopri5",
  });
  const integrator = statesIntegrator(document)
    ? readIntegrator(input)
    : readTimeIntegrator(input, time ?? { key: "time", keySpan: fallback, span: fallback });
  const typed = [...document.entries.values()]
    .filter(({ key }) => isProblem && ["ode", "let", ...PROBLEM_KEYS].includes(key))
    .flatMap(({ span }) => tokenize(span).flatMap(({ kind, text }) => (kind === "name" ? [text] : [])));
  checkSettings(input, [...integrator.names, ...typed, ...(isProblem ? ["dt"] : [])]);
  return integrator;
}
