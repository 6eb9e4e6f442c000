/** The polynomial map from the unit simplex to a cell. */
import { InputError } from "../../language/errors.js";
import { type Mesh, placeIn } from "../../model/mesh/mesh.js";
import { DenseLU } from "../../numerics/dense.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { latticePoints, nodalBasis, type Point, type SimplexBasis } from "../../numerics/simplex.js";

/** Interpolates the charts of a mesh on equispaced nodes. The methods leave their results in the public arrays. */
export class CellMaps {
  readonly basis: SimplexBasis;
  /** For each cell, where its nodes are. */
  readonly nodes: readonly (readonly Point[])[];
  readonly place: Float64Array;
  /** ∂ξ/∂x, row by row. */
  readonly inverse: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly factors: DenseLU;

  constructor({ dimension, order, cells }: Mesh) {
    const lattice = latticePoints(dimension, order);
    this.basis = nodalBasis(lattice, order);
    this.nodes = cells.map((cell) => lattice.map((point) => placeIn(cell, point)));
    this.place = new Float64Array(dimension);
    this.inverse = new Float64Array(dimension ** 2);
    this.jacobian = new Float64Array(dimension ** 2);
    this.factors = new DenseLU(dimension);
  }

  /** Sets `place` to the image of the point at which `shapes` holds the basis. */
  locate(cell: number, shapes: Float64Array): void {
    const nodes = this.nodes[cell];
    for (let axis = 0; axis < this.place.length; axis++) {
      let total = 0;
      for (let k = 0; k < nodes.length; k++) total += shapes[k] * nodes[k][axis];
      this.place[axis] = total;
    }
  }

  /** Sets `inverse` at that point, and returns det ∂x/∂ξ; 0 if there is no inverse. */
  linearize(cell: number, shapes: Float64Array): number {
    const { jacobian, factors } = this;
    const nodes = this.nodes[cell];
    const dimension = this.place.length;
    for (let axis = 0; axis < dimension; axis++) {
      for (let along = 0; along < dimension; along++) {
        let total = 0;
        for (let k = 0; k < nodes.length; k++)
          total += shapes[(along + 1) * nodes.length + k] * (nodes[k][axis] - nodes[0][axis]);
        jacobian[axis * dimension + along] = total;
      }
    }
    try {
      factors.factor(jacobian).inverse(this.inverse);
      return factors.determinant();
    } catch (error) {
      if (error instanceof SingularMatrixError) return 0;
      throw error;
    }
  }

  /** An error that names the place which was located last. */
  fault(reason: string, hint: string): InputError {
    const place = [...this.place].map((each) => Number(each.toPrecision(4))).join(", ");
    return new InputError(`${reason} near (${place})`, undefined, hint);
  }
}
