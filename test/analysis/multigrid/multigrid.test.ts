import { describe, expect, it } from "vitest";
import { evaluate } from "../../../src/algebra/evaluate.js";
import { analyze, plot } from "../../../src/index.js";
import { parseExpression } from "../../../src/language/parse.js";
import { wholeSpan } from "../../../src/language/source.js";
import { lower } from "../../../src/model/lower.js";

const LINE = "operator: -u[j-1] + 2 u[j] - u[j+1]\n";
const of = async (text, set) => (await analyze(text, { set })).multigrid;
const at = (text, values) =>
  evaluate(lower(parseExpression(wholeSpan({ name: "test", text }))), new Map(Object.entries(values)));

describe("local Fourier analysis in one dimension", () => {
  it("gives the piecewise rates of damped Jacobi and their exact optimum", async () => {
    const { dependence, symbols, optimum } = await of(`${LINE}smoother: jacobi(tau)`);
    const table = ({ pieces }) => pieces.map(({ condition, formula }) => `${condition}: ${formula}`);
    expect(table(dependence.smoothingFactor)).toEqual([
      "tau < 0: 1 - 2*tau",
      "0 < tau < 2/3: 1 - tau",
      "tau > 2/3: -1 + 2*tau",
    ]);
    expect(table(dependence.twoGridRate)).toEqual([
      "tau < 0: (1 - 2*tau)^2",
      "0 < tau < 2/3: (1 - tau)^2",
      "tau > 2/3: (1 - 2*tau)^2",
    ]);
    expect(dependence.twoGridRate.minimum).toMatchObject({
      at: { exact: "2/3" },
      exact: "1/9",
      basis: "proved",
    });
    expect(optimum).toEqual({ tau: 2 / 3, twoGridRate: 1 / 9 });
    const [tau, kh] = [0.37, 0.9];
    expect(at(symbols.twoGrid[0], { tau, kh })).toBeCloseTo(
      (tau - 1) ** 2 + tau * (3 * tau - 2) * Math.cos(kh) ** 2,
      14,
    );
  });

  it("finds the maximum inside the band with four sweeps", async () => {
    const text = `${LINE}smoother: jacobi(tau)\nsweeps: 2, 2`;
    expect((await of(text, { tau: "1/2" })).details.twoGridRate.exact).toBe("1/12");
    expect((await of(text, { tau: "2/3" })).details.twoGridRate.exact).toBe("5/81");
    expect((await of(text)).optimum).toEqual({
      tau: expect.closeTo(0.702712, 6),
      twoGridRate: expect.closeTo(0.0601593, 7),
    });
  });

  it("knows Gauss–Seidel's 1/sqrt(5), and that red-black relaxation solves the problem in one cycle", async () => {
    expect((await of(`${LINE}smoother: gauss-seidel`)).details.smoothingFactor.exact).toBe("sqrt(5)/5");
    expect((await of(`${LINE}smoother: red-black`)).twoGridRate).toBe(0);
  });

  it("does not take a radical for its conjugate", async () => {
    const { smoothingFactor, twoGridRate } = await of(`${LINE}smoother: jacobi(sqrt(2)/2)`);
    expect([smoothingFactor, twoGridRate]).toEqual(
      [Math.SQRT2 - 1, 3 - 2 * Math.SQRT2].map((value) => expect.closeTo(value, 14)),
    );
  });

  it("takes a value for a parameter that is spelt like an index", async () => {
    const text = "operator: (-u[j-1] + 2 u[j] - u[j+1])/h^2 + k^2 u[j]";
    expect((await of(text, { h: "1/2", k: 2 })).details.hEllipticity.exact).toBe("3/5");
  });

  it("keeps to the assumed range of the damping", async () => {
    expect((await of(`${LINE}smoother: jacobi(w)\nassume: 0 < w <= 1/2`)).optimum).toEqual({
      w: 0.5,
      twoGridRate: 0.25,
    });
  });

  it("reads typed transfers and a typed coarse operator as the named ones", async () => {
    const typed = `prolongation: u[j-1]/2 + u[j] + u[j+1]/2\nrestriction: (u[j-1] + 2 u[j] + u[j+1])/4
coarse: (-u[j-1] + 2 u[j] - u[j+1])/4`;
    expect((await of(`${LINE}smoother: jacobi(0.8)\n${typed}`)).details.twoGridRate.exact).toBe("9/25");
  });

  it("finds transfers of too low an order, and an operator that is not h-elliptic", async () => {
    const poor = "restriction: injection\nprolongation: constant\ncoarse: rediscretized";
    expect((await of(`${LINE}smoother: jacobi(2/3)\n${poor}`)).twoGridRate).toBeNull();
    expect((await of("operator: u[j+1] - u[j-1]")).hEllipticity).toBe(0);
  });

  it.each([
    ["lagrange(1)", "1/3", ["1/3"]],
    ["basis(x, 2 - x)", "1/3", ["1/3"]],
    ["lagrange(2)", "1/10", ["1/10", "1/30"]],
  ])("gives the approximation constant of %s", async (basis, constant, eigenvalues) => {
    const { details, symbols } = await of(`operator: ${basis}`);
    expect([details.approximationConstant.exact, symbols.approximation.toSorted()]).toEqual([constant, eigenvalues]);
  });

  it("gives the eigenvalue of quadratic splines", async () => {
    const { details, symbols } = await of("operator: bspline(2)");
    expect(details.approximationConstant.exact).toBe("2/5");
    const values = [0, Math.PI / 4, Math.PI / 2].map((kh) => at(symbols.approximation[0], { kh }));
    expect(values).toEqual([0.1, 0.185714286, 0.4].map((value) => expect.closeTo(value, 8)));
  });

  it("plots the rates over the damping", async () => {
    const { csv } = await plot("two-grid-jacobi");
    expect(csv).toMatch(/\b0\.5,0\.2(5|49999)/);
  });

  it.each([
    ["operator: u[j]^2", /linear/],
    ["operator: x u[j]", /constant/],
    ["operator: u[j+1/2] - u[j-1/2]", /whole number/],
    ["operator: basis(1)", /continuous/],
    ["operator: basis(x (1 - x))", /not part of the fine/],
    [`${LINE}smoother: jacobbi`, /Did you mean jacobi/],
    [`${LINE}smoother: jacobi\nsweeps: 2`, /before and after/],
    [`${LINE}initial: u = 0`, /no use for initial/],
  ])("refuses %j", (text, message) => expect(analyze(text)).rejects.toThrow(message));
});
