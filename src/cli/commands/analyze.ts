import type { Command } from "commander";
import type { Report } from "../../report/report.js";
import { analyze, quickPlots } from "../../verbs/verbs.js";
import { outputFormat, writeWhole } from "../files.js";
import { type CommonFlags, commaList, commonOptions, sourcesOf, wholeNumber, withCommonFlags } from "../flags.js";
import { printAnswer, printJson, printReport, printWarnings, setExitStatus } from "../output.js";

interface Flags extends CommonFlags {
  readonly derivatives?: number;
  readonly wavenumber?: string[];
  readonly output?: string;
}

export function addAnalyze(program: Command): void {
  withCommonFlags(program.command("analyze"))
    .description("everything known about a scheme; several side by side")
    .argument("[sources...]", "files, - for standard input, or catalogue names")
    .option("--derivatives <n>", "show the modified equation up to n space derivatives", wholeNumber)
    .option("--wavenumber <kh>", "give amplitude and speeds at this kh, such as 2*pi/3; one per axis", commaList)
    .option("-o, --output <file>", "write the report with its plots to one .html file")
    .action(async (names: string[], flags: Flags) => {
      if (flags.output) outputFormat(flags.output, ["html"]);
      const sources = sourcesOf(names, flags);
      const options = { ...commonOptions(flags), derivatives: flags.derivatives, wavenumber: flags.wavenumber };
      const answers = await Promise.all(sources.map((source) => analyze(source, options)));
      if (flags.output) {
        const plots = await Promise.all(sources.map((source) => quickPlots(source, options)));
        const reports = answers.map(({ report, result }, k): Report => {
          const own = report();
          const notes =
            result.warnings.length > 0 ? [{ type: "notes", notes: result.warnings, tone: "caution" } as const] : [];
          const plotted = plots[k].report().blocks;
          return { ...own, blocks: [...own.blocks.filter(({ type }) => type !== "figure"), ...notes, ...plotted] };
        });
        const { reportsToPage } = await import("../../report/html-page.js");
        writeWhole(flags.output, await reportsToPage(reports));
      }
      if (answers.length === 1) return printAnswer(answers[0], flags);

      const warnings = answers.flatMap(({ result }) => result.warnings.map((warning) => `${result.name}: ${warning}`));
      printWarnings(warnings);
      const { comparisonReport } = await import("../../report/comparison.js");
      if (flags.json) printJson({ format: 1, results: answers.map(({ result }) => result), warnings });
      else await printReport(comparisonReport(answers.map(({ report }) => report())), flags);
      setExitStatus(answers);
    });
}
