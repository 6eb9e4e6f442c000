import type { Command } from "commander";
import { InputError } from "../../language/errors.js";
import type { Source } from "../../language/source.js";
import { analyze, design } from "../../verbs/verbs.js";
import { outputFormat, writeWhole } from "../files.js";
import { type CommonFlags, commonOptions, sourcesOf, wholeNumber, withCommonFlags } from "../flags.js";
import { printAnswer, printWarnings } from "../output.js";

interface Flags extends CommonFlags {
  readonly search?: number;
  readonly output?: string;
  readonly solution?: number;
}

export function addDesign(program: Command): void {
  withCommonFlags(program.command("design"))
    .description("values of the find coefficients, or a proof that there are none")
    .argument("[source]", "a file, - for standard input, or a catalogue name")
    .option(
      "--search <starts>",
      "search numerically from this many starting points, with no exact attempt",
      wholeNumber,
    )
    .option("-o, --output <file>", "save a solution as a .scheme file")
    .option("--solution <k>", "which solution to save; by default the first", wholeNumber)
    .action(async (name: string | undefined, flags: Flags) => {
      const { output, solution = 1, search } = flags;
      if (output) outputFormat(output, ["scheme"]);
      else if (flags.solution !== undefined)
        throw new InputError("--solution needs a file", undefined, "Add -o NAME.scheme.");
      const [source] = sourcesOf([name], flags);
      const answer = await design(source, { ...commonOptions(flags), search });
      await printAnswer(answer, flags);
      if (!output) return;
      const { details } = answer.result;
      const chosen = details[solution - 1];
      if (!chosen) throw new InputError(`there is no solution ${solution} to save; ${details.length} were found`);
      writeWhole(output, chosen.source);
      if (chosen.free.length === 0) await checkSaved({ name: output, text: chosen.source }, flags);
    });
}

/** Rounding an irrational coefficient to a decimal can cost a scheme its order, which the user should hear at once. */
async function checkSaved(source: Source, flags: Flags): Promise<void> {
  if (!/\d\.\d{12}/.test(source.text)) return;
  const { failed } = await analyze(source, commonOptions({ set: flags.set, timeLimit: flags.timeLimit }));
  if (failed)
    printWarnings([`${source.name} holds rounded coefficients, and a claim in it fails when they are taken as exact`]);
}
