import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluate, toNumber } from "../../src/algebra/evaluate.js";
import * as expr from "../../src/algebra/expression.js";
import { format, formatCollected, formatTerm } from "../../src/algebra/format.js";
import { formatExpr } from "../../src/algebra/format-expression.js";
import { builtIns } from "../../src/algebra/functions.js";
import { normalForm, partialDerivative, substituteInto, toExpr } from "../../src/algebra/normal-form.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";
import { exactRoot, nthRoot } from "../../src/algebra/roots.js";
import { fraction, fractions } from "../support/algebra.js";

const same = (a, b) => expect(`${a}`).toBe(`${b}`);
const root = (value, degree = 2) => nthRoot(RationalFunction.of(value), degree);

describe("rational functions", () => {
  it.each([[["x", "y"]], [["x", "i"]]])("obey the field laws in %j", (names) => {
    fc.assert(
      fc.property(fractions(names), fractions(names), fractions(names), (a, b, c) => {
        same(a.mul(b.add(c)), RationalFunction.sum([a.mul(b), c.mul(a)]));
        if (!b.isZero()) same(a.div(b).mul(b), a);
        same(normalForm(toExpr(a)), a);
      }),
    );
  });

  it("cancel in three variables", () => {
    const common = fraction("1 + x + y + z").pow(6);
    const [top, bottom] = ["x - y", "x^2 - y^2"].map((text) => common.mul(fraction(text)));
    same(top.div(bottom), "(1)/(x + y)");
  });
});

describe("radicals", () => {
  it("have one form", () => {
    same(root(2).mul(root(6)), root(12));
    same(root(2, 4).pow(2), root(2));
    same(root(2, 6).pow(2), root(2, 3));
    same(root(-4), "2*i");
    same(root(2).add(root(3)).inverse(), root(3).sub(root(2)));
  });

  it("leave denominators", () => {
    const yoshida = RationalFunction.of(2).sub(root(2, 3)).inverse();
    expect(yoshida.isPolynomial()).toBe(true);
    expect(toNumber(yoshida)).toBeCloseTo(1 / (2 - Math.cbrt(2)), 14);
  });

  it("hold the root of a fraction whatever the signs", () => {
    const speed = nthRoot(fraction("K", "rho"), 2);
    same(speed.pow(2), fraction("K", "rho"));
    expect(toNumber(speed, new Map(Object.entries({ K: -8, rho: -2 })))).toBe(2);
    expect(format(speed)).toBe("sqrt(K/rho)");
  });

  it("are told from exact roots", () => {
    same(exactRoot(fraction("4*c^2", "dx^4"), 2), fraction("2*c", "dx^2"));
    expect(exactRoot(fraction("2*c^2"), 2)).toBeUndefined();
  });
});

describe("normal forms", () => {
  const x = expr.symbol("x");

  it("differentiate every built-in function as a difference quotient does", () => {
    for (const [name, { arity }] of builtIns) {
      const args = [expr.power(x, 2), expr.sum(x, expr.one), x].slice(0, arity === "many" ? 3 : arity);
      const call = expr.call(name, args);
      const at = (point) => evaluate(call, new Map([["x", point]]));
      const slope = toNumber(partialDerivative(normalForm(call), x), new Map([["x", 0.6]]));
      expect(slope, name).toBeCloseTo((at(0.6 + 1e-6) - at(0.6 - 1e-6)) / 2e-6, 7);
    }
  });

  it("know special values, also after substitution", () => {
    const sine = normalForm(expr.call("sin", [expr.product(expr.symbol("pi"), x)]));
    for (let k = -30; k <= 30; k++) {
      const value = substituteInto(sine, new Map([["x", RationalFunction.of(k, 12)]]));
      expect(toNumber(value)).toBeCloseTo(Math.sin((k * Math.PI) / 12), 13);
    }
    same(substituteInto(sine, new Map([["x", RationalFunction.of(1, 3)]])), root(3).div(RationalFunction.of(2)));
    same(normalForm(expr.call("minmod", [expr.number(-2), expr.number(-0.5)])), "-1/2");
  });

  it("share one atom between u^m and its derivative", () => {
    const power = normalForm(expr.power(x, expr.symbol("m")));
    same(partialDerivative(power, x).div(power), fraction("m", "x"));
  });
});

describe("printing", () => {
  it("factors as a textbook does", () => {
    expect(formatTerm(fraction("1/6*a*dx^2*nu^2 - 1/6*a*dx^2"), "u_xxx")).toBe("-a*dx^2*(1 - nu^2)/6*u_xxx");
    expect(format(fraction("2*nu^2 - 3*nu + 1", "2*dt"))).toBe("(1 - nu)*(1 - 2*nu)/(2*dt)");
    expect(format(fraction("1 - x"))).toBe("1 - x");
    expect(formatCollected(fraction("1 + z + 1/2*z^2*a - 1/2*z^2"), ["z"])).toBe("1 + z - (1 - a)/2*z^2");
  });

  it("keeps the shape of an expression", () => {
    const [a, b] = [expr.symbol("a"), expr.symbol("b")];
    const value = expr.difference(
      a,
      expr.quotient(expr.product(b, expr.difference(a, b)), expr.product(expr.number(2), a)),
    );
    expect(formatExpr(value)).toBe("a - b*(a - b)/(2*a)");
    expect(formatExpr(expr.power(expr.negate(a), expr.sum(a, b)))).toBe("(-a)^(a + b)");
  });
});
