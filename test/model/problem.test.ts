import { describe, expect, it } from "vitest";
import { evaluate } from "../../src/algebra/evaluate.js";
import * as expr from "../../src/algebra/expression.js";
import { readContinuous } from "../../src/model/continuous.js";
import { readParameters } from "../../src/model/parameters.js";
import { type Problem, type ProblemOptions, readProblem, timeStepOf } from "../../src/model/problem.js";
import { openInput } from "../../src/verbs/open.js";

function problemOf(text: string, options: Partial<ProblemOptions> = {}): Problem {
  const input = openInput({ text }, {}, new Set());
  const { continuous, notation } = readContinuous(input);
  const parameters = readParameters(input, continuous.definitions, notation);
  return readProblem(input, continuous, { context: notation.context, parameters, ...options });
}

const heat = "pde: u_t = u_xx\n";
const at = (values: Record<string, number>): Map<string, number> => new Map(Object.entries(values));

describe("the problem reader", () => {
  it("reads conditions at each end", () => {
    const problem = problemOf(
      `${heat}domain: x in [0, 2 pi]\nboundary:\n  x = 0: u = 0\n  x = 2 pi: u_x + 2 u = t\nuntil: 1/4`,
    );
    expect(problem.domain).toEqual([{ axis: "x", low: 0, high: 2 * Math.PI }]);
    expect(evaluate(problem.sides[0][1].conditions[0].left, at({ u: 3, u_x: 1 }))).toBe(7);
    expect(problem.until).toBe(0.25);
  });

  it("reads lists of places, whole axes and tags", () => {
    const text = "pde: u_t = u_xx + u_yy\nboundary:\n  x = 0, x = 1: u = 0\n  y: periodic\n  hole: u = 1";
    const { sides, tagged } = problemOf(text, { tags: true });
    expect(sides[0].map(({ conditions }) => conditions.length)).toEqual([1, 1]);
    expect(sides[1].map(({ word }) => word)).toEqual(["periodic", "periodic"]);
    expect([...tagged.keys()]).toEqual(["hole"]);
  });

  it("finds the side of a closure row from its index", () => {
    const scheme = "scheme: u[j,n+1] = u[j,n] + dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])\n";
    const { sides } = problemOf(`${heat}${scheme}boundary:\n  u[N,n+1] = 0\n  u[0,n+1] = u[1,n+1]\n  u[N-1,n+1] = 0`);
    expect(sides[0].map(({ rows }) => rows.length)).toEqual([1, 2]);
  });

  it("is periodic unless the known solution is not", () => {
    expect(problemOf(`${heat}domain: x in [0, 2 pi]\nexact: u = exp(-t) sin(x)`).sides[0][0].word).toBe("periodic");
    expect(problemOf(`${heat}domain: x in [0, pi]\nexact: u = exp(-t) sin(x)`).sides[0][0].word).toBe("exact");
  });

  it("takes initial values and their rates from the known solution", () => {
    const { initial } = problemOf("pde: u_tt = c^2 u_xx\nlet: c = 3\nexact: u = sin(x - c t)");
    expect(evaluate(initial.get("u_t") ?? expr.zero, at({ x: 0 }))).toBe(-3);
  });

  it("derives the source of a manufactured solution", () => {
    expect(evaluate(problemOf(`${heat}manufactured: u = t x^3`).sources[0], at({ x: 2, t: 5 }))).toBe(8 - 60);
  });

  it("checks real and complex solutions against the equation", () => {
    expect(() => problemOf(`${heat}exact: u = exp(-2 t) sin(x)`)).toThrow("does not solve");
    expect(problemOf("pde: i u_t + u_xx = 0\nexact: u = exp(i (x - t))").exact?.size).toBe(1);
    expect(() => problemOf("pde: i u_t + u_xx = 0\nexact: u = exp(i (x + t))")).toThrow("does not solve");
    expect(problemOf(`${heat}exact: riemann`, { exactWords: ["riemann"] }).exactWord).toBe("riemann");
  });

  it("reads the initial values of an ordinary equation", () => {
    expect([...problemOf("ode: x'' + x = sin(t)\ninitial: x = 0, x' = 0").initial.keys()]).toEqual(["x", "x_t"]);
  });

  it("solves a step rule for dt", () => {
    const { step } = problemOf(`${heat}step: r = 1/4`);
    const meaning = expr.quotient(expr.symbol("dt"), expr.power(expr.symbol("dx"), 2));
    expect(step && timeStepOf(step, at({ dx: 0.1 }), meaning)).toBeCloseTo(0.0025, 16);
  });

  it.each([
    ["boundary: x = 2: u = 0", "not an end"],
    ["boundary: periodc", "Did you mean periodic"],
    ["boundary:\n  x = 0: periodic\n  x = 1: u = 0", "only one end"],
    ["domain: x in [1, 0]", "empty"],
    ["domain: x in [0, L]", "L has no value"],
    ["initial: u(x, 1) = x", "t = 0"],
    ["step: dx = 0.1", "--cells"],
  ])("refuses %s", (entry, reason) => {
    expect(() => problemOf(heat + entry)).toThrow(reason);
  });
});
