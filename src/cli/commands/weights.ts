import type { Command } from "commander";
import { InputError } from "../../language/errors.js";
import { type FormatFlags, wholeNumber, withFormatFlags } from "../flags.js";
import { printAnswer } from "../output.js";

interface Flags extends FormatFlags {
  readonly derivative?: number;
  readonly at?: string;
  readonly weno?: number;
  readonly compact?: string;
}

export function addWeights(program: Command): void {
  withFormatFlags(program.command("weights"))
    .description("exact finite-difference weights, with their order and leading error")
    .option("--derivative <m>", "which derivative, taken at 0; 0 interpolates", wholeNumber)
    .option("--at <points>", "the points that carry values, such as --at=-1,0,1/2 or --at=-3..3")
    .option("--compact <points>", "the points that carry the derivative, for a compact formula")
    .option("--weno <order>", "instead, the candidates, linear weights and indicators of a WENO scheme", wholeNumber)
    .action(async (flags: Flags) => {
      const { weights, wenoWeights } = await import("../../verbs/weights.js");
      const { derivative, at, compact, weno, timeLimit } = flags;
      if (weno !== undefined) {
        if ((derivative ?? at ?? compact) !== undefined) throw new InputError("--weno chooses its own points");
        return printAnswer(await wenoWeights({ weno, timeLimit }), flags);
      }
      if (derivative === undefined || at === undefined)
        throw new InputError(
          `${at === undefined ? "--at" : "--derivative"} is required`,
          undefined,
          "For example --derivative 2 --at=-1,0,1, or --weno 5.",
        );
      return printAnswer(await weights({ derivative, at, compact, timeLimit }), flags);
    });
}
