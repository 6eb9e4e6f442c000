import { expect, it } from "vitest";
import { DoubleDouble, solveDoubleDouble } from "../../src/numerics/double-double.js";

const { of, one } = DoubleDouble;

it("keeps thirty digits", () => {
  const third = of(1, 3);
  expect(third.mul(of(3)).sub(one).toComplex().abs()).toBeLessThan(1e-31);
  expect(
    of(10n ** 25n + 1n, 10n ** 25n)
      .sub(one)
      .toComplex().re * 1e25,
  ).toBeCloseTo(1, 5);
  const turn = DoubleDouble.turn(1);
  expect(turn.mul(turn.conj()).sub(one).toComplex().abs()).toBeLessThan(1e-31);
  expect(turn.toComplex().arg()).toBeCloseTo(1, 15);
});

it("inverts the Hilbert matrix of order 14, which doubles cannot", () => {
  const indices = [...Array(14).keys()];
  const solution = solveDoubleDouble(
    indices.map((i) => indices.map((j) => of(1, i + j + 1))),
    indices.map((i) => [of(Number(i === 0))]),
  );
  expect(solution[0][0].toComplex().re).toBeCloseTo(14 ** 2, 8);
});
