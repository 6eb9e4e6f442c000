import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The faces that formulas use: upright and italic letters, and brackets of every size. */
const FACES = /fonts\/(KaTeX_(?:Main-Regular|Main-Italic|Math-Italic|Size\d-Regular)\.woff2)/;

/** KaTeX's style sheet with its fonts inside it, so that a page needs no other file. */
export function embeddedKatexStyle(): string {
  const { resolve } = createRequire(import.meta.url);
  return readFileSync(resolve("katex/dist/katex.min.css"), "utf8").replace(/@font-face\{[^}]*\}/g, (rule) => {
    const file = FACES.exec(rule)?.[1];
    if (!file) return "";
    const data = readFileSync(resolve(`katex/dist/fonts/${file}`), "base64");
    return rule.replace(/src:[^;}]*/, `src:url(data:font/woff2;base64,${data}) format("woff2")`);
  });
}
