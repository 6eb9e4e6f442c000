import { expect, it } from "vitest";
import { catalogFile } from "../../src/catalog/catalog.js";
import { analyze, design, weights } from "../../src/index.js";
import { evaluateFormula } from "../support/formulas.js";

const CENTRAL = "pde: D = u_x\nscheme: D[j] = (45 (u[j+1] - u[j-1]) - 9 (u[j+2] - u[j-2]) + u[j+3] - u[j-3])/(60 dx)";

it("gives the central stencil of sixth order the ratio 10, exactly", async () => {
  const [{ exact, source }] = (await design(`${CENTRAL}\nrequire: ratio(pi) = 10`)).details;
  expect(Object.values(exact)).toEqual([
    "1/100",
    ...["-13/600", "9/50", "-33/40", "1/10", "27/40", "-3/25", "7/600"],
    ...["13/200", "99/200", "81/200", "7/200"],
  ]);
  const { modifiedEquation, claims } = await analyze(source, { derivatives: 6 });
  expect(claims).toMatchObject([{ claim: "order = 5", holds: true }]);
  expect(evaluateFormula(modifiedEquation.D, { u_x: 0, u_xxxxxx: 1, dx: 1 }).re).toBeCloseTo(-1 / 200, 14);
});

it.each([
  ["pi", 0.011061, 10.2],
  ["pi/2", 0.005758, 19.1],
])("minimizes the dispersion first, then damps at %s", async (kh, s, ratio) => {
  const { solutions, details } = await design(
    catalogFile("seven-point-design").text.replace("ratio(pi)", `ratio(${kh})`),
  );
  expect(Math.abs(solutions[0].g - 0.0545455)).toBeLessThan(2e-6);
  expect(Math.abs(solutions[0].s - s)).toBeLessThan(2e-6);
  expect(Math.abs((await analyze(details[0].source)).dispersionDissipation.maxRatio - ratio)).toBeLessThan(0.05);
});

it("bounds the ratio of a compact scheme for a negative speed at every wavenumber", async () => {
  const { details } = await design(`pde: u_t + a u_x = 0
assume: a < 0
scheme: (u_t[j-1] + 4 u_t[j] + u_t[j+1])/6 = -a (u[j+1] - u[j-1])/(2 dx)
require: ratio <= 8`);
  const { dispersionDissipation, order } = await analyze(details[0].source);
  expect(order.space).toBe(3);
  expect(dispersionDissipation.maxRatio).toBeLessThanOrEqual(8);
  expect(dispersionDissipation.maxRatio).toBeGreaterThan(7.99);
});

it.each(["ratio(4) = 10", "ratio >= 10", "ratio = 0"])("refuses %s", async (requirement) => {
  await expect(design(`${CENTRAL}\nrequire: ${requirement}`)).rejects.toThrow(/expected|must be/);
});

it("lists the parts of WENO schemes", async () => {
  const linear = async (weno: number) => (await weights({ weno })).candidates.map(({ linearWeight }) => linearWeight);
  expect(await linear(6)).toEqual(["1/20", "9/20", "9/20", "1/20"]);
  expect(await linear(7)).toEqual(["1/35", "12/35", "18/35", "4/35"]);
  const { smoothness } = (await weights({ weno: 6 })).candidates[3];
  const onFirstCell = smoothness.replaceAll("u[j-2]", "1").replace(/u\[[^\]]*\]/g, "0");
  expect(evaluateFormula(onFirstCell).re).toBeCloseTo(271779 / 120960, 12);
});
