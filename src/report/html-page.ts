import { isNode } from "../algebra/platform.js";
import { escapeMarkup } from "./characters.js";
import { reportToHtml } from "./html.js";
import { PAGE_STYLE, REPORT_STYLE } from "./html-style.js";
import type { Report } from "./report.js";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:";

/**
 * One HTML file with no script that loads nothing, with the reports side by side. In Node it carries KaTeX's fonts;
 * in a browser, which cannot read them from the package, its formulas are MathML.
 */
export async function reportsToPage(reports: readonly Report[]): Promise<string> {
  const katexStyle = isNode() ? (await import("./katex-style.node.js")).embeddedKatexStyle() : "";
  const articles = await Promise.all(
    reports.map((report) => reportToHtml(report, { math: katexStyle ? "katex" : "mathml" })),
  );
  const counts = `--reports: ${reports.length}; --sections: ${(reports[0]?.blocks.length ?? 0) + 1}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeMarkup(reports.map(({ title }) => title).join(", "))}</title>
<style>${katexStyle}${REPORT_STYLE}${PAGE_STYLE}</style>
</head>
<body>
<main${areAlike(reports) ? ' class="alike"' : ""} style="${counts}">
${articles.join("\n")}
</main>
<footer>Made with Schemescope</footer>
</body>
</html>
`;
}

/** Whether there are several reports with the same sections, which can then line up across the page. */
function areAlike(reports: readonly Report[]): boolean {
  const outlines = reports.map(({ blocks }) => JSON.stringify(blocks.map(({ type, heading }) => [type, heading])));
  return reports.length > 1 && new Set(outlines).size === 1;
}
