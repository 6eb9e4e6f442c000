import { expect, it } from "vitest";
import { analyze, InputError, run } from "../../src/index.js";
import { elementOf } from "../support/elements.js";

const BAR = "element: lagrange(-1, 1)\nenergy: u_x^2/2\n";
const withShapes = (shapes) => `element: ${shapes}\nenergy: u_x^2/2`;
const withEnergy = (energy) => `element: lagrange(-1, 1)\nenergy: ${energy}`;

it.each([
  [withShapes("lagrange(0, 1/2, 1)"), /must include -1 and 1/],
  [withShapes("lagrange(-1, 0, 0, 1)"), /coincide/],
  [withShapes("lagrange(-1, 2, 1)"), /outside the cell/],
  [withShapes("lagrang(-1, 1)"), /Did you mean lagrange/],
  [withShapes("internal(1, xi)"), /nothing joins/],
  [withShapes("lagrange(-1, 1) for v"), /u has no shape functions/],
  [withShapes("shapes(N(-1) = (1 + xi)/2, N(1) = (1 - xi)/2)"), /does not give 1/],
  [withShapes("shapes(N(-1) = -xi, N(0) = 1 + xi)"), /no counterpart/],
  [withShapes("lagrange(-1, 1) + internal(sin(xi))"), /polynomial in xi/],
  [withEnergy("u_x^2/2 - f u"), /not quadratic/],
  [withEnergy("sqrt(1 + u_x^2)"), /not quadratic/],
  [withEnergy("x u_x^2"), /depends on x/],
  [withEnergy("u_x^2 - u_t^2"), /belongs in the kinetic/],
  [withEnergy("u_xx^2"), /stiffness matrix is zero/],
  [withEnergy("u_x^2 with gauss(0)"), /from 1 to 30/],
  [withEnergy("u_x^2 with gauss(1, 2)"), /1 direction/],
  [withEnergy("u_x^2 with simpson"), /quadrature rule/],
  [withEnergy("[[1, -1], [1, 1]]"), /not symmetric/],
  [withEnergy("[[1, -1, 0], [-1, 1, 0]]"), /2 rows and 2 columns/],
  [withEnergy("[[1, -1], [-1, 1]] + 1"), /multiples of matrices/],
  [`${BAR}kinetic: u^2/2`, /made of velocities/],
  [`${BAR}mass: lumped`, /needs a kinetic energy/],
  [`${BAR}kinetic: u_t^2\nmass: heavy`, /kind of mass/],
  [`${BAR}thickness: d`, /does not depend on d/],
  [`${BAR}load: q u_x`, /forces times fields/],
  [`${BAR}cell: triangle`, /expected a cell/],
  [`${BAR}until: 1`, /no use for until/],
  [`${BAR}pde: u_t = u_xx`, /linear equation/],
  [`${BAR}let: dx = -1`, /must be positive/],
  [`${BAR}domain: x in [0, 1]\nboundary: u = 1`, /expected a support/],
])("refuses %j with a place and a reason", async (source, reason) => {
  const error = await analyze(source).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(reason);
  expect(error.place).toBeDefined();
});

it("refuses a setting, a support or a mesh that does not fit", async () => {
  await expect(analyze(BAR, { set: { E: 2 } })).rejects.toThrow(/no parameter E/);
  await expect(run(`${BAR}load: u\ndomain: x in [0, 1]\nboundary: u_x = 0`)).rejects.toThrow(/no degree of freedom/);
  await expect(run("quad4-cantilever", { cells: 12 })).rejects.toThrow(/1.5 along y/);
});

it("lets a setting reach the names that are defined from it, and keeps the thickness a symbol", () => {
  const element = elementOf(`${withEnergy("K/2 u_x^2")}\nthickness: h\nlet: K = E h, E = 1, h = 3`, { E: 2 });
  expect([`${element.stiffness[0][0]}`, `${element.values.get("h")}`]).toEqual(["(2*h)/(dx)", "3"]);
});

it("ends a term at its rule", () => {
  const { stiffness } = elementOf(withEnergy("u^2/2 with gauss(1)\n  + u^2/2 with lobatto(2)"));
  expect(stiffness[0].map(String)).toEqual(["3/4*dx", "1/4*dx"]);
});

it("lumps the mass of a Hermite beam by rows or by its diagonal", () => {
  const diagonal = (mass) => {
    const { mass: matrix } = elementOf(`element: hermite(-1, 1)\nenergy: w_xx^2\nkinetic: w_t^2/2\nmass: ${mass}`);
    return [`${matrix[0][0]}`, `${matrix[1][1]}`];
  };
  expect([diagonal("lumped"), diagonal("hrz")]).toEqual([
    ["1/2*dx", "0"],
    ["1/2*dx", "1/78*dx^3"],
  ]);
});
