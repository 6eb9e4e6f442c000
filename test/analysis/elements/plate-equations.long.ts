/** Plates, shells and mixed elements of Park, Felippa, Flaggs et al. Corrected values are those of docs/errata.md. */
import { describe, expect, it } from "vitest";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { InfiniteMesh } from "../../../src/analysis/elements/infinite-mesh.js";
import { continuumEquation, decoupledEquation } from "../../../src/analysis/elements/limit-equations.js";
import { nullModeCounts } from "../../../src/analysis/elements/single-element.js";
import { PARTIALS } from "../../../src/model/element/element.js";
import {
  BENDING,
  DIRECTIONAL,
  elementOf,
  exact,
  expectEqual,
  hourglass,
  ONE_POINT,
  plate,
  S1,
  SHEAR,
  toSecondOrder,
  U1,
} from "../../support/elements.js";

/** Both operators of an equation, in X = ∂x and Y = ∂y. */
function operatorsOf({ left, right }) {
  const renamed = new Map(PARTIALS.map((name, k) => [name, exact("XY"[k])]));
  return [...left.values(), ...right.values()].map((operator) => operator.substitute(renamed));
}

function plateOperators(terms, cell = "") {
  const mesh = new InfiniteMesh(elementOf(plate(terms, `let: dy = dx\nload: q w with lobatto(2)\n${cell}`)));
  return operatorsOf(decoupledEquation(mesh.element, mesh.decoupled(), 6));
}

describe("the limit equation of the four-node plate", () => {
  const where = { s: "(D + T)/S", T: "D*(1 - nu)/2", L: "X^2 + Y^2", Z: "X^2*Y^2" };
  const upTo = (operator, degree) =>
    RationalFunction.sum(
      operator
        .collect(["X", "Y"])
        .flatMap(({ exponents: [a, b], coefficient }) =>
          a + b > degree ? [] : [coefficient.mul(exact(`X^${a}*Y^${b}`))],
        ),
    );
  const S1_ROW = ["5*D/12", "(7*D - T)/12", "1/2", "s/3", "s/6"];
  const FULL_ROW = ["(4*D - T)/12", "(5*D + T)/12", "1/3", "s/4", "s/6"];

  it.each([
    ["exact", [BENDING, SHEAR], "S*(X^4 + Y^4)/12", FULL_ROW, 3],
    ["S1", S1, "0", S1_ROW, 5],
    ["U1", U1, "0", ["5*D/12", "2*D/3", "1/2", "s/3", "s/3"], 7],
    ["directional", DIRECTIONAL, "0", ["D/3", "(7*D - T)/12", "5/12", "(3*D + 4*T)/(12*S)", "D/(3*S)"], 3],
    [
      "blended",
      [BENDING, `(1 - r) ${SHEAR}${ONE_POINT}`, `r ${SHEAR}`],
      "r*S*(X^4 + Y^4)/12",
      S1_ROW.map((each, k) => `(1 - r)*(${each}) + r*(${FULL_ROW[k]})`),
      3,
    ],
  ])("is that of the %s rule", (_, terms, parasitic, [a, b, e, f, g], nullity) => {
    const [left, right] = plateOperators(terms).map(toSecondOrder);
    expectEqual(left, `D*L^2 + dx^2*(${parasitic}) + (dx^2*(${a}) - D*T/S)*L^3 + dx^2*(${b})*L*Z`, where);
    expectEqual(upTo(right, 4), `1 + (dx^2*(${e}) - s)*L + (D*T/S^2 - dx^2*(${f}))*L^2 - dx^2*(${g})*Z`, where);
    expect(nullModeCounts(elementOf(plate(terms)))).toEqual({ count: nullity, rigid: 3 });
  });

  it.each([
    ["S1", S1, [hourglass("p", "w")], "p*Z - p*s*L*Z", "0"],
    [
      "U1",
      U1,
      [hourglass("p", "w"), hourglass("m", "a"), hourglass("n", "b")],
      "p*Z - p*s*L*Z - (m*X^2 + n*Y^2)*Z",
      "(m + n)/S*Z",
    ],
  ])("changes under hourglass control of %s", (_, plain, control, onLeft, onRight) => {
    const [before, after] = [plain, [...plain, ...control]].map((terms) => plateOperators(terms).map(toSecondOrder));
    expectEqual(after[0].sub(before[0]), `dx^2*(${onLeft})`, where);
    expectEqual(upTo(after[1].sub(before[1]), 4), `dx^2*(${onRight})`, where);
  });

  it("gains a parasitic term on a parallelogram", () => {
    const [left] = plateOperators(DIRECTIONAL, "cell: parallelogram(beta)");
    expectEqual(upTo(left, 4), "D*L^2 + dx^2*tan(beta)^2*S*X^4/12", where);
  });
});

it("decouples Donnell's equations into (2.10)", () => {
  const element = elementOf(`element: lagrange(-1, 1) for u, v, hermite(-1, 1) for w
energy: (u_x^2 + 2 nu u_x hoop + hoop^2 + (1 - nu)/2 (u_y + v_x)^2)/2 + h^2/24 (w_xx + w_yy)^2
let: hoop = v_y + w/R
load: P w, Px u, Ps v`);
  const [left, ...right] = operatorsOf(continuumEquation(element, element.continuum, "w"));
  const wanted = ["(X^2 + Y^2)^2", "(nu*X^3 - X*Y^2)/R", "(Y^3 + (2 + nu)*Y*X^2)/R"];
  expectEqual(left, "h^2/12*(X^2 + Y^2)^4 + (1 - nu^2)/R^2*X^4");
  for (const [k, operator] of right.entries()) expectEqual(operator, wanted[k]);
});
