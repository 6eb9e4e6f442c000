import RadixFourTransform from "fft.js";
import { scaleVector } from "./vector.js";

/**
 * The discrete Fourier transform X_k = Σ x_j·exp(−2πi·jk/n) along every axis of a grid of any size, first axis fastest.
 * Data are complex, stored as re, im, re, im, …, and are overwritten. After construction nothing is allocated.
 */
export class FourierTransform {
  /** The number of grid points. */
  readonly size: number;
  private readonly axes: readonly LineTransform[];

  constructor(readonly shape: readonly number[]) {
    this.size = shape.reduce((product, length) => product * length, 1);
    this.axes = shape.map(lineTransformOf);
  }

  forward(data: Float64Array): void {
    if (data.length !== 2 * this.size) throw new RangeError(`expected ${2 * this.size} numbers, not ${data.length}`);
    let stride = 2;
    for (const [axis, line] of this.axes.entries()) {
      const span = stride * this.shape[axis];
      for (let block = 0; block < data.length; block += span) {
        for (let start = block; start < block + stride; start += 2) transformLine(line, data, start, stride);
      }
      stride = span;
    }
  }

  /** Undoes `forward`, so it divides by the number of points. */
  inverse(data: Float64Array): void {
    conjugate(data);
    this.forward(data);
    conjugate(data);
    scaleVector(data, 1 / this.size);
  }
}

/** Real values as complex data. */
export function interleaved(values: ArrayLike<number>): Float64Array {
  const data = new Float64Array(2 * values.length);
  for (let k = 0; k < values.length; k++) data[2 * k] = values[k];
  return data;
}

/** The signed number of waves that place `index` of a transform stands for, in (−length/2, length/2]. */
export function frequencyOf(index: number, length: number): number {
  return 2 * index > length ? index - length : index;
}

/** `run` transforms `input` into `output`. */
interface LineTransform {
  readonly input: Float64Array;
  readonly output: Float64Array;
  run(): void;
}

function transformLine({ input, output, run }: LineTransform, data: Float64Array, start: number, stride: number): void {
  for (let k = 0, place = start; k < input.length; k += 2, place += stride) {
    input[k] = data[place];
    input[k + 1] = data[place + 1];
  }
  run();
  for (let k = 0, place = start; k < input.length; k += 2, place += stride) {
    data[place] = output[k];
    data[place + 1] = output[k + 1];
  }
}

function lineTransformOf(length: number): LineTransform {
  if (length < 2 || (length & (length - 1)) !== 0) return bluestein(length);
  const transform = new RadixFourTransform(length);
  const input = new Float64Array(2 * length);
  const output = new Float64Array(2 * length);
  return { input, output, run: () => transform.transform(output, input) };
}

/** With the chirp w_j = exp(−πi·j²/n), X_k = w_k·Σ (x_j·w_j)·w̄_(k−j): a convolution, done at a power of two. */
function bluestein(length: number): LineTransform {
  const padded = 2 ** Math.ceil(Math.log2(2 * length));
  const transform = new RadixFourTransform(padded);
  const [signal, spectrum, filter] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  const chirp = new Float64Array(2 * length);
  for (let j = 0; j < length; j++) {
    const angle = (Math.PI * ((j * j) % (2 * length))) / length;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * j);
    for (const place of [j, (padded - j) % padded]) signal.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  transform.transform(filter, signal);
  const line = signal.subarray(0, 2 * length);
  const run = (): void => {
    signal.fill(0, 2 * length);
    multiply(line, chirp);
    transform.transform(spectrum, signal);
    multiply(spectrum, filter);
    transform.inverseTransform(signal, spectrum);
    multiply(line, chirp);
  };
  return { input: line, output: line, run };
}

/** x ← x·y, entry by entry. */
function multiply(x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < x.length; k += 2) {
    const re = x[k] * y[k] - x[k + 1] * y[k + 1];
    x[k + 1] = x[k] * y[k + 1] + x[k + 1] * y[k];
    x[k] = re;
  }
}

function conjugate(data: Float64Array): void {
  for (let k = 1; k < data.length; k += 2) data[k] = -data[k];
}
