/** Values of parameters that meet the user's assumptions. */
import { multiIndices } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import type { Assumption } from "../../model/parameters.js";
import type { Values } from "./modes.js";

const MOST_TRIALS = 3000;

/** Tried after a parameter's preferred values. */
export const OTHER_VALUES: readonly number[] = [
  -1, 0.1, 2, 0.5, 0.01, -0.1, 0.3, 1.4, -0.5, 5, 0.001, -2, 0.9, 20, 200, 0,
];

/** An assumption on a name without a value is left open. */
export function meetsAssumptions(assumptions: readonly Assumption[], values: Values): boolean {
  return assumptions.every(({ value, relation }) => {
    if (freeSymbols(value).some((name) => !values.has(name))) return true;
    const number = toNumber(value, values);
    return relation === ">" ? number > 0 : relation === ">=" ? number >= 0 : number !== 0;
  });
}

/** Choices of one candidate for each name, those with the earliest candidates first. */
export function* combinations(
  candidates: ReadonlyMap<string, readonly number[]>,
  assumptions: readonly Assumption[],
): Generator<Values> {
  const lists = [...candidates].map(([name, list]) => ({
    name,
    list: list.filter((value) => meetsAssumptions(assumptions, new Map([[name, value]]))),
  }));
  const last = lists.reduce((total, { list }) => total + list.length - 1, 0);
  let trials = 0;
  for (let total = 0; total <= last && trials < MOST_TRIALS; total++) {
    for (const places of multiIndices(lists.length, total)) {
      trials++;
      if (places.some((place, k) => place >= lists[k].list.length)) continue;
      const values = new Map(lists.map(({ name, list }, k) => [name, list[places[k]]]));
      if (meetsAssumptions(assumptions, values)) yield values;
    }
  }
}

/** Unremarkable values of about the given size, for questions whose answer should not depend on them. */
export function genericValues(names: readonly string[], assumptions: readonly Assumption[], size: number): Values {
  const preferred = (name: string, k: number): number => (/^d[xyz]$/.test(name) ? 1 : size / (1 + k / 7));
  const candidates = new Map(
    names.map((name, k) => [name, [preferred(name, k), -preferred(name, k), ...OTHER_VALUES]]),
  );
  const [first] = combinations(candidates, assumptions);
  return first ?? new Map(names.map((name, k) => [name, preferred(name, k)]));
}
