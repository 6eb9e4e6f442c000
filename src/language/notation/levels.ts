import { Rational } from "../../algebra/rational.js";
import { InputError } from "../errors.js";
import type { Syntax } from "../syntax.js";
import { nameNode } from "../tree.js";
import {
  assignedBy,
  type GridValue,
  gridName,
  gridValuesOf,
  indexNode,
  lettersOf,
  mapGridValues,
  widthAlong,
} from "./grid.js";

/** The endings that put a time level into a name, each with its age: a greater rank is a later level. */
const RANKS: readonly (readonly [RegExp, number])[] = [
  [/^(?:new|next|np1|nplus1|p1|p|plus|future)$/, 1],
  [/^(?:|n|now|cur|curr|current)$/, 0],
  [/^(?:old|prev|previous|last|past|o|nm1|nminus1|m1|m|minus|old1|prev1)$/, -1],
  [/^(?:oldold|older|old2|oo|prevprev|prev2|nm2|m2|mm)$/, -2],
  [/^(?:n?\d|nn)$/, Number.NaN],
];

/** A name taken apart into its unknown and the ending that marks a level. The rank is NaN if only use can tell. */
interface Versioned {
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
  return families;
}

function isReadFirst(name: string, equations: readonly Syntax[]): boolean {
  const uses = (equation: Syntax): GridValue[] => gridValuesOf([equation]).filter((value) => gridName(value) === name);
  const first = equations.find((equation) => uses(equation).length > 0);
  return !!first && uses(first).some((value) => value !== assignedBy(first));
}

/** How to read a scheme that has no time index. */
export interface LevelOptions {
  readonly families: ReadonlyMap<string, readonly Versioned[]>;
  /** Whether each line is one operation on whole arrays, not the body of a loop. */
  readonly simultaneous: boolean;
  readonly renamed: Map<string, string>;
  readonly notes: string[];
}

/** Turns `unew[j]` and `u[j]` into `u[j,n+1]` and `u[j,n]`. A name that a line overwrites is at n+1 from then on. */
export function indexLevels(equations: readonly Syntax[], options: LevelOptions): Syntax[] {
  const levels = new Map<string, { stem: string; level: number }>();
  const overwritten = new Set<string>();
  for (const [stem, family] of options.families) {
    const inPlace = equations.some((equation) => {
      const target = assignedBy(equation);
      const name = target && gridName(target);
      return (
        family.some((version) => version.name === name) && family.length === 1 && isReadFirst(name ?? "", equations)
      );
    });
    if (family.length < 2 && !inPlace) continue;
    const ordered = inPlace ? new Map([[family[0].name, 0]]) : orderLevels(family, equations);
    for (const [name, level] of ordered) {
      levels.set(name, { stem, level });
      if (name !== stem) options.renamed.set(name, stem);
    }
    if (inPlace) overwritten.add(family[0].name);
    const told = [...ordered].map(([name, level]) => `${name} is level ${["n+1", "n"][1 - level] ?? `n${level}`}`);
    options.notes.push(inPlace ? `${family[0].name} is level n until it is overwritten, then n+1` : told.join(", "));
  }
  return equations.map((equation) => {
    const target = assignedBy(equation);
    const overwrites = target && overwritten.has(gridName(target)) ? target : undefined;
    if (overwrites) checkOverwriting(equation, overwrites, levels.get(gridName(overwrites))?.level, options);
    const read = (side: Syntax, isTarget: boolean): Syntax =>
      mapGridValues(side, (value) => {
        const known = levels.get(gridName(value));
        if (!known) return value;
        const index = indexNode("n", Rational.of(isTarget ? 1 : known.level), value.span);
        return { ...value, base: nameNode(known.stem, value.base.span), indices: [...value.indices, index] };
      });
    if (equation.kind !== "relation") return equation;
    const operands = equation.operands.map((side, at) => read(side, at === 0 && !!overwrites));
    const entry = overwrites && levels.get(gridName(overwrites));
    if (entry) entry.level = 1;
    return { ...equation, operands };
  });
}

function checkOverwriting(equation: Syntax, target: GridValue, level: number | undefined, options: LevelOptions): void {
  const name = gridName(target);
  if (level !== 0) {
    throw new InputError(`${name} is overwritten twice`, target.span, "Give the intermediate stage a name of its own.");
  }
  const own = gridValuesOf([equation]).filter((value) => gridName(value) === name);
  if (options.simultaneous || lettersOf(own).every((letter) => widthAlong(own, letter) === 1)) return;
  throw new InputError(
    `${name} is overwritten while its neighbours are read: they may be old values, or new ones from the same sweep`,
    target.span,
    `Write ${name}new for the new values, or add the time level, as in ${name}[j,n+1].`,
  );
}

/** The level of each version: the one solved for is n+1, and the others follow by age. */
function orderLevels(family: readonly Versioned[], equations: readonly Syntax[]): Map<string, number> {
  const assigned = equations.flatMap((equation) => assignedBy(equation) ?? []).map(gridName);
  const last = family.find(({ name }) => name === assigned.findLast((each) => family.some((v) => v.name === each)));
  const byRank = family.toSorted((a, b) => b.rank - a.rank);
  const marked = family.filter(({ rank }) => rank === 1);
  const numbered =
    family.every(({ ending }) => /^\d$/.test(ending)) && family.toSorted((a, b) => (a.ending < b.ending ? 1 : -1));
  const byName = numbered
    ? numbered[0]
    : byRank[0].rank > byRank[1].rank && !family.some((v) => Number.isNaN(v.rank)) && byRank[0];
  const target = marked.length === 1 ? marked[0] : last && !(last.rank < 0) ? last : byName;
  const older =
    target &&
    orderOlder(
      target,
      family.filter((version) => version !== target),
      equations,
    );
  if (!target || !older || marked.length > 1) {
    const [a, b] = family.filter((version) => version !== target || family.length === 2).map(({ name }) => name);
    const { span } = gridValuesOf(equations).find((value) => gridName(value) === a) ?? equations[0];
    const hint = `Name the levels ${family[0].stem}new, ${family[0].stem} and ${family[0].stem}old, or index them with n.`;
    throw new InputError(`the time levels have two readings: ${a} is later than ${b}, or earlier`, span, hint);
  }
  // `unm1` says outright which level it is.
  const levelOf = ({ ending }: Versioned, at: number): number =>
    target.ending === "np1" && /^nm\d$/.test(ending) ? -Number(ending[2]) : -at;
  return new Map([[target.name, 1], ...older.map((version, at) => [version.name, levelOf(version, at)] as const)]);
}

/** The versions that are only read, latest first. */
function orderOlder(target: Versioned, older: Versioned[], equations: readonly Syntax[]): Versioned[] | undefined {
  const width = ({ name }: Versioned): number => {
    const own = gridValuesOf(equations).filter((value) => gridName(value) === name);
    return Math.max(0, ...lettersOf(own).map((letter) => widthAlong(own, letter)));
  };
  const digit = ({ ending }: Versioned): number => (/^\d$/.test(ending) ? Number(ending) : Number.NaN);
  const measures = [
    (version: Versioned): number => version.rank,
    (version: Versioned): number => -Math.abs(digit(version) - digit(target)),
    // Of two levels, the one whose neighbours are read is the present one.
    (version: Versioned): number =>
      older.length === 2 && older.some((other) => width(other) === 1) ? width(version) : 0,
  ];
  for (const measure of measures) {
    const sorted = older.toSorted((a, b) => measure(b) - measure(a));
    if (sorted.every((version, at) => at === 0 || measure(version) < measure(sorted[at - 1]))) return sorted;
  }
  return undefined;
}
