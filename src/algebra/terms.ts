/** The inner loops of polynomial arithmetic, on lists of integer terms over one fixed list of variables. */
import { binomial } from "./integer.js";
import { checkDeadline, LimitError } from "./limits.js";

export type Exponents = readonly number[];

/** Terms with nonzero coefficients, in descending lexicographic order of their exponents. */
export interface Terms {
  readonly exponents: readonly Exponents[];
  readonly coefficients: readonly bigint[];
}

const MAX_TERMS = 2_000_000;
const PRODUCTS_BETWEEN_CHECKS = 2000;

export function compareExponents(a: Exponents, b: Exponents): number {
  for (let v = 0; v < a.length; v++) if (a[v] !== b[v]) return a[v] - b[v];
  return 0;
}

function addExponents(a: Exponents, b: Exponents): number[] {
  return a.map((exponent, v) => exponent + b[v]);
}

export function maxExponents({ exponents }: Terms, width: number): number[] {
  const degrees = new Array<number>(width).fill(0);
  for (const row of exponents) for (let v = 0; v < width; v++) if (row[v] > degrees[v]) degrees[v] = row[v];
  return degrees;
}

/** scaleA·a + scaleB·b, by merging. */
export function combineTerms(a: Terms, scaleA: bigint, b: Terms, scaleB: bigint): Terms {
  const exponents: Exponents[] = [];
  const coefficients: bigint[] = [];
  const [countA, countB] = [a.exponents.length, b.exponents.length];
  for (let i = 0, j = 0; i < countA || j < countB; ) {
    const order = i === countA ? -1 : j === countB ? 1 : compareExponents(a.exponents[i], b.exponents[j]);
    const row = order >= 0 ? a.exponents[i] : b.exponents[j];
    let coefficient = order >= 0 ? scaleA * a.coefficients[i++] : 0n;
    if (order <= 0) coefficient += scaleB * b.coefficients[j++];
    if (coefficient === 0n) continue;
    exponents.push(row);
    coefficients.push(coefficient);
  }
  return { exponents, coefficients };
}

/**
 * Packs exponents below `bounds` into one key, so that keys add and compare as the exponents do.
 * Keys are doubles where they fit and BigInt otherwise; callers only add, subtract and compare keys of one packing.
 */
function packing(bounds: readonly number[]): (row: Exponents) => number {
  if (bounds.reduce((range, bound) => range * (bound + 1), 1) <= Number.MAX_SAFE_INTEGER) {
    return (row) => {
      let key = 0;
      for (let v = 0; v < row.length; v++) key = key * (bounds[v] + 1) + row[v];
      return key;
    };
  }
  const radices = bounds.map((bound) => BigInt(bound + 1));
  return (row) => row.reduce((key, exponent, v) => key * radices[v] + BigInt(exponent), 0n) as unknown as number;
}

interface PackedTerm {
  readonly key: number;
  readonly row: Exponents;
  coefficient: bigint;
}

export function multiplyTerms(a: Terms, b: Terms, width: number): Terms {
  if (a.exponents.length > b.exponents.length) return multiplyTerms(b, a, width);
  if (a.exponents.length > 1) return sumOfProducts([[a, b, 1n]], width);
  return {
    exponents: b.exponents.map((row) => addExponents(row, a.exponents[0])),
    coefficients: b.coefficients.map((coefficient) => coefficient * a.coefficients[0]),
  };
}

/** Σ scale·a·b, gathered in one table. */
export function sumOfProducts(
  products: readonly (readonly [a: Terms, b: Terms, scale: bigint])[],
  width: number,
): Terms {
  const bounds = new Array<number>(width).fill(0);
  for (const [a, b] of products) {
    const [degreesA, degreesB] = [maxExponents(a, width), maxExponents(b, width)];
    for (let v = 0; v < width; v++) bounds[v] = Math.max(bounds[v], degreesA[v] + degreesB[v]);
  }
  const pack = packing(bounds);
  const sums = new Map<number, PackedTerm>();
  for (const [a, b, scale] of products) {
    const keysB = b.exponents.map(pack);
    const long = a.exponents.length * keysB.length > PRODUCTS_BETWEEN_CHECKS;
    for (let i = 0; i < a.exponents.length; i++) {
      if (long) checkDeadline();
      if (sums.size > MAX_TERMS) throw new LimitError(`a polynomial grew past ${MAX_TERMS} terms`);
      const [keyA, factor] = [pack(a.exponents[i]), scale * a.coefficients[i]];
      for (let j = 0; j < keysB.length; j++) {
        const key = keyA + keysB[j];
        const coefficient = factor * b.coefficients[j];
        const term = sums.get(key);
        if (term) term.coefficient += coefficient;
        else sums.set(key, { key, row: addExponents(a.exponents[i], b.exponents[j]), coefficient });
      }
    }
  }
  const terms = [...sums.values()].filter((term) => term.coefficient !== 0n).sort((s, t) => (s.key < t.key ? 1 : -1));
  return { exponents: terms.map((term) => term.row), coefficients: terms.map((term) => term.coefficient) };
}

/** Refuses a power that would have too many terms, by the smaller of two bounds: choices of factors, and exponents. */
export function checkPowerSize(base: Terms, width: number, exponent: number): void {
  const byExponents = maxExponents(base, width).reduce((count, degree) => count * (degree * exponent + 1), 1);
  if (byExponents > MAX_TERMS && binomial(exponent + base.exponents.length - 1, exponent) > 50 * MAX_TERMS) {
    throw new LimitError(`a power would have over ${MAX_TERMS} terms`);
  }
}

/** a / b over the integers, or undefined if b does not divide a. */
export function divideTerms(a: Terms, b: Terms, width: number): Terms | undefined {
  if (b.exponents.length === 1 && b.coefficients[0] === 1n) {
    const exponents = a.exponents.map((row) => row.map((exponent, v) => exponent - b.exponents[0][v]));
    return exponents.some((row) => row.some((exponent) => exponent < 0))
      ? undefined
      : { exponents, coefficients: a.coefficients };
  }
  const degreesA = maxExponents(a, width);
  const room = maxExponents(b, width).map((degree, v) => degreesA[v] - degree);
  const pack = packing(degreesA);
  const keysB = b.exponents.map(pack);
  // What is left of a, by key and as a heap with the leading term on top. A descending list is already such a heap.
  const heap: PackedTerm[] = a.exponents.map((row, i) => ({ key: pack(row), row, coefficient: a.coefficients[i] }));
  const rest = new Map(heap.map((term) => [term.key, term]));
  const exponents: Exponents[] = [];
  const coefficients: bigint[] = [];
  while (heap.length > 0) {
    const lead = popLargest(heap);
    rest.delete(lead.key);
    if (lead.coefficient === 0n) continue;
    const row = lead.row.map((exponent, v) => exponent - b.exponents[0][v]);
    const coefficient = lead.coefficient / b.coefficients[0];
    if (row.some((exponent, v) => exponent < 0 || exponent > room[v])) return undefined;
    if (coefficient * b.coefficients[0] !== lead.coefficient) return undefined;
    exponents.push(row);
    if (coefficients.push(coefficient) % 64 === 0) checkDeadline();
    for (let j = 1; j < keysB.length; j++) {
      const key = lead.key - keysB[0] + keysB[j];
      let term = rest.get(key);
      if (!term) {
        term = { key, row: addExponents(row, b.exponents[j]), coefficient: 0n };
        rest.set(key, term);
        push(heap, term);
      }
      term.coefficient -= coefficient * b.coefficients[j];
    }
  }
  return { exponents, coefficients };
}

function push(heap: PackedTerm[], term: PackedTerm): void {
  let place = heap.length;
  for (; place > 0 && heap[(place - 1) >> 1].key < term.key; place = (place - 1) >> 1) {
    heap[place] = heap[(place - 1) >> 1];
  }
  heap[place] = term;
}

function popLargest(heap: PackedTerm[]): PackedTerm {
  const top = heap[0];
  const last = heap[heap.length - 1];
  heap.length--;
  if (heap.length === 0) return top;
  let place = 0;
  for (let child = 1; child < heap.length; child = 2 * place + 1) {
    if (child + 1 < heap.length && heap[child + 1].key > heap[child].key) child++;
    if (heap[child].key <= last.key) break;
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = last;
  return top;
}

/** Sorts terms given in any order, and adds those with equal exponents. */
export function collectTerms(terms: readonly (readonly [Exponents, bigint])[]): Terms {
  const merged: [Exponents, bigint][] = [];
  for (const [row, coefficient] of terms.toSorted((s, t) => compareExponents(t[0], s[0]))) {
    const last = merged.at(-1);
    if (last && compareExponents(last[0], row) === 0) last[1] += coefficient;
    else merged.push([row, coefficient]);
  }
  const nonzero = merged.filter((term) => term[1] !== 0n);
  return { exponents: nonzero.map((term) => term[0]), coefficients: nonzero.map((term) => term[1]) };
}
