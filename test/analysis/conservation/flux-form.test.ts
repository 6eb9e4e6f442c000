import { describe, expect, it } from "vitest";
import * as expr from "../../../src/algebra/expression.js";
import { normalForm } from "../../../src/algebra/normal-form.js";
import { Rational } from "../../../src/algebra/rational.js";
import { conservativityOf } from "../../../src/analysis/conservation/conservation.js";
import { eulerTerms } from "../../../src/analysis/conservation/telescope.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { openInput } from "../../../src/verbs/open.js";
import { evaluateFormula } from "../../support/formulas.js";

const verdictOn = (source: string) => conservativityOf(readScheme(openInput(source, {}, new Set())));
const burgers = (change: string) => `pde: u_t + u u_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx (${change})`;

it("applies the discrete Euler operator", () => {
  const u = (offset: number) => expr.grid({ field: "u", offsets: [Rational.of(offset)], level: null, rate: 0 });
  const euler = (value: expr.Expr) => normalForm(expr.sum(...eulerTerms(value, "u", ["x"])));
  expect(euler(expr.difference(expr.power(u(0), 2), expr.power(u(-1), 2))).isZero()).toBe(true);
  const expected = expr.difference(expr.sum(u(0), u(0)), expr.sum(u(1), u(-1)));
  expect(euler(expr.product(u(0), expr.difference(u(0), u(-1)))).equals(normalForm(expected))).toBe(true);
});

describe("conservativity", () => {
  it.each([
    [true, burgers("u[j,n] (u[j+1,n] - u[j-1,n])/2")],
    [true, burgers("(u[j,n] + u[j-1,n]) (u[j,n] - u[j-1,n])/2")],
    [false, burgers("u[j,n] (u[j,n] - u[j-1,n])")],
    [false, burgers("if(u[j,n] > 0, u[j,n]^2 - u[j-1,n]^2, u[j+1,n]^2 - u[j,n]^2)/2")],
    [
      true,
      "pde: u_t + u u_x + u_y = 0\nscheme: u[i,j,n+1] - u[i,j,n] + dt/(2 dx) u[i,j,n+1] (u[i+1,j,n+1] - u[i-1,j,n+1]) + dt/dy (u[i,j,n] - u[i,j-1,n]) = 0",
    ],
    [false, "pde: u_t + f(u)_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx f'(u[j,n]) (u[j,n] - u[j-1,n])"],
    [false, "pde: u_t + a(x) u_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx a[j] (u[j,n] - u[j-1,n])"],
    [true, "pde: u_t + u_x = 0\nscheme:\n  D[j-1] + 4 D[j] + D[j+1] = 3 (u[j+1] - u[j-1])/dx\n  u_t[j] = -D[j]"],
    [false, "pde: u_t + u u_x = -u\nscheme: u[j,n+1] = u[j,n] - dt u[j,n] - dt/dx u[j,n] (u[j,n] - u[j-1,n])"],
    ...["bic4", "fisher-explicit", "maccormack", "richtmyer", "leapfrog", "yee-2d"].map(
      (name) => [true, name] as const,
    ),
  ])("is %s for %s", (expected, source) => {
    expect(verdictOn(source)?.conservative).toBe(expected);
  });

  it("takes a product of unknowns as a density", () => {
    const verdict = verdictOn(`pde: shallow-water
scheme:
  h[j,n+1] = h[j,n] - dt/dx (h[j,n] u[j,n] - h[j-1,n] u[j-1,n])
  h[j,n+1] u[j,n+1] = h[j,n] u[j,n] - dt/dx (h[j,n] u[j,n]^2 - h[j-1,n] u[j-1,n]^2 + g (h[j+1,n]^2 - h[j-1,n]^2)/4)`);
    expect(verdict).toMatchObject({ conservative: true, conservation: { fluxes: { "F_h[j+1/2]": "h[j,n]*u[j,n]" } } });
  });

  it("says what is conserved, if that is not the unknown", () => {
    const verdict = verdictOn(
      "pde: u_t + u u_x = 0\nscheme: u[j,n+1]^2 = u[j,n]^2 - 2/3 dt/dx (u[j,n]^3 - u[j-1,n]^3)",
    );
    expect(verdict?.conservation.densities).toEqual({ u: "u[j,n]^2" });
  });

  it("finds the Lax–Wendroff flux, which was not typed", () => {
    const flux = verdictOn("lax-wendroff")?.conservation.fluxes?.["F[j+1/2]"] ?? "";
    const formula = flux.replaceAll("u[j,n]", "left").replaceAll("u[j+1,n]", "right");
    const [a, dt, dx, left, right] = [2, 0.1, 0.5, 3, 7];
    const expected = (a * (left + right)) / 2 - (a * a * dt * (right - left)) / (2 * dx);
    expect(evaluateFormula(formula, { a, dt, dx, left, right }).re).toBeCloseTo(expected, 12);
  });
});
