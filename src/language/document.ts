import { MAX_FILE_BYTES } from "./decode.js";
import { InputError, nearestWord } from "./errors.js";
import { KEYS } from "./keys.js";
import { type Source, type Span, spanText, startOf, wholeSpan } from "./source.js";

export { splitItems } from "./items.js";

/** One `key: value`. The key is in lower case, and `span` covers all lines of the value. */
export interface Entry {
  readonly key: string;
  readonly keySpan: Span;
  readonly span: Span;
}

export interface Document {
  readonly source: Source;
  readonly entries: ReadonlyMap<string, Entry>;
}

const INVISIBLE = /\p{Cf}/gu;
const BLANK = /[\s\p{Cf}]/u;
const HEADING = /^([\p{L}][\p{L}\d_-]{0,40})[\s\p{Cf}]*[:：](?!=)/u;
const PROSE_KEYS = ["name", "reference"];

/** Cuts sources into their entries. No value is parsed yet. */
export function readDocument(...sources: Source[]): Document {
  const entries = new Map<string, Entry>();
  for (const entry of sources.flatMap(readEntries)) {
    if (entries.has(entry.key)) {
      const hint = "Keep one, and put several items on indented lines below it.";
      throw new InputError(`the key "${entry.key}" appears twice`, entry.keySpan, hint);
    }
    entries.set(entry.key, entry);
  }
  return { source: sources[0] ?? { name: "input", text: "" }, entries };
}

/** The document with one entry added or replaced, whose value is the whole of `source`. */
export function withEntry(document: Document, key: string, source: Source): Document {
  checkLength(source);
  const entry = { key, keySpan: startOf(source), span: trim(wholeSpan(source)) };
  return { source: document.source, entries: new Map(document.entries).set(key, entry) };
}

/** The value as one line of text, without comments. */
export function entryText(entry: Entry): string {
  const text = entryLines(entry).map(spanText).join(" ");
  return text.replace(INVISIBLE, "").replace(/\s+/g, " ");
}

/** The non-empty lines of the value, trimmed and without comments. In prose, `#2` and `page#part` are not comments. */
export function entryLines(entry: Entry): Span[] {
  const comment = PROSE_KEYS.includes(entry.key) ? /(?<!\S)#(?!\d)/ : /#/;
  return linesOf(entry.span)
    .map((line) => {
      const at = spanText(line).search(comment);
      return trim(at < 0 ? line : { ...line, end: line.start + at });
    })
    .filter((line) => line.end > line.start);
}

function readEntries(source: Source): Entry[] {
  checkLength(source);
  const entries: Entry[] = [];
  let margin: number | undefined;
  for (const line of linesOf(wholeSpan(source))) {
    const content = trim(line);
    const text = spanText(content);
    if (text === "" || text.startsWith("#")) continue;
    const indent = source.text.slice(line.start, content.start).replace(INVISIBLE, "").length;
    margin ??= indent;
    const heading = HEADING.exec(text);
    const last = entries.at(-1);
    if (heading && indent <= margin) entries.push(startEntry(heading, content));
    else if (last && indent > margin) {
      const start = last.span.end > last.span.start ? last.span.start : content.start;
      entries[entries.length - 1] = { ...last, span: { source, start, end: content.end } };
    } else throw strayLine(content, last);
  }
  return entries;
}

function startEntry(heading: RegExpExecArray, line: Span): Entry {
  const key = heading[1].toLowerCase();
  const keySpan = { ...line, end: line.start + heading[1].length };
  if (!KEYS.includes(key)) {
    const nearest = nearestWord(key, KEYS);
    const hint = nearest ? `Did you mean "${nearest}"?` : `The keys are ${KEYS.join(", ")}.`;
    throw new InputError(`unknown key "${heading[1]}"`, keySpan, hint);
  }
  return { key, keySpan, span: trim({ ...line, start: line.start + heading[0].length }) };
}

function strayLine(line: Span, above: Entry | undefined): InputError {
  const word = /^\p{L}*/u.exec(spanText(line))?.[0].toLowerCase() ?? "";
  if (KEYS.includes(word)) return new InputError(`a colon must follow "${word}"`, line, `Write "${word}: …".`);
  const hint = above
    ? `Indent the line if it belongs to "${above.key}".`
    : 'Begin the line with a key, such as "pde:" or "scheme:".';
  return new InputError('expected "key: value"', line, hint);
}

function checkLength(source: Source): void {
  if (source.text.length <= MAX_FILE_BYTES) return;
  throw new InputError(`the text is longer than the limit of ${MAX_FILE_BYTES} characters`, {
    source,
    start: 0,
    end: 1,
  });
}

function linesOf(span: Span): Span[] {
  return Array.from(spanText(span).matchAll(/[^\r\n]+/g), (match) => {
    const start = span.start + match.index;
    return { source: span.source, start, end: start + match[0].length };
  });
}

function trim({ source, start, end }: Span): Span {
  while (start < end && BLANK.test(source.text[start])) start++;
  while (start < end && BLANK.test(source.text[end - 1])) end--;
  return { source, start, end };
}
