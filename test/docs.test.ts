/**
 * The examples in the README and docs/ run as tests. A `scheme NAME` block is a file; in a `console` block each
 * `$ schemescope …` line must print the lines below it, in which a lone `…` stands for any lines.
 */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { runCommand } from "./support/command.js";
import { inScratchFolder } from "./support/tools.js";

const pages = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const blocksOf = (page) => [...readFileSync(page, "utf8").matchAll(/^```(\S+) ?(\S*)\n(.*?)^```/gms)];

function wordsOf(line) {
  const words = line.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g);
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

/** The first expected line that the output lacks in its place. White space within a line does not count. */
function firstMissing(expected, output) {
  const [wanted, lines] = [expected, output].map((text) =>
    text
      .split("\n")
      .map((line) => line.trim().replace(/\s+/g, " "))
      .filter(Boolean),
  );
  let at = 0;
  for (const [k, line] of wanted.entries()) {
    if (line === "…") continue;
    const found = lines.indexOf(line, at);
    if (found < 0 || (found > at && wanted[k - 1] !== "…")) return line;
    at = found + 1;
  }
  return undefined;
}

it.each(pages)("the examples in %s print what it says", (page) =>
  inScratchFolder(async (folder) => {
    for (const [, language, name, body] of blocksOf(page))
      if (language === "scheme" && name) writeFileSync(join(folder, name), body);
    const sessions = blocksOf(page).filter(([, language]) => language === "console");
    for (const example of sessions.flatMap(([, , , body]) => body.replaceAll("\\\n", "").split(/^\$ /m).slice(1))) {
      const [line, ...expected] = example.split("\n");
      if (!line.startsWith("schemescope ")) continue;
      const { output, status } = await runCommand(wordsOf(line).slice(1), folder);
      expect.soft(firstMissing(expected.join("\n"), output), `$ ${line}\n${output}`).toBeUndefined();
      if (!expected.join("").trim()) expect.soft(status, `$ ${line}\n${output}`).toBe(0);
    }
  }),
);

it("has no link to a file that is missing, and lists every page in the README", () => {
  const links = pages.flatMap((page) => {
    const prose = readFileSync(page, "utf8").replace(/^```.*?^```|`[^`\n]*`/gms, "");
    return [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => ({
      page,
      path: join(dirname(page), target),
    }));
  });
  expect(links.filter(({ path }) => !existsSync(path))).toEqual([]);
  expect(
    pages.slice(1).filter((path) => !links.some((link) => link.page === "README.md" && link.path === path)),
  ).toEqual([]);
});
