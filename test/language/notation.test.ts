import { describe, expect, it } from "vitest";
import { readDocument } from "../../src/language/document.js";
import { offsetOf, readNotation } from "../../src/language/notation.js";
import { parseExpression, parseItems } from "../../src/language/parse.js";
import { ADVECTION, EXAMPLES, HEAT, schemeFile } from "./examples.js";
import { errorOf, notationOf, sampled, shape, spanOf } from "./support.js";

describe("notations", () => {
  for (const { problem, plain, spellings } of EXAMPLES) {
    it.each([plain, ...spellings])("reads %s", (spelling) => {
      const expected = parseItems(spanOf(plain)).map((equation) => expect.closeTo(sampled(equation), 10));
      expect(notationOf(schemeFile(problem, spelling)).discrete.map(sampled)).toEqual(expected);
    });
  }

  it("puts indices in order, each as a letter and one number", () => {
    const { discrete, axes, indexLetters } = notationOf("scheme: u[1+n,k,j-1/4-1/4] = 0");
    expect(discrete.map(shape)).toEqual(["u[(j - 1/2), k, (n + 1)] = 0"]);
    expect([axes.join(""), indexLetters.join("")]).toEqual(["xy", "jk"]);
    expect(`${offsetOf(parseExpression(spanOf("j - 1/2"))).offset}`).toBe("-1/2");
  });

  it("says what it inferred, and renames steps in other entries", () => {
    const { notes, renamed, context } = notationOf(schemeFile(HEAT, "(V_m^{p+1} - V_m^p)/k = D δ² V_m^p/h^2"));
    expect(notes).toEqual([
      "p is the time index, written n",
      "δ² u[m] = u[m+1] − 2 u[m] + u[m−1]",
      "k is dt",
      "h is dx",
      "V is u",
    ]);
    expect(Object.fromEntries(renamed)).toEqual({ h: "dx", k: "dt", V: "u" });
    expect(shape(parseExpression(spanOf("k/h"), context))).toBe("(dt / dx)");
  });

  it("leaves alone a k, a δ or a μ that is a number", () => {
    const scheme = "u[j,n+1] = mu u[j,n] + delta u[j+1,n] + k u[j-1,n]";
    expect(notationOf(schemeFile(HEAT, scheme)).discrete.map(shape)).toEqual(parseItems(spanOf(scheme)).map(shape));
  });

  it("takes the axes of a Laplacian from the scheme, with one h for both", () => {
    const notation = notationOf("pde: -Δu = f(x, y)\nscheme: -(δ_x^2 + δ_y^2) u_{ij}/h^2 = f_{ij}");
    expect(notation.continuous.map(shape)).toEqual(["(-({u; xx} + {u; yy})) = f<x, y>"]);
    expect(notation.sameSteps).toBe(true);
  });

  it.each([
    ["pde: u_t + a_x u_x = 0", "({u; t} + (a_x * {u; x})) = 0"],
    ["pde: u_t + au_x = 0", "({u; t} + (a * {u; x})) = 0"],
    ["pde: u_t = c_x\nlet: c_x = 1", "{u; t} = c_x"],
    ["pde: u_t + (au)_x = -ku", "({u; t} + {(a * u); x}) = (-(k * u))"],
    ["ode: dx/dt = v", "{x; t} = v"],
    ["pde: navier-stokes(Re = 10)", "navier-stokes<Re = 10>"],
    ["pde: ∂E_z/∂t = ∂H_y/∂x\nscheme: E_z[i,n+1] = H_y[i,n]", "{E_z; t} = {H_y; x}"],
  ])("reads %j", (text, expected) => expect(notationOf(text).continuous.map(shape)).toEqual([expected]));

  it("reads a scheme against the equations that a catalogue name stands for", () => {
    const document = readDocument({ name: "test", text: "pde: heat\nscheme: U_j^{n+1} = k U_j^n/h" });
    expect(readNotation(document, parseItems(spanOf("u_t = k u_xx"))).notes).toEqual(["h is dx", "U is u"]);
  });

  it.each([
    ["u[i+1,j+1] + u[i,j] = c (u[i+1,j] - u[i,j+1])", "i counts time, or j counts time"],
    ["(u[i] - un[i])/dt = a*(u[i+1] - u[i])/dx", "u is later than un, or earlier"],
    ["u[i] = u[i] - c*(u[i] - u[i-1])", "overwritten while its neighbours are read"],
    ["uold[i] = 2*u[i] - uold[i]", "before this line, or after it"],
    ["u[1:-1] = u[1:-1] - c*u[:-1]", "differ in length"],
    ["u_j^n+1 = u_j^n", "may be one index"],
    ["u[j,n+1] = u[i,n]", "the space indices [i] here and [j] before"],
    ["u[j,n+1] = u[2j,n]", "cannot read the index"],
    ["u_j^{n+1} = Δu_j^n", "several meanings"],
    ["u_j^{n+1} = D_0 u_j^n u_j^n", "first grid value, or on the whole product"],
    ["u_j^{n+1} = u_j^n D_+", "acts on nothing"],
    ["u_j^{n+1} = (1 + D_+ + D_-)^40 u_j^n", "too many terms"],
    ["d/dt (u_j^2) = u_{j+1}", "only a linear combination"],
    ["u[j,n+1] - u[j,n]", "is not an equation"],
    ["u[j,n+1] = u[j,n], + O(h^2)", "is not an equation"],
  ])("refuses %s", (scheme, reason) => {
    const error = errorOf(() => notationOf(schemeFile(ADVECTION, scheme)));
    expect(error.reason).toContain(reason);
    expect(error.place?.line).toBe(2);
  });
});
