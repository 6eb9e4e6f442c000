/** Plates, shells and mixed elements of Park, Felippa, Flaggs et al. Corrected values are those of docs/errata.md. */

import { describe, expect, it } from "vitest";
import { rank } from "../../../src/algebra/matrix.js";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { energyRatio, nodalStiffness, nullModeCounts } from "../../../src/analysis/elements/single-element.js";
import { summarizeWave } from "../../../src/analysis/elements/wave-summary.js";
import { design } from "../../../src/index.js";
import { nodalValues } from "../../../src/model/element/modes.js";
import {
  elementOf,
  exact,
  expectEqual,
  expectRelative,
  ONE_POINT,
  PLANE_STRESS,
  PLATE_MODULI,
  plate,
  S1,
  U1,
} from "../../support/elements.js";

it.each([
  [S1, "", 246.958963, 0.0371637],
  [U1, "", 237.780098, -3.968e-6],
  [S1, ONE_POINT, 261.082783, 0.0371637],
  [U1, ONE_POINT, 251.37897, -3.968e-6],
])("on one wave give its buckling load and its static error", (terms, rule, load, error) => {
  const element = elementOf(
    plate(terms, `prestress: h/2 w_x^2${rule}\nlet: ${PLATE_MODULI}, h = 1, dx = 100, dy = dx`),
  );
  const { buckling, deflection } = summarizeWave(element, [Math.PI / 4, Math.PI / 4], expect.unreachable);
  expectRelative([buckling.exact, buckling.discrete], [225.944517, load], 1e-8);
  expect(deflection.error).toBeCloseTo(error, 7);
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
