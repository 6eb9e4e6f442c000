import { toText } from "../print-text.js";
import type { Syntax } from "../syntax.js";
import { childrenOf, sumTerms } from "../tree.js";
import { assignedBy, type GridValue, gridName, gridValuesOf } from "./grid.js";

/** The endings that put a time level into a name, each with its age: a greater rank is a later level. */
const RANKS: readonly (readonly [RegExp, number])[] = [
  [/^(?:new|next|np1|nplus1|p1|p|plus|future)$/, 1],
  [/^(?:|n|now|cur|curr|current)$/, 0],
  [/^(?:old|prev|previous|last|past|o|nm1|nminus1|m1|m|minus|old1|prev1)$/, -1],
  [/^(?:oldold|older|old2|oo|prevprev|prev2|nm2|m2|mm)$/, -2],
  [/^(?:n?\d|nn)$/, Number.NaN],
];

/** A name taken apart into its unknown and the ending that marks a level. The rank is NaN if only use can tell. */
export interface Versioned {
  readonly name: string;
  readonly stem: string;
  readonly ending: string;
  readonly rank: number;
}

/** Reads `unew`, `u_old`, `un` or `prev_u` as a version of one of the stems. */
export function versionOf(name: string, stems: Iterable<string>): Versioned | undefined {
  const longestFirst = [...stems].sort((a, b) => b.length - a.length);
  const exact = longestFirst.filter((stem) => name.includes(stem));
  for (const stem of [...exact, ...longestFirst]) {
    const [lower, lowerStem] = [name.toLowerCase(), stem.toLowerCase()];
    const before = lower.endsWith(lowerStem) && /^(new|next|old|prev)_?$/.exec(lower.slice(0, -stem.length));
    if (!before && !lower.startsWith(lowerStem)) continue;
    const ending = before ? before[1] : lower.slice(stem.length).replaceAll("_", "");
    const rank = RANKS.find(([pattern]) => pattern.test(ending))?.[1];
    if (rank !== undefined)
      return {
        name,
        stem: lower === lowerStem ? name : before ? name.slice(-stem.length) : name.slice(0, stem.length),
        ending,
        rank,
      };
  }
  return undefined;
}

/** The grid functions that are versions of one unknown, by unknown. Stages, which earlier lines define, are left out. */
export function findVersions(equations: readonly Syntax[], unknowns: ReadonlySet<string>): Map<string, Versioned[]> {
  const names = [...new Set(gridValuesOf(equations).map(gridName))];
  const guessed = names.map((name) => name.replace(/(?<=.)_?(?:new|next|old|prev|n[pm]1|n)$/i, ""));
  const families = new Map<string, Versioned[]>();
  for (const name of names) {
    const version =
      versionOf(name, unknowns) ??
      versionOf(
        name,
        guessed.filter((stem) => stem !== ""),
      );
    if (version) families.set(version.stem, [...(families.get(version.stem) ?? []), version]);
  }
  const assigned = equations.flatMap((equation) => assignedBy(equation) ?? []).map(gridName);
  for (const [stem, family] of families) {
    const last = assigned.findLast((name) => family.some((version) => version.name === name));
    const isStage = ({ name }: Versioned): boolean =>
      name !== last && assigned.includes(name) && !isReadFirst(name, equations);
    families.set(
      stem,
      family.filter((version) => !isStage(version)),
    );
  }
  const update = updateUnderAnotherName(equations, unknowns);
  if (update && families.get(update.stem)?.length === 1) families.get(update.stem)?.push(update);
  return families;
}

/** In a last line `v[i] = u[i] + …`, where v is no unknown and is never read, v is the new u. */
function updateUnderAnotherName(equations: readonly Syntax[], unknowns: ReadonlySet<string>): Versioned | undefined {
  const last = equations.at(-1);
  const target = last && assignedBy(last);
  if (!last || !target || unknowns.size !== 1) return undefined;
  const name = gridName(target);
  const [{ negative, term }] = sumTerms(childrenOf(last)[1]);
  const isUnread = gridValuesOf(equations).filter((value) => gridName(value) === name).length === 1;
  if (negative || term.kind !== "index" || !isUnread || !unknowns.has(gridName(term)) || unknowns.has(name))
    return undefined;
  const samePlace = term.indices.map(toText).join() === target.indices.map(toText).join();
  return samePlace ? { name, stem: gridName(term), ending: "", rank: 1 } : undefined;
}

/** Whether a name is read before any line has defined it. */
export function isReadFirst(name: string, equations: readonly Syntax[]): boolean {
  const uses = (equation: Syntax): GridValue[] => gridValuesOf([equation]).filter((value) => gridName(value) === name);
  const first = equations.find((equation) => uses(equation).length > 0);
  return !!first && uses(first).some((value) => value !== assignedBy(first));
}
