/** The parameters for which several open sets are all empty. Pieces of the answer without interior are not found. */
import { LimitError } from "../limits.js";
import type { Polynomial } from "../polynomial.js";
import { describeSet, type Formula } from "./formula.js";
import type { OpenSet } from "./open-set.js";
import type { AlgebraicPoint } from "./point.js";
import { distinct } from "./projection.js";
import { type Constraint, type SolutionSet, type Statement, satisfies, solveStatement } from "./solution-set.js";

type Space = Pick<Statement, "parameters" | "domain">;

/** Where all sets of some alternative are empty. The answer includes its edges. */
export function whereEmpty(alternatives: readonly (readonly OpenSet[])[], space: Space): SolutionSet {
  if (space.parameters.length > 1) {
    const formula = alternatives.flatMap((sets) => sets.reduce((known, set) => narrowed(known, set, space), ALWAYS));
    return solveStatement({ ...space, boundary: polynomialsOf(formula), closed: (point) => holdsAt(formula, point) });
  }
  const boundary = distinct(alternatives.flat().flatMap((set) => set.boundary()));
  const holds = (point: AlgebraicPoint): boolean =>
    alternatives.some((sets) => sets.every((set) => set.isEmptyAt(point)));
  return solveOffBoundary(space, boundary, holds);
}

const ALWAYS: Formula = [[]];

/** Taking one set at a time keeps each decomposition small, since most polynomials of a set bound nothing in the end. */
function narrowed(known: Formula, set: OpenSet, space: Space): Formula {
  if (known.length === 0) return known;
  const inside = (point: AlgebraicPoint): boolean => holdsAt(known, point);
  const boundary = distinct([...polynomialsOf(known), ...set.boundary()]);
  const domain = space.domain.filter(({ relation }) => relation !== "!=").map(withoutEdge);
  const solved = solveOffBoundary({ ...space, domain }, boundary, (point) => inside(point) && set.isEmptyAt(point));
  const open = solved.cells.filter(({ codimension }) => codimension === 0);
  if (open.every(({ holds, point }) => holds || !inside(point))) return known;
  const description = describeSet({ ...solved, cells: open });
  if (!description) throw new LimitError("no formula in the signs of polynomials was found");
  return description.main.map((term) => term.map(withEdge));
}

function solveOffBoundary(
  space: Space,
  boundary: readonly Polynomial[],
  holds: (point: AlgebraicPoint) => boolean,
): SolutionSet {
  const edges = [...boundary, ...space.domain.map(({ polynomial }) => polynomial)];
  return solveStatement({
    ...space,
    boundary,
    closed: (point) => edges.every((each) => point.sign(each) !== 0) && holds(point),
  });
}

function withEdge({ polynomial, relation }: Constraint): Constraint {
  return { polynomial, relation: relation.startsWith(">") ? ">=" : "<=" };
}

function withoutEdge({ polynomial, relation }: Constraint): Constraint {
  return { polynomial, relation: relation.startsWith(">") ? ">" : "<" };
}

function polynomialsOf(formula: Formula): Polynomial[] {
  return distinct(formula.flat().map(({ polynomial }) => polynomial));
}

function holdsAt(formula: Formula, point: AlgebraicPoint): boolean {
  return formula.some((term) => term.every(({ polynomial, relation }) => satisfies(point.sign(polynomial), relation)));
}
