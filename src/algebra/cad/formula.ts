/** A short formula for a solution set, from the signs of its polynomials. */
import { checkDeadline } from "../limits.js";
import type { Polynomial } from "../polynomial.js";
import { distinct, irreducibleFactors } from "./projection.js";
import {
  type Cell,
  type Constraint,
  type Relation,
  type SolutionSet,
  satisfies,
  solveStatement,
} from "./solution-set.js";

/** A disjunction of conjunctions: [] is false and [[]] is true. */
export type Formula = readonly (readonly Constraint[])[];

/** Within the domain, the set is `main`, together with `also` and without `except`. Those two have no interior. */
export interface Description {
  readonly main: Formula;
  readonly also: Formula;
  readonly except: Formula;
  /** False if some piece without interior was not decided or could not be told from its neighbours. */
  readonly complete: boolean;
}

interface SignedCell extends Cell {
  readonly signs: readonly number[];
}

/** A relation for the factor with this number. */
interface Literal {
  readonly factor: number;
  readonly relation: Relation;
}

type Term = readonly Literal[];

function covers(term: Term, { signs }: SignedCell): boolean {
  return term.every(({ factor, relation }) => satisfies(signs[factor], relation));
}

/** Undefined if signs cannot tell the set from its complement, even with the derivatives of the polynomials added. */
export function describeSet(set: SolutionSet): Description | undefined {
  const plain = describeBySigns(set);
  if (plain) return plain;
  const { statement } = set;
  const slopes = statement.boundary.flatMap((each) => statement.parameters.map((name) => each.derivative(name)));
  const boundary = distinct([...statement.boundary, ...irreducibleFactors(slopes)]);
  return describeBySigns(solveStatement({ ...statement, boundary }));
}

function describeBySigns(set: SolutionSet): Description | undefined {
  const size = (polynomial: Polynomial): number => polynomial.termCount + 2 * polynomial.degree();
  const place = (polynomial: Polynomial): number =>
    set.statement.parameters.findLastIndex((name) => polynomial.has(name));
  const factors = set.factors.toSorted((a, b) => size(b) - size(a) || place(b) - place(a));
  const cells = set.cells
    .filter(({ holds }) => holds !== undefined)
    .map((cell) => {
      checkDeadline();
      return { ...cell, signs: factors.map((each) => cell.point.sign(each)) };
    });
  const open = cells.filter(({ codimension }) => codimension === 0);
  const closure = separate(
    open.filter(({ holds }) => holds),
    open.filter(({ holds }) => !holds),
    true,
  );
  if (!closure) return undefined;
  const main = closure.map((term) => withStrictEdges(term, cells));
  const wrong = cells.filter((cell) => cell.holds !== main.some((term) => covers(term, cell)));
  const [also, except] = [true, false].map((holds) =>
    separate(
      wrong.filter((cell) => cell.holds === holds),
      cells.filter((cell) => cell.holds !== holds || cell.codimension === 0),
      false,
    ),
  );
  const written = (terms: readonly Term[] = []): Formula =>
    terms.map((term) => term.map(({ factor, relation }) => ({ polynomial: factors[factor], relation })).reverse());
  const complete = !!also && !!except && cells.length === set.cells.length;
  return { main: written(main), also: written(also), except: written(except), complete };
}

/** Few terms that cover every wanted cell and no barred one. With `closed`, inequalities are not strict. */
function separate(wanted: readonly SignedCell[], barred: readonly SignedCell[], closed: boolean): Term[] | undefined {
  const terms: Term[] = [];
  for (const cell of wanted.toSorted((a, b) => a.codimension - b.codimension)) {
    if (terms.some((term) => covers(term, cell))) continue;
    const term = primeTerm(cell, wanted, barred, closed);
    if (!term) return undefined;
    terms.push(term);
  }
  const needed = (term: Term, others: readonly Term[]): boolean =>
    wanted.some((cell) => covers(term, cell) && !others.some((other) => other !== term && covers(other, cell)));
  return terms.reduce((kept, term) => (needed(term, kept) ? kept : kept.filter((other) => other !== term)), terms);
}

/** The signs of a cell, less all that can be spared: first those that shut out wanted cells, then the longest. */
function primeTerm(
  cell: SignedCell,
  wanted: readonly SignedCell[],
  barred: readonly SignedCell[],
  closed: boolean,
): Term | undefined {
  checkDeadline();
  const relations = closed ? (["<=", "=", ">="] as const) : (["<", "=", ">"] as const);
  let term: Term = cell.signs.map((sign, factor) => ({ factor, relation: relations[sign + 1] }));
  const isSafe = (candidate: Term): boolean => !barred.some((other) => covers(candidate, other));
  if (!isSafe(term)) return undefined;
  const priority = (literal: Literal): number =>
    literal.relation === "=" ? -1 : wanted.filter((other) => !covers([literal], other)).length;
  const order = term.map((literal) => ({ literal, rank: priority(literal) })).sort((a, b) => b.rank - a.rank);
  for (const { literal } of order) {
    const shorter = term.filter((other) => other !== literal);
    if (isSafe(shorter)) term = shorter;
  }
  return term;
}

/** Makes an inequality strict if the statement fails all along its edge. */
function withStrictEdges(term: Term, cells: readonly SignedCell[]): Term {
  return term.map((literal) => {
    const edge = cells.filter(
      (cell) => cell.codimension === 1 && cell.signs[literal.factor] === 0 && covers(term, cell),
    );
    const strict = edge.length > 0 && edge.every(({ holds }) => !holds);
    return strict ? { ...literal, relation: literal.relation === ">=" ? ">" : "<" } : literal;
  });
}
