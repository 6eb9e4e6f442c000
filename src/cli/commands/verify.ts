import type { Command } from "commander";
import { verify } from "../../verbs/verbs.js";
import { type CommonFlags, commonOptions, sourcesOf, wholeNumbers, withCommonFlags } from "../flags.js";
import { printAnswer, withProgressBar } from "../output.js";

export function addVerify(program: Command): void {
  withCommonFlags(program.command("verify"))
    .description("run the scheme and set each prediction beside its measurement")
    .argument("[source]", "a file, - for standard input, or a catalogue name")
    .option("--cells <list>", "cells per direction of each grid, such as 16,32,64", wholeNumbers)
    .action(async (name: string | undefined, flags: CommonFlags & { cells?: number[] }) => {
      const [source] = sourcesOf([name], flags);
      const options = { ...commonOptions(flags), cells: flags.cells };
      await printAnswer(await withProgressBar((onProgress) => verify(source, { ...options, onProgress })), flags);
    });
}
