/** Styles what `reportToHtml` writes and nothing else. Greys are mixed from the page's ink, so it suits light and dark. */
export const REPORT_STYLE = `
.report {
  --muted: color-mix(in srgb, currentColor 66%, transparent);
  --rule: color-mix(in srgb, currentColor 14%, transparent);
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 26rem), 1fr));
  gap: 1.6rem 2rem;
  align-content: start;
  overflow-wrap: anywhere;
}
.report > * { grid-column: 1 / -1; min-width: 0; }
.report > .figure { break-inside: avoid; }
.report > .figure:not(:has(.wide)) { grid-column: auto; }
.report .good { --tone: #12925f; }
.report .bad { --tone: #dc4437; }
.report .caution { --tone: #bd7b00; }
.report h2 { margin: 0; font-size: 1.7rem; font-weight: 650; line-height: 1.2; letter-spacing: -0.015em; }
.report header p { margin: 0.35rem 0 0; color: var(--muted); }
.report h3 {
  margin: 0 0 0.6rem;
  padding-bottom: 0.35rem;
  border-bottom: 1px solid var(--rule);
  font-size: 0.95rem;
  font-weight: 650;
  break-after: avoid;
}
.report dl {
  display: grid;
  grid-template-columns: fit-content(36%) minmax(0, 1fr);
  gap: 0.45rem 1.5rem;
  align-items: baseline;
  margin: 0;
}
.report dt { color: var(--muted); overflow-wrap: break-word; }
.report dd { margin: 0; }
@media screen and (max-width: 30rem) {
  .report dl { grid-template-columns: minmax(0, 1fr); row-gap: 0; }
  .report dd { position: relative; margin-bottom: 0.45rem; overflow: auto hidden; }
}
.report .mark {
  display: inline-block;
  width: 1.5em;
  margin-right: 0.25em;
  border-radius: 50%;
  background: var(--tone);
  color: #fff;
  font-size: 0.75em;
  font-weight: 700;
  line-height: 1.5;
  text-align: center;
  vertical-align: 0.12em;
  print-color-adjust: exact;
}
.report .basis {
  display: inline-block;
  margin-left: 0.35em;
  padding: 0 0.6em;
  border: 1px solid var(--rule);
  border-radius: 1em;
  color: var(--muted);
  font-size: 0.76em;
  vertical-align: 0.1em;
}
.report .katex { font-size: 1.12em; }
.report .formula > * { display: inline-block; white-space: nowrap; text-indent: 0; }
.report .equation { margin: 0; padding: 0.1rem 0 0.1rem 2.5em; text-indent: -2.5em; overflow: auto hidden; }
.report .equation .formula > .katex { padding: 0.3em 0; }
.report .notes p { margin: 0; }
.report .notes p + p { margin-top: 0.4rem; }
.report .notes p[class] {
  padding: 0.5rem 0.8rem;
  border-radius: 0.4rem;
  background: color-mix(in srgb, var(--tone) 11%, transparent);
}
.report .table, .report .equation { position: relative; }
.report .table { overflow: auto hidden; }
.report table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
.report th, .report td { padding: 0.3rem 1.75rem 0.3rem 0; text-align: left; vertical-align: baseline; }
.report tr > :last-child { padding-right: 0; }
.report th { color: var(--muted); font-weight: 500; }
.report td { border-top: 1px solid var(--rule); }
.report .number { text-align: right; white-space: nowrap; }
.report figure { margin: 0; }
.report figure > svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
`;

/** The page around one report or several. */
export const PAGE_STYLE = `
:root { color-scheme: light dark; --ink: #1c2128; --card: #fff; --ground: #f2f3f5; --edge: #dfe2e6; }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e3e7ec; --card: #181c22; --ground: #0e1115; --edge: #2b313a; }
}
body {
  margin: 0;
  padding: clamp(0.5rem, 3vw, 2.5rem);
  background: var(--ground);
  color: var(--ink);
  font: 15px/1.55 system-ui, sans-serif;
}
main {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 27rem), 1fr));
  gap: 1.6rem;
  max-width: max(66rem, var(--reports) * 42rem);
  margin: 0 auto;
}
main > .report { padding: clamp(1rem, 3vw, 2.25rem); border: 1px solid var(--edge); border-radius: 0.75rem; background: var(--card); }
main.alike > .report { grid-row: span var(--sections); grid-template: subgrid / minmax(0, 1fr); }
footer { margin-top: 1.25rem; font-size: 0.8rem; text-align: center; opacity: 0.65; }
@page { margin: 18mm; }
@media print {
  body { padding: 0; background: none; font-size: 10pt; }
  main { display: block; }
  main > .report { grid-template-columns: 1fr 1fr; padding: 0; border: 0; }
  main.alike > .report { grid-template: none / 1fr 1fr; }
  main > .report + .report { break-before: page; }
  .report .equation, .report .table { overflow: visible; }
}
`;
