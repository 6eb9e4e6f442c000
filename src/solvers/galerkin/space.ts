/** Polynomials of one degree on each cell of a mesh, with all that quadrature over its cells and faces needs. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { WHOLE_BOUNDARY } from "../../model/galerkin/parts.js";
import { facesOf, type Mesh, type Side } from "../../model/mesh/mesh.js";
import {
  orthonormalBasis,
  type Point,
  pointIn,
  type SimplexBasis,
  type SimplexRule,
  simplexRule,
  unitCorners,
} from "../../numerics/simplex.js";
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";
import { CellMaps } from "./cell-map.js";

/** The basis of one cell at the points of a patch. */
export interface Trace {
  readonly cell: number;
  /** At each point, the basis and its derivatives on the unit simplex. */
  readonly shapes: readonly Float64Array[];
  /** ∂ξ/∂x at each point, or only once for a straight cell. */
  readonly inverses: Float64Array;
}

/** A cell or a face, as something to integrate over. The normal points out of the cell of the first trace. */
export interface Patch {
  readonly traces: readonly Trace[];
  readonly weights: Float64Array;
  /** At each point: its place, the coordinates of the map if there is one, and on a face the unit normal. */
  readonly data: Float64Array;
  /** For a face, h: the measure of the smaller cell on it over its own. */
  readonly size: number;
  readonly tags: readonly string[];
}

/** The coordinates of the map at a place, from a guess of them. */
export type InverseMap = (place: Point, guess: Point) => Point;

/** A rule on the unit simplex or on one of its faces, with the bases of the solution and of the geometry at its points. */
interface Tables extends SimplexRule {
  readonly shapes: readonly Float64Array[];
  readonly geometry: readonly Float64Array[];
  /** The outward normal, times the measure of the face over that of its rule. */
  readonly normal?: Point;
}

const EXTRA_POINTS = 3;
/** One gibibyte of doubles. */
const MOST_ENTRIES = 2 ** 27;
const NORMAL_TOLERANCE = 1e-5;

export class Space {
  readonly basis: SimplexBasis;
  readonly maps: CellMaps;
  readonly cells: readonly Patch[];
  readonly interior: Patch[] = [];
  readonly boundary: Patch[] = [];
  private readonly orientations: Int8Array;

  constructor(
    readonly mesh: Mesh,
    readonly degree: number,
    private readonly inverseMap?: InverseMap,
  ) {
    const { dimension } = mesh;
    const count = degree + EXTRA_POINTS;
    const perPoint = 1 + 3 * dimension + (mesh.order > 1 ? 2 * dimension ** 2 : 0);
    if (mesh.cells.length * 2 * count ** dimension * perPoint > MOST_ENTRIES) {
      throw new LimitError(`${mesh.cells.length} cells of degree ${degree} need too much memory; use a coarser mesh`);
    }
    this.basis = orthonormalBasis(dimension, degree);
    this.maps = new CellMaps(mesh);
    this.orientations = new Int8Array(mesh.cells.length);
    const inside = this.tablesOf(simplexRule(dimension, count));
    this.cells = mesh.cells.map((_, cell) => this.patchOf(cell, inside));
    const { points, weights } = simplexRule(dimension - 1, count);
    const onFaces = range(dimension + 1).map((face): Tables => {
      const corners = unitCorners(dimension).toSpliced(face, 1);
      const normal = range(dimension).map((axis) => (face === 0 ? 1 : axis + 1 === face ? -1 : 0));
      return { ...this.tablesOf({ points: points.map((point) => pointIn(corners, point)), weights }), normal };
    });
    for (const sides of facesOf(mesh))
      (sides.length > 1 ? this.interior : this.boundary).push(this.faceOf(sides, onFaces));
  }

  /** One entry for each cell and each pair of neighbours. */
  pattern(): SparseMatrix {
    const builder = new SparseBuilder(this.cells.length);
    for (const { traces } of [...this.cells, ...this.interior]) {
      for (const row of traces) for (const column of traces) builder.add(row.cell, column.cell, 0);
    }
    return builder.build();
  }

  private tablesOf(rule: SimplexRule): Tables {
    return { ...rule, shapes: rule.points.map(this.basis.at), geometry: rule.points.map(this.maps.basis.at) };
  }

  private faceOf(sides: readonly Side[], tables: readonly Tables[]): Patch {
    const [own, other] = sides.map(({ cell, face }) => this.patchOf(cell, tables[face]));
    const size = Math.min(...sides.map(({ cell }) => measureOf(this.cells[cell]))) / measureOf(own);
    if (!other) return { ...own, size, tags: [...this.mesh.cells[sides[0].cell].tags[sides[0].face], WHOLE_BOUNDARY] };
    const normals = [own, other].map(({ data }) => data.subarray(-this.mesh.dimension));
    const gaps = [measureOf(other) / measureOf(own) - 1, ...normals[0].map((each, k) => each + normals[1][k])];
    if (!(Math.hypot(...gaps) < NORMAL_TOLERANCE)) {
      const hint = "Cells must not overlap, and periodic ends must be translates of each other.";
      throw this.maps.fault("two cells of the mesh do not fit together", hint);
    }
    return { ...own, size, traces: [...own.traces, ...other.traces] };
  }

  /** dx = |det J|·dξ in a cell, and n·ds = |det J|·J⁻ᵀ·n̂·dŝ on a face. */
  private patchOf(cell: number, tables: Tables): Patch {
    const { maps, mesh, orientations } = this;
    const { dimension } = mesh;
    const { points, shapes, geometry, normal } = tables;
    if (cell % 256 === 0) checkDeadline();
    const width = dimension * (1 + (this.inverseMap ? 1 : 0) + (normal ? 1 : 0));
    const weights = new Float64Array(points.length);
    const data = new Float64Array(points.length * width);
    const inverses = new Float64Array((mesh.order > 1 ? points.length : 1) * dimension ** 2);
    let determinant = 0;
    let outward: Point = [];
    for (let q = 0; q < points.length; q++) {
      maps.locate(cell, geometry[q]);
      if (q === 0 || mesh.order > 1) {
        determinant = maps.linearize(cell, geometry[q]);
        orientations[cell] ||= Math.sign(determinant);
        if (!(determinant * orientations[cell] > 0)) {
          throw maps.fault(
            "a cell of the mesh is flat or folded",
            "Use more cells there, or a map that is one to one.",
          );
        }
        inverses.set(maps.inverse, q * dimension ** 2);
        outward =
          normal?.map((_, axis) =>
            normal.reduce((sum, each, k) => sum + each * maps.inverse[k * dimension + axis], 0),
          ) ?? [];
      }
      const stretch = normal ? Math.hypot(...outward) : 1;
      weights[q] = tables.weights[q] * Math.abs(determinant) * stretch;
      data.set(maps.place, q * width);
      if (this.inverseMap)
        data.set(this.inverseMap([...maps.place], pointIn(mesh.cells[cell].corners, points[q])), q * width + dimension);
      for (let axis = 0; axis < outward.length; axis++)
        data[(q + 1) * width - dimension + axis] = outward[axis] / stretch;
    }
    return { traces: [{ cell, shapes, inverses }], weights, data, size: 1, tags: [] };
  }
}

export function measureOf({ weights }: Patch): number {
  return weights.reduce((total, weight) => total + weight, 0);
}
