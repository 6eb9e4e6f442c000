/** A seeded generator (xoshiro128** of Blackman and Vigna). One seed gives one uniform sequence on every platform. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed = 1) {
    for (let k = 0; k < 4; k++) this.state[k] = scramble(seed + (k + 1) * 0x9e3779b9);
  }

  /** Uniform in [low, high), with 53 random bits. */
  uniform(low = 0, high = 1): number {
    const fraction = ((this.nextWord() >>> 5) * 2 ** 26 + (this.nextWord() >>> 6)) / 2 ** 53;
    return low + (high - low) * fraction;
  }

  /** One of 0…count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  /** Standard normal, by the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A vector with entries uniform in [−1, 1). */
  vector(length: number): Float64Array<ArrayBuffer> {
    return Float64Array.from({ length }, () => this.uniform(-1, 1));
  }

  private nextWord(): number {
    const { state } = this;
    const word = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return word;
  }
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** A bijection on 32-bit words that sends neighbouring seeds far apart. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
