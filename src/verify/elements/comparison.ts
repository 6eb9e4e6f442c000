/** One mesh assembled and solved, beside what the symbol says of it. */

import { range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import {
  branchesAt,
  deflectionAt,
  type Eigenproblem,
  exactBranchesAt,
  exactDeflectionAt,
  frequencyOf,
  type Measure,
} from "../../analysis/elements/waves.js";
import { observedDof } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { integrate } from "../../numerics/quadrature.js";
import { gather } from "../../solvers/elements/assembly.js";
import { type Mesh, pointOf } from "../../solvers/elements/mesh.js";
import { type Density, deflect, lowestModes } from "../../solvers/elements/solve.js";
import type { FittingWave, Spectrum } from "./spectrum.js";

/** Between an assembled solve and the symbol. Only where rounding is larger than this is more allowed. */
const AGREEMENT = 1e-6;
/** The continuum's sine series is summed this many times further than the mesh's. */
const FURTHER = 4;

export interface Comparison {
  readonly measure: Measure;
  /** 1 for the lowest mode. */
  readonly rank: number;
  readonly halfWaves: readonly number[];
  readonly predicted: number;
  readonly measured: number;
  /** The continuum's value in the same place of its own spectrum; NaN if there is none. */
  readonly exact: number;
  /** The relative difference that is allowed. */
  readonly tolerance: number;
}

/** The lowest eigenvalues, as ω or as load factors. */
export function compareEigenvalues(
  mesh: Mesh,
  { waves }: Spectrum,
  problem: Eigenproblem,
  count: number,
): Comparison[] {
  const measured = lowestModes(mesh, problem, count);
  const rounding = Math.max(0, ...measured.map((each) => (each.value === 0 ? each.rounding : 0)));
  const spectrum = (branchesOf: (wave: FittingWave) => number[]): { value: number; wave: FittingWave }[] =>
    waves
      .flatMap((wave) => {
        checkDeadline();
        return branchesOf(wave).map((value) => ({ value: Math.abs(value) < rounding ? 0 : value, wave }));
      })
      .filter(({ value }) => value >= 0)
      .sort((a, b) => a.value - b.value);
  const predicted = spectrum(({ k, projector }) => branchesAt(mesh.model, problem, k, projector));
  const exact = spectrum(({ k, without }) => exactBranchesAt(mesh.model, problem, k, without));
  const shown = (value = Number.NaN): number => (problem === "frequency" ? frequencyOf(value) : value);
  return measured.map(({ value, rounding: own }, j) => {
    const twin = predicted.filter((each) => Math.abs(each.value - predicted[j]?.value) <= AGREEMENT * each.value);
    const { halfWaves = [] } = waves.find((wave) => twin.some((each) => each.wave === wave)) ?? {};
    return {
      measure: problem,
      rank: j + 1,
      halfWaves,
      predicted: shown(predicted[j]?.value),
      measured: shown(value),
      exact: shown(exact[j]?.value),
      tolerance: Math.max(AGREEMENT, value && own / value),
    };
  });
}

/** The amplitude of the nodal deflection under a load in the shape of the longest wave; none if the mesh is a mechanism. */
export function compareDeflection(mesh: Mesh, { waves: [wave], shape }: Spectrum): Comparison[] {
  const { model } = mesh;
  const [load] = model.element.loads;
  const { dofs } = model.element;
  const observed = observedDof(model.element, load.field);
  const node = dofs[observed].node?.map((at) => model.number(at)) ?? [];
  const heights = mesh.cells.map((cell) => shape(pointOf(mesh, cell, node)));
  const crest = heights.reduce((best, height, c) => (Math.abs(height) > Math.abs(heights[best]) ? c : best), 0);
  if (Math.abs(heights[crest]) < AGREEMENT) return [];
  try {
    const { vector, rounding } = deflect(mesh, [[load, shape]]);
    const measured =
      gather(
        mesh,
        crest,
        dofs.map((_, k) => Number(k === observed)),
        vector,
      ) / heights[crest];
    const [predicted, exact] = [deflectionAt(model, wave.k, model.edges).re, exactDeflectionAt(model, wave.k).re];
    return [
      {
        measure: "deflection",
        rank: 1,
        halfWaves: wave.halfWaves,
        predicted,
        measured,
        exact,
        tolerance: Math.max(AGREEMENT, rounding),
      },
    ];
  } catch (error) {
    if (error instanceof NotApplicableError) return [];
    throw error;
  }
}

/**
 * The deflection at the middle node of a simply supported line under any load, a priori: Σ qₘ·rₘ·sin(kₘ·x) with the
 * load's sine coefficients qₘ, and the response rₘ of the mesh to the waves that it carries, or that of the continuum.
 */
export function sineSeriesDeflection(mesh: Mesh, density: Density): { at: number; predicted: number; exact: number } {
  const {
    model,
    counts: [count],
  } = mesh;
  const [[low], [at], [high]] = [0, count >> 1, count].map((cell) => pointOf(mesh, [cell], [-1]));
  const terms = range(FURTHER * count).map((before) => {
    const k = (Math.PI * (before + 1)) / (high - low);
    const coefficient = (2 / (high - low)) * integrate((x) => density([x]) * Math.sin(k * (x - low)), low, high, 1e-9);
    return { k, weight: coefficient * Math.sin(k * (at - low)) };
  });
  return {
    at,
    predicted: terms
      .slice(0, count - 1)
      .reduce((sum, { k, weight }) => sum + weight * deflectionAt(model, [k], model.edges).re, 0),
    exact: terms.reduce((sum, { k, weight }) => sum + weight * exactDeflectionAt(model, [k]).re, 0),
  };
}
