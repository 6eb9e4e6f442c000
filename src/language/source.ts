/** A text that the user wrote, with the name that errors give it: a path, a catalogue name or `--scheme`. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** Coordinates that the text calls by other names, such as r for x. The lexer gives them the usual ones. */
  readonly coordinates?: ReadonlyMap<string, string>;
  /** The problem has a quantity named e, such as an energy or an eccentricity, so `e^2` is its square. */
  readonly namesE?: boolean;
}

/** The characters from `start` up to `end` of a source. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export function wholeSpan(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

/** The place to blame for what a source lacks. */
export function startOf(source: Source): Span {
  return { source, start: 0, end: 0 };
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function spanText(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}
