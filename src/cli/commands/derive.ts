import type { Command } from "commander";
import { derive } from "../../verbs/verbs.js";
import { type CommonFlags, commonOptions, sourcesOf, wholeNumber, withCommonFlags } from "../flags.js";
import { printAnswer } from "../output.js";

export function addDerive(program: Command): void {
  withCommonFlags(program.command("derive"))
    .description("the modified equation and the truncation error")
    .argument("[source]", "a file, - for standard input, or a catalogue name")
    .option("--derivatives <n>", "keep terms with up to n space derivatives", wholeNumber)
    .action(async (name: string | undefined, flags: CommonFlags & { derivatives?: number }) => {
      const [source] = sourcesOf([name], flags);
      await printAnswer(await derive(source, { ...commonOptions(flags), derivatives: flags.derivatives }), flags);
    });
}
