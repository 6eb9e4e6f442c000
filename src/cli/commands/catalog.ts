import type { Command } from "commander";
import { catalogEntries, catalogFile } from "../../catalog/catalog.js";
import type { FormatFlags } from "../flags.js";
import { printJson, printReport } from "../output.js";

export function addCatalog(program: Command): void {
  program
    .command("list")
    .description("the catalogue")
    .argument("[word]", "only entries that mention this word")
    .option("--json", "print one JSON object")
    .action(async (word: string | undefined, flags: FormatFlags) => {
      const entries = catalogEntries(word).map(({ name, family, title }) => ({ name, family, title }));
      if (flags.json) return printJson({ format: 1, entries, warnings: [] });
      const blocks = [...new Set(entries.map(({ family }) => family))].map((heading) => {
        const facts = entries
          .filter(({ family }) => family === heading)
          .map(({ name, title }) => ({ label: name, value: title }));
        return { type: "facts", heading, facts } as const;
      });
      await printReport({ title: entries.length > 0 ? "Catalogue" : "No entry matches", blocks }, flags);
    });

  program
    .command("show")
    .description("the text of a catalogue entry")
    .argument("<name>")
    .option("--json", "print one JSON object")
    .action((name: string, flags: FormatFlags) => {
      const file = catalogFile(name);
      if (flags.json) printJson({ format: 1, name: file.name, text: file.text, warnings: [] });
      else process.stdout.write(file.text);
    });
}
