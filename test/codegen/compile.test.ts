import { describe, expect, it } from "vitest";
import { complexParts } from "../../src/algebra/complex-parts.js";
import type { Expr } from "../../src/algebra/expression.js";
import * as expr from "../../src/algebra/expression.js";
import { compile, compileFunction } from "../../src/codegen/compile.js";
import { programOf } from "../../src/codegen/program.js";
import { parseExpression } from "../../src/language/parse.js";
import { wholeSpan } from "../../src/language/source.js";
import { lower } from "../../src/model/lower.js";

const formula = (text: string): Expr => lower(parseExpression(wholeSpan({ name: "test", text })));

describe("compiled formulas", () => {
  it.each([
    ["-x/y^2 - 3", -2 / 9 - 3],
    ["x^(-3/2) + y^7", 2 ** -1.5 + 2187],
    ["(-4 x)^(1/3)", -2],
    ["minmod(x, y) + minmod(-x, y) + minmod(-x, -2 y)", 0],
    ["if(x < y and y <= 3, sign(-x), 5)", -1],
    ["max(x, y, 1) - abs(x - y) + x^y", 10],
    ["cos(pi x)", 1],
  ])("gives %s", (text, expected) => {
    expect(compileFunction(["x", "y"], formula(text))(2, 3)).toBeCloseTo(expected, 12);
  });

  it("computes a shared part once", () => {
    const { instructions } = programOf([formula("x")], [formula("1 + exp(x)"), formula("x/exp(x)")]);
    expect(instructions.filter(({ operation }) => operation === "exp")).toHaveLength(1);
  });

  it("takes any name, and asks for a missing value", () => {
    const output = [0];
    compile(["input"], [formula("input*Math")], new Map([["Math", 4]]))([2], output);
    expect(output).toEqual([8]);
    expect(() => compile([], [formula("a")])).toThrow("a has no value");
  });

  it("gives mod the sign of its divisor", () => {
    const saw = compileFunction(["t"], formula("mod(t, 2) + 10 floor(t)"));
    expect([3.5, -0.5].map((t) => saw(t))).toEqual([31.5, -8.5]);
  });

  it.each([
    ["(1 + 2 i)^(-2)", -3 / 25, -4 / 25],
    ["sqrt(2 i)", 1, 1],
    ["exp(i pi/2) + cos(i)", Math.cosh(1), 1],
  ])("splits %s", (text, real, imaginary) => {
    const output = [0, 0];
    compile([], complexParts()(formula(text)))([], output);
    expect(Math.hypot(output[0] - real, output[1] - imaginary)).toBeLessThan(1e-15);
  });
});

it("computes a program that is too long for one function", () => {
  const x = expr.symbol("x");
  const iterates = [x];
  for (let k = 0; k < 700; k++)
    iterates.push(expr.sum(expr.call("cos", [iterates[k]]), expr.product(x, expr.number(0.5))));
  const values = [0.3, 0];
  compile(["x"], [iterates[700], iterates[2]])(values, values);
  const step = (y) => Math.cos(y) + 0.15;
  expect(values).toEqual([Array.from({ length: 700 }).reduce(step, 0.3), step(step(0.3))]);
});
