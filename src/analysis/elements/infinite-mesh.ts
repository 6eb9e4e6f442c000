/** The exact symbols of a mesh, and what follows from them, each computed once and only when it is asked for. */

import { mapMatrix } from "../../algebra/matrix.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { type Continuum, type Element, type ExactMatrix, mapMatrices } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { type DispersionRelation, dispersionRelation } from "./dispersion.js";
import { alongX } from "./expansion.js";
import { continuumEquation, type Decoupled, type DifferentialEquation, decouple } from "./limit-equations.js";
import { withoutStresses } from "./single-element.js";
import { inHierarchicalBasis, symbolOf } from "./symbol.js";

/** With more unknowns per cell than this, a plane mesh is analysed for fields that vary along x only. */
const MOST_IN_ALL_DIRECTIONS = 4;
/** With more than this, determinants with symbols in them take minutes. */
const MOST_IN_A_PLANE = 12;

export function checkTiles({ cell }: Element): void {
  if (cell.corners) throw new NotApplicableError("shifted copies of a general quadrilateral do not tile the plane");
}

export class InfiniteMesh {
  /** In the hierarchical basis, and with the axes along which the fields vary. */
  readonly element: Element;
  readonly along?: "x";
  private readonly known = new Map<string, unknown>();

  constructor(original: Element) {
    const nodal = withoutStresses(original);
    const { cell, axes, unknowns, continuum } = nodal;
    const isPlane = axes.length > 1;
    if (isPlane && unknowns > (cell.kind === "rectangle" ? MOST_IN_A_PLANE : MOST_IN_ALL_DIRECTIONS))
      throw new NotApplicableError(`${unknowns} unknowns per cell are too many for exact series; use --wavenumber`);
    const element = inHierarchicalBasis(nodal);
    if (isPlane && unknowns > MOST_IN_ALL_DIRECTIONS) this.along = "x";
    const restricted = continuum && {
      ...continuum,
      ...mapMatrices(continuum, (matrix) => this.restricted(matrix)),
      forcing: this.restricted(continuum.forcing),
    };
    this.element = { ...element, continuum: restricted, axes: this.along ? [this.along] : axes };
  }

  symbol(name: "stiffness" | "mass" | "prestress"): ExactMatrix {
    return this.once(name, () => this.restricted(symbolOf(this.element, this.element[name] ?? [])));
  }

  /** For the first loaded field. */
  decoupled(): Decoupled {
    return this.once("decoupled", () => decouple(this.element, this.symbol("stiffness"), this.element.loads[0].field));
  }

  exactEquation(): DifferentialEquation | undefined {
    const { continuum, loads } = this.element;
    return this.once("exact", () => continuum && continuumEquation(this.element, continuum, loads[0].field));
  }

  relation(): DispersionRelation {
    if (this.element.cell.facet) throw new NotApplicableError("on facets there is no series in kh; use --wavenumber");
    return this.once("relation", () => dispersionRelation(this.symbol("stiffness"), this.symbol("mass")));
  }

  exactRelation(): DispersionRelation | undefined {
    const { stiffness, mass }: Partial<Continuum> = this.element.continuum ?? {};
    return this.once("exact relation", () => stiffness && mass && dispersionRelation(stiffness, mass));
  }

  private restricted(matrix: ExactMatrix): ExactMatrix {
    return this.along ? mapMatrix(matrix, (entry): RationalFunction => alongX(entry)) : matrix;
  }

  private once<T>(name: string, work: () => T): T {
    if (!this.known.has(name)) this.known.set(name, work());
    return this.known.get(name) as T;
  }
}
