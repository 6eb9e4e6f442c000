import { parseHTML } from "linkedom/worker";
import { expect, test } from "vitest";
import { reportToHtml } from "../../src/report/html.js";
import { reportsToPage } from "../../src/report/html-page.js";
import { filledWith, LONG_QUOTIENT, sample } from "./reports.js";

test("a fragment has typeset formulas and inline figures", async () => {
  const blocks = [...sample.blocks, { type: "equations", equations: [LONG_QUOTIENT, "a + ("] } as const];
  const { document } = parseHTML(await reportToHtml({ ...sample, blocks }));
  expect(document.querySelector("dd.good .basis").textContent).toBe("proved");
  expect(document.querySelectorAll(".equation math mfrac")).toHaveLength(7);
  expect(document.querySelectorAll("figure > svg")).toHaveLength(2);
  expect(document.querySelector(".katex-error")).toBeNull();
  expect([...document.querySelectorAll(".equation")].at(-1).textContent).toBe("a + (");
});

test("a page carries its fonts and refers to nothing outside", async () => {
  const page = await reportsToPage([sample, sample]);
  expect(page).toMatch(/font-family:"?KaTeX_Math[^}]*url\(data:font\/woff2/);
  expect(page).not.toMatch(/<script|<link| src=| href=|@import|url\((?!data:)/);
  expect(parseHTML(page).document.querySelectorAll("main.alike > article")).toHaveLength(2);
});

test("a user's markup stays text", async () => {
  const text = `"'></title><blink>&amp;`;
  const page = await reportsToPage([filledWith(text)]);
  expect(page).not.toContain("<blink");
  expect(parseHTML(page).document.querySelector("h2").textContent).toBe(text);
});
