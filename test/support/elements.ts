import { expect } from "vitest";
import { normalForm } from "../../src/algebra/normal-form.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";
import { summarizeDispersion } from "../../src/analysis/elements/dispersion-summary.js";
import { InfiniteMesh } from "../../src/analysis/elements/infinite-mesh.js";
import { run } from "../../src/index.js";
import { parseExpression } from "../../src/language/parse.js";
import { wholeSpan } from "../../src/language/source.js";
import { readElement } from "../../src/model/element/read-element.js";
import { lower } from "../../src/model/lower.js";
import { openInput } from "../../src/verbs/open.js";

/** A formula of a result as an exact value; `w_xx` is one symbol. An equation becomes left − right. */
export function exact(text) {
  const [left, right = "0"] = `${text}`.split("=");
  const span = wholeSpan({ name: "formula", text: `${left} - (${right})` });
  return normalForm(lower(parseExpression(span, { dialect: "formula" })));
}

/** With some names of the expected formula written out, each in terms of the later ones. */
export function expectEqual(found, wanted, where = {}) {
  const value = (text) =>
    Object.entries(where).reduce(
      (total, [name, meaning]) => total.at(name, exact(meaning)),
      text instanceof RationalFunction ? text : exact(text),
    );
  expect(`${value(found)}`).toBe(`${value(wanted)}`);
}

export function expectRelative(found, wanted, tolerance) {
  expect([found].flat().length).toBe([wanted].flat().length);
  for (const [k, value] of [found].flat().entries())
    expect(Math.abs(value / [wanted].flat()[k] - 1), `${value} for ${[wanted].flat()[k]}`).toBeLessThan(tolerance);
}

export function coefficient(text, name, power) {
  return (text instanceof RationalFunction ? text : exact(text)).coefficientsIn(name)[power] ?? RationalFunction.zero;
}

/** The terms up to the square of dx. */
export function toSecondOrder(text) {
  const step = RationalFunction.variable("dx");
  return RationalFunction.sum([0, 1, 2].map((power) => coefficient(text, "dx", power).mul(step.pow(power))));
}

export function elementOf(source, set = {}) {
  return readElement(openInput(source, { set }, new Set())).element;
}

/** The four-node bar, with its nodes in Felippa's order. */
export function cubicBar({ side = "g", massPoints = 4, stiffnessPoints = 3, mass = "consistent" } = {}) {
  return `element: lagrange(-1, 1, -${side}, ${side})
energy: u_x^2/2 with gauss(${stiffnessPoints})
kinetic: u_t^2/2 with gauss(${massPoints})
mass: ${mass}
`;
}

export function timoshenko(rule, more = "") {
  return `element: lagrange(-1, 1) for w, phi
thickness: h
energy:
  E h^3/24 phi_x^2
  G h/2 (w_x - phi)^2 ${rule}
${more}
`;
}

export const BENDING = "D/2 (a_x^2 + 2 nu a_x b_y + b_y^2 + (1 - nu)/2 (a_y + b_x)^2)";
export const SHEAR = "S/2 ((w_x - a)^2 + (w_y - b)^2)";
export const PLANE_STRESS = "E/(2 (1 - nu^2)) (u_x^2 + 2 nu u_x v_y + v_y^2 + (1 - nu)/2 (u_y + v_x)^2)";
export const PLATE_MODULI = "D = E h^3/(12 (1 - nu^2)), S = 5/6 E h/(2 (1 + nu)), E = 1e7, nu = 0.3";

export function plate(terms, more = "") {
  return `element: lagrange(-1, 1) for w, a, b\nenergy:\n  ${terms.join("\n  ")}\n${more}\n`;
}

export const ONE_POINT = " with gauss(1)";
export const DIRECTIONAL = [BENDING, "S/2 (w_x - a)^2 with gauss(1, 2)", "S/2 (w_y - b)^2 with gauss(2, 1)"];
export const [S1, U1] = [
  [BENDING, SHEAR + ONE_POINT],
  [BENDING + ONE_POINT, SHEAR + ONE_POINT],
];
export const hourglass = (size, field) => `${size} dx dy/2 ${field}_xy^2`;

/** The deflections under the loads of the hemisphere and of the cylinder. */
export async function pinchedShells(nodes, cells) {
  const options = { set: { nodes }, cells, at: { x: 0, y: 0 } };
  return [(await run("pinched-hemisphere", options)).values.u, -(await run("pinched-cylinder", options)).values.w];
}

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

export function dispersionOf(source, derivatives) {
  const element = elementOf(source);
  return summarizeDispersion(new InfiniteMesh(element), element, derivatives);
}

/** W = kh² + Σ Aₙ·khⁿ/n!. */
export function expectTerms(options, terms) {
  const dispersion = dispersionOf(cubicBar(options), Math.max(...Object.keys(terms).map(Number)));
  for (const [power, value] of Object.entries(terms))
    expectEqual(coefficient(dispersion.series, "kh", Number(power)), `(${value})/${factorial(Number(power))}`);
  return dispersion;
}
