import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { formulaText } from "../../src/report/inline.js";
import { formatNumber } from "../../src/report/numbers.js";
import type { Block } from "../../src/report/report.js";
import { reportToText } from "../../src/report/text.js";
import { FIGURES, laxWendroff } from "./figures.js";
import { filledWith, LONG_QUOTIENT, MODIFIED_EQUATION, sample } from "./reports.js";

const linesOf = (block: Block, width = 80): string[] =>
  reportToText({ title: "", blocks: [block] }, { width })
    .trimEnd()
    .split("\n");

test("facts are aligned, marked and followed by their basis", () => {
  const facts = [
    { label: "Stability", value: { math: "0 <= nu <= 1" }, tone: "good", basis: "proved" },
    { label: "Order", value: "2" },
  ] as const;
  expect(linesOf({ type: "facts", facts })).toEqual(["  Stability  ✓ 0 ≤ ν ≤ 1 [proved]", "  Order        2"]);
});

test("numbers in a table stand flush right", () => {
  const lines = linesOf({
    type: "table",
    columns: ["n", "name"],
    rows: [
      ["8", "a"],
      ["128", "b"],
    ],
  });
  expect(lines).toEqual(["    n  name", "  ───  ────", "    8  a", "  128  b"]);
});

test.each([MODIFIED_EQUATION, LONG_QUOTIENT])(
  "a long equation breaks before terms and loses nothing %#",
  (equation) => {
    const lines = linesOf({ type: "equations", equations: [equation] }, 60);
    expect(lines.length).toBeGreaterThan(2);
    for (const line of lines.slice(1)) expect(line).toMatch(/^ {8,}[+−] /);
    expect(lines.map((line) => line.trim()).join(" ")).toBe(formulaText(equation));
  },
);

test("a stencil is drawn", () => {
  expect(linesOf({ type: "figure", figure: laxWendroff })).toEqual([
    "  n+1        ●           ● solved for  ○ known",
    "             │",
    "    n   ○────○────○",
    "       j−1   j   j+1",
  ]);
});

test.each([30, 45, 80])("no line is longer than %i columns", (width) => {
  const figures = Object.values(FIGURES).map((figure): Block => ({ type: "figure", figure }));
  for (const report of [{ ...sample, blocks: [...sample.blocks, ...figures] }, filledWith("long ".repeat(30))]) {
    expect(
      reportToText(report, { width })
        .split("\n")
        .filter((line) => line.length > width),
    ).toEqual([]);
  }
});

test("colour changes nothing else", () => {
  const coloured = reportToText(sample, { color: true });
  expect(coloured).toContain("\x1b[32m✓");
  expect(stripVTControlCharacters(coloured)).toBe(reportToText(sample));
});

test("control characters in a user's text do not reach the terminal", () => {
  expect(reportToText(filledWith("a\x1b[2J\r\x07\x9b\u202eb")).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  [0.1 + 0.2, "0.3"],
  [-2 / 3, "-0.6667"],
  [1.00001, "1.000"],
  [9.99996, "10.00"],
  [1.25e-7, "1.25e-7"],
  [16777216, "16777216"],
  [Math.PI * 1e12, "3.142e12"],
  [-0, "0"],
  [Number.NEGATIVE_INFINITY, "-∞"],
])("%d is written %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});
