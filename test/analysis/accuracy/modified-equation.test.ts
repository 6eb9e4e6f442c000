import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Expansion } from "../../../src/analysis/accuracy/expansion.js";
import { modifiedEquationsOf } from "../../../src/analysis/accuracy/modified-equation.js";
import { schemeProblem } from "../../../src/analysis/accuracy/problems.js";
import { mergeTerms, subtractTerms, termsOf } from "../../../src/analysis/accuracy/terms.js";
import { derive, LimitError } from "../../../src/index.js";
import { expectSameFormula, schemeOf } from "../../support/schemes.js";

const GROUPS = { nu: "a*dt/dx", r: "kappa*dt/dx^2" };
const modified = async (source, derivatives, set?) => (await derive(source, { derivatives, set })).modifiedEquation;

describe("linear schemes", () => {
  // Warming and Hyett, "The modified equation approach to the stability and accuracy analysis of finite-difference
  // methods", and the series of log g done by hand.
  it.each([
    ["upwind", 3, "-a*u_x + a*dx/2*(1 - nu)*u_xx - a*dx^2/6*(2*nu^2 - 3*nu + 1)*u_xxx"],
    ["beam-warming", 4, "-a*u_x + a*dx^2/6*(1 - nu)*(2 - nu)*u_xxx - dx^4/(8*dt)*nu*(1 - nu)^2*(2 - nu)*u_xxxx"],
    ["btcs-advection", 3, "-a*u_x + a^2*dt/2*u_xx - (a*dx^2/6 + a^3*dt^2/3)*u_xxx"],
    ["crank-nicolson", 6, "kappa*u_xx + kappa*dx^2/12*u_xxxx + (kappa^3*dt^2/12 + kappa*dx^4/360)*u_xxxxxx"],
    ["dufort-frankel", 4, "kappa*u_xx + (kappa*dx^2/12 - kappa^3*dt^2/dx^2)*u_xxxx"],
    ["central-advection", 5, "-a*u_x - a*dx^2/6*u_xxx - a*dx^4/120*u_xxxxx"],
  ])("%s", async (name, derivatives, expected) => {
    expectSameFormula((await modified(name, derivatives)).u_t, expected, GROUPS);
  });

  it("prints factored, in the user's groups", async () => {
    expect((await modified("lax-wendroff", 3)).u_t).toBe("-a*u_x - a*dx^2*(1 - nu^2)/6*u_xxx");
  });

  it("puts in given values, and is exact to any order at ν = 1", async () => {
    expectSameFormula((await modified("upwind", 2, { nu: "1/2" })).u_t, "-a*u_x + a*dx/4*u_xx");
    expect((await modified("upwind", 30, { nu: 1 })).u_t).toBe("-a*u_x");
  });

  it("keeps a reaction term in closed form", async () => {
    const source = "pde: u_t + a u_x = -b u\nscheme: u[j,n+1] = (1 - b dt) u[j,n] - a dt/dx (u[j,n] - u[j-1,n])";
    expectSameFormula((await modified(source, 1)).u_t, "log(1 - b*dt)/dt*u - a/(1 - b*dt)*u_x");
  });

  it("gives the same series from the symbol and from the general expansion", () => {
    const small = fc.integer({ min: -3, max: 3 });
    fc.assert(
      fc.property(fc.array(small, { minLength: 5, maxLength: 5 }), ([p, q, r, s, w]) => {
        const scheme = schemeOf(`pde: u_t + a u_x = 0
scheme:
  u[j,n+1] - u[j,n] + (${w})/7 (u[j+1,n] - u[j+1,n-1])
    = a dt/dx ((${p}) (u[j+2,n] - u[j,n]) + (${q}) (u[j,n+1] - u[j-1,n+1]) + (${r}) (u[j,n-1] - u[j-1,n-1]))
    + (${s})/5 (u[j+1,n] - 2 u[j,n] + u[j-1,n])`);
        const general = new Expansion(schemeProblem(scheme)).series("u", 4).flatMap((part) => termsOf(part, ["u"]));
        expect(subtractTerms(modifiedEquationsOf(scheme)(4).equations[0].terms, mergeTerms(general))).toEqual([]);
      }),
      { numRuns: 12 },
    );
  });

  it("refuses a series past the limit", async () => {
    await expect(derive("upwind", { derivatives: 101 })).rejects.toThrow(LimitError);
  });
});

describe("other classes", () => {
  it("an equation of second order in time", async () => {
    expectSameFormula((await modified("wave-leapfrog", 4)).u_tt, "c^2*u_xx + c^2*(dx^2 - c^2*dt^2)/12*u_xxxx", {
      nu: "c*dt/dx",
    });
  });

  it("a system on a staggered grid", async () => {
    const { v_t } = await modified("staggered-acoustics", 3);
    expectSameFormula(v_t, "-p_x/rho - (dx^2 - c^2*dt^2)/(24*rho)*p_xxx", { nu: "c*dt/dx" });
  });

  it("MacCormack's scheme for Burgers' equation, as SymPy expands it", async () => {
    const source = `pde: u_t + (u^2/2)_x = 0
scheme:
  v[j] = u[j,n] - dt/dx (u[j+1,n]^2 - u[j,n]^2)/2
  u[j,n+1] = (u[j,n] + v[j] - dt/dx (v[j]^2 - v[j-1]^2)/2)/2`;
    const expected = `dt^2*u^3*u_xxx/6 + dt^2*u^2*u_x*u_xx + dt^2*u*u_x^3/2 - dt*dx*u*u_x*u_xx/2 - dt*dx*u_x^3/4
      - dx^2*u*u_xxx/6 - dx^2*u_x*u_xx/2 - u*u_x`;
    expectSameFormula((await modified(source, 3)).u_t, expected.replace(/\s+/g, " "));
  });

  it("an arbitrary flux: the viscosity of upwinding is (f′(dx − f′dt)/2·u_x)_x", async () => {
    const source = "pde: u_t + f(u)_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx (f[j,n] - f[j-1,n])";
    expectSameFormula(
      (await modified(source, 2)).u_t,
      "-f_u*u_x + f_u*(dx - f_u*dt)/2*u_xx + f_uu*(dx - 2*f_u*dt)/2*u_x^2",
    );
  });

  it("a speed of either sign", async () => {
    expectSameFormula((await modified("upwind-either-sign", 2)).u_t, "-a*u_x + (abs(a)*dx - a^2*dt)/2*u_xx");
  });

  it("van Leer's limiter, which is Fromm's scheme on smooth monotone data", async () => {
    const source = `pde: u_t + a u_x = 0
let: nu = a dt/dx, phi(s) = (s + abs(s))/(1 + abs(s))
scheme:
  F[j+1/2] = u[j,n] + (1 - nu)/2 phi((u[j,n] - u[j-1,n])/(u[j+1,n] - u[j,n])) (u[j+1,n] - u[j,n])
  u[j,n+1] = u[j,n] - nu (F[j+1/2] - F[j-1/2])`;
    expectSameFormula((await modified(source, 3)).u_t, (await modified("fromm", 3)).u_t, GROUPS);
  });

  it("a source: forward Euler has f − dt/2·f·f′", async () => {
    const result = await derive("fisher-explicit", { derivatives: 0 });
    expect(result.timePower).toBe(1);
    expectSameFormula(result.modifiedEquation.u_t, "u*(1 - u) - dt/2*u*(1 - u)*(1 - 2*u)");
  });

  it("an uneven grid", async () => {
    expectSameFormula((await modified("uneven-second-difference", 3)).D, "u_xx + (dx_p1 - dx_m1)/3*u_xxx");
  });

  it("a compact steady scheme, whose second-order terms vanish on a solution", async () => {
    const { truncationError } = await derive("poisson-9-point");
    expectSameFormula(truncationError[0], "-dx^4*((f_xxxx + f_yyyy)/240 - f_xxyy/90)");
  });
});
