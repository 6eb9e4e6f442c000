import { attempt } from "../../algebra/limits.js";
import { deriveScheme } from "../../analysis/accuracy/derivation.js";
import { analyzeStability } from "../../analysis/stability/stability.js";
import { languageNamed, printUnit } from "../../codegen/targets/targets.js";
import { InputError } from "../../language/errors.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Input } from "../../model/input.js";
import { describeReading } from "../../model/scheme/describe.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { codeHeading } from "../../report/results/code-heading.js";
import { mainOf } from "../../solvers/grid/main-program.js";
import { evolves, planRun, problemKernel, readGridProblem } from "../../solvers/grid/plan.js";
import type { GenerateOptions } from "../options.js";
import type { GeneratedCode } from "../results.js";

const SECONDS_FOR_HEADING = 10;

export function generate(input: Input, options: GenerateOptions): GeneratedCode {
  const lang = languageNamed(options.lang);
  if (options.cells !== undefined && !options.main) {
    throw new InputError("--cells needs --main", undefined, "The operator takes the number of cells as an argument.");
  }
  const scheme = readScheme(input);
  const problem = readGridProblem(input, scheme);
  const kernel = problemKernel(scheme, problem);
  const main = options.main ? mainOf(scheme, planRun(scheme, problem, options.cells, kernel)) : undefined;
  const notes = [...kernel.notes, ...(scheme.uneven ? ["the code is for an even grid"] : [])];
  for (const note of notes) input.warn(note);
  const description = [...headingOf(scheme, input), ...notes.map((note) => `Note: ${note}.`)];
  return { name: scheme.name, lang, code: printUnit({ name: scheme.name, description, kernel, main }, lang) };
}

/** The order and the stability limit hold for any values of the steps and groups, since the code takes them as arguments. */
function headingOf(given: Scheme, { warn }: Input): string[] {
  const scheme = { ...given, parameters: { ...given.parameters, constraints: [] } };
  const optional = <T>(work: () => T): T | undefined => {
    try {
      return attempt(SECONDS_FOR_HEADING, work);
    } catch (error) {
      if (error instanceof NotApplicableError) return undefined;
      throw error;
    }
  };
  const accuracy = optional(() => deriveScheme(scheme, 0, warn));
  const stability = evolves(scheme) ? (optional(() => analyzeStability(scheme)) ?? null) : undefined;
  return codeHeading(scheme.name, describeReading(scheme), accuracy, stability);
}
