import { expect, test } from "vitest";
import { range } from "../../../src/algebra/combinatorics.js";
import { errorCoefficients, orderConditions } from "../../../src/analysis/integrators/conditions.js";
import { Forest } from "../../../src/analysis/integrators/trees.js";
import { integratorOf } from "../../support/integrators.js";

test("the numbers of trees are the published ones", () => {
  const counts = (parts: number, secondOrder: boolean, orders: number): number[] => {
    const forest = new Forest({ parts, leaves: secondOrder, secondOrder });
    return range(orders).map((k) => forest.trees(k + 1).length);
  };
  expect(counts(1, false, 10)).toEqual([1, 1, 2, 4, 9, 20, 48, 115, 286, 719]);
  expect(counts(2, false, 5)).toEqual([2, 4, 14, 52, 214]);
  expect(counts(1, true, 8)).toEqual([1, 1, 2, 3, 6, 10, 20, 36]);
});

test("n!/(γσ), the number of monotone labellings, adds up to (n − 1)!", () => {
  const trees = new Forest({ parts: 1, leaves: false, secondOrder: false }).trees(7);
  expect(trees.reduce((total, { density, symmetry }) => total + 5040n / (density * symmetry), 0n)).toBe(720n);
});

test("conditions are exact in the free entries", () => {
  const conditions = (text: string, order: number): string[] =>
    orderConditions(integratorOf(text).method, order).map(String);
  expect(conditions("tableau:\n 0 |\n a | a\n | p q", 2)).toEqual(["-p - q + 1", "-2*a*q + 1"]);
  expect(conditions("theta", 2)).toEqual(["-2*theta + 1"]);
  expect(conditions("nystrom: nodes = a, weights = 1", 2)).toEqual(["-2*a + 1", "2*a - 1"]);
});

test("error coefficients of Adams–Bashforth 3 and of Heun's method", () => {
  expect(errorCoefficients(integratorOf("ab3").method, 4).map(String)).toEqual(["3/8"]);
  expect(errorCoefficients(integratorOf("ssprk2").method, 3).map(String)).toEqual(["-1/12", "1/6"]);
});
