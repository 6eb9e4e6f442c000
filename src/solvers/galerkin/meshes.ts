/** The meshes of a problem's domain. */
import { differentiate } from "../../algebra/calculus.js";
import * as expr from "../../algebra/expression.js";
import { compile } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import { bisect } from "../../model/mesh/bisect.js";
import { boxMesh } from "../../model/mesh/box.js";
import type { Mesh } from "../../model/mesh/mesh.js";
import { DenseLU } from "../../numerics/dense.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { newton } from "../../numerics/newton.js";
import type { InverseMap } from "./space.js";

/** By dimension. */
const USUAL_CELLS = [32, 16, 4];

/** The value of `--cells` that the file implies. */
export function usualCells({ method, domain }: Galerkin): number {
  return method.cells?.[0] ?? (domain.file ? 1 : USUAL_CELLS[domain.box.length - 1]);
}

/**
 * The mesh with so many cells along the first direction, and along the others in the proportions of the method's
 * `cells`. A mesh from a file has each edge cut into that many parts.
 */
export function meshOf(problem: Galerkin, cells: number): Mesh {
  const { box, map, file } = problem.domain;
  if (file) {
    const halvings = Math.log2(cells);
    if (Number.isInteger(halvings)) return bisect(file, () => halvings * file.dimension).mesh;
    throw new InputError("for a mesh from a file, cells is the factor of refinement: 1, 2, 4, 8, …");
  }
  const shape = problem.method.cells ?? [1];
  const divisions = box.map((each, k) => ({
    ...each,
    cells: Math.max(1, Math.round((cells * (shape[k] ?? shape[0])) / shape[0])),
  }));
  if (!map) return boxMesh(divisions);
  const compiled = compile(
    box.map(({ axis }) => axis),
    map,
  );
  const chart = (point: readonly number[]): number[] => {
    const place = [...point];
    compiled(point, place);
    return place;
  };
  return boxMesh(divisions, chart, problem.method.geometry);
}

/** Inverts the map by Newton's method. Where that fails, as at a corner of the map, the guess is close enough. */
export function inverseMapOf({ domain: { box, map } }: Galerkin): InverseMap | undefined {
  if (!map) return undefined;
  const names = box.map(({ axis }) => axis);
  const image = compile(names, map);
  const slopes = compile(
    names,
    map.flatMap((formula) => names.map((name) => differentiate(formula, expr.symbol(name)))),
  );
  const [matrix, factors] = [new Float64Array(names.length ** 2), new DenseLU(names.length)];
  const linearize = (point: Float64Array): DenseLU => {
    slopes(point, matrix);
    return factors.factor(matrix);
  };
  return (place, guess) => {
    const residual = (point: Float64Array, gap: Float64Array): void => {
      image(point, gap);
      for (let k = 0; k < gap.length; k++) gap[k] -= place[k];
    };
    try {
      return [...newton({ residual, linearize }, guess, { stepTolerance: 1e-8 }).solution];
    } catch (error) {
      if (error instanceof ConvergenceError) return guess;
      throw error;
    }
  };
}
