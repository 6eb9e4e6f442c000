import type { Command } from "commander";
import { analyze } from "../../verbs/verbs.js";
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
        const { illustrated } = await import("../../verbs/explore.js");
        const reports = await Promise.all(answers.map((each, k) => illustrated(each, sources[k], options)));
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
