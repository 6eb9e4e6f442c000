/** The picture of a solution: curves along one coordinate, or a map of the first unknown over two. */
import { range } from "../../algebra/combinatorics.js";
import { InputError } from "../../language/errors.js";
import { extentOf } from "../../numerics/vector.js";
import type { Samples } from "../../solvers/solution.js";
import type { Chart, Curve } from "../figure.js";
import { formatNumber } from "../numbers.js";

export interface LabelledSamples {
  readonly label: string;
  readonly samples: Samples;
  /** The known solution is drawn as a reference, and left out of a map. */
  readonly isExact?: boolean;
}

const MOST_CURVE_POINTS = 4000;
const MOST_PIXELS = 160;
const ON_THE_EDGE = 1e-9;

export function solutionFigure(title: string, solutions: readonly LabelledSamples[]): Chart {
  const computed = solutions.filter(({ isExact }) => !isExact);
  const names = Object.keys(computed[0].samples.coordinates);
  if (names.length === 0) throw new InputError("this solution has no coordinate to draw it along");
  if (solutions.every(({ samples }) => Object.keys(samples.coordinates).length === 1)) {
    const unknowns = [...new Set(solutions.flatMap(({ samples }) => Object.keys(samples.fields)))];
    const curves = solutions.flatMap((solution) => curvesOf(solution, unknowns.length > 1, computed.length > 1));
    return { type: "chart", title, x: { label: names[0] }, y: { label: unknowns.join(", ") }, curves };
  }
  if (computed.length > 1) throw new InputError("solutions in more than one dimension cannot share a plot");
  return mapOf(title, computed[0].samples);
}

function curvesOf(
  { label, samples, isExact }: LabelledSamples,
  namesUnknowns: boolean,
  namesSources: boolean,
): Curve[] {
  const [x] = Object.values(samples.coordinates);
  const every = Math.ceil(x.length / MOST_CURVE_POINTS);
  const order = range(x.length)
    .sort((a, b) => x[a] - x[b])
    .filter((_, k) => k % every === 0 || k === x.length - 1);
  return Object.entries(samples.fields).map(([name, values]) => ({
    label: namesUnknowns ? [name, ...(namesSources || isExact ? [label] : [])].join(", ") : label,
    points: order.map((point) => [x[point], values[point]] as const),
    style: isExact ? "reference" : "line",
  }));
}

/** In three dimensions, the map is of the plane through the middle of the third. */
function mapOf(title: string, samples: Samples): Chart {
  const names = Object.keys(samples.coordinates);
  const [label, field] = Object.entries(samples.fields)[0];
  const { x, y, height, ...pixels } = samples.cells ? meshPixels(samples, field) : gridPixels(samples, field);
  return {
    type: "chart",
    title: height === undefined ? title : `${title}, ${names[2]} = ${formatNumber(height)}`,
    x: { label: names[0], range: x },
    y: { label: names[1], range: y },
    curves: [],
    heatmap: { label, ...pixels },
    equalAxes: Math.abs(Math.log((x[1] - x[0]) / (y[1] - y[0]))) < Math.log(4),
  };
}

interface Pixels {
  readonly x: [number, number];
  readonly y: [number, number];
  readonly height?: number;
  readonly columns: number;
  readonly rows: number;
  readonly values: number[];
}

/** Each pixel shows the point nearest to its centre. On an even grid that is not too fine, there is one per point. */
function gridPixels({ coordinates, shape }: Samples, field: Float64Array): Pixels {
  if (!shape) throw new InputError("scattered points cannot be drawn as a map");
  const [xs, ys, zs] = Object.values(coordinates);
  const plane = Math.floor((shape[2] ?? 0) / 2) * shape[0] * shape[1];
  const [across, up] = [range(shape[0]).map((i) => xs[i]), range(shape[1]).map((j) => ys[j * shape[0]])].map(
    (points) => {
      const last = points.length - 1;
      const [low, high] = [(3 * points[0] - points[1]) / 2, (3 * points[last] - points[last - 1]) / 2];
      const count = Math.min(points.length, MOST_PIXELS);
      const nearest = range(count).map((pixel) => {
        const centre = low + ((pixel + 0.5) * (high - low)) / count;
        return points.findIndex((point, k) => k === last || centre < (point + points[k + 1]) / 2);
      });
      return { extent: [low, high] as [number, number], nearest };
    },
  );
  const values = up.nearest.flatMap((j) => across.nearest.map((i) => field[plane + j * shape[0] + i]));
  return {
    x: across.extent,
    y: up.extent,
    height: zs?.[plane],
    columns: across.nearest.length,
    rows: up.nearest.length,
    values,
  };
}

/** A corner of a triangle: x, y and the value. */
type Corner = readonly number[];

/** Linear interpolation in each triangle. Pixels outside the mesh have no value. */
function meshPixels({ coordinates, cells = [] }: Samples, field: Float64Array): Pixels {
  const [xs, ys, zs] = Object.values(coordinates);
  const [x, y] = [extentOf(xs), extentOf(ys)];
  const height = zs && extentOf(zs).reduce((low, high) => (low + high) / 2);
  const inPixels = (value: number, [low, high]: readonly number[]): number =>
    ((value - low) / (high - low)) * MOST_PIXELS - 0.5;
  const cornerAt = (point: number): Corner => [inPixels(xs[point], x), inPixels(ys[point], y), field[point]];
  const values = new Array<number>(MOST_PIXELS ** 2).fill(Number.NaN);
  for (const cell of cells) {
    const corners = zs ? section(cell, cornerAt, (point) => zs[point] - height) : cell.map(cornerAt);
    for (let k = 2; k < corners.length; k++) paint(corners.slice(k - 2, k + 1), values);
  }
  return { x, y, height, columns: MOST_PIXELS, rows: MOST_PIXELS, values };
}

/** Where the edges of a tetrahedron cross a plane, in the order of a triangle strip. */
function section(
  cell: readonly number[],
  cornerAt: (point: number) => Corner,
  heightOf: (point: number) => number,
): Corner[] {
  return cell
    .filter((point) => heightOf(point) <= 0)
    .flatMap((below) =>
      cell
        .filter((point) => heightOf(point) > 0)
        .map((above) => {
          const share = heightOf(below) / (heightOf(below) - heightOf(above));
          return cornerAt(below).map((entry, k) => entry + share * (cornerAt(above)[k] - entry));
        }),
    );
}

function paint(corners: readonly Corner[], values: number[]): void {
  const [a, b, c] = corners;
  const area = (p: Corner, q: Corner, r: Corner): number =>
    (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  const [columns, rows] = [0, 1].map((axis) => {
    const first = Math.ceil(Math.min(...corners.map((corner) => corner[axis])));
    const last = Math.floor(Math.max(...corners.map((corner) => corner[axis])));
    return range(last - first + 1).map((k) => first + k);
  });
  for (const row of rows) {
    for (const column of columns) {
      const pixel = [column, row];
      const shares = [area(pixel, b, c), area(a, pixel, c), area(a, b, pixel)].map((part) => part / area(a, b, c));
      if (shares.every((share) => share >= -ON_THE_EDGE && share <= 1 + ON_THE_EDGE)) {
        values[row * MOST_PIXELS + column] = shares.reduce((total, share, k) => total + share * corners[k][2], 0);
      }
    }
  }
}
