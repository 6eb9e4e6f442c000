/** The entry `expand: u in φ to N`, which asks for a Lagrange–Bürmann expansion. */
import { type Document, entryLines, entryText, splitItems } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { joinSpans, type Span, spanText, startOf } from "../language/source.js";

export interface ExpansionRequest {
  /** The function to expand, or the word `error`. */
  readonly subject: Span;
  /** One φ for each variable. */
  readonly bases: readonly Span[];
  /** The items `x = 1`. */
  readonly centre: readonly Span[];
  readonly degree: number;
  readonly span: Span;
}

const FORM = /^(.+?)\s+in\s+(?:powers\s+of\s+)?(.+?)(?:\s+at\s+(.+?))?\s+to\s+(?:order\s+)?(\d+)(?:\s+at\s+(.+))?$/ds;

export function asksForExpansion({ entries }: Document): boolean {
  const entry = entries.get("expand");
  return (
    entry !== undefined &&
    /\sin\s/.test(entryText(entry)) &&
    !["pde", "potential", "flux"].some((key) => entries.has(key))
  );
}

export function readExpansionRequest({ entries, source }: Document): ExpansionRequest {
  const entry = entries.get("expand");
  const lines = entry ? entryLines(entry) : [];
  const span = lines.length > 0 ? joinSpans(lines[0], lines[lines.length - 1]) : startOf(source);
  const match = FORM.exec(spanText(span));
  const [, subject, bases, before, , after] = [...(match?.indices ?? [])].map(
    (ends) => ends && { source: span.source, start: span.start + ends[0], end: span.start + ends[1] },
  );
  if (!match || !subject || !bases) {
    throw new InputError(
      "expected a function, what to expand it in, and a degree",
      span,
      "For example expand: exp(x) in tanh(x) to 6.",
    );
  }
  const centre = before ?? after;
  return {
    subject,
    bases: splitItems(bases),
    centre: centre ? splitItems(centre) : [],
    degree: Number(match[4]),
    span,
  };
}
