/** Reads a file with `method: bicompact`. */
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { entryText } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { namesOf } from "../../language/tree.js";
import { readContinuous } from "../continuous.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { readHeading } from "../heading.js";
import { checkKeys, type Input } from "../input.js";
import { readMethodOptions } from "../method.js";
import { checkSettings, type Parameters, readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { heldByKnownSolution, PROBLEM_KEYS, type Problem, readProblem } from "../problem.js";
import { type Bicompact, type Evolution, isLinear } from "./bicompact.js";
import { checkGiven, recognise } from "./equations.js";
import { readFaces } from "./faces.js";
import { BICOMPACT_OPTIONS, readBicompactMethod, readIntegratorFor } from "./method.js";
import { readStretching } from "./stretching.js";

const KEYS = ["name", "reference", "pde", "let", "assume", "claim", "method", "mesh", "time", ...PROBLEM_KEYS];
const IN_TIME = ["time", "step", "until"];

export function readBicompact(input: Input): Bicompact {
  checkKeys(input, KEYS, "a bicompact method");
  const { continuous, notation } = readContinuous(input);
  const { context } = notation;
  const options = readMethodOptions(input, BICOMPACT_OPTIONS, context);
  const settings = input.settings.filter(({ name }) => !BICOMPACT_OPTIONS.includes(name));
  const parameters = readParameters({ ...input, settings }, continuous.definitions, { context });
  const reader = new ProblemReader(input, continuous, { context, parameters, explainsOutflow: true });
  const typed = readProblem(input, continuous, reader.options);
  const { equation, unknowns, isSteady } = recognise(reader, typed, (options.number("limiter") ?? 0) > 0);
  const problem = isSteady ? heldByKnownSolution(typed) : typed;
  checkGiven([...problem.initial.values(), ...(problem.exact?.values() ?? [])], []);

  const stretching = readStretching(reader, problem.domain);
  const axes = problem.domain.map((interval, k) => ({
    ...interval,
    ...stretching.get(interval.axis),
    ...readFaces(reader, problem, equation, k),
  }));
  const coupled = axes.filter((_, k) => equation.family !== "transport" || equation.velocity[k] !== expr.zero);
  const unused = isSteady ? [...IN_TIME, "initial"] : isLinear(equation) ? [] : ["time"];
  const stray = unused.map((key) => input.document.entries.get(key)).find(Boolean);
  if (stray) {
    const subject = isSteady ? "a steady problem" : "this scheme splits the step and takes the trapezoidal rule, so it";
    throw new InputError(`${subject} has no use for ${stray.key}`, stray.keySpan);
  }
  const integrator = isLinear(equation) && !isSteady ? readIntegratorFor(input, equation.family) : undefined;
  checkSettings(input, [
    ...BICOMPACT_OPTIONS,
    ...(isSteady ? [] : ["dt", ...(integrator?.names ?? [])]),
    ...continuous.definitions.constants.keys(),
    ...expr.symbolsOf(...continuous.equations.map(residualOf)),
    ...namesOf(
      ["let", "domain", "initial", "exact", "manufactured", "until", "mesh"].flatMap((key) => reader.items(key)),
    ),
    ...[...namesOf(reader.items("step"))].filter((name) => name !== problem.step?.name),
    ...wordsOfBoundary(input),
  ]);
  return {
    ...readHeading(input.document),
    equation,
    unknowns,
    axes,
    method: readBicompactMethod(options, equation.family, coupled),
    initial: problem.initial,
    exact: problem.exact,
    evolution: isSteady ? undefined : { until: problem.until, step: stepRuleOf(problem, parameters), integrator },
  };
}

function wordsOfBoundary({ document }: Input): string[] {
  const entry = document.entries.get("boundary");
  return (entry && entryText(entry).match(/\p{L}\w*/gu)) ?? [];
}

/** `--set dt=…`, or a value for a group that holds dt, takes the place of the file's rule. */
function stepRuleOf({ step }: Problem, { constants, constraints }: Parameters): Evolution["step"] {
  const meaningOf = (name: string): expr.Expr => writeOut(expr.symbol(name), constants);
  const stray = constraints.find(({ name }) => !expr.symbolsOf(meaningOf(name)).includes("dt"));
  if (stray) throw new InputError(`${stray.name} follows from the mesh`, stray.span, "Choose the mesh with --cells.");
  const set = constraints.at(-1);
  const rule = set ? { ...set, value: toExpr(set.value) } : step;
  return rule && { ...rule, meaning: meaningOf(rule.name) };
}
