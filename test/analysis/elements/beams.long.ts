/** Park, Felippa, Flaggs et al., Development of error criteria for discrete modeling of solids and structures. */
import { expect, it } from "vitest";
import { toNumber } from "../../../src/algebra/evaluate.js";
import { analyze, derive } from "../../../src/index.js";
import { exact, expectRelative, timoshenko, toSecondOrder } from "../../support/elements.js";

const NODAL_LOAD = "load: q w with lobatto(2)";
const STEEL = { E: "1e7", G: "1e7/2.6", h: 1 };

it.each([
  ["pi/180", "chord", "2 R sin(beta)", 3.553e-4],
  ["pi/180", "arc", "2 R beta", 2.0304e-4],
  ["pi/8", "chord", "2 R sin(beta)", 0.157047],
  ["pi/8", "arc", "2 R beta", 0.09165],
])("have the error of the second harmonic at the half-angle %s with the %s", async (beta, length, dx, error) => {
  const source = `element: lagrange(-1, 1) for v, hermite(-1, 1) for w
cell: arch(R, v, w) with ${length}
energy: v_x^2/2 + w_xx^2/24
let: R = 2000, beta = ${beta}, dx = ${dx}`;
  const { wave, staticError } = await analyze(source, { wavenumber: `4*${beta}` });
  expectRelative(wave.deflection.error, error, 1e-4);
  if (error < 1e-3) expectRelative(toNumber(exact(staticError.term), new Map([["kh", wave.kh[0]]])), error, 2e-3);
});

it("gives the errors of (2.93) from its truncated limit equation", async () => {
  const error = async (rule, waves) => {
    const { decoupled } = (await derive(timoshenko(rule, NODAL_LOAD), { derivatives: 6 })).limitEquations;
    const [k, c] = [(waves * Math.PI) / 1000, 2.6 / 12];
    const values = {
      E: 1,
      G: 1 / 2.6,
      h: 1,
      dx: 100,
      w_xxxx: k ** 4,
      w_xxxxxx: -(k ** 6),
      q: 1,
      q_xx: -(k ** 2),
      q_xxxx: k ** 4,
    };
    const [left, right] = decoupled.split("=");
    const ratio = toNumber(toSecondOrder(right).div(exact(left)), new Map(Object.entries(values)));
    return 1 - (ratio * (Math.sin(50 * k) / (50 * k)) ** 2 * k ** 4) / 12 / (1 + c * k ** 2);
  };
  for (const [k, wanted] of [0.016491, 0.066541, 0.152503, 0.28115].entries())
    expect(Math.abs((await error("with gauss(1)", k + 1)) - wanted)).toBeLessThan(1e-6);
  expect(Math.abs((await error("", 1)) - 0.999742)).toBeLessThan(1e-6);
});

it.each([
  [1, 0.01640856, -0.01668229],
  [2, 0.0651371, -0.06967556],
  [3, 0.14463413, -0.16909037],
  [4, 0.2521015, -0.33707983],
])("has the a priori errors of %i half-waves on ten elements", async (waves, deflection, buckling) => {
  const options = { set: { ...STEEL, dx: 100 }, wavenumber: `${waves}*pi/10` };
  const { wave } = await analyze(timoshenko("with gauss(1)", "prestress: w_x^2/2"), options);
  expect(wave.deflection.error).toBeCloseTo(deflection, 7);
  expect(wave.buckling.error).toBeCloseTo(buckling, 7);
});

it("has the frequencies of (3.34) at kl = 1", async () => {
  const inertia = "kinetic: h/2 w_t^2 + h^3/24 phi_t^2\nmass: lumped";
  const frequency = async (rule) =>
    (await analyze(timoshenko(rule, inertia), { set: { E: 2.6, G: 1, h: 1, dx: 10 }, wavenumber: 1 })).wave.frequency;
  const [reduced, full] = [await frequency("with gauss(1)"), await frequency("")];
  for (const [k, value] of [reduced.exact, reduced.discrete, full.discrete].entries())
    expect(value).toBeCloseTo([0.00464778, 0.00486782, 0.02916858][k], 8);
});
