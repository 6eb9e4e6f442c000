import { STEPS, VARIABLES } from "../symbols.js";
import type { Syntax } from "../syntax.js";
import { gridName, gridValuesOf, offsetAlong } from "./grid.js";
import type { Problem } from "./problem.js";

/** Pairs the unknowns that a scheme lacks with the names that it uses for them: U, or v or w, for u. */
export function matchUnknowns(
  scheme: readonly Syntax[],
  problem: Problem,
  reserved: ReadonlySet<string>,
): Map<string, string> {
  const values = gridValuesOf(scheme);
  const names = new Set(values.map(gridName));
  const isCoordinate = (name: string): boolean =>
    VARIABLES.includes(name) &&
    (name === "t" || values.some((value) => gridName(value) === name && value.indices.length === 1));
  let strangers = [...names].filter((name) => !reserved.has(name) && !STEPS.includes(name) && !isCoordinate(name));
  let missing = [...problem.unknowns].filter((name) => !names.has(name));
  const matches = new Map<string, string>();
  const pair = (unknown: string, candidates: readonly string[]): void => {
    if (candidates.length !== 1) return;
    matches.set(candidates[0], unknown);
    strangers = strangers.filter((name) => name !== candidates[0]);
    missing = missing.filter((name) => name !== unknown);
  };
  for (const unknown of missing)
    pair(
      unknown,
      strangers.filter((name) => name.toLowerCase() === unknown.toLowerCase()),
    );
  if (problem.operator && !names.has(problem.operator)) {
    pair(problem.operator, missing.length === 0 ? strangers : strangers.filter((name) => /_[xyz]+$/.test(name)));
  }
  if (missing.length === 1 && problem.unknowns.size === 1) {
    const evolves = (name: string): boolean => {
      const own = values.filter((value) => gridName(value) === name);
      return (
        own.some((value) => value.base.kind === "derivative") ||
        new Set(own.map((value) => `${offsetAlong(value, "n")}`)).size > 1
      );
    };
    pair(missing[0], strangers.length === 1 ? strangers : strangers.filter(evolves));
  }
  return matches;
}
