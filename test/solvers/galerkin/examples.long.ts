/** The costlier examples of Houston and Sime, against the values of an independent program. */
import { expect, it } from "vitest";
import { run, verify } from "../../../src/index.js";
import { CONSERVED, expectCantilever, expectErrors, expectWithin } from "./support.js";

it.each([
  ["dg-ringleb", { degree: 1 }, { 8: 3.278e-3, 16: 7.532e-4 }],
  ["dg-ringleb", { degree: 2 }, { 8: 2.938e-4, 16: 4.499e-5 }],
  ["dg-navier-stokes", { degree: 1 }, { 8: 2.659, 16: 0.729 }],
  ["dg-navier-stokes", { degree: 2 }, { 8: 0.2062, 16: 0.02593 }],
  ["dg-entropy-variables", { degree: 1 }, { 8: 3.463, 16: 0.9602 }],
])("%s with %j has the known errors", (name, set, errors) => expectErrors(name, set, errors, CONSERVED));

it.each([
  [2, 1.962e-3, 9.797],
  [3, 1.9808e-3, 9.898],
])("the cantilever on %i cells has the known deflection and energy", expectCantilever);

it("the column stores the known energy after one load step and after five", async () => {
  const first = await run("dg-compression", { set: { shear: "0.07/5", squeeze: "0.5/5", loads: 1 } });
  expectWithin(first.summary.goal, 7.0508e4, 0.001);
  expectWithin((await run("dg-compression")).summary.goal, 2.0646e6, 0.001);
});

it.each(["dg-cantilever", "dg-compression"])("%s has the Jacobian that differences give", async (name) => {
  expect((await verify(name)).checks).toMatchObject([{ name: "Jacobian against differences", passed: true }]);
});

it("refinement for the column's energy comes closer to a fine value than a larger uniform mesh does", async () => {
  const set = { shear: 0.0014, squeeze: 0.01, loads: 1 };
  const fine = (await run("dg-compression", { cells: 3, set: { ...set, degree: 2 } })).summary;
  const adaptive = (await run("dg-compression", { set: { ...set, adapt: 1 } })).summary;
  const uniform = (await run("dg-compression", { cells: 3, set })).summary;
  console.log({ fine, adaptive, uniform });
  expect(uniform.unknowns).toBeGreaterThanOrEqual(adaptive.unknowns);
  expect(Math.abs(adaptive.goal - fine.goal)).toBeLessThan(Math.abs(uniform.goal - fine.goal));
});
