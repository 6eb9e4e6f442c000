/** Source text as lists of lines. */

export function indent(lines: readonly string[], depth = 1): string[] {
  return lines.map((line) => (line === "" || line.startsWith("#pragma") ? line : "    ".repeat(depth) + line));
}

/** Groups of lines with a blank line between them. */
export function paragraphs(...groups: (readonly string[])[]): string[] {
  return groups.filter((group) => group.length > 0).flatMap((group, k) => (k === 0 ? group : ["", ...group]));
}

/** The lines of a template that starts on the line after its opening mark. */
export function block(text: string): string[] {
  return text.trim().split("\n");
}

/** `nx + 2`, `nx - 1`, `nx`; without a name, the number. */
export function plus(name: string | undefined, offset: number): string {
  if (!name) return `${offset}`;
  return offset === 0 ? name : `${name} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)}`;
}

export function bracketed(text: string): string {
  return /^[\w.]+(\([^()]*\))?$/.test(text) ? text : `(${text})`;
}

/** Whether code holds an identifier, other than as a member. */
export function mentions(lines: readonly string[], identifier: string): boolean {
  const pattern = new RegExp(`(?<![\\w.%]|->)${identifier}(?!\\w)`);
  return lines.some((line) => pattern.test(line));
}

/** Breaks a long line at spaces; `ending` marks that it goes on. */
export function folded(line: string, width: number, ending: string, hanging = "    "): string[] {
  const margin = /^ */.exec(line)?.[0] + hanging;
  const pieces: string[] = [];
  let rest = line;
  while (rest.length > width) {
    const room = width - ending.length;
    const cut = [" + ", " - ", ", ", " "]
      .map((mark) => rest.lastIndexOf(mark, room - 1) + Number(mark === ", "))
      .find((at) => at > (room + margin.length) / 2);
    if (cut === undefined) break;
    pieces.push(rest.slice(0, cut) + ending);
    rest = margin + rest.slice(cut + 1);
  }
  return [...pieces, rest];
}

/** Text as line comments. Nothing in it can end the comment, continue it, or be taken for a directive. */
export function commented(lines: readonly string[], mark: string): string[] {
  const plain = (line: string): string =>
    line
      .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ")
      .replace(/\\/g, "∖")
      .replace(/\?(?=\?)/g, "? ")
      .replace(/(coding)(?=[:=])/g, "$1 ")
      .replace(/@(?=ts-)/g, "@ ");
  return lines.flatMap((line) => folded(plain(line), 96, "")).map((line) => `${mark} ${line}`.trimEnd());
}
