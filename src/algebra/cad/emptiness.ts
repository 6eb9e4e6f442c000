/** The parameters for which several open sets are all empty. Pieces of the answer without interior are not found. */
import { LimitError } from "../limits.js";
import type { Polynomial } from "../polynomial.js";
import { describeSet, type Formula } from "./formula.js";
import { OpenSet } from "./open-set.js";
import type { AlgebraicPoint } from "./point.js";
import { distinct } from "./projection.js";
import { type Constraint, type SolutionSet, type Statement, satisfies, solveStatement } from "./solution-set.js";

type Space = Pick<Statement, "parameters" | "domain">;

/** Where all sets of some alternative are empty. The answer includes its edges. */
export function whereEmpty(alternatives: readonly (readonly OpenSet[])[], space: Space): SolutionSet {
  if (space.parameters.length > 1) {
    const formula = alternatives.flatMap((sets) =>
      sets.toSorted((a, b) => sizeOf(a) - sizeOf(b)).reduce((known, set) => narrowed(known, set, space), ALWAYS),
    );
    return solveStatement({ ...space, boundary: polynomialsOf(formula), closed: (point) => holdsAt(formula, point) });
  }
  const boundary = distinct(alternatives.flat().flatMap((set) => set.boundary()));
  const holds = (point: AlgebraicPoint): boolean =>
    alternatives.some((sets) => sets.every((set) => set.isEmptyAt(point)));
  return solveOffBoundary(space, boundary, holds);
}

const ALWAYS: Formula = [[]];

function sizeOf(set: OpenSet): number {
  return set.boundary().reduce((total, each) => total + each.termCount * each.degree(), 0);
}

/** Taking one set at a time keeps each decomposition small, since most polynomials of a set bound nothing in the end. */
function narrowed(known: Formula, set: OpenSet, { parameters, domain }: Space): Formula {
  return known.flatMap((term) => {
    const within = [...domain.filter(({ relation }) => relation !== "!="), ...term].map(withoutEdge);
    const changesSign = (polynomial: Polynomial): boolean =>
      [polynomial, polynomial.neg()].every((each) =>
        canHold([...within, { polynomial: each, relation: ">" }], parameters),
      );
    const boundary = set.boundary().filter(changesSign);
    const solved = solveOffBoundary({ parameters, domain: within }, boundary, (point) => set.isEmptyAt(point));
    const open = solved.cells.filter(({ codimension }) => codimension === 0);
    if (open.every(({ holds }) => holds)) return [term];
    const description = describeSet({ ...solved, cells: open });
    if (!description) throw new LimitError("no formula in the signs of polynomials was found");
    return description.main.map((added) => withoutImplied([...term, ...added.map(withEdge)], { parameters, domain }));
  });
}

/** Whether inequalities can all hold strictly. */
function canHold(constraints: readonly Constraint[], parameters: readonly string[]): boolean {
  const positive = constraints.flatMap(({ polynomial, relation }) =>
    relation === "!=" ? [] : [relation.startsWith(">") ? polynomial : polynomial.neg()],
  );
  return !new OpenSet(positive, parameters).isEmptyAt();
}

function withoutImplied(term: readonly Constraint[], { parameters, domain }: Space): readonly Constraint[] {
  return term.reduce((kept, constraint) => {
    const others = kept.filter((each) => each !== constraint);
    const broken = { ...constraint, polynomial: constraint.polynomial.neg() };
    return canHold([...domain, ...others, broken], parameters) ? kept : others;
  }, term);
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
