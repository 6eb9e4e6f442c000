/** Plates, shells and mixed elements of Park, Felippa, Flaggs et al. Corrected values are those of docs/errata.md. */
import { describe, expect, it } from "vitest";
import { rank } from "../../../src/algebra/matrix.js";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { Lattice } from "../../../src/analysis/elements/lattice.js";
import { continuumEquation, decoupledEquation } from "../../../src/analysis/elements/limit-equations.js";
import { stiffestLimit } from "../../../src/analysis/elements/locking.js";
import { energyRatio, nodalStiffness, nullModeCounts } from "../../../src/analysis/elements/single-element.js";
import { spuriousModes } from "../../../src/analysis/elements/spurious.js";
import { summarizeWave } from "../../../src/analysis/elements/wave-summary.js";
import { design } from "../../../src/index.js";
import { PARTIALS } from "../../../src/model/element/element.js";
import { nodalValues } from "../../../src/model/element/modes.js";
import {
  BENDING,
  elementOf,
  exact,
  expectEqual,
  expectRelative,
  PLANE_STRESS,
  PLATE_MODULI,
  plate,
  SHEAR,
  toSecondOrder,
} from "../../support/elements.js";

const ONE_POINT = " with gauss(1)";
const DIRECTIONAL = [BENDING, "S/2 (w_x - a)^2 with gauss(1, 2)", "S/2 (w_y - b)^2 with gauss(2, 1)"];
const [S1, U1] = [
  [BENDING, SHEAR + ONE_POINT],
  [BENDING + ONE_POINT, SHEAR + ONE_POINT],
];
const hourglass = (size, field) => `${size} dx dy/2 ${field}_xy^2`;

/** Both operators of an equation, in X = ∂x and Y = ∂y. */
function operatorsOf({ left, right }) {
  const renamed = new Map(PARTIALS.map((name, k) => [name, exact("XY"[k])]));
  return [...left.values(), ...right.values()].map((operator) => operator.substitute(renamed));
}

function plateOperators(terms, cell = "") {
  const lattice = new Lattice(elementOf(plate(terms, `let: dy = dx\nload: q w with lobatto(2)\n${cell}`)));
  return operatorsOf(decoupledEquation(lattice.element, lattice.decoupled(), 6));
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

describe("the verdicts on the four-node plate", () => {
  const thin = (terms, more = "") => elementOf(plate(terms, `thickness: h\nlet: ${PLATE_MODULI}\n${more}`));

  it.each([
    ["skew directional shear", DIRECTIONAL, "cell: parallelogram(pi/6)", true],
    ["control of w that scales with shear", [...S1, hourglass("S/100", "w")], "", true],
    ["control of w that scales with bending", [...S1, hourglass("S h^2/dx^2", "w")], "", false],
    ["control of the rotations", [...U1, hourglass("D", "a"), hourglass("D", "b")], "", false],
  ])("on locking follow from %s", (_, terms, cell, locks) => {
    expect(stiffestLimit(thin(terms, cell)).power > 0).toBe(locks);
  });

  it("on spurious modes find the hourglass of w, and that control removes it", () => {
    const [{ phases, nullity, shapes }, ...others] = spuriousModes(thin(S1));
    expect([phases, nullity, shapes.map(String), others]).toEqual([[Math.PI, Math.PI], 1, ["1,0,0"], []]);
    const controlled = thin([...S1, hourglass("D/dx^2", "w")]);
    expect([spuriousModes(controlled), nullModeCounts(controlled).count]).toEqual([[], 4]);
  });

  it.each([
    [S1, "", 246.958963, 0.0371637],
    [U1, "", 237.780098, -3.968e-6],
    [S1, ONE_POINT, 261.082783, 0.0371637],
    [U1, ONE_POINT, 251.37897, -3.968e-6],
  ])("on one wave give its buckling load and its static error", (terms, rule, load, error) => {
    const element = elementOf(
      plate(terms, `prestress: h/2 w_x^2${rule}\nlet: ${PLATE_MODULI}, h = 1, dx = 100, dy = dx`),
    );
    const { buckling, deflection } = summarizeWave(element, [Math.PI / 4, Math.PI / 4]);
    expectRelative([buckling.exact, buckling.discrete], [225.944517, load], 1e-8);
    expect(deflection.error).toBeCloseTo(error, 7);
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

it("finds the checkerboard pressure of the bilinear–constant element, and volumetric locking without it", () => {
  const viscous = "mu (u_x^2 + v_y^2 + (u_y + v_x)^2/2)";
  const stokes = elementOf(`element: lagrange(-1, 1), internal(1) for p\nenergy: ${viscous} - p (u_x + v_y)`);
  expect(spuriousModes(stokes).map(({ phases, shapes }) => [phases, `${shapes}`])).toEqual([
    [[Math.PI, Math.PI], "0,0,1"],
  ]);
  const solid = (rule) => elementOf(`element: lagrange(-1, 1)\nenergy:\n  ${viscous}\n  lambda/2 (u_x + v_y)^2${rule}`);
  expect([stiffestLimit(solid("")).power, stiffestLimit(solid(ONE_POINT)).power]).toEqual([1, 0]);
});

describe("mixed and hybrid plane-stress elements", () => {
  const material = "let: E = 1, nu = 1/4";
  const complementary = "(sx^2 - 2 nu sx sy + sy^2 + 2 (1 + nu) txy^2)/(2 E)";
  const mixed = (stresses) =>
    `element: lagrange(-1, 1) for u, v, ${stresses}\nenergy: sx u_x + sy v_y + txy (u_y + v_x) - ${complementary}\n${material}`;
  const FIVE = "internal(1, eta) for sx, internal(1, xi) for sy, internal(1) for txy";
  const rectangle = new Map([
    ["dx", exact(2)],
    ["dy", exact(1)],
  ]);
  const stiffnessOf = (source) =>
    nodalStiffness(elementOf(source)).map((row) => row.map((entry) => entry.substitute(rectangle)));
  const displacement = `element: lagrange(-1, 1) for u, v\nenergy: ${PLANE_STRESS}\n${material}`;
  const free = (share) =>
    displacement.replace(
      PLANE_STRESS,
      `${PLANE_STRESS} with gauss(1)\n  ${share} ${PLANE_STRESS} with modes([x y, -(x^2 + nu y^2)/2], [-(y^2 + nu x^2)/2, x y])`,
    );
  const bending = new Map([
    ["u", exact("x*y")],
    ["v", exact("-(x^2 + y^2/4)/2")],
  ]);

  it("have the stiffness and the rank that their stresses give", () => {
    const matrices = [displacement, mixed("internal(1) for sx, sy, txy"), mixed(FIVE)].map(stiffnessOf);
    expect(matrices.map((matrix) => [`${matrix[0][0]}`, rank(RationalFunction, matrix)])).toEqual([
      ["4/9", 5],
      ["1/3", 3],
      ["3/8", 5],
    ]);
    expect(`${stiffnessOf(mixed("internal(1, xi, eta) for sx, sy, txy"))}`).toBe(`${matrices[0]}`);
  });

  it("are balanced in bending at γ = 5/8", async () => {
    expectEqual(energyRatio(elementOf(displacement), bending).substitute(rectangle), "8/3");
    expect((await design("balanced-rectangle")).solutions).toEqual([{ gamma: 5 / 8 }]);
  });

  it("agree with the free formulation, and with the hybrid functional, on a rectangle", () => {
    const five = `${stiffnessOf(mixed(FIVE))}`;
    expectEqual(energyRatio(elementOf(free("(1 - gamma)")), bending), "1 - gamma");
    expect(`${stiffnessOf(free(""))}`).toBe(five);
    // The work of the tractions on the gap between the boundary field and the inner one, as a divergence.
    const hybrid = `element: lagrange(-1, 1) for u, v, internal(xi, eta, xi eta, xi^2, eta^2) for U, V, ${FIVE}
energy:
  sx U_x + sy V_y + txy (U_y + V_x) - ${complementary}
  (sx (u - U) + txy (v - V))_x + (txy (u - U) + sy (v - V))_y
${material}`;
    expect(`${stiffnessOf(hybrid)}`).toBe(five);
  });

  it("give a general quadrilateral its basic and its higher-order stiffness", () => {
    const element = elementOf("free-quadrilateral");
    expectEqual(element.stiffness[0][0], "4/21 + (1 - gamma)*499516/2912175");
    expect(nullModeCounts(element)).toEqual({ count: 3, rigid: 3 });
    const linear = nodalValues(
      new Map([
        ["u", exact("3*x - y")],
        ["v", exact("x + 5*y")],
      ]),
      element.dofs,
      element.cell,
    );
    const forces = element.stiffness.map((row) => RationalFunction.sum(row.map((entry, k) => entry.mul(linear[k]))));
    expect(forces.filter((force) => force.has("gamma"))).toEqual([]);
  });
});
