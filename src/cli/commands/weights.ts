import type { Command } from "commander";
import { type FormatFlags, wholeNumber, withFormatFlags } from "../flags.js";
import { printAnswer } from "../output.js";

interface Flags extends FormatFlags {
  readonly derivative: number;
  readonly at: string;
  readonly compact?: string;
}

export function addWeights(program: Command): void {
  withFormatFlags(program.command("weights"))
    .description("exact finite-difference weights, with their order and leading error")
    .requiredOption("--derivative <m>", "which derivative, taken at 0; 0 interpolates", wholeNumber)
    .requiredOption("--at <points>", "the points that carry values, such as --at=-1,0,1/2 or --at=-3..3")
    .option("--compact <points>", "the points that carry the derivative, for a compact formula")
    .action(async (flags: Flags) => {
      const { weights } = await import("../../verbs/weights.js");
      await printAnswer(await weights(flags), flags);
    });
}
