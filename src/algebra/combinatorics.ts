/** Every choice of `size` items, each in the given order. */
export function* subsets<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) {
    yield [];
    return;
  }
  for (let first = 0; first + size <= items.length; first++) {
    for (const rest of subsets(items.slice(first + 1), size - 1)) yield [items[first], ...rest];
  }
}

/** Every list of `length` whole numbers that add up to `total`, the first entry descending. */
export function multiIndices(length: number, total: number): number[][] {
  if (length === 0) return total === 0 ? [[]] : [];
  return range(total + 1).flatMap((rest) => multiIndices(length - 1, rest).map((tail) => [total - rest, ...tail]));
}

/** Every way to pick one item from each list, the last list running fastest. */
export function cartesianProduct<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}
