import { Command, CommanderError } from "commander";
import { LimitError } from "../algebra/limits.js";
import { InputError } from "../language/errors.js";
import { addAnalyze } from "./commands/analyze.js";
import { addCatalog } from "./commands/catalog.js";
import { addDerive } from "./commands/derive.js";
import { addDesign } from "./commands/design.js";
import { addGenerate } from "./commands/generate.js";
import { addPlayground } from "./commands/playground.js";
import { addPlot } from "./commands/plot.js";
import { addRun } from "./commands/run.js";
import { addVerify } from "./commands/verify.js";
import { addWeights } from "./commands/weights.js";

const BAD_INPUT = 2;
const LIMIT_REACHED = 3;
const INTERNAL_ERROR = 70;

export function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError || error instanceof LimitError) {
    console.error(error instanceof InputError && error.place ? error.message : `schemescope: ${error.message}`);
    return error instanceof InputError ? BAD_INPUT : LIMIT_REACHED;
  }
  const detail = error instanceof Error ? (process.env.SCHEMESCOPE_DEBUG ? error.stack : error.message) : error;
  console.error(
    `schemescope: internal error: ${detail}\n  This is a fault in Schemescope. Please report it with your input.`,
  );
  return INTERNAL_ERROR;
}

/** Runs one command line, and sets the exit status. */
export async function runProgram(args: readonly string[], version: string): Promise<void> {
  const program = new Command("schemescope")
    .description("Derive, plot, verify and generate numerical schemes.")
    .version(version)
    .exitOverride();

  addAnalyze(program);
  addDerive(program);
  addPlot(program);
  addVerify(program);
  addGenerate(program);
  addRun(program);
  addDesign(program);
  addWeights(program);
  addCatalog(program);
  addPlayground(program);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = exitStatusOf(error);
  }
}
