/** Controls, direction overrides and what XML forbids. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** One line that cannot steer a terminal or break a document: line breaks become spaces, other controls U+FFFD. */
export function printable(text: string): string {
  return text.replace(/[\t\n\r\u2028\u2029]+/g, " ").replace(UNPRINTABLE, "\ufffd");
}

/** Text as it must stand in HTML or SVG, in content and in quoted attributes alike. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/u;

/** The columns that text takes in a terminal. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character <= "~") width += 1;
    else if (!ZERO_WIDTH.test(character)) width += DOUBLE_WIDTH.test(character) ? 2 : 1;
  }
  return width;
}

/** Groups items into lines, in order, each as full as `room` allows. An item that is too large has a line to itself. */
export function fillLines<T>(items: readonly T[], sizeOf: (item: T) => number, room: number, gap = 0): T[][] {
  const lines: T[][] = [];
  let used = 0;
  for (const item of items) {
    const size = sizeOf(item);
    if (lines.length > 0 && used + gap + size <= room) {
      lines[lines.length - 1].push(item);
      used += gap + size;
    } else {
      lines.push([item]);
      used = size;
    }
  }
  return lines;
}

/** Breaks text at spaces, and inside a word only if that is longer than a line. */
export function wrapWords(text: string, room: number, widthOf: (text: string) => number = displayWidth): string[] {
  const words = text
    .split(" ")
    .filter((word) => word !== "")
    .flatMap((word) => fillLines([...word], widthOf, room).map((characters) => characters.join("")));
  return fillLines(words, widthOf, room, widthOf(" ")).map((line) => line.join(" "));
}
