import { expect, test } from "vitest";
import { FourierTransform, frequencyOf, interleaved } from "../../src/numerics/fft.js";
import { Random } from "../../src/numerics/random.js";

/** The defining sum. */
function slowTransform(shape: number[], data: Float64Array): number[] {
  const turns = (j: number, k: number, [n, ...rest]: number[]): number =>
    n === undefined ? 0 : ((j % n) * (k % n)) / n + turns(Math.floor(j / n), Math.floor(k / n), rest);
  const result = new Array(data.length).fill(0);
  for (let k = 0; 2 * k < data.length; k++) {
    for (let j = 0; 2 * j < data.length; j++) {
      const angle = -2 * Math.PI * turns(j, k, shape);
      result[2 * k] += data[2 * j] * Math.cos(angle) - data[2 * j + 1] * Math.sin(angle);
      result[2 * k + 1] += data[2 * j] * Math.sin(angle) + data[2 * j + 1] * Math.cos(angle);
    }
  }
  return result;
}

test.each([[1], [2], [3], [8], [64], [97], [6, 4], [4, 1, 5], [3, 8, 2]].map((shape) => ({ shape })))(
  "shape $shape",
  ({ shape }) => {
    const transform = new FourierTransform(shape);
    const original = new Random().vector(2 * transform.size);
    const data = original.slice();
    transform.forward(data);
    for (const [k, value] of slowTransform(shape, original).entries()) expect(data[k]).toBeCloseTo(value, 11);
    transform.inverse(data);
    for (const [k, value] of original.entries()) expect(data[k]).toBeCloseTo(value, 13);
  },
);

test("real data and frequencies", () => {
  expect([...interleaved([1, 2])]).toEqual([1, 0, 2, 0]);
  expect([0, 1, 2, 3].map((index) => frequencyOf(index, 4))).toEqual([0, 1, 2, -1]);
});
