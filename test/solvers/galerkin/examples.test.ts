/** The examples of Houston and Sime. The paper has only figures; the values are those of an independent program. */
import { expect, it } from "vitest";
import { findInCatalog } from "../../../src/catalog/catalog.js";
import { run } from "../../../src/index.js";
import { expectCantilever, expectErrors, expectWithin } from "./support.js";

it.each([
  ["dg-advection-diffusion", { degree: 2 }, { 4: 8.446e-5, 8: 1.092e-5 }],
  ["dg-advection-diffusion", { degree: 3 }, { 4: 1.311e-6, 8: 8.224e-8 }],
  ["dg-advection-diffusion", { degree: 4 }, { 4: 1.574e-8, 8: 4.976e-10 }],
  ["dg-advection-diffusion", { degree: 2, viscous: "nipg" }, { 8: 1.204e-5 }],
  ["dg-advection-diffusion", { degree: 2, viscous: "baumann-oden" }, { 8: 1.106e-4 }],
  ["dg-poisson", {}, { 4: 8.395e-5, 8: 1.091e-5 }],
  ["dg-burgers", {}, { 8: 6.782e-4, 16: 1.748e-4 }],
  ["dg-burgers", { flux: "hlle" }, { 8: 6.791e-4, 16: 1.749e-4 }],
  ["dg-ringleb", {}, { 8: 3.278e-3 }],
  ["dg-navier-stokes", {}, { 8: 2.659 }],
  ["dg-maxwell", {}, { 8: 4.213e-2, 16: 1.098e-2 }],
  ["dg-maxwell", { degree: 2 }, { 8: 7.896e-4, 16: 9.844e-5 }],
])("%s with %j has the known errors", (name, set, errors) => expectErrors(name, set, errors));

it("advection and diffusion has the known errors in L² and H¹", async () => {
  const { runs } = await expectErrors("dg-advection-diffusion", {}, { 8: 5.933e-4, 16: 1.492e-4 });
  expectWithin(runs[0].errors.u.h1, 5.491e-2, 0.01);
  expectWithin(runs[1].errors.u.h1, 2.754e-2, 0.01);
});

it.each([
  [8, 0.5207],
  [16, 0.2582],
])("Maxwell's equations on %i cells have the known error in H(curl)", async (cells, error) => {
  const goal = "goal: (u - sin(k y))^2 + (v - sin(k x))^2 + (v_x - u_y - k cos(k x) + k cos(k y))^2";
  const { summary } = await run(`${findInCatalog("dg-maxwell").text}\n${goal}`, { cells });
  expect(Math.sqrt(summary.goal)).toBeCloseTo(error, 3);
});

it("the cantilever has the known deflection and energy", () => expectCantilever(1, 1.8751e-3, 9.309));
