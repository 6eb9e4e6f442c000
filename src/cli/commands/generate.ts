import type { Command } from "commander";
import { generate } from "../../verbs/verbs.js";
import { writeWhole } from "../files.js";
import { type CommonFlags, commonOptions, sourcesOf, wholeNumber, withCommonFlags } from "../flags.js";
import { printJson, printWarnings } from "../output.js";

interface Flags extends CommonFlags {
  readonly lang: string;
  readonly main?: boolean;
  readonly cells?: number;
  readonly output?: string;
}

export function addGenerate(program: Command): void {
  withCommonFlags(program.command("generate"))
    .description("code for the scheme's operator, or a whole program")
    .argument("[source]", "a file, - for standard input, or a catalogue name")
    .requiredOption("--lang <language>", "c, c-openmp, c-mpi, fortran, python, matlab or typescript")
    .option("--main", "a whole program that solves the file's problem and prints CSV")
    .option("--cells <number>", "cells per direction, for --main", wholeNumber)
    .option("-o, --output <file>", "write the code to this file")
    .action(async (name: string | undefined, flags: Flags) => {
      const { lang, main, cells, output } = flags;
      const [source] = sourcesOf([name], flags);
      const { result } = await generate(source, { ...commonOptions(flags), lang, main, cells });
      printWarnings(result.warnings);
      if (output) writeWhole(output, result.code);
      if (flags.json) printJson(result);
      else if (!output) process.stdout.write(result.code);
    });
}
