/** Vorozhtsov's expansions and schemes. The expected values were recomputed independently of this code. */
import { expect, test } from "vitest";
import { normalForm } from "../../src/algebra/normal-form.js";
import type { LagrangeBurmannExpansion } from "../../src/expansions/lagrange-burmann/expand.js";
import { parseFormula } from "../../src/language/formula.js";
import { lower } from "../../src/model/lower.js";
import { derive, run } from "../../src/verbs/verbs.js";
import { analysisOf } from "../support/integrators.js";

async function termsOf(text: string, set = {}): Promise<LagrangeBurmannExpansion["terms"]> {
  const { result } = await derive(text, { set });
  return result.kind === "lagrange-burmann" ? result.terms : [];
}

const coefficientsOf = async (text: string, set = {}): Promise<string[]> =>
  (await termsOf(text, set)).map((term) => term.coefficient);
const canonical = (text: string): string => `${normalForm(lower(parseFormula(text)))}`;

test("known series", async () => {
  expect((await coefficientsOf("expand: exp(x) in tanh(x) to 6")).join(" ")).toBe("1 1 1/2 1/2 3/8 3/8 5/16");
  expect((await coefficientsOf("expand: x in powers of x exp(-x) to 6")).join(" ")).toBe("0 1 1 3/2 8/3 125/24 54/5");
  expect((await coefficientsOf("expand: x in artanh(x) to 5")).join(" ")).toBe("0 1 0 -1/3 0 2/15");
  expect((await coefficientsOf("expand: x^2 in log(x) at x = 1 to 3")).join(" ")).toBe("1 2 2 4/3");
});

test("the first four coefficients for any u and φ", async () => {
  const expected = `u_xxxx/(24*p_1^4) - u_xxx*p_2/(4*p_1^5) - u_xx*p_3/(6*p_1^5) - u_x*p_4/(24*p_1^5)
    + 5*u_xx*p_2^2/(8*p_1^6) + 5*u_x*p_2*p_3/(12*p_1^6) - 5*u_x*p_2^3/(8*p_1^7)`;
  const first = [
    "u_x/p_1",
    "(u_xx*p_1 - u_x*p_2)/(2*p_1^3)",
    "u_xxx/(6*p_1^3) - u_xx*p_2/(2*p_1^4) - u_x*p_3/(6*p_1^4) + u_x*p_2^2/(2*p_1^5)",
  ];
  const found = (await coefficientsOf("expand: u(x) in p(x) to 4")).slice(1);
  expect(found.map(canonical)).toEqual([...first, expected].map(canonical));
});

test("in two variables, exp(x + y) is (1 + X)·(1 + Y) with X = exp(x) − 1 and Y = exp(y) − 1", async () => {
  const terms = await termsOf("expand: exp(x + y) in exp(x) - 1, exp(y) - 1 to 4");
  const kept = terms
    .filter(({ coefficient }) => coefficient !== "0")
    .map(({ powers, coefficient }) => `${powers}: ${coefficient}`);
  expect(kept).toEqual(["0,0: 1", "1,0: 1", "0,1: 1", "1,1: 1"]);
});

test.each([
  ["exp(x) in cos(x) - 1 to 3", "its derivative is zero"],
  ["exp(x) in cos(x) to 3", "it is not zero"],
  ["log(x) in sin(x) to 3", "no Taylor series"],
  ["abs(x) in sin(x) to 3", "no Taylor series"],
])("refuses %s", async (request, reason) => {
  await expect(derive(`expand: ${request}`)).rejects.toThrow(reason);
});

const TWO_STAGES = `ode: u' = f(t, u)
scheme:
  g0 = phi(dt) f(t, u[n])
  g1 = phi(dt) f(t + alpha dt, u[n] + beta g0)
  u[n+1] = u[n] + A0 g0 + A1 g1
expand: error in phi(dt) to`;

test("the order conditions of two stages, and what their best solution leaves", async () => {
  const conditions = ["1/phi_1 - A0 - A1", "1/(2*phi_1^2) - alpha*A1/phi_1", "1/(2*phi_1^2) - A1*beta"];
  expect((await coefficientsOf(`${TWO_STAGES} 2`, { phi_2: 0 })).map(canonical)).toEqual(conditions.map(canonical));
  const best = { phi_2: 0, A0: "1/(4 phi_1)", A1: "3/(4 phi_1)", alpha: "2/3", beta: "2/(3 phi_1)" };
  const left = (await termsOf(`${TWO_STAGES} 3`, best)).map(
    ({ differential, coefficient }) => `${differential}: ${coefficient}`,
  );
  expect(left).toEqual(["f: -phi_3/(6*phi_1^4)", "f'f't: 1/(6*phi_1^3)", "f'f'f: 1/(6*phi_1^3)"]);
});

test("the order at fixed φ is not the order at fixed γ", async () => {
  const orders = async (name: string): Promise<unknown> => (await analysisOf(`time: ${name}`)).order;
  expect(await orders("lb1")).toEqual({ overall: 1, frozen: 0 });
  expect(await orders("lb2")).toEqual({ overall: 2, frozen: 0 });
  expect(await orders("lb2m")).toEqual({ overall: 2, frozen: 1 });
  expect(await orders("lb2(phi(s) = exp(s) - 1)")).toMatchObject({ overall: 1 });
  expect(await orders("lb2(phi(s) = dt tanh(beta s/dt), beta = 1)")).toMatchObject({ overall: 0 });
});

test("the best parameter, and the interval that a given one has", async () => {
  expect((await analysisOf("stiff-pair")).problem?.fitted?.b1).toBeCloseTo(-146197.6, 1);
  expect((await analysisOf("lb2m", { b1: -1.47e5, dt: "1.6/1001" })).realInterval).toBeCloseTo(3.2029, 4);
  await expect(run("stiff-pair", { set: { b1: -4e5 } })).rejects.toThrow("contradict this assumption");
});
