/** What an element should approximate: the Euler–Lagrange equations of its energy, or the `pde` entry. */
import { DivisionByZeroError, product } from "../../algebra/field.js";
import { determinant, mapMatrix } from "../../algebra/matrix.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { binaryNode, nodesOf } from "../../language/tree.js";
import { AXES, type Jet, jetName, jetOf, timesDifferentiated } from "../jets.js";
import { sidesOf } from "../lower.js";
import { itemsOf } from "../parameters.js";
import { type Continuum, type ExactMatrix, type Facet, type Load, PARTIALS, type QuadraticForm } from "./element.js";
import { submatrix } from "./matrices.js";
import type { ElementReader } from "./reader.js";

const { zero, one } = RationalFunction;

/** The sum of some forms as the steps tend to zero, which drops stabilising terms; undefined if it has no limit. */
export function limitOfForms(forms: readonly QuadraticForm[]): QuadraticForm | undefined {
  const merged = new Map<string, QuadraticForm[number]>();
  for (const term of forms.flat()) {
    const key = `${jetName(term.left)} ${jetName(term.right)}`;
    merged.set(key, { ...term, coefficient: term.coefficient.add(merged.get(key)?.coefficient ?? zero) });
  }
  const limit = (value: RationalFunction): RationalFunction =>
    substituteInto(substituteInto(value, new Map([["dy", RationalFunction.variable("dx")]])), new Map([["dx", zero]]));
  try {
    const terms = [...merged.values()].map((term) => ({ ...term, coefficient: limit(term.coefficient) }));
    return terms.filter(({ coefficient }) => !coefficient.isZero());
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}

/** The Euler–Lagrange operator Σ coefficient·left(−∂)ᵀ·right(∂) of a form. */
export function operatorOf(form: QuadraticForm, fields: readonly string[], facet: Facet | undefined): ExactMatrix {
  const reflected = new Map(PARTIALS.map((name) => [name, RationalFunction.variable(name).neg()]));
  return fields.map((row) =>
    fields.map((column) => {
      const terms = form.map(({ left, right, coefficient }) =>
        coefficient.mul(action(left, row, facet).substitute(reflected)).mul(action(right, column, facet)),
      );
      return RationalFunction.sum(terms);
    }),
  );
}

/** The polynomial in `PARTIALS` that takes some derivatives. */
export function partialsOf(variables: readonly string[]): RationalFunction {
  return product(
    RationalFunction,
    variables.flatMap((axis) => (axis === "t" ? [] : [RationalFunction.variable(PARTIALS[axis === "x" ? 0 : 1])])),
  );
}

/**
 * How a derivative of the energy acts on a field. Round a circle the components turn, so there the derivative of
 * (tangential, normal) is (tangential′ + normal/R, normal′ − tangential/R).
 */
function action({ unknown, variables }: Jet, field: string, facet: Facet | undefined): RationalFunction {
  if (field === unknown) return partialsOf(variables);
  const round = facet ? variables.indexOf(AXES[facet.axis]) : -1;
  const pair = facet?.pairs.find((each) => each.includes(unknown) && each.includes(field));
  if (!facet || !pair || round < 0) return zero;
  const coupling = partialsOf(variables.toSpliced(round, 1)).div(facet.radius);
  return unknown === pair[0] ? coupling : coupling.neg();
}

/** Each load stands alone on the right of its own field's equation. */
export function forcingOf(fields: readonly string[], loads: readonly Load[]): ExactMatrix {
  return fields.map((field) => loads.map((load) => (load.field === field ? one : zero)));
}

/** Of some fields, the one that long waves of its own force move most: the deflection of a beam, not its rotation. */
export function softestField(operator: ExactMatrix, fields: readonly string[], candidates: readonly string[]): string {
  const lowestDegree = (field: string): number => {
    const others = [...fields.keys()].filter((k) => fields[k] !== field);
    const minor = determinant(RationalFunction, submatrix(operator, others));
    return Math.min(...minor.numerator.collect(PARTIALS).map(({ exponents: [a, b] }) => a + b));
  };
  const degrees = candidates.map((field) => (candidates.length > 1 ? lowestDegree(field) : 0));
  return candidates[degrees.indexOf(Math.min(...degrees))];
}

/** The `pde` entry as L·u + M·u_tt = F·loads, in any of the element's fields. */
export function readReference(reader: ElementReader, loads: readonly Load[], dimensions: number): Continuum {
  const forces = loads.map(({ name }) => name);
  const equations = itemsOf(reader.input, "pde", reader.context).map((item) => {
    const known = [...reader.fields, ...forces];
    const stray = nodesOf([item]).find(
      (node) => node.kind === "derivative" && node.operand.kind === "name" && !known.includes(node.operand.name),
    );
    if (stray) throw new InputError("this is neither a field nor a load", stray.span, `They are ${known.join(", ")}.`);
    const residual = reader.exact(binaryNode("-", ...sidesOf(item), item.span), forces);
    const terms = residual.variables.flatMap((name) => {
      const jet = jetOf(name, known);
      return jet ? [{ jet, name, coefficient: residual.derivative(name) }] : [];
    });
    const linear = terms.map(({ name, coefficient }) => coefficient.mul(RationalFunction.variable(name)));
    const varying = freeSymbols(...terms.map(({ coefficient }) => coefficient)).some((name) => reader.varies(name));
    const allowed = ["t", ...AXES.slice(0, dimensions)];
    const isOdd = ({ jet }: (typeof terms)[number]): boolean =>
      ![0, 2].includes(timesDifferentiated(jet, "t")) || !jet.variables.every((axis) => allowed.includes(axis));
    if (varying || terms.some(isOdd) || !RationalFunction.sum(linear).equals(residual)) {
      const hint = `Use the fields ${reader.fields.join(", ")}, their accelerations, and the load ${forces.join(", ")}.`;
      throw new InputError("expected a linear equation with constant coefficients", item.span, hint);
    }
    return terms;
  });
  const fields = reader.fields.filter((field) => equations.flat().some(({ jet }) => jet.unknown === field));
  if (fields.length !== equations.length || fields.length === 0) {
    const span = reader.input.document.entries.get("pde")?.span;
    throw new InputError(`the pde has ${equations.length} equation(s) in ${fields.length} field(s)`, span);
  }
  const matrix = (columns: readonly string[], rate: number): ExactMatrix =>
    equations.map((terms) =>
      columns.map((column) => {
        const own = terms.filter(({ jet }) => jet.unknown === column && timesDifferentiated(jet, "t") === rate);
        return RationalFunction.sum(own.map(({ jet, coefficient }) => coefficient.mul(partialsOf(jet.variables))));
      }),
    );
  const mass = matrix(fields, 2);
  return {
    fields,
    stiffness: matrix(fields, 0),
    mass: mass.flat().every((entry) => entry.isZero()) ? undefined : mass,
    forcing: mapMatrix(matrix(forces, 0), (entry) => entry.neg()),
  };
}
