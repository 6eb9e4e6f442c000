/** An element with a number for every symbol, for wavenumbers that are numbers and for assembly. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { type Matrix, mapMatrix, transpose } from "../../algebra/matrix.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { type Element, type Load, type Matrices, mapMatrices, NATURAL } from "../../model/element/element.js";
import { Complex } from "../../numerics/complex.js";
import { gaussLegendre, gaussLobatto } from "../../numerics/quadrature.js";
import { turningMatrix } from "./symbol.js";

/** Enough for the product of a shape and a wave of up to one period per cell, to rounding. */
const LOAD_POINTS = 14;

/** A point of the rule for a load: where it lies, and the force on each degree of freedom from a unit density there. */
export interface LoadPoint {
  readonly natural: readonly number[];
  readonly forces: readonly number[];
}

export class NumericElement implements Matrices<number> {
  /** In the components of the mesh, which on a facet are those of the circle. */
  readonly stiffness: Matrix<number>;
  readonly mass?: Matrix<number>;
  readonly prestress?: Matrix<number>;
  /** The vector from a cell to its neighbour along each axis; round a circle, the length of the arc. */
  readonly edges: Matrix<number>;
  /** The same along the flat element, on which the loads act; round a circle, the chord. */
  readonly sides: Matrix<number>;
  /** The lengths that the shapes and the matrices are made with. */
  readonly steps: readonly number[];
  /** Of a facet. */
  readonly halfAngle?: number;
  private readonly turning?: Matrix<number>;
  /** The coefficients of each factor of each product of each shape. */
  private readonly shapes: readonly Matrix<readonly number[]>[];
  private readonly loadRules = new Map<Load, LoadPoint[]>();

  constructor(
    readonly element: Element,
    readonly values: ReadonlyMap<string, number>,
  ) {
    const { cell, dofs } = element;
    this.sides = transpose(mapMatrix(cell.jacobian, (entry) => 2 * this.number(entry)));
    this.steps = this.sides.map((side, axis) => side[axis]);
    this.edges = this.sides;
    if (cell.facet) {
      const { axis, arc } = cell.facet;
      const radius = this.number(cell.facet.radius);
      const half = this.sides[axis][axis] / (2 * radius);
      const angle = arc ? half : Math.asin(half);
      if (!(angle < Math.PI / 2)) throw new InputError("a facet must span less than half of its circle");
      this.halfAngle = angle;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => new Complex(value, 0));
      this.turning = mapMatrix(turningMatrix(Complex, element, cos, sin), ({ re }) => re);
      [this.edges, this.sides] = [angle, sin.re].map((length) =>
        mapMatrix(this.sides, (entry, i, j) => (i === axis && j === axis ? 2 * radius * length : entry)),
      );
    }
    const turned = mapMatrices(element, (matrix) => {
      const local = mapMatrix(matrix, (entry) => this.number(entry));
      return this.turning ? transpose(local.map((row) => this.turned(row))).map((row) => this.turned(row)) : local;
    });
    ({ stiffness: this.stiffness, mass: this.mass, prestress: this.prestress } = turned);
    this.shapes = dofs.map(({ products }) =>
      mapMatrix(products, (factor, _, axis) => factor.coefficientsIn(NATURAL[axis]).map((each) => this.number(each))),
    );
  }

  number(value: RationalFunction): number {
    const number = toNumber(value, this.values);
    if (Number.isFinite(number)) return number;
    throw new InputError("with the given values an entry of the element is not a finite real number");
  }

  /** What each degree of freedom adds to a field at a point of the reference cell. */
  weightsAt(field: string, natural: readonly number[]): number[] {
    return this.shapes.map((products, k) => {
      if (this.element.dofs[k].field !== field) return 0;
      const terms = products.map((factors) =>
        factors.reduce((value, factor, axis) => value * factor.reduceRight((sum, c) => sum * natural[axis] + c, 0), 1),
      );
      return terms.reduce((sum, term) => sum + term, 0);
    });
  }

  /** The place of a point of the reference cell, from the first corner, along `vectors`: the edges or the sides. */
  positionOf(natural: readonly number[], vectors = this.edges): number[] {
    return vectors.map((_, i) => vectors.reduce((sum, vector, axis) => sum + (vector[i] * (natural[axis] + 1)) / 2, 0));
  }

  loadPoints(load: Load): LoadPoint[] {
    const known = this.loadRules.get(load);
    if (known) return known;
    const rules = this.sides.map((_, axis) => {
      const { family, points } = load.quadrature?.[axis] ?? { family: "gauss", points: LOAD_POINTS };
      return family === "gauss" ? gaussLegendre(points) : gaussLobatto(points);
    });
    const { dofs, axes } = this.element;
    const volume = this.sides.reduce((total, side, axis) => total * side[axis], 1);
    // The shape of a slope is proportional to the length that it spans.
    const scales = dofs.map(({ variables }) =>
      axes.reduce(
        (scale, name, axis) => scale * (variables.includes(name) ? this.sides[axis][axis] / this.steps[axis] : 1),
        1,
      ),
    );
    const points = cartesianProduct(rules.map(({ nodes }) => range(nodes.length))).map((indices) => {
      const natural = indices.map((k, axis) => rules[axis].nodes[k]);
      const weight = indices.reduce((total, k, axis) => (total * rules[axis].weights[k]) / 2, volume);
      const forces = this.turned(this.weightsAt(load.field, natural).map((value, k) => weight * scales[k] * value));
      return { natural, forces };
    });
    this.loadRules.set(load, points);
    return points;
  }

  /** A row of weights of the components on a facet, as weights of the components on the circle. */
  turned(row: readonly number[]): number[] {
    const { turning } = this;
    return row.map((value, j) => (turning ? row.reduce((sum, each, i) => sum + each * turning[i][j], 0) : value));
  }
}
