import type { Command } from "commander";
import type { Figure } from "../../report/figure.js";
import { plot } from "../../verbs/verbs.js";
import { outputFormat, writeWhole } from "../files.js";
import { type CommonFlags, commaList, commonOptions, sourcesOf, wholeNumbers, withCommonFlags } from "../flags.js";
import { printJson, printWarnings, withProgressBar } from "../output.js";

interface Flags extends CommonFlags {
  readonly kind?: string;
  readonly cells?: number[];
  readonly output: string;
}

export function addPlot(program: Command): void {
  withCommonFlags(program.command("plot"))
    .description("draw one or several schemes; --set nu=0.25,0.5 draws a curve for each value")
    .argument("[sources...]", "files, - for standard input, or catalogue names")
    .requiredOption("-o, --output <file>", "a .svg, .png or .csv file")
    .option("--kind <kind>", "dispersion, dissipation, group-speed, stability, stencil, convergence, solution, …")
    .option("--cells <list>", "cells per direction, for plots that need a run", wholeNumbers)
    .action(async (names: string[], flags: Flags) => {
      const format = outputFormat(flags.output, ["svg", "png", "csv"]);
      const set = Object.fromEntries(
        Object.entries(flags.set ?? {}).map(([name, values]) => [name, commaList(values)]),
      );
      const options = { ...commonOptions(flags), set, kind: flags.kind, cells: flags.cells };
      const sources = sourcesOf(names, flags);
      const { result } = await withProgressBar((onProgress) => plot(sources, { ...options, onProgress }));
      writeWhole(flags.output, await encode(result.figure, format));
      printWarnings(result.warnings);
      if (flags.json) printJson({ format: 1, output: flags.output, warnings: result.warnings });
    });
}

async function encode(figure: Figure, format: "svg" | "png" | "csv"): Promise<string | Uint8Array> {
  if (format === "csv") return (await import("../../report/plot/csv.js")).figureToCsv(figure);
  const svg = await (await import("../../report/plot/svg.js")).figureToSvg(figure);
  return format === "svg" ? svg : (await import("../../report/plot/png.node.js")).svgToPng(svg);
}
