/** An element's exact values as the strings of a result. */
import { range } from "../../algebra/combinatorics.js";
import { format } from "../../algebra/format.js";
import { mapMatrix } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Element, type ExactMatrix, quantityOf } from "../../model/element/element.js";
import { claimName } from "../../model/names.js";
import { SQUARED_FREQUENCY } from "./dispersion.js";
import type { ElementAnalysis, Rows } from "./result.js";
import { substituted } from "./samples.js";
import { nodalStiffness } from "./single-element.js";
import { inTrigonometricForm, SHIFTS, TURN, wavenumberNames } from "./symbol.js";

/** The value with what the file gives for the steps and the thickness. */
export function given(element: Element, value: RationalFunction): RationalFunction {
  return substituted(value, element.values);
}

/** A name for a variable of the results that no parameter has. */
export function freeName({ symbols, fields }: Element, wanted: string): string {
  return claimName(wanted, new Set([...symbols, ...fields]));
}

/** With W for (ω·dx)², cosines and sines of kh for the shifts, and those of `beta` for the half-angle of a facet. */
export function inPublicNames(element: Element, value: RationalFunction): RationalFunction {
  const angle = freeName(element, "beta");
  const names = new Map([
    [SQUARED_FREQUENCY, freeName(element, "W")],
    [TURN[0], `cos(${angle})`],
    [TURN[1], `sin(${angle})`],
  ]);
  const renamed = given(element, value).substitute(
    new Map([...names].map(([own, shown]) => [own, RationalFunction.variable(shown)])),
  );
  return inTrigonometricForm(renamed, wavenumberNames(element).map(RationalFunction.variable));
}

/** A value that may have shifts in its denominator, with exp(i·kh) for them. */
export function formatAmplitude(element: Element, value: RationalFunction): string {
  const shifts = wavenumberNames(element).map(
    (name, axis) => [SHIFTS[axis], RationalFunction.variable(`exp(i*${name})`)] as const,
  );
  return format(given(element, value).substitute(new Map(shifts)));
}

export function formatMatrix(element: Element, matrix: ExactMatrix): Rows {
  const known = new Map<string, string>();
  return mapMatrix(matrix, (entry) => {
    const text = known.get(`${entry}`) ?? format(given(element, entry));
    known.set(`${entry}`, text);
    return text;
  });
}

export function dofNames({ dofs }: Element): string[] {
  return dofs.map((dof, k) => {
    if (dof.node) return `${quantityOf(dof)}(${dof.node.map((position) => format(position)).join(", ")})`;
    return `${dof.field}[${dofs.slice(0, k + 1).filter(({ field, node }) => field === dof.field && !node).length}]`;
  });
}

/** An unknown is called by its quantity alone where the cell has no other of that quantity. */
export function unknownNames(element: Element): string[] {
  const { dofs, unknowns } = element;
  const names = dofNames(element);
  const own = range(unknowns).map((k) =>
    dofs.findIndex(({ unknown, offsets }) => unknown === k && !offsets.includes(1)),
  );
  const quantities = own.map((index) => quantityOf(dofs[index]));
  return own.map((index, k) =>
    quantities.indexOf(quantities[k]) === quantities.lastIndexOf(quantities[k]) ? quantities[k] : names[index],
  );
}

export function describeElement(
  element: Element,
): Pick<ElementAnalysis, "kind" | "name" | "reference" | "reading" | "matrices"> {
  const { name, reference, cell, fields, terms, stiffness, mass, prestress, dofs } = element;
  const formatted = (matrix: ExactMatrix | undefined): Rows | undefined => matrix && formatMatrix(element, matrix);
  return {
    kind: "element",
    name,
    reference,
    reading: { cell: cell.kind, fields, dofs: dofNames(element), unknowns: unknownNames(element), terms },
    matrices: {
      stiffness: formatMatrix(element, stiffness),
      mass: formatted(mass),
      prestress: formatted(prestress),
      condensedStiffness: dofs.some(({ node }) => !node) ? formatted(nodalStiffness(element)) : undefined,
    },
  };
}
