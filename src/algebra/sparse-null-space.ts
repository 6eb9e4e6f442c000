import type { FieldElement, Ring } from "./field.js";
import { checkDeadline } from "./limits.js";

/** The nonzero entries, by column. */
export type SparseVector<T> = Map<number, T>;

/**
 * A basis of the solutions of a sparse homogeneous system over a field; the rows are used up. Each vector is 1 at its
 * last column and 0 at the last columns of the others, and they come in the order of those columns.
 */
export function sparseNullSpace<T extends FieldElement<T>>(
  ring: Ring<T>,
  rows: readonly SparseVector<T>[],
  columns: number,
): SparseVector<T>[] {
  const vanishing = dropVanishing(rows);
  const pivots = new Map<number, SparseVector<T>>();
  for (const row of rows.filter(({ size }) => size > 0).sort((a, b) => a.size - b.size)) {
    while (row.size > 0) {
      checkDeadline();
      const [lead, factor] = [...row].reduce((a, b) => (b[0] < a[0] ? b : a));
      const pivot = pivots.get(lead);
      row.delete(lead);
      if (!pivot) {
        pivots.set(lead, new Map([...row].map(([column, value]) => [column, value.div(factor)])));
        break;
      }
      for (const [column, value] of pivot) {
        const entry = (row.get(column) ?? ring.zero).sub(factor.mul(value));
        if (entry.isZero()) row.delete(column);
        else row.set(column, entry);
      }
    }
  }
  const basis: SparseVector<T>[] = [];
  for (let free = 0; free < columns; free++) {
    if (vanishing.has(free) || pivots.has(free)) continue;
    checkDeadline();
    const vector: SparseVector<T> = new Map([[free, ring.one]]);
    for (let lead = free - 1; lead >= 0; lead--) {
      let total = ring.zero;
      for (const [column, value] of pivots.get(lead) ?? []) {
        const known = vector.get(column);
        if (known) total = total.sub(value.mul(known));
      }
      if (!total.isZero()) vector.set(lead, total);
    }
    basis.push(vector);
  }
  return basis;
}

/** A row with one entry makes its unknown zero, which may leave other rows with one. Gives the unknowns so removed. */
function dropVanishing<T>(rows: readonly SparseVector<T>[]): Set<number> {
  const rowsWith = new Map<number, SparseVector<T>[]>();
  for (const row of rows) {
    for (const column of row.keys()) {
      const list = rowsWith.get(column) ?? [];
      rowsWith.set(column, list);
      list.push(row);
    }
  }
  const vanishing = new Set<number>();
  const pending = rows.filter(({ size }) => size === 1);
  for (const single of pending) {
    const [column] = single.keys();
    if (column === undefined) continue;
    vanishing.add(column);
    for (const row of rowsWith.get(column) ?? []) if (row.delete(column) && row.size === 1) pending.push(row);
  }
  return vanishing;
}
