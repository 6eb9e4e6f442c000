/** The limit equations and the static error of a mesh, as parts of a result. */
import { formatCollected } from "../../algebra/format.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Element, PARTIALS } from "../../model/element/element.js";
import { pencilOf } from "../../model/element/matrices.js";
import { NotApplicableError } from "../../model/errors.js";
import { freeName, given } from "./describe.js";
import { inWavenumbers, leadingTerm } from "./expansion.js";
import type { InfiniteMesh } from "./infinite-mesh.js";
import {
  type DifferentialEquation,
  decouple,
  decoupledEquation,
  formatEquation,
  formatSide,
} from "./limit-equations.js";
import type { ElementAnalysis } from "./result.js";
import { isLoaded, leadingStaticError } from "./static-error.js";
import { wavenumberNames } from "./symbol.js";

export function equationText(element: Element, equation: DifferentialEquation): string {
  return formatEquation(equation, (value) => given(element, value));
}

export function decoupledOf(mesh: InfiniteMesh, derivatives: number | undefined): DifferentialEquation {
  if (mesh.element.cell.facet) throw new NotApplicableError("on facets the equations stay coupled");
  return decoupledEquation(mesh.element, mesh.decoupled(), derivatives);
}

/** The decoupled equation of K − λ·G, with as many derivatives as that of K. */
export function prestressedOf(mesh: InfiniteMesh, derivatives: number | undefined): DifferentialEquation {
  const { element } = mesh;
  const factor = RationalFunction.variable(freeName(element, "lambda"));
  const symbol = pencilOf(mesh.symbol("stiffness"), factor, mesh.symbol("prestress"));
  const most = derivatives ?? leadingTerm(element, "long waves", mesh.decoupled().operator).power + 2;
  return decoupledEquation(element, decouple(element, symbol, element.loads[0].field), most);
}

/** The highest power to which an error is sought before it is given up as zero. */
function highestOrder({ unknowns, axes }: Element): number {
  return axes.length === 1 ? 2 * unknowns + 6 : 6;
}

export function loadedEquation(mesh: InfiniteMesh): DifferentialEquation {
  const exact = mesh.exactEquation();
  if (exact && isLoaded(exact)) return exact;
  const { name, field } = mesh.element.loads[0];
  throw new NotApplicableError(`nothing says how ${field} should answer a load; give a pde that holds ${name}`);
}

export function summarizeStaticError(mesh: InfiniteMesh): NonNullable<ElementAnalysis["staticError"]> {
  const { element } = mesh;
  const [exact, checkedTo] = [loadedEquation(mesh), highestOrder(element)];
  const fine = leadingStaticError(element, mesh.decoupled(), exact, "fine meshes", checkedTo);
  const long = element.cell.facet
    ? fine
    : fine && leadingStaticError(element, mesh.decoupled(), exact, "long waves", checkedTo);
  const term = long ? given(element, inWavenumbers(long.term, element)) : RationalFunction.zero;
  return {
    term: formatCollected(term, wavenumberNames(element)),
    order: { space: fine?.order ?? null, overall: long?.order ?? null },
    checkedTo,
  };
}

/** The first term in the steps of what the exact solution leaves over, if the load's derivatives alone express it. */
export function truncationErrorOf(mesh: InfiniteMesh): string | undefined {
  const { element } = mesh;
  const exact = loadedEquation(mesh);
  const error = leadingStaticError(element, mesh.decoupled(), exact, "fine meshes", highestOrder(element));
  const [[name, forcing]] = exact.right;
  const residual = error && error.order > 0 ? error.term.mul(forcing) : undefined;
  if (!residual || PARTIALS.some((partial) => residual.denominator.has(partial))) return undefined;
  return formatSide(new Map([[name, residual]]), (value) => given(element, value));
}
