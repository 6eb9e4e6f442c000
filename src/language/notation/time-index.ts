import { InputError } from "../errors.js";
import type { Syntax } from "../syntax.js";
import { assignedBy, differencedLetters, gridName, gridValuesOf, lettersOf, offsetAlong, widthAlong } from "./grid.js";
import type { Problem } from "./problem.js";

/** What tells which index letter counts time. */
export interface TimeClues {
  readonly problem: Problem;
  readonly raised: ReadonlySet<string>;
  /** The number of space directions, if the problem fixes it. */
  readonly dimensions: number | undefined;
  readonly levelsInNames: boolean;
}

export function isSemiDiscrete(equations: readonly Syntax[]): boolean {
  return gridValuesOf(equations).some((value) => value.base.kind === "derivative");
}

/** The index letter that counts time levels, if one does. */
export function findTimeLetter(equations: readonly Syntax[], clues: TimeClues): string | undefined {
  const { problem, dimensions, levelsInNames } = clues;
  const letters = lettersOf(equations);
  const raised = letters.filter((letter) => clues.raised.has(letter));
  const allInSpace = dimensions !== undefined && letters.length <= dimensions;
  if (isSemiDiscrete(equations)) return letters.length > (dimensions ?? 1) && letters.includes("n") ? "n" : undefined;
  if (problem.kind === "ordinary" && letters.length === 1)
    return levelsInNames && letters[0] !== "n" ? undefined : letters[0];
  if (raised.length === 1 && (problem.kind !== "steady" || !allInSpace)) return raised[0];
  if (allInSpace && (problem.kind === "steady" || levelsInNames)) return undefined;
  const usual = ["n", "t", "it"].find((letter) => letters.includes(letter));
  if (usual) return usual;
  if (problem.kind !== "evolution" || levelsInNames || allInSpace || letters.length < 2) return undefined;
  return inferTimeLetter(equations, letters, problem);
}

/** Narrows the candidates by one test after another. A test that none passes tells nothing. */
function inferTimeLetter(equations: readonly Syntax[], letters: readonly string[], problem: Problem): string {
  const divided = differencedLetters(equations);
  const tests: ((letter: string) => boolean)[] = [
    (letter) => ["dt", "tau"].some((step) => divided.get(step)?.has(letter)),
    (letter) => !["dx", "dy", "dz", "h"].some((step) => divided.get(step)?.has(letter)),
    (letter) => letters.some((other) => other !== letter && widthAlong(equations, other) > problem.spaceOrder),
    (letter) => isSolvedAhead(equations[equations.length - 1], letter),
  ];
  let candidates = letters;
  for (const test of tests) {
    const passed = candidates.filter(test);
    if (passed.length > 0) candidates = passed;
  }
  if (candidates.length === 1) return candidates[0];
  const readings = candidates.map((letter) => `${letter} counts time`).join(", or ");
  const { span } = gridValuesOf(equations)[0];
  throw new InputError(`the indices have more than one reading: ${readings}`, span, "Call the time index n.");
}

/** Whether the value alone on the left lies beyond all others of its name along a letter. */
function isSolvedAhead(equation: Syntax, letter: string): boolean {
  const target = assignedBy(equation);
  const front = target && offsetAlong(target, letter);
  if (!target || !front) return false;
  return gridValuesOf([equation])
    .filter((value) => value !== target && gridName(value) === gridName(target))
    .every((value) => (offsetAlong(value, letter)?.compare(front) ?? 0) < 0);
}
