import { checkDeadline } from "../algebra/limits.js";
import { swapEntries } from "./vector.js";

/** A dense square block of a sparse matrix, row by row, with the row and column of the whole that each line stands for. */
export interface Front {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Float64Array;
}

/** A pivot must be at least this fraction of the largest entry in its column. */
const PIVOT_THRESHOLD = 0.05;
/** Pivots whose updates are applied in one pass over the trailing block. */
const PANEL = 4;

/**
 * Eliminates as many of the first `complete` rows and columns as have a stable pivot among them, and returns how many.
 * Those come first afterwards, holding L and U; the trailing block is the Schur complement.
 */
export function eliminateFront(front: Front, complete: number): number {
  const size = front.rows.length;
  let candidates = complete;
  let done = 0;
  while (done < candidates) {
    if (size > 200) checkDeadline();
    const first = done;
    const end = Math.min(first + PANEL, candidates);
    while (done < end && eliminateColumn(front, done, end, complete)) done++;
    updateTrailing(front, first, done, end);
    if (done < end) swapColumns(front, done, --candidates);
  }
  return done;
}

/** Pivots on column k and updates the columns before `end`. Says whether there was a stable pivot. */
function eliminateColumn({ rows, entries }: Front, k: number, end: number, complete: number): boolean {
  const size = rows.length;
  let best = k;
  let largest = 0;
  for (let i = k; i < size; i++) {
    const magnitude = Math.abs(entries[i * size + k]);
    if (!(magnitude > largest)) continue;
    largest = magnitude;
    if (i < complete) best = i;
  }
  const pivot = entries[best * size + k];
  if (pivot === 0 || Math.abs(pivot) < PIVOT_THRESHOLD * largest) return false;
  swapEntries(rows, k, best);
  if (best !== k) for (let j = 0; j < size; j++) swapEntries(entries, k * size + j, best * size + j);
  for (let row = (k + 1) * size; row < entries.length; row += size) {
    const multiplier = entries[row + k] / pivot;
    entries[row + k] = multiplier;
    for (let j = k + 1; j < end; j++) entries[row + j] -= multiplier * entries[k * size + j];
  }
  return true;
}

/** Subtracts the multiples of pivot rows first…done − 1 from the rows below them, in the columns from `end` on. */
function updateTrailing({ rows, entries }: Front, first: number, done: number, end: number): void {
  const size = rows.length;
  for (let i = first + 1; i < size; i++) {
    const row = i * size;
    if (i >= done && done - first === PANEL) {
      subtractPanel(entries, size, row, first, end);
      continue;
    }
    for (let k = first; k < Math.min(i, done); k++) {
      const multiplier = entries[row + k];
      for (let j = end; j < size; j++) entries[row + j] -= multiplier * entries[k * size + j];
    }
  }
}

/** The inner loop of the factorisation: four pivot rows at once, so that each entry is loaded and stored once. */
function subtractPanel(entries: Float64Array, size: number, row: number, first: number, end: number): void {
  const m0 = entries[row + first];
  const m1 = entries[row + first + 1];
  const m2 = entries[row + first + 2];
  const m3 = entries[row + first + 3];
  if (m0 === 0 && m1 === 0 && m2 === 0 && m3 === 0) return;
  const row0 = first * size;
  const row1 = row0 + size;
  const row2 = row1 + size;
  const row3 = row2 + size;
  for (let j = end; j < size; j++) {
    entries[row + j] -=
      m0 * entries[row0 + j] + m1 * entries[row1 + j] + m2 * entries[row2 + j] + m3 * entries[row3 + j];
  }
}

function swapColumns({ columns, entries }: Front, a: number, b: number): void {
  swapEntries(columns, a, b);
  for (let row = 0; row < entries.length; row += columns.length) swapEntries(entries, row + a, row + b);
}

/** A copy of the rows from `firstRow` on, in columns from…to − 1. */
export function blockOf({ rows, entries }: Front, firstRow: number, from: number, to: number): Float64Array {
  const size = rows.length;
  const block = new Float64Array((size - firstRow) * (to - from));
  let place = 0;
  for (let row = firstRow * size; row < entries.length; row += size) {
    for (let j = from; j < to; j++) block[place++] = entries[row + j];
  }
  return block;
}
