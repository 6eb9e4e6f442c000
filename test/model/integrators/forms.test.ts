import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/language/errors.js";
import { asRungeKutta, coefficientsOf } from "../../../src/model/integrators/methods.js";
import { readTimeStepper } from "../../../src/model/integrators/time-stepper.js";
import { openInput } from "../../../src/verbs/open.js";
import { integratorOf } from "../../support/integrators.js";

function tableauText(source: string): string {
  const tableau = asRungeKutta(integratorOf(source).method);
  return tableau ? [...tableau.a, tableau.b, tableau.c].map((row) => row.join(" ")).join("; ") : "none";
}

describe("every way to write the third-order SSP method gives one tableau", () => {
  test.each([
    ["ruled", "tableau:\n 0 |\n 1 | 1\n 1/2 | 1/4 1/4\n ----+---\n | 1/6 1/6 2/3"],
    ["spaced operators", "tableau:\n 0 |\n 1 | 3 - 2\n 0.5 | 1 / 4, 1/4\n b | 1/6 1/6 (1 - 1/3)"],
    ["Unicode", "tableau:\n 0 │\n 1 │ 1\n ½ │ ¼ ¼\n ──┼──────\n   │ ⅙ ⅙ ⅔"],
    [
      "LaTeX",
      String.raw`tableau: \begin{array}{c|ccc} 0 \\ 1 & 1 & & \\ \frac12 & \frac{1}{4} & \tfrac14 \\ \hline & \frac16 & \frac16 & \frac23 \end{array}`,
    ],
    ["named lists", "tableau:\n A = [[0, 0, 0],\n  [1, 0, 0], [1/4, 1/4, 0]]\n b = [1/6, 1/6, 2/3]"],
    ["MATLAB", "tableau: A = [0 0 0; 1 0 0; 1/4 1/4 0]; b = [1/6; 1/6; 2/3]; c = [0 1 1/2]'"],
    ["one list", "tableau: [[0, 0, 0], [1, 0, 0], [1/4, 1/4, 0], [1/6, 1/6, 2/3]]"],
    ["Shu–Osher arrays", "tableau:\n alpha = [[1], [3/4, 1/4], [1/3, 0, 2/3]]\n beta = [[1], [0, 1/4], [0, 0, 2/3]]"],
    [
      "Shu–Osher equations",
      String.raw`ode: u_t = L(u)
scheme:
  u^{(1)} = u^n + \Delta t L(u^n)
  u^{(2)} = \frac34 u^n + \frac14 u^{(1)} + \frac14 \Delta t L(u^{(1)})
  u^{n+1} = \frac13 u^n + \frac23 u^{(2)} + \frac23 \Delta t L(u^{(2)})`,
    ],
    [
      "slopes",
      "ode: dy/dx = f(x, y)\nscheme:\n k1 = h f(x_i, y_i)\n k2 = h f(x_i + h, y_i + k1)\n k3 = h f(x_i + h/2, y_i + (k1 + k2)/4)\n y_{i+1} = y_i + (k1 + k2 + 4 k3)/6",
    ],
    [
      "nested stages",
      "ode: y' = f(y)\nscheme: y[n+1] = y[n] + dt (f[n] + f(y[n] + dt f[n]) + 4 f(y[n] + dt/4 (f[n] + f(y[n] + dt f[n]))))/6",
    ],
  ])("%s", (_, source) => {
    expect(tableauText(source)).toBe("0 0 0; 1 0 0; 1/4 1/4 0; 1/6 1/6 2/3; 0 1 1/2");
  });
});

test("blanks in aligned columns are zeros", () => {
  const printed = "tableau:\n 0   |\n 1/2 | 1/2\n 1/2 |     1/2\n 1   |         1\n     | 1/6 1/3 1/3 1/6";
  expect(tableauText(printed)).toBe(tableauText("rk4"));
});

test("entries that merely happen to stand under a later weight are not moved", () => {
  const printed = "tableau:\n 0   |\n 1/3 | 1/3\n 2/3 | 1/30 19/30\n     | 1/4 0 3/4";
  expect(tableauText(printed)).toContain("1/30 19/30 0");
});

test("an implicit equation becomes an implicit stage", () => {
  expect(tableauText("ode: y' = f(t, y)\nscheme: y[n+1] = y[n] + dt f(t + dt/2, (y[n] + y[n+1])/2)")).toBe(
    "1/2; 1; 1/2",
  );
});

test("kicks and drifts, nodes and weights, and equations give one Nyström method", () => {
  const sources = [
    "nystrom: kick = 1/2, 1/2, drift = 1",
    "nystrom:\n nodes = 0, 1\n weights = 1/2, 1/2",
    "velocity-verlet",
  ];
  const texts = sources.map((source) => coefficientsOf(integratorOf(source).method).join(" "));
  expect(texts).toEqual(Array(3).fill("0 0 1/2 0 1/2 1/2 0 1 1/2 0 1"));
});

test.each([
  ["tableau:\n 0 |\n 1 | 2 g 1\n | 1/2 1/2", "more entries"],
  ["tableau:\n 0 |\n 1 | 1", "no row of weights"],
  ["tableau:\n 0 |\n 1 | 1\n | 1", "1 weight"],
  ["tableau: A = [[0]], b = [1]/2", "outside the brackets"],
  ["nystrom: nodes = 1/2, weights = 1/2, 1/2", "entries"],
  ["ode: y' = f(y)\nscheme: y[n+1] = y[n] + dt f[n]^2", "not a linear combination"],
  ["ode: y' = f(y)\nscheme: y[n+1] = y[n] + dt f[n] + dt^2/2 y''[n]", "only the derivative"],
  ["ode: y' = f(y)\nscheme: y[n+1] = y[n] + dt f(y[n+1/2])", "no equation gives y[n+1/2]"],
  ["ode: y' = a y + f(y)\nscheme: y[n+1] = y[n] + dt (a y[n+1] + f[n])", "arbitrary right side"],
])("refuses %j", (source, reason) => {
  expect(() => integratorOf(source)).toThrow(InputError);
  expect(() => integratorOf(source)).toThrow(reason);
});

describe("the time entry", () => {
  const betaOf = (text: string, set = {}): string => {
    const readFile = (): Uint8Array => new TextEncoder().encode("ode: y' = f(y)\nscheme: y[n+1] = y[n] + dt w f[n]");
    const input = openInput(text, { set, readFile }, new Set());
    const [entry] = [...input.document.entries.values()];
    const stepper = readTimeStepper(input, entry);
    return stepper.family === "multistep" ? stepper.beta.join() : stepper.family;
  };

  test("takes values from its brackets, from --set and from let", () => {
    expect(betaOf("time: theta(theta = 0.6)")).toBe("2/5,3/5");
    expect(betaOf("time: theta", { theta: "1/3" })).toBe("2/3,1/3");
    expect(betaOf("time: theta\nlet: theta = 1 - e, e = 1/4")).toBe("1/4,3/4");
    expect(betaOf("time: my.scheme", { w: 2 })).toBe("2,0");
  });

  test("knows the names that grid schemes have taken", () => {
    expect(betaOf("time: crank-nicolson")).toBe("1/2,1/2");
    expect(betaOf("time: leapfrog")).toBe("0,2,0");
    expect(() => betaOf("time: upwind")).toThrow("not a time integrator");
  });
});
