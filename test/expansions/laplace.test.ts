import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { Rational } from "../../src/algebra/rational.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";
import { catalogFile } from "../../src/catalog/catalog.js";
import { solveLinearOde } from "../../src/expansions/laplace/closed-form.js";
import { encloseModes } from "../../src/expansions/laplace/modes.js";
import { primesFor } from "../../src/expansions/laplace/modular-solve.js";
import { solveFractionFree, solveModular } from "../../src/expansions/laplace/polynomial-system.js";
import { valuesAt } from "../../src/expansions/laplace/solve.js";
import { inThisThread, revive } from "../../src/expansions/laplace/tasks.js";
import { derive, plot, run, verify } from "../../src/index.js";
import { readLinearOde } from "../../src/model/linear-ode.js";
import { Ball } from "../../src/numerics/ball.js";
import { openInput } from "../../src/verbs/open.js";
import { poly, polynomials } from "../support/algebra.js";
import { evaluateFormula } from "../support/formulas.js";
import { expectSameFormula } from "../support/schemes.js";
import { heatEquation, problem } from "./support.js";

const valuesOf = async (source: string, t: number | string) => (await run(source, { at: { t }, cells: 1 })).values;

describe("Malaschonok's example", () => {
  it("has the published determinant, roots and image", async () => {
    const { determinant, roots, images } = await derive("switched-system");
    expectSameFormula(determinant, "4*p^6 + p^5 - 3*p^4 - 4*p^3 - p^2 + p - 2");
    const upper = [
      [1.228001088975, 0],
      [0.3559372976823, 0.5131283248826],
      [-0.5949378421697, 0.8307135820435],
      [-1, 0],
    ];
    expect(roots.filter(({ im }) => im >= 0).map(({ re, im }) => [re, im])).toEqual(
      upper.map((parts) => parts.map((part) => expect.closeTo(part, 12))),
    );
    const delayed =
      "-8*b - 32*a*p + 24*b*p + 64*a*p^2 - 28*b*p^2 - 32*a*p^3 + 17*b*p^3 - 24*a*p^4 - 5*b*p^4 + 34*a*p^5 - 3*b*p^5 - 14*a*p^6 + 5*b*p^6 + 2*a*p^7 - 2*b*p^7";
    const direct =
      "1776 - 4576*p + 3568*p^2 - 1404*p^3 + 2465*p^4 - 2751*p^5 + 841*p^6 + 133*p^7 + 2*p^8 - 68*p^9 + 16*p^10";
    expectSameFormula(images.x2, `(exp(-p)*(${delayed}) + ${direct})/((p - 2)^3*(p - 1)^2*(${determinant}))`, {
      a: "exp(1)",
      b: "exp(2)",
    });
  });

  it("has the published coefficients", async () => {
    const { pieces } = await derive("switched-system");
    const printed = [
      [10.031249, -1.25, 5.538602, ...[-3.735568, 15.529795, -0.924357, 0.061193].map((half) => 2 * half)],
      [10.03125, 0.5, 0.5, -8.948223, ...[-0.493116, 33.959275, 1.701602, 0.929609].map((half) => 2 * half)],
      [
        9.42526,
        4.378584,
        0.322878,
        -0.185554,
        0.0441176,
        ...[-3.708886, 15.104078, -0.953417, 0.057591].map((half) => 2 * half),
      ],
      [
        9.42526,
        -7.074087,
        -0.577176,
        0.435986,
        -0.117647,
        ...[-0.636666, 33.06373, 1.748891, 0.968596].map((half) => 2 * half),
      ],
    ];
    const formulas = pieces.flatMap(({ solution }) => [solution.x1, solution.x2]);
    formulas.forEach((formula, k) => {
      const found = formula
        .replaceAll(" - ", " + -")
        .split(" + ")
        .map(Number.parseFloat)
        .sort((a, b) => a - b);
      const gaps = printed[k].toSorted((a, b) => a - b).map((value, j) => Math.abs(value - found[j]));
      expect([found.length, Math.max(...gaps) < 4e-6]).toEqual([printed[k].length, true]);
    });
    expect(formulas[0]).toMatch(/10\.03125\*exp\(-t\).* 5\.538602741/);
    expect(formulas[2]).toMatch(
      /0\.3228785026\d*\*exp\(2\*t\) - 0\.1855536332\d*\*t\*exp\(2\*t\) \+ 0\.04411764705\d*\*t\^2/,
    );
  });

  it.each([
    [0.5, 13.82067805182704, 13.10832626036298],
    [1, 31.03978033179104, 24.2480683288307],
    [2, 104.2352911446374, 23.61852051983271],
    [4, 1575.067227077813, -2848.950790993508],
  ])("at t = %d has its values, and the printed form is within its bound of them", async (t, x1, x2) => {
    const values = await valuesOf("switched-system", t);
    expect([values.x1 / x1, values.x2 / x2]).toEqual([expect.closeTo(1, 13), expect.closeTo(1, 13)]);
    const { pieces, errorBound } = await derive("switched-system", { set: { tolerance: "1e-2" } });
    expect(errorBound).toBeLessThan(1e-2);
    expect(Math.abs(evaluateFormula(pieces[t < 1 ? 0 : 1].solution.x1, { t }).re - x1)).toBeLessThan(errorBound);
  });

  it("agrees with a numerical integration", async () => {
    const { passed, checks } = await verify("switched-system");
    expect([passed, checks.length]).toEqual([true, 3]);
    for (const { predicted, measured } of checks) expect(Math.abs(predicted - measured)).toBeLessThan(1e-8);
  });

  it.each([
    [2, 6e4],
    [3, 1.3e6],
    [4, 2e7],
  ])("to T = %d bounds the effect of moved roots by K·Δ", async (until, about) => {
    const text = catalogFile("switched-system").text.replace("until: 4", `until: ${until}`);
    const ode = readLinearOde(openInput(text, {}, new Set()));
    const { images, inversion } = await solveLinearOde(ode);
    const sensitivity = ode.tolerance / (2 * inversion.rootTolerance);
    expect(Math.abs(Math.log10(sensitivity / about))).toBeLessThan(0.5);
    const move = Ball.ring(192).of(1, 1e6);
    const moving = async (name, inputs) => {
      const outputs = await inThisThread(name, inputs);
      return name === "roots"
        ? outputs.map((roots) => roots.map((root) => (roots.length > 1 ? revive(root).add(move) : root)))
        : outputs;
    };
    const moved = await encloseModes(images.terms, inversion.factors, { variable: "p", bits: 192, run: moving });
    const [exact, rough] = [inversion, moved].map((modes) => valuesAt(modes, RationalFunction.of(until)));
    const ratio = Math.max(...exact.map((value, j) => Math.abs(value - rough[j]))) / 1e-6;
    expect(ratio).toBeGreaterThan(10);
    expect(ratio).toBeLessThan(sensitivity);
  });
});

describe("closed forms", () => {
  it.each([
    ["x'' + x = sin(t)", "x = 0, x' = 0", ["(sin(t) - t*cos(t))/2"]],
    ["x'' + pi^2 x = sin(pi t)", "x = 0, x' = 0", ["(sin(pi*t) - pi*t*cos(pi*t))/(2*pi^2)"]],
    [
      "x'' + 4 x = if(t < pi, sin(t), 0)",
      "x = 1, x' = 0",
      ["cos(2*t) + sin(t)/3 - sin(2*t)/6", "cos(2*t) - sin(2*t)/3"],
    ],
    ["x'' + w^2 x = 0", "x = a, x' = b", ["a*cos(w*t) + b*sin(w*t)/w"]],
    ["x''' + 3 x'' + 3 x' + x = exp(-t)", "x = 0, x' = 0, x'' = 0", ["t^3*exp(-t)/6"]],
    ["x' = min(t, 1)", "x = 0", ["t^2/2", "t - 1/2"]],
    ["x' = y, x + y = 2^t", "x = 0", ["(exp(log(2)*t) - exp(-t))/(1 + log(2))"]],
  ])("%s is exact", async (ode, initial, expected) => {
    const { pieces, exact } = await derive(problem(ode, initial));
    expect([exact, pieces.length]).toEqual([true, expected.length]);
    for (const [k, formula] of expected.entries()) expectSameFormula(pieces[k].solution.x, formula);
  });

  it("follows periodic forcing, however it is spelt", async () => {
    for (const wave of ["if(mod(t, 2) < 1, 1, 0)", "(1 + sign(sin(pi t)))/2"]) {
      expect((await valuesOf(problem(`x' + x = ${wave}`, "x = 0"), 3.5)).x).toBeCloseTo(0.4352881147657839, 14);
    }
    expect((await valuesOf("square-wave-filter", 101)).x).toBeCloseTo(Math.E / (1 + Math.E), 14);
  });

  it("loses nothing to close roots, cancellation or a narrow pulse", async () => {
    const close = problem("x''' + 3 x'' + 3 x' + (1 + 1e-60) x = 0", "x = 1, x' = 0, x'' = 0");
    expect((await valuesOf(close, 2)).x).toBeCloseTo(5 * Math.exp(-2), 15);
    expect((await valuesOf(problem("x'' = x", "x = 1, x' = -1"), 200)).x / Math.exp(-200)).toBeCloseTo(1, 13);
    expect((await valuesOf(problem("x' + x = if(1 < t < 1 + 1e-30, 1e30, 0)", "x = 0"), 2)).x).toBeCloseTo(
      1 / Math.E,
      15,
    );
  });

  it("solves a method-of-lines system", async () => {
    const { u3 } = await valuesOf(heatEquation(6), 2);
    expect(u3).toBeCloseTo(Math.sin((3 * Math.PI) / 7) * Math.exp(-8 * Math.sin(Math.PI / 14) ** 2), 14);
  });

  it("integrates other forcing numerically, and says so", async () => {
    const source = problem("x' + x = 1/(1 + exp(t))", "x = 0", "until: 3");
    const { values, warnings, summary } = await run(source, { cells: 1 });
    expect(values.x).toBeCloseTo(Math.exp(-3) * Math.log((1 + Math.exp(3)) / 2), 11);
    expect([warnings[0], summary.errorBound]).toEqual([expect.stringContaining("no bound"), undefined]);
    expect((await verify(source)).passed).toBe(true);
  });

  it.each([
    ["x' + y' = 1, 2 x' + 2 y' = t", "x = 0, y = 0", "singular"],
    ["x' + y' + x = 1, x' + y' = t", "x = 0, y = 0", "x jumps to 1"],
    ["x' = y, x = if(t < 1, 0, 1)", "x = 0", "impulse at t = 1"],
    ["x' = x^2", "x = 1", "not linear"],
    ["x' = if(x > 0, 1, 2)", "x = 1", "not linear"],
    ["y' = sin(x)", "y = 0", "independent variable is t"],
    ["x' = x", "x = sqrt(-2)", "no real initial value"],
    ["x' = t x", "x = 1", "depends on t"],
    ["x'' = x", "x = 1", "x' has no initial value"],
    ["x' = sign(sin(1e9 t))", "x = 1", "switches more than"],
  ])("refuses %s", (ode, initial, reason) => expect(derive(problem(ode, initial))).rejects.toThrow(reason));

  it("is the reference for an integrator, also where its terms cancel", async () => {
    const source = "ode: x'' + 2 x' + (1 + 1e-30) x = 0\ninitial: x = 0, x' = 1\nuntil: 2";
    const { sampler } = await solveLinearOde(
      readLinearOde(openInput(source.replace("1 + 1e-30", "1 - 1e-30"), {}, new Set())),
    );
    expect(sampler(0)(2)[0]).toBeCloseTo(2 * Math.exp(-2), 14);
    const { measuredOrder, notes } = await verify(`${source}\ntime: rk4`);
    expect([measuredOrder, notes[0]]).toEqual([expect.closeTo(4, 0), expect.stringContaining("Laplace")]);
  });

  it("is plotted", async () => {
    expect((await plot("square-wave-filter")).csv.split("\n").length).toBeGreaterThan(200);
  });
});

describe("the modular solve", () => {
  const both = async (a, b) =>
    [await solveModular(a, b, "p", inThisThread), solveFractionFree(a, b)].map(
      (solved) => solved && [solved.determinant, ...solved.numerators.flat()].map(String),
    );
  const matrices = (columns: number, names: string[]) =>
    fc.array(fc.array(polynomials(names, 2, 3), { minLength: columns, maxLength: columns }), {
      minLength: 3,
      maxLength: 3,
    });

  it("equals the fraction-free one", () =>
    fc.assert(
      fc.asyncProperty(matrices(3, ["p"]), matrices(2, ["p", "c"]), async (a, b) => {
        const [modular, fractionFree] = await both(a, b);
        expect(modular).toEqual(fractionFree);
      }),
      { numRuns: 40 },
    ));

  it("replaces a prime that divides the determinant", async () => {
    const [prime] = primesFor(1n);
    const [modular] = await both([[poly("p^2 - p").scale(Rational.of(prime))]], [[Polynomial.one]]);
    expect(modular).toEqual([`${prime}*p^2 - ${prime}*p`, "1"]);
  });
});

describe("impulses", () => {
  const struck = problem("x'' + x = dirac(t) + t dirac(6 - 2 t)", "x = 1, x' = 0");

  it("add the response to an impulse from their times on", async () => {
    expect((await valuesOf(struck, 2)).x).toBeCloseTo(Math.cos(2) + Math.sin(2), 14);
    expect((await valuesOf(struck, 4)).x).toBeCloseTo(Math.cos(4) + Math.sin(4) + 1.5 * Math.sin(1), 14);
    expect((await verify(struck)).passed).toBe(true);
  });

  it("take the sign of a stiffness from assume", async () => {
    const { pieces } = await derive(problem("x'' + k x = dirac(t)", "x = 0, x' = 0", "assume: k > 0"));
    expect(evaluateFormula(pieces[0].solution.x, { k: 4, t: 1 }).re).toBeCloseTo(Math.sin(2) / 2, 14);
  });

  it.each([
    ["x' = dirac(t - 1)^2", "not linear in its impulses"],
    ["x' = dirac(t^2 - 1)", "one linear function of t"],
    ["x' = dirac(t - a)", "needs a value"],
    ["x' = heaviside(t - 1) dirac(t - 1)", "cannot switch"],
    ["x' = y, y = dirac(t - 1)", "y has an impulse at t = 1"],
    ["x' = (-1)^t", "not real"],
  ])("refuse %s", async (ode, reason) => {
    await expect(derive(problem(ode, "x = 0"))).rejects.toThrow(reason);
  });

  it("are not written with delta", async () => {
    expect((await derive(problem("x' = delta(t - 1)", "x = 0"))).warnings[0]).toContain("dirac(t - 1)");
  });
});

it.each([
  ["heaviside(t - 1)", false],
  ["heaviside(t - 12)", true],
  ["dirac(t - 12)", true],
  ["abs(sin(t))", true],
])("says whether the image of %s is cut off at the final time", async (forcing, isCut) => {
  const { truncated, pieces } = await derive(problem(`x' + x = ${forcing}`, "x = 0"));
  expect([truncated, pieces.at(-1).to]).toEqual([isCut, isCut ? "10" : null]);
});
