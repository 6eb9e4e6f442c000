import { describe, expect, it } from "vitest";
import { analyze, design } from "../../src/index.js";
import { expectSameFormula } from "../support/schemes.js";
import { nystrom, RK3 } from "./problems.js";

const SEVEN_POINTS = `pde: D = u_x
scheme: D[j] = (p (u[j+1] - u[j-1]) + q (u[j+2] - u[j-2]) + r (u[j+3] - u[j-3]))/dx
find: p, q, r
`;
const ADVECTION = "pde: u_t + a u_x = 0\nscheme: u[j,n+1] = p u[j-1,n] + q u[j,n] + r u[j+1,n]\nfind: p, q, r\n";
const RK2 = "tableau:\n  0 |\n  c | c\n  ---\n    | b1 b2\nfind: c, b1, b2\n";
const near = (values, digits) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, digits)]));

/** The analysis of a saved solution, whose claims must hold. */
async function saved({ details }, k = 0) {
  const result = await analyze(details[k].source);
  expect(result.claims.filter(({ holds }) => !holds)).toEqual([]);
  return result;
}

describe("designing grid schemes", () => {
  it("does not take a name that ends in “order” for an order", async () => {
    const text = "pde: D = u_x\nscheme: D[j] = (p u[j-1] + q u[j] + border u[j+1])/dx\nfind: p, q, border\n";
    expect((await design(`${text}require: order = 1, border = 1`)).solutions).toEqual([{ p: 0, q: -1, border: 1 }]);
  });

  it("finds Lax–Wendroff as a function of the Courant number", async () => {
    const result = await design(`${ADVECTION}require: order = 2`);
    expect(result.solutions).toEqual([{ p: "nu*(1 + nu)/2", q: "1 - nu^2", r: "-nu*(1 - nu)/2" }]);
    expect((await saved(result)).order.overall).toBe(2);
    expect((await design(`${ADVECTION}require: order = 2`, { set: { nu: "1/2" } })).solutions).toEqual([
      { p: 0.375, q: 0.75, r: -0.125 },
    ]);
    expect((await design(`${ADVECTION}require: order = 3`)).solutions).toEqual([]);
  });

  it("lets coefficients vary with the groups where the equation has terms of several orders", async () => {
    const problem = ADVECTION.replace("= 0", "= kappa u_xx").replaceAll(/\br\b/g, "s");
    const result = await design(`${problem}require: order = 2`);
    expectSameFormula(result.solutions[0].p, "r + nu/2 + nu^2/2");
    expectSameFormula(result.solutions[0].s, "r - nu/2 + nu^2/2");
    expect(result.basis).toBe("search");
    await expect(design(`${problem}require: order = 3`)).rejects.toThrow("does not prove");
  });

  it("finds Numerov's formula for a steady equation, and proves that it is the best", async () => {
    const problem = `pde: u_xx = f(x)
scheme: (u[j-1] - 2 u[j] + u[j+1])/dx^2 = a f[j-1] + b f[j] + c f[j+1]
find: a, b, c
require: order = `;
    const result = await design(`${problem}4`);
    expect(result.details.map(({ exact }) => exact)).toEqual([{ a: "1/12", b: "5/6", c: "1/12" }]);
    expect((await saved(result)).order.overall).toBe(4);
    expect(await design(`${problem}5`)).toMatchObject({ basis: "proved", solutions: [] });
  });

  it("finds a dimensionless group, and saves it as a step", async () => {
    const result = await design(`pde: u_t = kappa u_xx
let: r = kappa dt/dx^2
scheme: u[j,n+1] = u[j,n] + r (u[j+1,n] - 2 u[j,n] + u[j-1,n])
find: r
require: order = 4`);
    expect(result.solutions).toEqual([{ r: 1 / 6 }]);
    expect((await saved(result)).order.overall).toBe(4);
  });

  it("finds the scheme of Tam and Webb, and saves it with its order intact", async () => {
    const result = await design(`${SEVEN_POINTS}require: order = 4\nminimize: dispersion error(0, pi/2)`);
    expect(result).toMatchObject({
      basis: "search",
      solutions: [near({ p: 0.79926643, q: -0.18941314, r: 0.02651995 }, 8)],
    });
    expect((await saved(result)).order.overall).toBe(4);
  });

  it("gains an order by making the leading error zero", async () => {
    const { details } = await design(`${SEVEN_POINTS}require: order = 4\nminimize: leading error`);
    expect(details).toMatchObject([{ exact: { p: "3/4", q: "-3/20", r: "1/60" }, objective: expect.closeTo(0, 14) }]);
  });

  it("gives Lele's tridiagonal family", async () => {
    const { solutions, details } = await design(`pde: D = u_x
scheme: alpha (D[j-1] + D[j+1]) + D[j] = a (u[j+1] - u[j-1])/2dx + b (u[j+2] - u[j-2])/4dx
find: alpha, a, b
require: order = 4`);
    expect(solutions).toEqual([{ alpha: "alpha", a: "2*(2 + alpha)/3", b: "-(1 - 4*alpha)/3" }]);
    expect(details[0].conditions).toEqual(["alpha != -1/2"]);
  });

  it("proves its list complete where each term has its own powers of the step", async () => {
    const mixed = "pde: u_t + a u_x = D u_xx\nfind: p, q\nrequire: order = 2\nscheme: ";
    const { solutions, basis } = await design(
      `${mixed}u_t[j] + a p (u[j+1] - u[j-1])/dx = D q (u[j+1] - 2 u[j] + u[j-1])/dx^2`,
    );
    expect(solutions).toEqual([{ p: 0.5, q: 1 }]);
    expect(basis).toBe("proved");
  });

  it("searches where a condition is not algebraic", async () => {
    const result = await design(`${SEVEN_POINTS}require: order = 4, exp(p) = 2`, { search: 8 });
    expect(result).toMatchObject({ basis: "search", solutions: [{ p: expect.closeTo(Math.LN2, 13) }] });
  });
});

describe("designing integrators", () => {
  it("gives Butcher's three cases of the third order, and each saved family has that order", async () => {
    const result = await design(`${RK3}require: order = 3`);
    expect(result.details.map(({ free }) => free.join())).toEqual(["c2,c3", "a32", "a32"]);
    for (const k of [0, 1, 2]) expect((await saved(result, k)).order.overall).toBe(3);
    expect((await design(`${RK3}require: order = 4`)).counts).toEqual({ complex: 0, real: 0 });
  });

  it("finds Ralston's method, and the best one on the edge of a bound", async () => {
    const text = `${RK2}require: order = 2\nminimize: leading error\n`;
    expect((await design(text)).details[0].exact).toEqual({ c: "2/3", b1: "1/4", b2: "3/4" });
    expect(await design(`${text}assume: c >= 1`)).toMatchObject({
      basis: "proved",
      solutions: [{ c: 1, b1: 0.5, b2: 0.5 }],
    });
    expect((await design(`${text}assume: c >= 1`, { search: 4 })).solutions).toEqual([
      near({ c: 1, b1: 0.5, b2: 0.5 }, 10),
    ]);
  });

  it("says so where no minimum is attained, or the inequalities leave nothing", async () => {
    expect((await design(`${RK2}require: order = 2, c > 1\nminimize: leading error`)).notes[0]).toMatch(
      /No minimum is attained/,
    );
    expect((await design(`${RK2}require: order = 2, c < 0, b2 > 0`)).solutions).toEqual([]);
  });

  it("narrows a family to its A-stable members, and minimizes among them", async () => {
    const family = "tableau:\n  g | g\n  1-g | 1-2*g g\n  ---\n  | 1/2 1/2\nfind: g\nrequire: order = 2, A-stable\n";
    expect((await design(family)).details).toMatchObject([{ conditions: ["g >= 1/4"] }]);
    expect((await design(`${family}minimize: g^2`)).solutions).toEqual([{ g: 0.25 }]);
  });

  it("finds the Gauss method of two stages", async () => {
    const { details } = await design(`tableau:\n  c1 | p q\n  c2 | r s\n  ---\n  | b1 b2
find: c1, c2, p, q, r, s, b1, b2\nrequire: order = 4, c1 < c2`);
    expect(details).toMatchObject([{ exact: { c1: "(3 - sqrt(3))/6", p: "1/4", q: "(3 - 2*sqrt(3))/12", b1: "1/2" } }]);
  });

  it("keeps Alexander's method alone of three, since it is L-stable", async () => {
    const result = await design(`tableau:\n  g | g\n  c | c-g g\n  1 | b1 b2 g\n  ---\n  | b1 b2 g
find: g, c, b1, b2\nrequire: order = 3, L-stable`);
    expect(result.solutions.map(({ g }) => g)).toEqual([expect.closeTo(0.435866521508459, 14)]);
    expect(result.details[0].minimalPolynomials.g).toBe("-1 + 9*g - 18*g^2 + 6*g^3");
    await saved(result);
  });

  it("finds Adams–Moulton 3", async () => {
    const { details } = await design(`ode: y' = f(t, y)
scheme: y[n+1] = y[n] + dt (p f[n+1] + q f[n] + r f[n-1])\nfind: p, q, r\nrequire: order = 3`);
    expect(details).toMatchObject([
      { exact: { p: "5/12", q: "2/3", r: "-1/12" }, objective: expect.closeTo(1 / 24, 14) },
    ]);
  });

  it("counts symplectic Nyström methods, and finds the best of two stages", async () => {
    expect(await design(nystrom(2, 3))).toMatchObject({
      basis: "proved",
      solutions: [],
      counts: { complex: 2, real: 0 },
    });
    const fourth = await design(nystrom(3, 4));
    expect(fourth.counts).toEqual({ complex: 7, real: 3 });
    expect(fourth.solutions[2].g1).toBeCloseTo(1 / (2 - Math.cbrt(2)), 14);
    expect((await saved(fourth, 2)).order.overall).toBe(4);
    const best = await design(`${nystrom(2, 2)}minimize: leading error`);
    expect(best.solutions[0].a2).toBeCloseTo(0.8207801830727278, 14);
    expect(144 * best.details[0].objective ** 2).toBeCloseTo(0.019455592, 9);
  });

  it("finds the same three methods by a search", async () => {
    const { solutions } = await design(nystrom(3, 4), { search: 60 });
    const nodes = [0.5 - Math.sqrt(3) / 6, 0.5 / (2 - Math.cbrt(2)), 0.5 + Math.sqrt(3) / 6];
    expect(solutions.map(({ a1 }) => a1).sort()).toEqual(nodes.map((node) => expect.closeTo(node, 12)));
  });

  it("does not pass off a fruitless search as a proof", () =>
    expect(design(nystrom(2, 3), { search: 5 })).rejects.toThrow(/does not prove/));
});

it.each([
  [RK2, /nothing is asked/],
  [`${RK2}require: ordr = 2`, /Did you mean order/],
  [`${RK2.replace("find: c", "find: k")}require: order = 2`, /no free coefficient k/],
  [`${RK2}minimize: leading error`, /depends on the order/],
  [`${RK2}require: order = 2\nminimize: dispersion error(0, 1)`, /unknown objective/],
  [`${SEVEN_POINTS}minimize: dispersion error(2, 1)`, /band/],
  [`${ADVECTION}require: order = 1\nminimize: dispersion error(0, 1)`, /depends on nu/],
])("refuses a faulty problem (%#)", (text, message) => expect(design(text)).rejects.toThrow(message));
