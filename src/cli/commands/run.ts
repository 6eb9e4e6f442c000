import type { Command } from "commander";
import type { Samples } from "../../solvers/solution.js";
import { run } from "../../verbs/verbs.js";
import { outputFormat, writeWhole } from "../files.js";
import { assignment, type CommonFlags, commonOptions, sourcesOf, wholeNumber, withCommonFlags } from "../flags.js";
import { printAnswer, withProgressBar } from "../output.js";

interface Flags extends CommonFlags {
  readonly cells?: number;
  readonly at?: Record<string, string>;
  readonly output?: string;
}

const FORMATS = ["csv", "npy", "vtk"] as const;
const MOST_POINTS_IN_JSON = 1_000_000;

export function addRun(program: Command): void {
  withCommonFlags(program.command("run"))
    .description("solve the problem of a file")
    .argument("[source]", "a file, - for standard input, or a catalogue name")
    .option("--cells <number>", "cells per direction", wholeNumber)
    .option("--at <point>", "print the unknowns there, such as x=0.5,y=0.25", assignment)
    .option("-o, --output <file>", "write the solution to a .csv, .npy or .vtk file")
    .action(async (name: string | undefined, flags: Flags) => {
      const { cells, at, output } = flags;
      const format = output === undefined ? undefined : outputFormat(output, FORMATS);
      const [source] = sourcesOf([name], flags);
      const answer = await withProgressBar((onProgress) =>
        run(source, { ...commonOptions(flags), cells, at, onProgress }),
      );
      const { samples, warnings, ...rest } = answer.result;
      if (output && format) writeWhole(output, await encode(samples, format));
      const wantsSamples = flags.json && !at && !output;
      const isTooLarge =
        wantsSamples && Object.values(samples.fields).some(({ length }) => length > MOST_POINTS_IN_JSON);
      const notes = isTooLarge
        ? [`the JSON leaves out more than ${MOST_POINTS_IN_JSON} samples; write them with -o`]
        : [];
      const result = {
        ...rest,
        ...(wantsSamples && !isTooLarge ? { samples } : {}),
        output,
        warnings: [...warnings, ...notes],
      };
      await printAnswer({ ...answer, result }, flags);
    });
}

async function encode(samples: Samples, format: (typeof FORMATS)[number]): Promise<Iterable<string | Uint8Array>> {
  if (format === "vtk") return (await import("../../report/samples/vtk.js")).samplesToVtk(samples);
  const { samplesToCsv, samplesToNumpy } = await import("../../report/samples/table.js");
  return format === "csv" ? samplesToCsv(samples) : samplesToNumpy(samples);
}
