/** How results show themselves in a Jupyter notebook on the Deno kernel. */
import type { Report } from "./report.js";

/** A value in each media type that it has. */
export type MediaBundle = Readonly<Record<string, string>>;

/** Gives a result its display. The method is not enumerable, so the result stays plain data. */
export function displayed<T extends object>(result: T, bundle: () => MediaBundle | Promise<MediaBundle>): T {
  return Object.defineProperty(result, Symbol.for("Jupyter.display"), { value: bundle });
}

/** Typeset with MathML, which needs no style sheet or font from the notebook; plain text for other viewers. */
export async function reportBundle(report: Report): Promise<MediaBundle> {
  const [{ reportToHtml }, { REPORT_STYLE }, { reportToText }] = await Promise.all([
    import("./html.js"),
    import("./html-style.js"),
    import("./text.js"),
  ]);
  const style = `<style>${REPORT_STYLE.replace(/\s+/g, " ")}</style>`;
  return { "text/html": style + (await reportToHtml(report)), "text/plain": reportToText(report) };
}

export function codeBundle(code: string, lang: string): MediaBundle {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  return { "text/markdown": `${fence}${lang.replace(/\W.*/, "")}\n${code.trimEnd()}\n${fence}`, "text/plain": code };
}
