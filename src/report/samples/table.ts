/** Samples as a table with one point a row and the coordinates first: as CSV, and in NumPy's format. */
import type { Samples } from "../../solvers/solution.js";
import { rowsToCsv } from "../plot/csv.js";

/** Files are made in pieces of this many rows, so that a large grid needs no second copy. */
const ROWS_AT_A_TIME = 8192;
const NUMPY_MAGIC = "\x93NUMPY\x01\x00";
const NUMPY_ALIGNMENT = 64;

export function pointCount({ fields }: Samples): number {
  return Object.values(fields)[0]?.length ?? 0;
}

/** The numbers 0…count − 1 in runs. */
export function* inRuns(count: number): Generator<number[]> {
  for (let first = 0; first < count; first += ROWS_AT_A_TIME) {
    yield Array.from({ length: Math.min(ROWS_AT_A_TIME, count - first) }, (_, k) => first + k);
  }
}

function columnsOf({ coordinates, fields }: Samples): Float64Array[] {
  return [...Object.values(coordinates), ...Object.values(fields)];
}

export function* samplesToCsv(samples: Samples): Generator<string> {
  const columns = columnsOf(samples);
  yield rowsToCsv([[...Object.keys(samples.coordinates), ...Object.keys(samples.fields)]]);
  for (const points of inRuns(pointCount(samples)))
    yield rowsToCsv(points.map((point) => columns.map((column) => column[point])));
}

/** One array of doubles, with the rows and the columns of the CSV. */
export function* samplesToNumpy(samples: Samples): Generator<Uint8Array> {
  const columns = columnsOf(samples);
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${pointCount(samples)}, ${columns.length}), }`;
  const lead = NUMPY_MAGIC.length + 2;
  const length = Math.ceil((lead + description.length + 1) / NUMPY_ALIGNMENT) * NUMPY_ALIGNMENT - lead;
  const header = `${NUMPY_MAGIC}${String.fromCharCode(length % 256, length >> 8)}${description.padEnd(length - 1)}\n`;
  yield Uint8Array.from(header, (character) => character.charCodeAt(0));
  for (const points of inRuns(pointCount(samples))) {
    const view = new DataView(new ArrayBuffer(8 * points.length * columns.length));
    for (const [row, point] of points.entries()) {
      for (let k = 0; k < columns.length; k++) view.setFloat64(8 * (row * columns.length + k), columns[k][point], true);
    }
    yield new Uint8Array(view.buffer);
  }
}
