/** The waves that fit a mesh. Where they are its modes, the symbol gives its eigenvalues and its deflections exactly. */

import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import type { NumericElement } from "../../analysis/elements/numeric.js";
import type { Wavevector } from "../../analysis/elements/precise.js";
import { Complex } from "../../numerics/complex.js";
import { type ComplexMatrix, complexProduct } from "../../numerics/complex-matrix.js";
import { heldDofs, liesOn, type Mesh } from "../../solvers/elements/mesh.js";

const SYMMETRIC = 1e-11;
const MOST_FIELDS = 10;

/** How the fields and the degrees of freedom change under a reflection in the low end. */
interface Mirror {
  readonly oddFields: readonly string[];
  readonly images: readonly number[];
  readonly signs: readonly number[];
}

/** The waves along one axis. */
interface Line {
  /** The half-waves in the domain, for each wave; the first is the one that a load is shaped like. */
  readonly halfWaves: readonly number[];
  readonly mirror?: Mirror;
}

export interface FittingWave {
  readonly halfWaves: readonly number[];
  readonly k: Wavevector;
  /** A wave with kh = 0 or π is its own mirror image, so supports keep only the modes in the range of this. */
  readonly projector?: ComplexMatrix;
  /** The fields that the supports leave out of a wave that is uniform along an axis. */
  readonly without: readonly string[];
}

export interface Spectrum {
  /** The one that a load is shaped like comes first. */
  readonly waves: readonly FittingWave[];
  /** The loaded field in that wave. */
  readonly shape: (point: readonly number[]) => number;
  /** Whether every wave is a sine along x. */
  readonly isSineSeries: boolean;
}

/** Undefined unless each axis repeats or lies between two mirrors, such as simple supports. */
export function spectrumOf(mesh: Mesh): Spectrum | undefined {
  const { model, counts, structure } = mesh;
  const lines = structure.flatMap(({ ends }, axis): Line[] => {
    if (typeof ends !== "number") return betweenMirrors(mesh, axis);
    const start = ends > 0 ? 0 : 1;
    return [{ halfWaves: range(counts[axis]).map((m) => start + 2 * m) }];
  });
  if (lines.length < structure.length) return undefined;
  const [[dx], [lean, dy] = [0, 1]] = model.edges;
  const waves = cartesianProduct(lines.map(({ halfWaves }) => halfWaves)).map((halfWaves) => {
    const [x, y] = halfWaves.map((count, axis) => (Math.PI * count) / counts[axis]);
    const k = [x / dx, (y - (lean * x) / dx) / dy].slice(0, counts.length);
    const projectors = lines.flatMap(({ mirror }, axis) =>
      mirror && halfWaves[axis] % counts[axis] === 0
        ? [projectorOf(model, mirror, axis, halfWaves[axis] === 0 ? 1 : -1)]
        : [],
    );
    const without = lines.flatMap(({ mirror }, axis) => (mirror && halfWaves[axis] === 0 ? mirror.oddFields : []));
    return {
      halfWaves,
      k,
      projector: projectors.length > 0 ? projectors.reduce((a, b) => complexProduct(a, b)) : undefined,
      without,
    };
  });
  const isOdd = lines.map(({ mirror }) => mirror?.oddFields.includes(model.element.loads[0].field));
  const shape = (point: readonly number[]): number => {
    const phases = point.map((at, axis) => waves[0].k[axis] * (at - (structure[axis].interval?.low ?? 0)));
    if (lines.every(({ mirror }) => !mirror)) return Math.cos(phases.reduce((a, b) => a + b));
    return phases.reduce((value, phase, axis) => value * (isOdd[axis] ? Math.sin(phase) : Math.cos(phase)), 1);
  };
  return { waves, shape, isSineSeries: lines.length === 1 && isOdd[0] === true && lines[0].halfWaves.includes(0) };
}

/** (I + P)/2, where P takes the unknowns of a wave with shift z = ±1 to those of its reflection. */
function projectorOf(
  { element: { dofs, unknowns } }: NumericElement,
  { images, signs }: Mirror,
  axis: number,
  shift: number,
): ComplexMatrix {
  return range(unknowns).map((row) => {
    const own = dofs.findIndex(({ unknown }) => unknown === row);
    const image = dofs[images[own]];
    const factor = signs[own] * shift ** (dofs[own].offsets[axis] + image.offsets[axis] + 1);
    return range(unknowns).map(
      (column) => new Complex((Number(column === row) + (column === image.unknown ? factor : 0)) / 2, 0),
    );
  });
}

/** An end is a mirror if the element is symmetric with some signs of its fields, and the supports hold just the odd part. */
function betweenMirrors({ model, structure, counts }: Mesh, axis: number): Line[] {
  const { element } = model;
  const { ends, interval } = structure[axis];
  const reflection = reflectionOf(model, axis);
  if (!reflection || typeof ends === "number" || element.fields.length > MOST_FIELDS) return [];
  const holdsOddPart = (signs: readonly number[], end: number): boolean => {
    const odd = [...signs.keys()].filter((k) => signs[k] < 0 && liesOn(element.dofs[k], axis, end));
    return `${odd}` === `${heldDofs(element, ends[end], axis, end)}`;
  };
  for (const parities of cartesianProduct(element.fields.map(() => [1, -1]))) {
    const signs = element.dofs.map(({ field }, k) => parities[element.fields.indexOf(field)] * reflection[k].sign);
    const images = reflection.map(({ image }) => image);
    if (!holdsOddPart(signs, 0) || !isSymmetric(model, images, signs)) continue;
    const mirror = { oddFields: element.fields.filter((_, k) => parities[k] < 0), images, signs };
    if (!interval) return [{ halfWaves: [0], mirror }];
    const whole = range(counts[axis]).map((m) => m + 1);
    const isUniformFirst = axis > 0 && !mirror.oddFields.includes(element.loads[0].field);
    if (holdsOddPart(signs, 1)) return [{ halfWaves: isUniformFirst ? [0, ...whole] : [...whole, 0], mirror }];
    const opposite = signs.map((sign) => -sign);
    if (holdsOddPart(opposite, 1)) return [{ halfWaves: whole.map((m) => m - 0.5), mirror }];
  }
  return [];
}

/** For each shape, the one that its reflection is, up to a sign; undefined if some reflection is no shape. */
function reflectionOf(model: NumericElement, axis: number): { image: number; sign: number }[] | undefined {
  const { dofs, cell } = model.element;
  if (cell.kind === "parallelogram") return undefined;
  const points = [
    [0.31, 0.57],
    [-0.73, 0.19],
  ];
  const mirror = dofs.flatMap(({ field }, k) => {
    const direct = points.map((point) => model.weightsAt(field, point));
    const reflected = points.map((point) => model.weightsAt(field, point.with(axis, -point[axis]))[k]);
    const candidates = cartesianProduct([range(dofs.length), [1, -1]]).map(([image, sign]) => ({ image, sign }));
    const matches = ({ image, sign }: (typeof candidates)[number]): boolean =>
      reflected.every(
        (value, p) => Math.abs(sign * direct[p][image] - value) <= Math.sqrt(SYMMETRIC) * Math.abs(value),
      );
    return candidates.find(matches) ?? [];
  });
  return mirror.length === dofs.length ? mirror : undefined;
}

function isSymmetric(
  { stiffness, mass = [], prestress = [] }: NumericElement,
  images: readonly number[],
  signs: readonly number[],
): boolean {
  return [stiffness, mass, prestress].every((matrix) => {
    const sizes = matrix.map((row) => Math.max(...row.map(Math.abs)));
    const differs = (entry: number, i: number, j: number): boolean =>
      Math.abs(entry - signs[i] * signs[j] * matrix[images[i]][images[j]]) > SYMMETRIC * Math.min(sizes[i], sizes[j]);
    return matrix.every((row, i) => !row.some((entry, j) => differs(entry, i, j)));
  });
}
