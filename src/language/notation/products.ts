import { builtInFunction, GREEK, STEPS } from "../symbols.js";
import type { Syntax } from "../syntax.js";
import { isName, isSymbol, runsOf, type Token } from "../tokens.js";
import { nodesOf } from "../tree.js";
import type { Declarations, Problem } from "./problem.js";

/** The items of the entries in which letters may be run together. */
export interface Texts {
  readonly continuous: readonly Token[][];
  readonly scheme: readonly Token[][];
  readonly definitions: readonly Token[][];
}

/**
 * Finds the words that are products, as in `au_x`, `cu_j^n` or `ak/h`. A word is left whole if it has a meaning of its
 * own, or if it stands in an entry that writes its products with `*`.
 */
export function findProducts(
  texts: Texts,
  draft: { readonly equations: readonly Syntax[]; readonly problem: Problem; readonly indexed: ReadonlySet<string> },
  declared: Declarations,
): Map<string, string[]> {
  const { problem } = draft;
  const evolving = evolvingNames(draft.equations);
  const fields = [...problem.unknowns, ...draft.indexed].filter((name) => name.length === 1);
  const entries = [texts.continuous, texts.scheme, texts.definitions];
  const kept = new Set([
    ...declared.quantities,
    ...declared.functions,
    ...declared.unknowns,
    ...STEPS,
    ...entries.filter(usesStars).flatMap((items) => wordsOf(items).map(({ word }) => word)),
    ...texts.scheme.filter(isDefinition).map(([first]) => first.text),
  ]);
  const canSplit = (word: string): boolean =>
    /^[A-Za-z]{2,8}$/.test(word) && !kept.has(word) && !GREEK.has(word) && !builtInFunction(word);

  const products = new Map<string, string[]>();
  for (const { word, scripted } of entries.flatMap(wordsOf)) {
    const [factor, field] = word;
    if (word.length !== 2 || !scripted || !canSplit(word) || factor === "d" || !fields.includes(field)) continue;
    if (!evolving.has(word) || !evolving.has(field)) products.set(word, [factor, field]);
  }
  // In the continuous problem the unknown may also come bare, as in `-ky`, or in a bracket, as in `(hu)_x`.
  const differentiated = texts.continuous.flatMap(runsOf).flatMap(bracketedWords);
  for (const { word } of wordsOf(texts.continuous)) {
    const endsInUnknown = /^[a-ce-z][uy]$/.test(word) && fields.includes(word[1]) && !problem.unknowns.has(word);
    const isFlux = /^[a-ce-z][uvw]$/.test(word) && differentiated.includes(word) && !draft.indexed.has(word);
    if ((endsInUnknown || isFlux) && canSplit(word)) products.set(word, [...word]);
  }
  const ofProblem = [...problem.names].flatMap((name) => products.get(name) ?? [name]);
  const known = new Set([...ofProblem, ...declared.quantities, ...declared.functions, ...fields, ...STEPS, "h", "k"]);
  for (const name of ["t", "x", "y", "z"]) if (!fields.includes(name)) known.delete(name);
  for (const { word, scripted } of [texts.scheme, texts.definitions].flatMap(wordsOf)) {
    const isDifferential = word[0] === "d" && fields.includes(word.slice(1));
    // A scripted D at the end is a difference operator, as in `akD_0`.
    const names = scripted && word.endsWith("D") ? new Set(known).add("D") : known;
    const factors = canSplit(word) && !known.has(word) && !isDifferential ? segments(word, names) : undefined;
    if (factors) products.set(word, factors);
  }
  return products;
}

function evolvingNames(equations: readonly Syntax[]): Set<string> {
  return new Set(
    nodesOf(equations).flatMap((node) =>
      node.kind === "derivative" && node.variables.includes("t") && node.operand.kind === "name"
        ? [node.operand.name]
        : [],
    ),
  );
}

/** The words that stand alone in a bracket with a subscript. */
function bracketedWords(run: readonly Token[]): string[] {
  return run.flatMap(({ children }, at) =>
    children.length === 1 && isSymbol(run[at + 1], "_") ? [children[0].text] : [],
  );
}

function usesStars(items: readonly Token[][]): boolean {
  const isStar = (token: Token, at: number, run: readonly Token[]): boolean =>
    isSymbol(token, "*") && at > 0 && !isSymbol(run[at - 1], "^") && token.span.source.text[token.span.start] === "*";
  return items.flatMap(runsOf).some((run) => run.some(isStar));
}

/** Whether one name, with its scripts and brackets, stands left of the `=`. */
function isDefinition(item: readonly Token[]): boolean {
  const left = item.slice(
    1,
    Math.max(
      0,
      item.findIndex((token) => isSymbol(token, "=")),
    ),
  );
  return left.every(
    (token, at) => token.kind === "group" || isSymbol(token, "_", "^") || isSymbol(left[at - 1], "_", "^"),
  );
}

/** The names outside scripts, each marked if a script follows it. */
function wordsOf(items: readonly (readonly Token[])[]): { word: string; scripted: boolean }[] {
  return items.flatMap((run) =>
    run.flatMap((token, at) => {
      if (isSymbol(run[at - 1], "_", "^")) return [];
      if (token.kind === "group") return wordsOf([token.children]);
      return isName(token) ? [{ word: token.text, scripted: isSymbol(run[at + 1], "_", "^") }] : [];
    }),
  );
}

/** A word cut into known names, longest first. */
function segments(word: string, known: ReadonlySet<string>): string[] | undefined {
  if (word === "") return [];
  for (let length = word.length; length > 0; length--) {
    const rest = known.has(word.slice(0, length)) ? segments(word.slice(length), known) : undefined;
    if (rest) return [word.slice(0, length), ...rest];
  }
  return undefined;
}
