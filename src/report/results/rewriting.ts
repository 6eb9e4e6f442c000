import type { Rewriting, RewrittenScheme } from "../../design/rewriting/rewriting.js";
import { type Block, type Fact, type Inline, math, type Report } from "../report.js";
import { conservativityFact } from "./conservation.js";

const MAX_SHOWN = 6;

export function rewritingReport({ name, start, normalForms, joinable, complete }: Rewriting): Report {
  const count = `${complete ? "" : "at least "}${normalForms.length}`;
  const order = joinable ? "; every order of the rules gives it" : "; not joinable, so the order of the rules matters";
  const facts: Fact[] = [
    { label: "Start", value: listed(start) },
    { label: "Normal forms", value: count + (joinable === null ? "" : order) },
  ];
  const more = normalForms.length > MAX_SHOWN ? `The first ${MAX_SHOWN} are shown. ` : "";
  return {
    title: name,
    subtitle: "term rewriting",
    blocks: [
      { type: "facts", facts },
      ...normalForms.slice(0, MAX_SHOWN).map(formBlock),
      { type: "notes", notes: [`${more}--json gives each scheme as a file, ready to analyze or run.`] },
    ],
  };
}

function formBlock({ steps, equations, conservative, conservation, unusable }: RewrittenScheme, index: number): Block {
  return {
    type: "facts",
    heading: `Normal form ${index + 1}`,
    facts: [
      ...steps.map((step) => ({ label: step.rule, value: listed(step.equations) })),
      { label: "Scheme", value: listed(equations) },
      ...(unusable ? [{ label: "Not usable", value: unusable, tone: "caution" as const }] : []),
      ...(conservative !== undefined && conservation ? [conservativityFact({ conservative, conservation })] : []),
    ],
  };
}

function listed(equations: readonly string[]): Inline {
  return equations.flatMap((equation, k) => [k > 0 ? "; " : "", math(equation)]);
}
