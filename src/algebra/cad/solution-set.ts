/** The set of parameters for which a statement holds, as the cells of a cylindrical decomposition. */
import { attempt, checkDeadline, LimitError } from "../limits.js";
import { Polynomial } from "../polynomial.js";
import { RealAlgebraic } from "../real-algebraic.js";
import { AlgebraicPoint } from "./point.js";
import { distinct, irreducibleFactors, project } from "./projection.js";

export type Relation = "<" | "<=" | "=" | "!=" | ">=" | ">";

/** polynomial (relation) 0. */
export interface Constraint {
  readonly polynomial: Polynomial;
  readonly relation: Relation;
}

/** Whether a number of the given sign stands in the relation to zero. */
export function satisfies(sign: number, relation: Relation): boolean {
  if (relation === "!=") return sign !== 0;
  return relation.includes(sign === 0 ? "=" : sign > 0 ? ">" : "<");
}

export interface Statement {
  readonly parameters: readonly string[];
  /** The parameters are looked at only where all of these hold. */
  readonly domain: readonly Constraint[];
  /** The truth of the statement changes only where one of these irreducible polynomials vanishes. */
  readonly boundary: readonly Polynomial[];
  /** A condition that holds on a closed set, such as `ForAll.holdsAt`. It is inferred at the edge of where it holds. */
  readonly closed: (point: AlgebraicPoint) => boolean;
  /** A further condition of any kind, asked only where `closed` holds. */
  readonly further?: (point: AlgebraicPoint) => boolean;
}

export interface Cell {
  readonly point: AlgebraicPoint;
  /** Its place along each parameter: odd at a root, even between roots. */
  readonly index: readonly number[];
  /** The number of odd places: 0 for an open cell. */
  readonly codimension: number;
  /** Undefined for a cell that is not open and was too costly to decide. */
  readonly holds: boolean | undefined;
}

export interface SolutionSet {
  readonly statement: Statement;
  /** Each has one sign on each cell. */
  readonly factors: readonly Polynomial[];
  /** The cells in the domain, in lexicographic order. */
  readonly cells: readonly Cell[];
  /** With one parameter, the ends of the cells: cell 2k + 1 is root k. */
  readonly roots: readonly RealAlgebraic[];
}

const MAX_CELLS = 8000;

/** Seconds for a cell with an irrational coordinate: for each at first, and for each once a few have run out of time. */
const SECONDS_PER_THIN_CELL = { first: 2, later: 0.05 };
const PATIENCE = 2;

/**
 * Decides the statement at one point of each cell. With several parameters, the cells above an irrational value of an
 * earlier one are left out, unless that value is itself a boundary: they are corners, or lie inside a larger piece.
 */
export function solveStatement(statement: Statement): SolutionSet {
  const { parameters, domain, closed, further } = statement;
  const given = distinct([...statement.boundary, ...irreducibleFactors(domain.map(({ polynomial }) => polynomial))]);
  const levels = [given];
  for (const name of parameters.slice(1).reverse()) levels.unshift(project(levels[0], name));
  const cells: Cell[] = [];
  let firstRoots: RealAlgebraic[] = [];

  const admits = (point: AlgebraicPoint): boolean =>
    domain.every(({ polynomial, relation }) => {
      const open = polynomial.variables.some((name) => parameters.includes(name) && !point.coordinates.has(name));
      return open || satisfies(point.sign(polynomial), relation);
    });
  let undecided = 0;
  const ask = (test: (point: AlgebraicPoint) => boolean, point: AlgebraicPoint): boolean | undefined => {
    if ([...point.coordinates.values()].every(({ degree }) => degree === 1)) return test(point);
    const answer = attempt(SECONDS_PER_THIN_CELL[undecided < PATIENCE ? "first" : "later"], () => test(point));
    if (answer === undefined) undecided++;
    return answer;
  };
  const decide = (stack: readonly Pick<Cell, "point" | "index">[]): void => {
    const inside = stack.map(({ point }) => admits(point));
    const between = stack.map(({ point }, k) => k % 2 === 0 && inside[k] && ask(closed, point));
    for (const [k, cell] of stack.entries()) {
      if (!inside[k]) continue;
      const weakly = k % 2 === 0 ? between[k] : between[k - 1] || between[k + 1] || ask(closed, cell.point);
      const codimension = cell.index.filter((place) => place % 2 === 1).length;
      cells.push({ ...cell, codimension, holds: weakly && (!further || ask(further, cell.point)) });
    }
    if (cells.length > MAX_CELLS) throw new LimitError("the decomposition has too many cells");
  };
  const lift = (base: AlgebraicPoint, index: readonly number[]): void => {
    checkDeadline();
    const name = parameters[index.length];
    const roots = base.roots(...levels[index.length].filter((each) => each.has(name)));
    if (index.length === 0) firstRoots = roots;
    const values = [undefined, ...roots].flatMap((root, k) => [
      ...(root ? [root] : []),
      RealAlgebraic.of(RealAlgebraic.between(root, roots[k])),
    ]);
    const stack = values.map((value, k) => ({ point: base.with(name, value), index: [...index, k] }));
    if (index.length === parameters.length - 1) {
      decide(stack);
      return;
    }
    for (const [k, cell] of stack.entries()) {
      const minimal = Polynomial.fromIntegers(name, values[k].minimalPolynomial);
      const matters = values[k].degree === 1 || (values[k].degree <= 4 && given.some((each) => each.equals(minimal)));
      if (matters && admits(cell.point)) lift(cell.point, cell.index);
    }
  };
  if (parameters.length === 0) decide([{ point: AlgebraicPoint.empty, index: [] }]);
  else lift(AlgebraicPoint.empty, []);
  return { statement, factors: distinct(levels.flat()), cells, roots: firstRoots };
}

/** An end of an interval. `included` is undefined if it was not decided. */
export interface End {
  readonly value: RealAlgebraic;
  readonly included: boolean | undefined;
  /** The domain ends here; the statement does not fail beyond. */
  readonly ofDomain: boolean;
}

/** An absent end is unbounded. */
export interface Interval {
  readonly low: End | undefined;
  readonly high: End | undefined;
}

/** A set in one parameter as maximal intervals of positive length, ascending, and isolated points. */
export function intervalsOf({ cells, roots }: SolutionSet): { intervals: Interval[]; points: RealAlgebraic[] } {
  const byPlace = new Map(cells.map((cell) => [cell.index[0], cell]));
  const holds = (place: number): boolean | undefined => (byPlace.has(place) ? byPlace.get(place)?.holds : false);
  const endAt = (place: number, beyond: number): End | undefined => {
    const value = roots[(place - 1) / 2];
    return value && { value, included: holds(place), ofDomain: !byPlace.has(beyond) };
  };
  const intervals: Interval[] = [];
  for (let first = 0; first <= 2 * roots.length; first += 2) {
    if (!holds(first)) continue;
    const low = endAt(first - 1, first - 2);
    while (holds(first + 1) !== false && holds(first + 2)) first += 2;
    intervals.push({ low, high: endAt(first + 1, first + 2) });
  }
  const points = roots.filter((_, k) => holds(2 * k + 1) && !holds(2 * k) && !holds(2 * k + 2));
  return { intervals, points };
}
