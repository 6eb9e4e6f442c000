/** The limit equations and the static error of a mesh, as parts of a result. */
import { formatCollected } from "../../algebra/format.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Element, PARTIALS } from "../../model/element/element.js";
import { pencilOf } from "../../model/element/matrices.js";
import { NotApplicableError } from "../../model/errors.js";
import { freeName, given } from "./describe.js";
import { inWavenumbers, leadingTerm } from "./expansion.js";
import type { Lattice } from "./lattice.js";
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

export function decoupledOf(lattice: Lattice, derivatives: number | undefined): DifferentialEquation {
  if (lattice.element.cell.facet) throw new NotApplicableError("on facets the equations stay coupled");
  return decoupledEquation(lattice.element, lattice.decoupled(), derivatives);
}

/** The decoupled equation of K − λ·G, with as many derivatives as that of K. */
export function prestressedOf(lattice: Lattice, derivatives: number | undefined): DifferentialEquation {
  const { element } = lattice;
  const factor = RationalFunction.variable(freeName(element, "lambda"));
  const symbol = pencilOf(lattice.symbol("stiffness"), factor, lattice.symbol("prestress"));
  const most = derivatives ?? leadingTerm(element, "long waves", lattice.decoupled().operator).power + 2;
  return decoupledEquation(element, decouple(element, symbol, element.loads[0].field), most);
}

/** The highest power to which an error is sought before it is given up as zero. */
function highestOrder({ unknowns, axes }: Element): number {
  return axes.length === 1 ? 2 * unknowns + 6 : 6;
}

export function loadedEquation(lattice: Lattice): DifferentialEquation {
  const exact = lattice.exactEquation();
  if (exact && isLoaded(exact)) return exact;
  const { name, field } = lattice.element.loads[0];
  throw new NotApplicableError(`nothing says how ${field} should answer a load; give a pde that holds ${name}`);
}

export function summarizeStaticError(lattice: Lattice): NonNullable<ElementAnalysis["staticError"]> {
  const { element } = lattice;
  const [exact, checkedTo] = [loadedEquation(lattice), highestOrder(element)];
  const fine = leadingStaticError(element, lattice.decoupled(), exact, "fine meshes", checkedTo);
  const long = element.cell.facet
    ? fine
    : fine && leadingStaticError(element, lattice.decoupled(), exact, "long waves", checkedTo);
  const term = long ? given(element, inWavenumbers(long.term, element)) : RationalFunction.zero;
  return {
    term: formatCollected(term, wavenumberNames(element)),
    order: long?.order ?? null,
    space: fine?.order ?? null,
    checkedTo,
  };
}

/** The first term in the steps of what the exact solution leaves over, if the load's derivatives alone express it. */
export function truncationErrorOf(lattice: Lattice): string | undefined {
  const { element } = lattice;
  const exact = loadedEquation(lattice);
  const error = leadingStaticError(element, lattice.decoupled(), exact, "fine meshes", highestOrder(element));
  const [[name, forcing]] = exact.right;
  const residual = error && error.order > 0 ? error.term.mul(forcing) : undefined;
  if (!residual || PARTIALS.some((partial) => residual.denominator.has(partial))) return undefined;
  return formatSide(new Map([[name, residual]]), (value) => given(element, value));
}
