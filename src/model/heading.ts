import { type Document, entryText } from "../language/document.js";

/** What a report calls the thing that a file describes. */
export interface Heading {
  readonly name: string;
  readonly reference?: string;
}

export function readHeading({ entries, source }: Document): Heading {
  const [name, reference] = ["name", "reference"].map((key) => {
    const entry = entries.get(key);
    return entry && entryText(entry).replace(/\s+/g, " ");
  });
  const fileName = source.name.replace(/^.*[\\/]/, "").replace(/\.scheme$/, "");
  return { name: name ?? fileName, ...(reference ? { reference } : {}) };
}
