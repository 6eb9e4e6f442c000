/** Samples in VTK's legacy text format, which ParaView and VisIt read. */
import type { Samples } from "../../solvers/solution.js";
import { inRuns, pointCount } from "./table.js";

/** VTK's numbers for a vertex, a segment, a triangle and a tetrahedron, by the number of their points. */
const SIMPLEX_TYPES = [0, 1, 3, 5, 10];

export function* samplesToVtk(samples: Samples): Generator<string> {
  const count = pointCount(samples);
  const coordinates = Object.values(samples.coordinates);
  const { shape } = samples;
  const isGrid = shape !== undefined && !samples.cells;
  yield `# vtk DataFile Version 3.0\nSchemescope solution\nASCII\nDATASET ${isGrid ? "" : "UN"}STRUCTURED_GRID\n`;
  if (isGrid) yield `DIMENSIONS ${[0, 1, 2].map((axis) => shape[axis] ?? 1).join(" ")}\n`;
  yield `POINTS ${count} double\n`;
  yield* lines(count, (point) => [0, 1, 2].map((axis) => coordinates[axis]?.[point] ?? 0).join(" "));
  if (!isGrid) {
    const cells = samples.cells ?? Array.from({ length: count }, (_, point) => [point]);
    yield `CELLS ${cells.length} ${cells.reduce((total, { length }) => total + length + 1, 0)}\n`;
    yield* lines(cells.length, (k) => `${cells[k].length} ${oriented(cells[k], coordinates).join(" ")}`);
    yield `CELL_TYPES ${cells.length}\n`;
    yield* lines(cells.length, (k) => SIMPLEX_TYPES[cells[k].length]);
  }
  yield `POINT_DATA ${count}\n`;
  for (const [name, values] of Object.entries(samples.fields)) {
    yield `SCALARS ${name.replace(/\W/g, "_")} double 1\nLOOKUP_TABLE default\n`;
    yield* lines(count, (point) => values[point]);
  }
}

/** VTK gives a cell a signed size, so its edges from the first point must form a right-handed set. */
function oriented(cell: readonly number[], coordinates: readonly Float64Array[]): readonly number[] {
  if (cell.length < 3) return cell;
  const [a, b, c = [0, 0, 1]] = cell
    .slice(1)
    .map((point) => [0, 1, 2].map((axis) => (coordinates[axis]?.[point] ?? 0) - (coordinates[axis]?.[cell[0]] ?? 0)));
  const volume = a.reduce(
    (total, each, k) => total + each * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
    0,
  );
  return volume < 0 ? [cell[1], cell[0], ...cell.slice(2)] : cell;
}

function* lines(count: number, line: (k: number) => string | number): Generator<string> {
  for (const run of inRuns(count)) yield `${run.map(line).join("\n")}\n`;
}
