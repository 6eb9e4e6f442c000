/** The strategy: exact within a share of the time allowed, and a search beyond that. */
import { attempt, LimitError, secondsLeft } from "../algebra/limits.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { solveLinear, solveSystem } from "../algebra/polynomial-system.js";
import { InputError } from "../language/errors.js";
import { type Candidate, isFamily, NUMERIC_ZERO, objectiveAt, substitutedBack } from "./candidate.js";
import type { Objective } from "./objective.js";
import type { DesignProblem } from "./problem.js";
import { LARGEST_COEFFICIENT } from "./search.js";
import { admissible, hasMember, isAlgebraic, stationaryPoints, systemOf, withSquareRoots } from "./solve-exactly.js";
import { searchWithin } from "./solve-numerically.js";

export interface Solved {
  readonly basis: "proved" | "search";
  readonly candidates: readonly Candidate[];
  /** How many solutions the equations have, before any inequality or objective, where that is finite and known. */
  readonly counts?: { readonly complex?: number; readonly real: number };
  readonly notes: readonly string[];
}

/** Of the time left, and at most in seconds. */
const EXACT_SHARE = 0.4;
const STATIONARY_SHARE = 0.15;
const SEARCH_SHARE = 0.7;
const LONGEST_SHARE = 3600;
const STARTS = { roots: 4000, minima: 32, check: 8 };
/** So many distinct roots are taken for a continuous family, and the search stops. */
const MAX_FOUND = 40;

function within<T>(share: number, work: () => T): T | undefined {
  return attempt(Math.min(share * secondsLeft(), LONGEST_SHARE), work);
}

/** With `starts`, only the linear conditions are solved exactly. */
export function solveDesign(problem: DesignProblem, starts?: number): Solved {
  const { conditions, objective } = problem;
  const system = systemOf(problem);
  if (objective) checkNumeric(objective.symbols, problem, "the quantity to minimize");
  const isExact = starts === undefined && conditions.every(isAlgebraic);
  const exact = isExact ? within(EXACT_SHARE, () => solveSystem(system)) : undefined;
  if (!exact) {
    const linear = solveLinear(system);
    if (!linear) return { basis: "proved", candidates: [], counts: { complex: 0, real: 0 }, notes: [] };
    const why = isExact ? ["The exact method ran out of time; a larger --time-limit gives it more."] : [];
    return bySearch([linear], problem, why, starts);
  }
  const allIsolated = exact.parts.every((part) => !isFamily(part));
  const counts = allIsolated ? { counts: { complex: exact.complexCount, real: exact.parts.length } } : {};
  const parts = admissible(objective ? exact.parts : exact.parts.flatMap(withSquareRoots), problem);
  if (objective && parts.some(isFamily)) return minimized(parts, problem, objective);
  const unseen = parts.flatMap((part) =>
    isFamily(part) && !hasMember(part) && !findsMember(part, problem) ? [part] : [],
  );
  const notes =
    unseen.length > 0
      ? [
          `Whether the last ${unseen.length === 1 ? "family has" : `${unseen.length} families have`} a real member is not decided.`,
        ]
      : [];
  return {
    basis: "proved",
    candidates: [...parts.filter((part) => !unseen.includes(part)), ...unseen],
    ...counts,
    notes,
  };
}

function checkNumeric(symbols: readonly string[], { unknowns }: DesignProblem, what: string): void {
  const open = symbols.find((name) => !unknowns.includes(name));
  if (open)
    throw new InputError(
      `${what} depends on ${open}`,
      undefined,
      `Give it a value with --set ${open}=…, or add it to find.`,
    );
}

/** A parameter is sought along with the unknowns: some value of it must give a member. */
function findsMember(family: Candidate, problem: DesignProblem): boolean {
  const symbols = freeSymbols(...problem.conditions, ...problem.inequalities.map(({ value }) => value));
  const free = [...family.free, ...symbols.filter((name) => !problem.unknowns.includes(name))];
  const search = searchWithin({ ...family, free }, problem);
  return Array.from({ length: STARTS.minima }).some(() => search.next().value);
}

/** The stationary points of the objective, unless they cannot be had or a short search finds something lower. */
function minimized(parts: readonly Candidate[], problem: DesignProblem, objective: Objective): Solved {
  const points = within(STATIONARY_SHARE, () => {
    const formula = objective.formula?.();
    if (!formula || !isAlgebraic(formula)) return undefined;
    const lists = parts.map((part) => stationaryPoints(part, formula));
    return lists.every((list) => list !== undefined) ? admissible(lists.flat(), problem) : undefined;
  });
  const least = Math.min(...(points ?? []).map((point) => objectiveAt(point, objective)));
  if (!points || Number.isNaN(least)) return bySearch(parts, problem, []);
  const isLower = (found: Candidate): boolean =>
    objectiveAt(found, objective) + NUMERIC_ZERO * (1 + Math.abs(least) || 1) < least;
  if (points.length > 0 && !search(parts.filter(isFamily), problem, STARTS.check).found.some(isLower)) {
    const note =
      "These are the stationary points of every family and of its edges. A search found nothing below the first.";
    return { basis: "proved", candidates: points, notes: [note] };
  }
  const note =
    "No minimum is attained: the objective falls towards the edge of a strict inequality, a pole or infinity.";
  return bySearch(parts, problem, [note]);
}

/** It ends early once `patience` starts in a row have added nothing to what was found. */
function search(
  families: readonly Candidate[],
  problem: DesignProblem,
  starts: number,
  patience = starts,
): { found: Candidate[]; tried: number } {
  checkNumeric(
    freeSymbols(...problem.conditions, ...problem.inequalities.map(({ value }) => value)),
    problem,
    "a search needs numbers, but a condition",
  );
  const searches = families.map((family) => searchWithin(family, problem));
  const found: Candidate[] = [];
  let [tried, lastFind] = [0, Number.POSITIVE_INFINITY];
  within(SEARCH_SHARE, () => {
    for (; tried < Math.min(starts, lastFind + patience) && found.length < MAX_FOUND; tried++) {
      for (const each of searches) {
        const candidate = each.next().value;
        const checked = candidate && substitutedBack(candidate, problem);
        if (!checked) continue;
        found.push(checked);
        lastFind = tried;
      }
    }
  });
  return { found, tried };
}

function bySearch(
  parts: readonly Candidate[],
  problem: DesignProblem,
  reasons: readonly string[],
  wanted?: number,
): Solved {
  const { objective } = problem;
  const starts = wanted ?? (objective ? STARTS.minima : STARTS.roots);
  const { found, tried } = search(parts.filter(isFamily), problem, starts, wanted ?? starts / 4);
  const isBounded = (candidate: Candidate): boolean =>
    [...(candidate.found?.values() ?? [])].every((x) => Math.abs(x) < LARGEST_COEFFICIENT);
  const candidates = [
    ...admissible(
      parts.filter((part) => !isFamily(part)),
      problem,
    ),
    ...found.filter(isBounded),
  ];
  if (candidates.length === 0) {
    throw new LimitError(
      found.length > 0
        ? "the search found no minimum: the objective keeps falling as the coefficients grow; bound them under assume"
        : `a search from ${tried} starts found no solution, which does not prove that there is none; try --search with more starts`,
    );
  }
  const notes = [
    ...reasons,
    `Found by a search from ${tried} seeded starts; ${objective ? "a lower minimum" : "other solutions"} may exist.`,
  ];
  if (!found.every(isBounded)) notes.push("From some starts the objective kept falling as the coefficients grew.");
  if (!objective && found.length >= MAX_FOUND)
    notes.push("So many distinct solutions suggest a continuous family: add a condition, or minimize something.");
  return { basis: "search", candidates, notes };
}
