import { describe, expect, it } from "vitest";
import { evaluate } from "../../src/algebra/evaluate.js";
import * as expr from "../../src/algebra/expression.js";
import { formatExpr } from "../../src/algebra/format-expression.js";
import { speedBound, waveSpeeds } from "../../src/analysis/balance/wave-speeds.js";
import { readBalanceLaw } from "../../src/model/balance-law.js";
import { readContinuous } from "../../src/model/continuous.js";
import { methodName, readMethodOptions } from "../../src/model/method.js";
import { openInput } from "../../src/verbs/open.js";
import { expectSameFormula } from "../support/schemes.js";

const inputOf = (text, set = {}) => openInput(text, { set }, new Set());
const lawOf = (text) => readBalanceLaw(readContinuous(inputOf(text)).continuous);

describe("conservation form", () => {
  it.each([
    ["u_t + (u^2/2 - nu u_x)_x = sin(x)", "u", "u^2/2", "nu*u_x", "sin(x)"],
    ["nu u_xx - u u_x = u_t", "u", "u^2/2", "nu*u_x", "0"],
    ["u_t + x u_x = 0", "u", "x*u", "0", "u"],
    ["u_xx - 3 u_x = u", "0", "3*u", "u_x", "-u"],
    ["-x^2 u_xx = 1", "0", "2*x*u", "x^2*u_x", "1 + 2*u"],
    ["u_t = u u_xx + u_x^2", "u", "0", "0", "u*u_xx + u_x^2"],
  ])("of %s", (pde, ...expected) => {
    const [{ density, convective, viscous, source }] = lawOf(`pde: ${pde}`).equations;
    for (const [k, part] of [density, convective[0], viscous[0], source].entries()) {
      expectSameFormula(formatExpr(part), expected[k]);
    }
  });

  it("gives each equation the unknown that it governs", () => {
    expect(lawOf("pde: (h u)_t + (h u^2 + h^2/2)_x = 0, h_t + (h u)_x = 0").unknowns).toEqual(["u", "h"]);
    expect(lawOf("pde: (v_x - u_y)_y = u, (u_y - v_x)_x = v").unknowns).toEqual(["u", "v"]);
  });
});

describe("wave speeds", () => {
  const normal = [0.6, 0.8].map((each) => expr.number(each));
  const speedsAt = (law, state) =>
    waveSpeeds(law, normal)
      .map((speed) => evaluate(speed, new Map(Object.entries(state))))
      .sort((a, b) => a - b);
  const close = (values) => values.map((value) => expect.closeTo(value, 12));

  it("of u⊗u are u·n and 2 u·n", () => {
    const law = lawOf("pde: u_t + (u^2)_x + (u v)_y = 0, v_t + (u v)_x + (v^2)_y = 0");
    expect(speedsAt(law, { u: 1, v: 2 })).toEqual(close([2.2, 4.4]));
  });

  it("of a gas are v·n and v·n ± c, whatever the unknowns", () => {
    const law = lawOf(`pde:
      rho_t + (rho u)_x + (rho v)_y = 0
      (rho u)_t + (rho u^2 + p)_x + (rho u v)_y = 0
      (rho v)_t + (rho u v)_x + (rho v^2 + p)_y = 0
      (E)_t + ((E + p) u)_x + ((E + p) v)_y = 0\nlet: E = p/0.4 + rho (u^2 + v^2)/2\ninitial: rho = 1, u = 0, v = 0, p = 1`);
    const state = { rho: 1.4, u: 1, v: 2, p: 9 };
    expect(speedsAt(law, state)).toEqual(close([-0.8, 2.2, 5.2]));
    const bound = evaluate(speedBound(law, normal), new Map(Object.entries(state)));
    expect(bound).toBeGreaterThan(5.2 - 1e-12);
    expect(bound).toBeLessThan(5.2 * 4 ** (1 / 32));
  });
});

describe("the method entry", () => {
  const known = ["degree", "flux", "steady"];

  it("has options that --set overrides", () => {
    const input = inputOf("method: DG(degree = 2, flux = Lax-Friedrichs, steady)", { degree: 3 });
    const options = readMethodOptions(input, known);
    expect(methodName(input.document)).toBe("dg");
    expect(options.whole("degree", 1, 4)).toBe(3);
    expect(options.word("flux", ["hlle", "lax-friedrichs"])).toBe("lax-friedrichs");
    expect(options.flag("steady")).toBe(true);
  });

  it("refuses what it does not know", () => {
    expect(() => readMethodOptions(inputOf("method: dg(degre = 2)"), known)).toThrow("Did you mean degree?");
    expect(() => readMethodOptions(inputOf("method: dg(degree = 1.5)"), known).whole("degree", 1, 4)).toThrow("whole");
  });
});
