/**
 * The assumed-natural-strain shell elements of Park and Stanley, with four or nine nodes. Strains along the lines of the
 * element are sampled at its Barlow points and interpolated from there, which removes shear and membrane locking.
 */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import type { Section } from "../../model/element/shell.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { carried, combination, cross, inner, lengthOf, ORIGIN, unit, type Vector } from "./space-vectors.js";

/** Its five unknowns are the Cartesian displacement and the change of the director along the two axes. */
export interface ShellNode {
  readonly position: Vector;
  readonly director: Vector;
  /** Unit vectors normal to the director. */
  readonly axes: readonly Vector[];
}

/** A strain as its weights on the unknowns of an element. */
type Row = readonly number[];

/** In a basis of the tangent plane. A tensor is listed as its 11, 22 and doubled 12 components. */
interface Strains {
  readonly membrane: readonly Row[];
  readonly bending: readonly Row[];
  readonly shear: readonly Row[];
}

interface Geometry {
  /** The unit tangents of the lines of the element, which need not be orthogonal. */
  readonly tangents: readonly Vector[];
  readonly normal: Vector;
  /** Per area of the reference cell. */
  readonly area: number;
}

export const NODE_UNKNOWNS = 5;
const SHEAR_FACTOR = 5 / 6;

/** The Lagrange polynomials on some points, and their slopes. */
function cardinals(points: readonly number[], at: number): { values: number[]; slopes: number[] } {
  const factors = points.map((own, j) => points.flatMap((other, k) => (k === j ? [] : [[at - other, own - other]])));
  const product = (list: readonly number[][]): number =>
    list.reduce((total, [above, below]) => (total * above) / below, 1);
  return {
    values: factors.map(product),
    slopes: factors.map((own) => own.reduce((sum, [, below], k) => sum + product(own.with(k, [1, below])), 0)),
  };
}

/** The shapes of the nodes of an element, ξ running fastest, and their derivatives by ξ and by η. */
export function shellShapes(degree: number, natural: readonly number[]): { values: number[]; slopes: number[][] } {
  const nodes = range(degree + 1).map((k) => (2 * k) / degree - 1);
  const [first, second] = natural.map((at) => cardinals(nodes, at));
  const outer = (a: readonly number[], b: readonly number[]): number[] => b.flatMap((y) => a.map((x) => x * y));
  return {
    values: outer(first.values, second.values),
    slopes: [outer(first.slopes, second.values), outer(first.values, second.slopes)],
  };
}

/**
 * With ∂ᵢ the derivative by the length along line i, d the director and û its change:
 * εᵢⱼ = tᵢ·∂ⱼu, γᵢ = d·∂ᵢu + tᵢ·û and κᵢⱼ = tᵢ·∂ⱼû + ∂ᵢd·∂ⱼu − cᵢ·εᵢⱼ, made symmetric, where cᵢ = tᵢ·∂ᵢd.
 * The director stands where the paper has the normal of the surface, so that a rigid rotation strains nothing.
 */
function naturalStrains(nodes: readonly ShellNode[], natural: readonly number[]): Strains & Geometry {
  const { values, slopes } = shellShapes(Math.sqrt(nodes.length) - 1, natural);
  const [positions, directors] = [nodes.map(({ position }) => position), nodes.map(({ director }) => director)];
  const lines = slopes.map((slope) => combination(slope, positions));
  const tangents = lines.map(unit);
  const partials = slopes.map((slope, i) => combination([1 / lengthOf(lines[i])], [slope]));
  const turns = partials.map((partial) => combination(partial, directors));
  const curvatures = tangents.map((tangent, i) => inner(tangent, turns[i]));
  /** onDisplacement·Σ weights·u + onDirector·Σ weights·û. */
  const row = (weights: readonly number[], onDisplacement: Vector, onDirector: Vector): Row => {
    const entries: number[] = [];
    for (const [a, { axes }] of nodes.entries()) {
      for (const component of onDisplacement) entries.push(weights[a] * component);
      for (const axis of axes) entries.push(weights[a] * inner(axis, onDirector));
    }
    return entries;
  };
  const tensor = (part: (i: number, j: number) => Row): Row[] => [
    part(0, 0),
    part(1, 1),
    combination([1, 1], [part(0, 1), part(1, 0)]),
  ];
  const membrane = tensor((i, j) => row(partials[j], tangents[i], ORIGIN));
  const stretching = [...curvatures, curvatures[0] + curvatures[1]];
  const bending = tensor((i, j) => row(partials[j], turns[i], tangents[i])).map((own, k) =>
    combination([1, -stretching[k]], [own, membrane[k]]),
  );
  const director = combination(values, directors);
  const shear = tangents.map((tangent, i) =>
    combination([1, 1], [row(partials[i], director, ORIGIN), row(values, ORIGIN, tangent)]),
  );
  const across = cross(lines[0], lines[1]);
  return { membrane, bending, shear, tangents, normal: unit(across), area: lengthOf(across) };
}

/** The strains in another basis of the same plane. */
function inBasis(
  { membrane, bending, shear }: Strains,
  [first, second]: readonly Vector[],
  wanted: readonly Vector[],
): Strains {
  const normal = cross(first, second);
  const [[a, b], [c, d]] = wanted.map((vector) =>
    [cross(vector, second), cross(first, vector)].map((part) => inner(part, normal) / inner(normal, normal)),
  );
  const change = [
    [a * a, b * b, a * b],
    [c * c, d * d, c * d],
    [2 * a * c, 2 * b * d, a * d + b * c],
  ];
  return {
    membrane: change.map((weights) => combination(weights, membrane)),
    bending: change.map((weights) => combination(weights, bending)),
    shear: [combination([a, b], shear), combination([c, d], shear)],
  };
}

/** The assumed strains at a point, in an orthonormal basis whose first vector runs along ξ. `known` keeps the samples. */
export function assumedStrains(
  nodes: readonly ShellNode[],
  natural: readonly number[],
  known = new Map<string, Strains & Geometry>(),
): Strains & Geometry {
  const sampleAt = (point: readonly number[]): Strains & Geometry => {
    const sample = known.get(`${point}`) ?? naturalStrains(nodes, point);
    known.set(`${point}`, sample);
    return sample;
  };
  const barlow = [...gaussLegendre(Math.sqrt(nodes.length) - 1).nodes];
  const weights = natural.map((at) => cardinals(barlow, at).values);
  const { tangents, normal, area } = naturalStrains(nodes, natural);
  const alongLines = [0, 1].map((i) => barlow.map((at) => sampleAt(natural.with(i, at))));
  const pairs = cartesianProduct([range(barlow.length), range(barlow.length)]);
  const carriedHere = pairs.map((pair) => {
    const sample = sampleAt(pair.map((k) => barlow[k]));
    return inBasis(
      sample,
      sample.tangents.map((tangent) => carried(tangent, sample.normal, normal)),
      tangents,
    );
  });
  const direct = (part: keyof Strains): Row[] =>
    alongLines.map((samples, i) =>
      combination(
        weights[i],
        samples.map((each) => each[part][i]),
      ),
    );
  const twist = (part: keyof Strains): Row =>
    combination(
      pairs.map(([j, k]) => weights[0][j] * weights[1][k]),
      carriedHere.map((each) => each[part][2]),
    );
  const assumed = {
    membrane: [...direct("membrane"), twist("membrane")],
    bending: [...direct("bending"), twist("bending")],
    shear: direct("shear"),
  };
  const frame = [tangents[0], cross(normal, tangents[0])];
  return { ...inBasis(assumed, tangents, frame), tangents: frame, normal, area };
}

/** The points and weights of the full Gauss rule of an element. */
export function shellRule(degree: number): { natural: number[]; weight: number }[] {
  const { nodes, weights } = gaussLegendre(degree + 1);
  return cartesianProduct([range(degree + 1), range(degree + 1)]).map(([j, k]) => ({
    natural: [nodes[j], nodes[k]],
    weight: weights[j] * weights[k],
  }));
}

/** K = ∫ Bᵀ·C·B, with C = diag(h·E, h³·E/12, 5/6·G·h) for the plane-stress moduli E. */
export function shellStiffness(nodes: readonly ShellNode[], { modulus, poisson, thickness }: Section): number[][] {
  const stretch = (modulus * thickness) / (1 - poisson ** 2);
  const shearing = (stretch * (1 - poisson)) / 2;
  const stressesOf = ([along, across, twist]: readonly Row[], scale: number): Row[] => [
    combination([scale * stretch, scale * stretch * poisson], [along, across]),
    combination([scale * stretch * poisson, scale * stretch], [along, across]),
    combination([scale * shearing], [twist]),
  ];
  const samples = new Map<string, Strains & Geometry>();
  const [strains, stresses]: Row[][] = [[], []];
  for (const { natural, weight } of shellRule(Math.sqrt(nodes.length) - 1)) {
    const { membrane, bending, shear, area } = assumedStrains(nodes, natural, samples);
    strains.push(...membrane, ...bending, ...shear);
    stresses.push(
      ...stressesOf(membrane, weight * area),
      ...stressesOf(bending, (weight * area * thickness ** 2) / 12),
      ...shear.map((row) => combination([weight * area * SHEAR_FACTOR * shearing], [row])),
    );
  }
  return range(NODE_UNKNOWNS * nodes.length).map((i) =>
    combination(
      strains.map((row) => row[i]),
      stresses,
    ),
  );
}
