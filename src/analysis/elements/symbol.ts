/** The matrix symbol of a mesh of equal elements: S(z) = Σ kₐᵦ·z^(pᵦ − pₐ)/|cell|, where z shifts by one cell. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { product, type Ring, type RingElement } from "../../algebra/field.js";
import { eliminate, mapMatrix } from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { hasRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { volumeOf } from "../../model/element/cell.js";
import { type Element, type ExactMatrix, endOf, mapMatrices, NATURAL } from "../../model/element/element.js";
import { congruent, submatrix } from "../../model/element/matrices.js";
import { polynomialOfShape } from "../../model/element/shapes.js";

/** The shifts along the two edges of the cell, and the cosine and sine of the half-angle of a facet. */
export const SHIFTS: readonly string[] = ["ζx", "ζy"];
export const TURN: readonly string[] = ["cosβ", "sinβ"];

const { zero, one } = RationalFunction;

/** `kh`, or `kh_x` and `kh_y`. */
export function wavenumberNames({ axes }: Pick<Element, "axes">): string[] {
  return axes.length === 1 ? ["kh"] : axes.map((axis) => `kh_${axis}`);
}

/** cos β = (1 − t²)/(1 + t²) and sin β = 2·t/(1 + t²), for t = tan(β/2). */
export function turnAt(tangent: RationalFunction): Map<string, RationalFunction> {
  const values = [one.sub(tangent.pow(2)), tangent.add(tangent)];
  return new Map(TURN.map((name, k) => [name, values[k].div(one.add(tangent.pow(2)))]));
}

/** T in (components on a facet) = T·(components on the circle). The first crease turns by +β, the second by −β. */
export function turningMatrix<T extends RingElement<T>>(ring: Ring<T>, { dofs, cell }: Element, cos: T, sin: T): T[][] {
  return dofs.map((row, i) => {
    const pair = row.variables.length === 0 ? cell.facet?.pairs.find((each) => each.includes(row.field)) : undefined;
    const end = cell.facet && row.node ? endOf(row.node[cell.facet.axis]) : 0;
    return dofs.map((column, j) => {
      if (i === j) return pair && end !== 0 ? cos : ring.one;
      const turns = pair?.includes(column.field) && column.variables.length === 0 && `${column.node}` === `${row.node}`;
      if (!turns || end === 0) return ring.zero;
      return end > 0 === (row.field === pair?.[0]) ? sin : sin.neg();
    });
  });
}

/** The symbol of one of an element's matrices, with a row and a column for each unknown of a cell. */
export function symbolOf(element: Element, local: ExactMatrix): ExactMatrix {
  const { dofs, cell, unknowns } = element;
  const [cos, sin] = TURN.map(RationalFunction.variable);
  const matrix = cell.facet ? congruent(local, turningMatrix(RationalFunction, element, cos, sin)) : local;
  const terms = range(unknowns).map(() => range(unknowns).map((): RationalFunction[] => []));
  for (const [i, row] of dofs.entries()) {
    for (const [j, column] of dofs.entries()) {
      const shift = shiftBy(column.offsets.map((offset, axis) => offset - row.offsets[axis]));
      terms[row.unknown][column.unknown].push(matrix[i][j].mul(shift));
    }
  }
  const volume = volumeOf(cell);
  return mapMatrix(terms, (own) => RationalFunction.sum(own).div(volume));
}

export function shiftBy(cells: readonly number[]): RationalFunction {
  return product(
    RationalFunction,
    cells.map((count, axis) => RationalFunction.variable(SHIFTS[axis]).pow(count)),
  );
}

/**
 * The element in a basis that does not depend on where its inner Lagrange nodes lie. Determinants and the values at
 * the corners keep their meaning, while the radicals of the nodes mostly drop out of the matrices.
 */
export function inHierarchicalBasis(element: Element): Element {
  const { dofs } = element;
  if (!dofs.some(({ node, hierarchical }) => hierarchical && node?.some((at) => endOf(at) === 0))) return element;
  const change = dofs.map(({ field, node = [], hierarchical }, i) => {
    const at = new Map(node.map((position, axis) => [NATURAL[axis], position]));
    return dofs.map((column, j) => {
      if (!hierarchical || !column.hierarchical || column.field !== field) return i === j ? one : zero;
      return polynomialOfShape({ products: [column.hierarchical.map((factor) => factor.substitute(at))] });
    });
  });
  return {
    ...element,
    ...mapMatrices(element, (matrix) => congruent(matrix, change)),
    dofs: dofs.map((dof) => (dof.hierarchical ? { ...dof, products: [dof.hierarchical] } : dof)),
  };
}

/** Equations without denominators: operators[i]·(kept unknowns) = forces[i]·(the right sides of all the equations). */
export interface Eliminated {
  readonly operators: ExactMatrix;
  readonly forces: ExactMatrix;
}

/**
 * Eliminates all but the kept unknowns from matrix·u = f without dividing. With one unknown kept this is Cramer's
 * rule, det·uᵢ = Σ adjᵢⱼ·fⱼ. There are more equations than kept unknowns only if the matrix is singular.
 */
export function eliminateTo(matrix: ExactMatrix, kept: readonly number[], withForces = true): Eliminated {
  const size = matrix.length;
  const dropped = range(size).filter((index) => !kept.includes(index));
  const order = [...dropped, ...kept];
  const scales = matrix.map((row) => RationalFunction.overCommonDenominator(row));
  const cleared = order.map((i) => [
    ...order.map((j) => scales[i].numerators[j]),
    ...range(withForces ? size : 0).map((j) => (i === j ? Polynomial.one : Polynomial.zero)),
  ]);
  const rows = eliminateColumns(cleared, dropped.length);
  const factors = scales.map(({ denominator }) => RationalFunction.from(denominator));
  return {
    operators: rows.map((row) => row.slice(dropped.length, size)),
    forces: rows.map((row) => row.slice(size).map((entry, j) => entry.mul(factors[j]))),
  };
}

/** The rows that are left below the pivots. Polynomials are faster, but only rational functions know that √5² = 5. */
function eliminateColumns(matrix: Polynomial[][], columns: number): ExactMatrix {
  const lift = (entry: Polynomial): RationalFunction => RationalFunction.from(entry);
  if (matrix.flat().some(hasRadicals)) {
    const { rows, pivots } = eliminate(RationalFunction, mapMatrix(matrix, lift), columns, false);
    return rows.slice(pivots.length);
  }
  const { rows, pivots } = eliminate(Polynomial, matrix, columns, false);
  return mapMatrix(rows.slice(pivots.length), lift);
}

/** The unknowns that a chain of nonzero entries joins to one of them, in order. */
function coupledTo(matrix: ExactMatrix, index: number): number[] {
  const reached = new Set([index]);
  for (const i of reached) {
    for (const j of matrix.keys()) if (!matrix[i][j].isZero() || !matrix[j][i].isZero()) reached.add(j);
  }
  return [...reached].sort((a, b) => a - b);
}

/** Cramer's rule for one unknown, within the block of those that are coupled to it. */
export function cramer(matrix: ExactMatrix, index: number): Eliminated {
  const block = coupledTo(matrix, index);
  const { operators, forces } = eliminateTo(submatrix(matrix, block), [block.indexOf(index)]);
  return { operators, forces: forces.map((row) => matrix.map((_, j) => row[block.indexOf(j)] ?? zero)) };
}

/** The determinant, times a factor that clears its denominators. */
export function clearedDeterminant(matrix: ExactMatrix): Polynomial {
  const blocks = matrix.map((_, index) => coupledTo(matrix, index)).filter(([first], index) => first === index);
  const determinants = blocks.map((block) => {
    const { operators } = eliminateTo(submatrix(matrix, block), [0], false);
    return operators.length === 1 ? operators[0][0] : zero;
  });
  return product(RationalFunction, determinants).numerator;
}

/** The terms of a Laurent polynomial in the shifts. */
export function termsInShifts(value: RationalFunction): { exponents: number[]; coefficient: RationalFunction }[] {
  const below = SHIFTS.map((name) => value.denominator.degree(name));
  return value
    .mul(shiftBy(below))
    .collect(SHIFTS)
    .map(({ exponents, coefficient }) => ({ exponents: exponents.map((k, axis) => k - below[axis]), coefficient }));
}

/** The shift that takes a nonzero Laurent polynomial to the one whose exponents lie evenly about zero. */
export function centring(value: RationalFunction): RationalFunction {
  const terms = termsInShifts(value);
  const middles = SHIFTS.map((_, axis) => {
    const exponents = terms.map((term) => term.exponents[axis]);
    return Math.floor((Math.min(...exponents) + Math.max(...exponents)) / 2);
  });
  return shiftBy(middles).inverse();
}

/** A Laurent polynomial in the shifts at z = exp(i·phase), in cosines and sines. */
export function inTrigonometricForm(value: RationalFunction, phases: readonly RationalFunction[]): RationalFunction {
  const terms = termsInShifts(value).map(({ exponents, coefficient }) => {
    const sign = Math.sign(exponents.find((k) => k !== 0) ?? 0);
    const multiples = phases.map((phase, axis) => phase.mul(RationalFunction.of(sign * exponents[axis])));
    const [cos, sin] = ["cos", "sin"].map((name) =>
      normalForm(expr.call(name, [toExpr(RationalFunction.sum(multiples))])),
    );
    return coefficient.mul(cos.add(sin.mul(RationalFunction.variable("i")).mul(RationalFunction.of(sign))));
  });
  return RationalFunction.sum(terms);
}
