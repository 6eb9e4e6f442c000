/** A finite element: its cell, its degrees of freedom and its exact matrices. */
import type { Expr } from "../../algebra/expression.js";
import type { Rule } from "../../algebra/integration.js";
import { type Matrix, mapMatrix } from "../../algebra/matrix.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Span } from "../../language/source.js";
import type { Heading } from "../heading.js";
import { type Axis, type Jet, jetName } from "../jets.js";
import type { Parameters } from "../parameters.js";

export type ExactMatrix = Matrix<RationalFunction>;

/** The coordinates of the reference cell [−1, 1]ᵈ, and ∂/∂x and ∂/∂y. No name in a file is spelt like these. */
export const NATURAL: readonly string[] = ["ξ", "η"];
export const PARTIALS: readonly string[] = ["∂x", "∂y"];

/** One quadrature rule per axis; undefined for exact integration. */
export type Quadrature = readonly Rule[] | undefined;

/** A basis function of one field. */
export interface Shape {
  /** A sum of products, each with one factor per axis: a polynomial in that axis's natural coordinate. */
  readonly products: ExactMatrix;
  /** Where it interpolates; absent for a mode that belongs to the cell alone. */
  readonly node?: readonly RationalFunction[];
  /** The derivative that it interpolates there; none for the value. */
  readonly variables: readonly string[];
  /** The factors of its counterpart in a basis of the same space that does not depend on the inner nodes. */
  readonly hierarchical?: readonly RationalFunction[];
}

export interface DegreeOfFreedom extends Shape {
  readonly field: string;
  /** The mesh repeats a list of unknowns in every cell. This is number `unknown` of the cell `offsets` away. */
  readonly unknown: number;
  readonly offsets: readonly number[];
}

/** A flat element that is a side of a polygon inscribed in a circle. */
export interface Facet {
  /** The axis that runs round the circle. */
  readonly axis: number;
  readonly radius: RationalFunction;
  /** Whether the element's step along that axis is the length of the arc instead of the chord. */
  readonly arc: boolean;
  /** The fields that turn with the facet: each pair is a tangential and a normal component. */
  readonly pairs: readonly (readonly [tangential: string, normal: string])[];
}

export interface Cell {
  readonly kind: "segment" | "rectangle" | "parallelogram" | "quadrilateral" | "arch" | "cylinder";
  /** ∂xᵢ/∂ξⱼ at the centre. */
  readonly jacobian: ExactMatrix;
  readonly facet?: Facet;
  /** The corners of a quadrilateral, ξ running fastest. Copies of such a cell do not tile the plane. */
  readonly corners?: ExactMatrix;
}

/** A distributed force that does work on one field. */
export interface Load {
  readonly field: string;
  /** What equations call it. */
  readonly name: string;
  /** Its value in a problem; absent if the file names no load. */
  readonly density?: Expr;
  readonly quadrature: Quadrature;
  readonly span?: Span;
}

/** The quadratic form ½·Σ coefficient·left·right; every pair of different derivatives appears in both orders. */
export type QuadraticForm = readonly {
  readonly left: Jet;
  readonly right: Jet;
  readonly coefficient: RationalFunction;
}[];

/** Stiffness, and what it is set against: K·u = ω²·M·u in vibration and K·u = λ·G·u in buckling. */
export interface Matrices<T = RationalFunction> {
  readonly stiffness: Matrix<T>;
  readonly mass?: Matrix<T>;
  readonly prestress?: Matrix<T>;
}

/** The differential equations that the element should approximate, as matrices of polynomials in `PARTIALS`. */
export interface Continuum extends Matrices {
  readonly fields: readonly string[];
  /** The right side: a row for each equation, a column for each load. */
  readonly forcing: ExactMatrix;
  /** The energy density, where the equations come from it and the cell is flat. */
  readonly energy?: QuadraticForm;
}

export interface Element extends Heading, Matrices {
  readonly axes: readonly Axis[];
  readonly fields: readonly string[];
  readonly cell: Cell;
  /** In the order of the matrices: node by node, then the modes of the cell. */
  readonly dofs: readonly DegreeOfFreedom[];
  /** The number of unknowns per cell of a mesh. */
  readonly unknowns: number;
  /** At least one. */
  readonly loads: readonly Load[];
  readonly continuum?: Continuum;
  /** The terms of each entry as they were read. */
  readonly terms: readonly { readonly key: string; readonly term: string; readonly rule?: string }[];
  /** The parameter that tends to zero in the thin limit. */
  readonly thickness?: string;
  /** What is given for the steps and the thickness. They stay symbols in the matrices, so that limits can be taken. */
  readonly values: ReadonlyMap<string, RationalFunction>;
  /** The free symbols of the matrices and of the continuum. */
  readonly symbols: readonly string[];
  readonly parameters: Parameters;
}

/** `w`, `w_x`: the quantity that a degree of freedom stands for. */
export function quantityOf({ field, variables }: DegreeOfFreedom): string {
  return jetName({ unknown: field, variables });
}

/** The index of the degree of freedom at which a field is observed: a value, at the cell's first corner if it has one. */
export function observedDof({ dofs }: Pick<Element, "dofs">, field: string): number {
  const isOwnValue = (dof: DegreeOfFreedom): boolean =>
    dof.field === field && dof.node !== undefined && dof.variables.length === 0 && !dof.offsets.includes(1);
  const corner = dofs.findIndex((dof) => isOwnValue(dof) && dof.node?.every((at) => endOf(at) < 0));
  return corner >= 0 ? corner : dofs.findIndex(isOwnValue);
}

/** −1 or 1 for an end of the reference cell, 0 for any other position. */
export function endOf(position: RationalFunction): number {
  return position.isOne() ? 1 : position.neg().isOne() ? -1 : 0;
}

/** The same change to each of the matrices that there are. */
export function mapMatrices<T, U>(
  { stiffness, mass, prestress }: Matrices<T>,
  change: (matrix: Matrix<T>) => Matrix<U>,
): Matrices<U> {
  return { stiffness: change(stiffness), mass: mass && change(mass), prestress: prestress && change(prestress) };
}

/** The element with a change, such as a substitution, made to every exact value in it. */
export function mapValues(element: Element, change: (value: RationalFunction) => RationalFunction): Element {
  const changed = (matrix: ExactMatrix): ExactMatrix => mapMatrix(matrix, (value) => change(value));
  const { cell, continuum } = element;
  return {
    ...element,
    ...mapMatrices(element, changed),
    dofs: element.dofs.map((dof) => ({ ...dof, products: changed(dof.products), node: dof.node?.map(change) })),
    cell: {
      ...cell,
      jacobian: changed(cell.jacobian),
      facet: cell.facet && { ...cell.facet, radius: change(cell.facet.radius) },
      corners: cell.corners && changed(cell.corners),
    },
    continuum: continuum && {
      ...continuum,
      ...mapMatrices(continuum, changed),
      forcing: changed(continuum.forcing),
      energy: continuum.energy?.map((term) => ({ ...term, coefficient: change(term.coefficient) })),
    },
  };
}
