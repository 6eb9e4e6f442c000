import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/language/formula.js";
import { formulaText } from "../../src/report/inline.js";
import { reportToLatex } from "../../src/report/latex.js";
import { escapeLatex } from "../../src/report/latex-escape.js";
import { latexPieces } from "../../src/report/latex-pieces.js";
import type { Report } from "../../src/report/report.js";
import { hasTool } from "../support/tools.js";
import { filledWith, LONG_QUOTIENT, sample } from "./reports.js";

test.each([
  ["50% of a_b & {c}", "50\\% of a\\_b \\& \\{c\\}"],
  ["\\relax", "\\textbackslash{}relax"],
  ["ν² ≤ 10⁻³", "\\(\\nu {}^{2}\\) \\(\\le\\) 10\\({}^{-3}\\)"],
  ["Nyström–Padé", "Nystr\\\"{o}m--Pad\\'{e}"],
  ["Ж", "{[U+0416]}"],
])("%s is escaped", (text, latex) => {
  expect(escapeLatex(text)).toBe(latex);
});

test("a term that is too wide is opened up, and keeps its sign and brackets", () => {
  const pieces = (formula: string): string => latexPieces(parseFormula(formula), 4).join(" | ");
  expect(pieces("y <= a - (b - c)/2")).toBe("y | \\le a | - \\frac{1}{2} | \\, \\Bigl(b | - c\\Bigr)");
  expect(pieces("-(a + b)^2")).toBe("-\\Bigl(a | + b\\Bigr)^{2}");
});

const hasLatex = hasTool("pdflatex");

test.skipIf(!hasLatex)("pdflatex takes every report with amsmath alone, and no line is overfull", () => {
  const blocks = [
    [0x20, 0x17f],
    [0x391, 0x3f5],
    [0x2010, 0x209c],
    [0x2190, 0x22c5],
  ];
  const characters = blocks.flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, k) => String.fromCodePoint(low + k)),
  );
  const wide: Report = {
    title: "Wide",
    blocks: [
      { type: "equations", equations: [LONG_QUOTIENT], continues: true },
      { type: "table", columns: ["n", "text"], rows: Array.from({ length: 40 }, (_, k) => [`${k}`, "a b ".repeat(k)]) },
      { type: "notes", notes: characters },
    ],
  };
  const body = [sample, wide, filledWith("[a]* \\b #_^~%{")].map(reportToLatex).join("\n");
  expect(body).toMatch(/^[\n -~]*$/);
  const folder = mkdtempSync(join(tmpdir(), "schemescope-"));
  try {
    writeFileSync(
      join(folder, "report.tex"),
      `\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n${body}\\end{document}\n`,
    );
    const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "-draftmode", "report.tex"], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(stdout).not.toMatch(/^!|Overfull/m);
    expect(status).toBe(0);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test("an unbounded end keeps its sign in both printers", () => {
  expect(formulaText("-∞ < z")).toBe("−∞ < z");
  expect(latexPieces(parseFormula("-∞ < z"), 60)).toEqual(["-\\infty", "< z"]);
});
