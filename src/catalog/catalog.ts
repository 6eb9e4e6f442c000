import { InputError, nearestWord } from "../language/errors.js";
import type { Source, Span } from "../language/source.js";
import { files } from "./files.generated.js";

/** A built-in `.scheme` file. Its family is its folder. */
export interface CatalogFile extends Source {
  readonly family: string;
}

export const catalogFiles: readonly CatalogFile[] = files;

/** The entries that hold every word of the query in their name, family or title. */
export function catalogEntries(query = ""): (CatalogFile & { readonly title: string })[] {
  const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain(query).split(/[\s\p{Pd}]+/u);
  return catalogFiles
    .map((file) => ({ ...file, title: /^name: (.*)/m.exec(file.text)?.[1] ?? file.name }))
    .filter(({ name, family, title }) => words.every((word) => plain(`${name} ${family} ${title}`).includes(word)));
}

export function findInCatalog(name: string): CatalogFile | undefined {
  return catalogFiles.find((file) => file.name === name.toLowerCase());
}

/** The catalogue entry of that name, or an error that suggests the nearest one. */
export function catalogFile(name: string, span?: Span): CatalogFile {
  const file = findInCatalog(name);
  if (file) return file;
  const names = catalogFiles.map((entry) => entry.name);
  const nearest = nearestWord(name, names);
  const hint = nearest ? `Did you mean ${nearest}?` : "`schemescope list` shows the catalogue.";
  throw new InputError(`there is no file or catalogue entry named ${name}`, span, hint);
}
