import { expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { linearWeights, wenoCandidate, wenoCandidates } from "../../src/design/weno.js";

/** The coefficient of valueₐ·value_b in β. */
function coefficient({ smoothness }, a, b) {
  const terms = smoothness.map(({ factor, weights }) => factor.mul(weights[a]).mul(weights[b]));
  return terms.reduce((total, term) => total.add(term)).mul(Rational.of(a === b ? 1 : 2));
}

it("derives the candidates and indicators of Jiang and Shu", () => {
  const candidates = wenoCandidates(3);
  expect(candidates.map(({ weights }) => weights.join())).toEqual(["1/3,-7/6,11/6", "-1/6,5/6,1/3", "1/3,5/6,-1/6"]);
  const squares = candidates[0].smoothness.map(({ factor, weights }) => `${factor}: ${weights}`);
  expect(squares).toEqual(["1/4: 1,-4,3", "13/12: 1,-2,1"]);
});

it("derives the linear weights of any width", () => {
  expect(linearWeights(wenoCandidates(3)).join()).toBe("1/10,3/5,3/10");
  expect(linearWeights(wenoCandidates(4)).join()).toBe("1/35,12/35,18/35,4/35");
  expect(linearWeights(wenoCandidates(3, true)).join()).toBe("1/20,9/20,9/20,1/20");
  expect(linearWeights(wenoCandidates(2), [Rational.one, Rational.zero, Rational.zero])).toBeUndefined();
});

it("derives the six-point indicator", () => {
  const candidate = wenoCandidate(-2, 6);
  const row = [0, 1, 2, 3, 4, 5].map((b) => coefficient(candidate, 0, b).mul(Rational.of(120960)));
  expect(row.join()).toBe("271779,-2380800,4086352,-3462252,1458762,-245620");
});
