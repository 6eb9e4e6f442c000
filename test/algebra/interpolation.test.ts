import { expect, test } from "vitest";
import { integrateByRule, integratePolynomial } from "../../src/algebra/integration.js";
import { hermiteBasis, lagrangeBasis } from "../../src/algebra/interpolation.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";
import { nthRoot } from "../../src/algebra/roots.js";

const { of, variable } = RationalFunction;
const x = variable("x");

test("the Lagrange polynomials on the Lobatto nodes integrate to the Lobatto weights", () => {
  const side = nthRoot(of(1, 5), 2);
  const weights = lagrangeBasis([of(-1), side.neg(), side, of(1)], "x").map((each) => integratePolynomial(each, "x"));
  expect(weights.map(String)).toEqual(["1/6", "5/6", "5/6", "1/6"]);
});

test("Lagrange polynomials on symbolic nodes are cardinal", () => {
  const nodes = [of(0), variable("a"), variable("b")];
  const values = lagrangeBasis(nodes, "x").map((each) => nodes.map((node) => `${each.at("x", node)}`).join(""));
  expect(values).toEqual(["100", "010", "001"]);
});

test("two Hermite nodes give the cubics of a beam", () => {
  expect(
    hermiteBasis([of(0), of(1)], "x")
      .flat()
      .map(String),
  ).toEqual(["2*x^3 - 3*x^2 + 1", "x^3 - 2*x^2 + x", "-2*x^3 + 3*x^2", "x^3 - x^2"]);
});

test("a rule gives its own moments beyond its degree", () => {
  expect(`${integrateByRule(x.pow(2), "x", { family: "gauss", points: 1 })}`).toBe("0");
  expect(`${integrateByRule(x.pow(4), "x", { family: "gauss", points: 2 })}`).toBe("2/9");
  expect(`${integrateByRule(x.pow(4), "x", { family: "gauss", points: 3 })}`).toBe("2/5");
  expect(`${integrateByRule(x.pow(4), "x", { family: "lobatto", points: 3 })}`).toBe("2/3");
  expect(`${integratePolynomial(x.pow(2), "x", of(0), variable("b"))}`).toBe("1/3*b^3");
});
