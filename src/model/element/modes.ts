/** Fields given as polynomials in x and y: their nodal values, their energy, and the free formulation built on them. */
import { determinant, inverse, transpose } from "../../algebra/matrix.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { AXES, type Jet } from "../jets.js";
import { sidesOf } from "../lower.js";
import { itemsOf } from "../parameters.js";
import { mappingOf } from "./cell.js";
import { type Cell, type DegreeOfFreedom, type ExactMatrix, NATURAL, type QuadraticForm } from "./element.js";
import { congruent, integrateAlong } from "./matrices.js";
import type { ElementReader } from "./reader.js";

/** A polynomial for each field, in x and y measured from the centroid of the cell. A field that it lacks is zero. */
export type Mode = ReadonlyMap<string, RationalFunction>;

/** A derivative of one field of a mode. */
export function jetOfMode(mode: Mode, { unknown, variables }: Jet): RationalFunction {
  return variables.reduce((value, axis) => value.derivative(axis), mode.get(unknown) ?? RationalFunction.zero);
}

/** The values that a mode gives the degrees of freedom; zero for those without a node. */
export function nodalValues(mode: Mode, dofs: readonly DegreeOfFreedom[], cell: Cell): RationalFunction[] {
  const coordinates = fromCentroid(cell);
  return dofs.map(({ field, variables, node }) => {
    if (!node) return RationalFunction.zero;
    const value = jetOfMode(mode, { unknown: field, variables }).substitute(coordinates);
    return value.substitute(new Map(node.map((position, axis) => [NATURAL[axis], position])));
  });
}

/** ∫ Σ coefficient·(left of first)·(right of second) over the cell: twice the energy, for one mode in both places. */
export function formOnModes(form: QuadraticForm, first: Mode, second: Mode, cell: Cell): RationalFunction {
  const terms = form.map(({ left, right, coefficient }) =>
    coefficient.mul(jetOfMode(first, left)).mul(jetOfMode(second, right)),
  );
  return integralOver(cell, RationalFunction.sum(terms).substitute(fromCentroid(cell)));
}

/** The `exact` entry: polynomials for some of the fields. */
export function readKnownField(reader: ElementReader, dimensions: number): { mode: Mode; span: Span } | undefined {
  const entry = reader.input.document.entries.get("exact");
  const parts = itemsOf(reader.input, "exact", reader.context).map((item) => {
    const [field, value] = sidesOf(item);
    if (field.kind === "name" && reader.fields.includes(field.name))
      return [field.name, readPolynomial(reader, value, dimensions)] as const;
    throw new InputError("expected a field", field.span, `The fields are ${reader.fields.join(", ")}.`);
  });
  return entry && { mode: new Map(parts), span: entry.span };
}

function readPolynomial(reader: ElementReader, node: Syntax, dimensions: number): RationalFunction {
  const value = reader.exact(node);
  const axes: readonly string[] = AXES.slice(0, dimensions);
  const others = value.variables.filter((name) => !axes.includes(name)).map(RationalFunction.variable);
  if (freeSymbols(...others, RationalFunction.from(value.denominator)).some((name) => reader.varies(name)))
    throw new InputError(`expected a polynomial in ${axes.join(" and ")}`, node.span);
  return value;
}

/**
 * The higher-order stiffness of the free formulation (Bergan and Nygård), Hₕᵀ·Kₕ·Hₕ. The nodal values are written in the
 * linear fields and the listed modes; Hₕ gives the amplitudes of those modes, and Kₕ is the form on them.
 */
export function higherOrderMatrix(
  reader: ElementReader,
  { args, span }: SyntaxOf<"call">,
  form: QuadraticForm,
  dofs: readonly DegreeOfFreedom[],
  cell: Cell,
): ExactMatrix {
  const { fields } = reader;
  const dimensions = cell.jacobian.length;
  const higher = args.map((arg): Mode => {
    const parts = arg.kind === "list" ? arg.items : [arg];
    if (parts.length !== fields.length) throw new InputError(`expected a mode [${fields.join(", ")}]`, arg.span);
    return new Map(parts.map((part, k) => [fields[k], readPolynomial(reader, part, dimensions)]));
  });
  const monomials = [RationalFunction.one, ...AXES.slice(0, dimensions).map(RationalFunction.variable)];
  const linear = fields.flatMap((field) => monomials.map((monomial): Mode => new Map([[field, monomial]])));
  if (linear.length + higher.length !== dofs.length)
    throw new InputError(`this element has ${dofs.length - linear.length} mode(s) beyond the linear ones`, span);
  const values = transpose([...linear, ...higher].map((mode) => nodalValues(mode, dofs, cell)));
  const amplitudes = inverse(RationalFunction, values);
  if (!amplitudes) throw new InputError("at the nodes, these modes and the linear ones are not independent", span);
  const onModes = higher.map((first) => higher.map((second) => formOnModes(form, first, second, cell)));
  return congruent(onModes, amplitudes.slice(linear.length));
}

/** ∫ over the cell of a polynomial in the natural coordinates. */
function integralOver(cell: Cell, value: RationalFunction): RationalFunction {
  const mapping = mappingOf(cell);
  const jacobian = mapping.map((coordinate) => mapping.map((_, axis) => coordinate.derivative(NATURAL[axis])));
  const integrand = value.mul(determinant(RationalFunction, jacobian));
  return mapping.reduce((total, _, axis) => integrateAlong(total, axis, undefined), integrand);
}

/** x and y from the centroid, in the natural coordinates. */
function fromCentroid(cell: Cell): Map<string, RationalFunction> {
  const volume = integralOver(cell, RationalFunction.one);
  return new Map(
    mappingOf(cell).map((coordinate, axis) => [AXES[axis], coordinate.sub(integralOver(cell, coordinate).div(volume))]),
  );
}
