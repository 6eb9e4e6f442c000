import type { Expr } from "../../algebra/expression.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Heading } from "../heading.js";
import type { Axis } from "../jets.js";
import type { Assumption } from "../parameters.js";

/** One entry of a stencil. Each cell holds `kinds` unknowns: the entry links the kind `row` to the kind `column`. */
export interface Weight<T = RationalFunction> {
  readonly row: number;
  readonly column: number;
  /** In fine cells, one for each axis. */
  readonly offset: readonly number[];
  readonly value: T;
}

export type Weights<T = RationalFunction> = readonly Weight<T>[];

/**
 * One visit of the points, u ← u + damping·(D + damping·T)⁻¹·(f − A·u), where D is the diagonal and T holds the
 * neighbours that have been updated already. The first axis runs fastest.
 */
export type Pass = "together" | "forward" | "backward" | "red" | "black";

export interface Smoother {
  readonly name: string;
  readonly passes: readonly Pass[];
  readonly damping: RationalFunction;
  readonly before: number;
  readonly after: number;
}

export type Cycle = "two-grid" | "v-cycle" | "w-cycle";

/** An operator with the parts of a multigrid cycle that halves the number of cells along every axis. */
export interface Multigrid extends Heading {
  readonly axes: readonly Axis[];
  readonly kinds: number;
  /** (A·u)[j] = Σ value·u[j + offset]. */
  readonly operator: Weights;
  /** Of an operator that comes from a basis; the cells have length 1. */
  readonly mass?: Weights;
  /** fine[2J + offset] receives value·coarse[J]. */
  readonly prolongation: Weights;
  /** coarse[J] = Σ value·fine[2J + offset]. */
  readonly restriction: Weights;
  /** The stencil on the grid that is so many times coarsened. Absent for the Galerkin operator R·A·P. */
  readonly coarse?: (level: number) => Weights;
  readonly smoother?: Smoother;
  readonly cycle: Cycle;
  /** f in A·u = f, as a function of the coordinates. */
  readonly source: Expr;
  readonly assumptions: readonly Assumption[];
  /** How each part was read, by its key in the file; of a basis also the space and the mass. */
  readonly reading: Readonly<
    Partial<Record<"space" | "operator" | "mass" | "prolongation" | "restriction" | "coarse", string>>
  >;
}

export function mapWeights<T, U>(weights: Weights<T>, change: (value: T) => U): Weight<U>[] {
  return weights.map((weight) => ({ ...weight, value: change(weight.value) }));
}

/** The restriction whose matrix is the transpose of a prolongation's. */
export function transposed(prolongation: Weights): Weights {
  return prolongation.map((weight) => ({ ...weight, row: weight.column, column: weight.row }));
}

export function isDiagonal({ row, column, offset }: Weight<unknown>): boolean {
  return row === column && offset.every((each) => each === 0);
}

/** Every coefficient that the two-grid cycle depends on. */
function coefficientsOf({ operator, prolongation, restriction, coarse, smoother }: Multigrid): RationalFunction[] {
  const weights = [...operator, ...prolongation, ...restriction, ...(coarse?.(1) ?? [])];
  return [...weights.map(({ value }) => value), ...(smoother ? [smoother.damping] : [])];
}

export function freeParametersOf(model: Multigrid): string[] {
  return freeSymbols(...coefficientsOf(model));
}

/** The same cycle with a value for one parameter. */
export function withParameter(model: Multigrid, name: string, value: number): Multigrid {
  const values = new Map([[name, RationalFunction.constant(Rational.fromNumber(value))]]);
  const change = (coefficient: RationalFunction): RationalFunction => substituteInto(coefficient, values);
  const { operator, prolongation, restriction, coarse, smoother } = model;
  return {
    ...model,
    operator: mapWeights(operator, change),
    prolongation: mapWeights(prolongation, change),
    restriction: mapWeights(restriction, change),
    coarse: coarse && ((level) => mapWeights(coarse(level), change)),
    smoother: smoother && { ...smoother, damping: change(smoother.damping) },
  };
}
