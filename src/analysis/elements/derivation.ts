/** `derive` for a finite element: its matrices, its symbol and its limit equations. */
import { format } from "../../algebra/format.js";
import { mapMatrix } from "../../algebra/matrix.js";
import type { Element, ExactMatrix } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { Parts } from "../parts.js";
import { describeElement, formatMatrix, inPublicNames } from "./describe.js";
import { decoupledOf, equationText, prestressedOf, truncationErrorOf } from "./equations.js";
import { checkTiles, InfiniteMesh } from "./infinite-mesh.js";
import { continuumEquation, coupledEquations } from "./limit-equations.js";
import type { ElementDerivation, LimitEquations, Rows } from "./result.js";
import { freeElementPolynomial, nullVectors } from "./single-element.js";
import { symbolOf } from "./symbol.js";

/** Null vectors and determinants of one element are sought exactly up to this many degrees of freedom. */
const MOST_DOFS = 12;

export function deriveElement(element: Element, derivatives: number | undefined): ElementDerivation {
  const { stiffness, mass, dofs, axes, cell } = element;
  const parts = new Parts();
  const ofOneElement = <T>(name: string, work: () => T): T | undefined =>
    parts.run(name, 1 / 4, () => {
      if (dofs.length <= MOST_DOFS) return work();
      throw new NotApplicableError(`the element has over ${MOST_DOFS} degrees of freedom`);
    });
  const shown = (matrix: ExactMatrix): Rows => mapMatrix(matrix, (entry) => format(inPublicNames(element, entry)));
  const symbol = parts.run("symbol", 1 / 4, () => {
    checkTiles(element);
    return shown(symbolOf(element, stiffness));
  });
  return {
    ...describeElement(element),
    symbol,
    nullVectors: cell.facet
      ? undefined
      : ofOneElement("null vectors", () => formatMatrix(element, nullVectors(element))),
    freeElementPolynomial:
      mass && axes.length === 1
        ? ofOneElement("frequencies of one element", () => shown([[freeElementPolynomial(stiffness, mass)]])[0][0])
        : undefined,
    limitEquations: symbol && limitEquationsOf(element, derivatives, parts),
    ...parts.summary(),
  };
}

function limitEquationsOf(element: Element, derivatives: number | undefined, parts: Parts): LimitEquations {
  const { continuum, loads, prestress } = element;
  const exact =
    continuum &&
    parts.run("equation of the continuum", 1 / 4, () => continuumEquation(element, continuum, loads[0].field));
  const mesh = parts.run("limit equations", 1 / 2, () => new InfiniteMesh(element));
  const known = { continuum: exact && equationText(element, exact) };
  if (!mesh) return known;
  const decoupled = parts.run("decoupled equation", 1 / 2, () => equationText(element, decoupledOf(mesh, derivatives)));
  return {
    along: mesh.along,
    decoupled,
    ...known,
    prestressed:
      decoupled &&
      prestress &&
      parts.run("prestressed equation", 1 / 2, () => equationText(element, prestressedOf(mesh, derivatives))),
    truncationError: decoupled && parts.run("truncation error", 1 / 2, () => truncationErrorOf(mesh)),
    coupled: parts.run("coupled equations", 1 / 2, () =>
      coupledEquations(mesh.element, mesh.symbol("stiffness")).map((equation) => equationText(element, equation)),
    ),
  };
}
