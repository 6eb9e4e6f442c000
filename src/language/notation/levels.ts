import { Rational } from "../../algebra/rational.js";
import { InputError } from "../errors.js";
import { toText } from "../print-text.js";
import type { Syntax } from "../syntax.js";
import { childrenOf, nameNode, sumTerms } from "../tree.js";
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
import { isReadFirst, type Versioned } from "./versions.js";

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
    const previous =
      target && !overwrites && levels.has(gridName(target)) ? previousValue(equation, target, options) : undefined;
    const read = (side: Syntax, isTarget: boolean): Syntax =>
      mapGridValues(side, (value) => {
        const known = levels.get(gridName(value));
        if (!known) return value;
        const index = indexNode("n", Rational.of(isTarget ? 1 : value === previous ? 0 : known.level), value.span);
        return { ...value, base: nameNode(known.stem, value.base.span), indices: [...value.indices, index] };
      });
    if (equation.kind !== "relation") return equation;
    const operands = equation.operands.map((side, at) => read(side, at === 0 && !!overwrites));
    const entry = overwrites && levels.get(gridName(overwrites));
    if (entry) entry.level = 1;
    return { ...equation, operands };
  });
}

/** In `u[i] = u[i] - c*(un[i] - un[i-1])` the u[i] on the right still holds the old value. */
function previousValue(equation: Syntax, target: GridValue, options: LevelOptions): Syntax | undefined {
  const name = gridName(target);
  const right = childrenOf(equation)[1];
  const reads = gridValuesOf([right]).filter((value) => gridName(value) === name);
  const family =
    [...options.families.values()].find((versions) => versions.some((version) => version.name === name)) ?? [];
  const rank = family.find((version) => version.name === name)?.rank ?? 0;
  const inPlace = lettersOf([target]).every((letter) => widthAlong([target, ...reads], letter) === 1);
  const added = sumTerms(right).find(
    ({ negative, term }) => !negative && term.kind === "index" && toText(term) === toText(target),
  );
  if (added && reads.length === 1 && family.length === 2 && !(rank < 0)) return added.term;
  if (reads.length === 0 || (!added && (!inPlace || rank === 1))) return undefined;
  const reason = `${name} on the right may be the value before this line, or after it`;
  throw new InputError(reason, reads[0].span, "Give each time level a name of its own, or index them with n.");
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
