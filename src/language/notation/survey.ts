import { scriptTokens, type TypedIndex, typedIndices } from "../subscripts.js";
import { builtInFunction, VARIABLES } from "../symbols.js";
import { isGroup, isName, isSymbol, runsOf, type Token } from "../tokens.js";
import type { Problem } from "./problem.js";

/** What must be known of a scheme before it can be parsed. */
export interface Survey {
  readonly letters: ReadonlySet<string>;
  /** The letters that stand in superscripts. */
  readonly raised: ReadonlySet<string>;
  /** The names that carry indices. */
  readonly indexed: ReadonlySet<string>;
  /** Those of them whose indices are in round brackets. */
  readonly called: ReadonlySet<string>;
}

/** A name with one script or bracket that may hold indices. */
interface Use {
  readonly name: string;
  readonly mark: string;
  readonly inside: readonly Token[];
  readonly indices: readonly TypedIndex[];
}

const POSSIBLE_LETTER = /^(?:[a-zIJK]|i[xyzt]|ii|jj|kk|idx)$/;
const USUAL_LETTER = /^(?:[i-nIJK]|i[xyzt]|ii|jj|kk|idx)$/;

/** Finds the index letters of a scheme from how they are used. */
export function surveyScheme(
  statements: readonly Token[][],
  problem: Problem,
  parameters: ReadonlySet<string>,
): Survey {
  const uses = statements.flatMap(runsOf).flatMap(usesIn);
  const unknowns = new Set([...problem.unknowns].map((name) => name.toLowerCase()));
  const isUnknown = (name: string): boolean => unknowns.has(name.toLowerCase());
  const isFree = (letter: string): boolean => letter === "i" || !parameters.has(letter);
  // Beside square brackets, `a^(p-1)` is a power.
  const usesSquare = uses.some(({ mark, indices }) => mark === "[" && indices.length > 0);
  const isPower = ({ mark, indices }: Use): boolean => usesSquare && mark === "^" && indices[0]?.letter !== "n";
  const scripted = uses.filter((use) => use.mark !== "(" && !isPower(use));
  const usesRound = !scripted.some(({ indices }) => indices.some((index) => index.shifted));
  const round = uses.filter(({ name, mark }) => usesRound && mark === "(" && name !== "" && !builtInFunction(name));

  const letters = new Set<string>();
  for (const { mark, indices, name } of [...scripted, ...round]) {
    for (const { letter, shifted } of indices) {
      const plausible = isFree(letter) && (mark !== "(" || USUAL_LETTER.test(letter) || isUnknown(name));
      if (shifted && (plausible || mark === "_" || (mark === "[" && name !== ""))) letters.add(letter);
    }
  }
  // A letter that is never shifted counts if it is a usual one, on a name that is known to live on the grid.
  const onGrid = new Set(
    uses.filter((use) => use.indices.some(({ letter }) => letters.has(letter))).map((use) => use.name),
  );
  const nothingShifted = letters.size === 0;
  for (const { name, mark, indices } of [...scripted, ...round]) {
    const known = isUnknown(name) || onGrid.has(name) || mark === "[" || (nothingShifted && mark !== "(");
    const usual = indices.every(({ letter }) => letters.has(letter) || USUAL_LETTER.test(letter));
    if (!known || !usual) continue;
    for (const { letter } of indices) if (mark !== "^" || isFree(letter)) letters.add(letter);
  }

  const holdsIndices = ({ indices }: Use): boolean => indices.length > 0 && indices.every((i) => letters.has(i.letter));
  const isSliced = ({ inside }: Use): boolean => inside.some((token) => isSymbol(token, ":"));
  const isSampled = ({ name, inside }: Use): boolean =>
    isUnknown(name) && isName(inside[0], ...VARIABLES) && !isSymbol(inside[1], "_", "^") && !isGroup(inside[1], "[");
  const called = round.filter((use) => holdsIndices(use) || isSliced(use) || isSampled(use));
  const indexed = [...scripted.filter((use) => holdsIndices(use) || isSliced(use)), ...called];
  const raised = scripted.filter((use) => use.mark === "^" && holdsIndices(use)).flatMap((use) => use.indices);
  return {
    letters,
    raised: new Set(raised.map(({ letter }) => letter)),
    indexed: new Set(indexed.map(({ name }) => name)),
    called: new Set(called.map(({ name }) => name)),
  };
}

/** The name of a use is that of its base, or with round brackets the whole name, as in `u_new(i)`. */
function usesIn(run: readonly Token[]): Use[] {
  const uses: Use[] = [];
  let [base, whole] = ["", ""];
  const add = (name: string, mark: string, inside: readonly Token[]): void => {
    uses.push({ name, mark, inside, indices: typedIndices(inside, (word) => POSSIBLE_LETTER.test(word)) ?? [] });
  };
  for (let at = 0; at < run.length; at++) {
    const token = run[at];
    if (isSymbol(token, "_", "^") && run[at + 1]) {
      // In `u_n[i]` the n is part of the name.
      const inName = isName(run[at + 1], "n") && token.text === "_" && isIndexBracket(run[at + 2]);
      const isExponential = whole === "e" && token.text === "^" && !token.span.source.namesE;
      if (!isExponential && !inName) add(base, token.text, scriptTokens(run[at + 1]));
      whole += token.text + run[++at].text;
    } else if (isGroup(token, "[", "(") && base !== "" && !token.spaced) {
      add(token.text === "[" ? base : whole, token.text, token.children);
      if (token.text === "(") [base, whole] = ["", ""];
    } else if (!isSymbol(token, "'")) {
      base = isName(token) ? token.text : "";
      whole = base;
    }
  }
  return uses;
}

function isIndexBracket(token: Token | undefined): boolean {
  if (!token || !isGroup(token, "[", "(") || token.spaced) return false;
  return (
    token.children.some((child) => isSymbol(child, ":")) ||
    !!typedIndices(token.children, (word) => USUAL_LETTER.test(word))
  );
}
