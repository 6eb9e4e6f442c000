/** `verify` for a finite element: meshes are assembled and solved, and must give the numbers that the symbol predicts. */

import { range } from "../../algebra/combinatorics.js";
import { attempt, pause } from "../../algebra/limits.js";
import { summarizeDispersion } from "../../analysis/elements/dispersion-summary.js";
import { summarizeStaticError } from "../../analysis/elements/equations.js";
import { checkTiles, InfiniteMesh } from "../../analysis/elements/infinite-mesh.js";
import { NumericElement } from "../../analysis/elements/numeric.js";
import { numbersOf } from "../../analysis/elements/samples.js";
import { eigenproblemsOf, frequencyOf, type Measure } from "../../analysis/elements/waves.js";
import { describeValues } from "../../model/describe-values.js";
import type { Element } from "../../model/element/element.js";
import type { Structure } from "../../model/element/structure.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Mesh, meshOf, naturalCount } from "../../solvers/elements/mesh.js";
import { densitiesOf, MODES } from "../../solvers/elements/run.js";
import { deflect, lowestModes, valueAt } from "../../solvers/elements/solve.js";
import type { Progress } from "../../solvers/solution.js";
import type { Check, Verification } from "../result.js";
import { type Comparison, compareDeflection, compareEigenvalues, sineSeriesDeflection } from "./comparison.js";
import { spectrumOf } from "./spectrum.js";
import { limitOf, observedOrder, runOf } from "./study.js";

type Study = Omit<Verification, "name" | "reference" | "passed">;

/** The cells of the coarsest mesh, along each direction. */
const COARSEST = 2;
const ORDER_TOLERANCE = 0.15;
/** An error says nothing of the order unless it is this far above rounding. */
const ABOVE_ROUNDING = 1e3;
const LEAST_ERROR = 1e-11;
const SECONDS_FOR_ORDER = 20;
const SUPPORTED_MODES = 3;

export async function verifyElement(
  element: Element,
  structure: Structure | undefined,
  cells: readonly number[] | undefined,
  onProgress?: Progress,
): Promise<Verification> {
  checkTiles(element);
  const { values, chosen } = numbersOf(element);
  const kept = new Map([...chosen].filter(([name]) => !/^d[xy]$/.test(name)));
  const counts = (first: number): number[] => range(element.axes.length === 1 ? 5 : 4).map((j) => first * 2 ** j);
  const meshesOf = (own: Structure, list: readonly number[]): Mesh[] =>
    list.map((count) => meshOf(element, own, count, kept));
  const supported = structure && meshesOf(structure, cells ?? counts(naturalCount(element, structure, COARSEST, kept)));
  const studies: Study[] = [];
  if (supported && spectrumOf(supported[0])) studies.push(await againstSymbol(supported, SUPPORTED_MODES, onProgress));
  else {
    if (supported) studies.push(await extrapolated(supported, onProgress));
    const { edges } = new NumericElement(element, values);
    const box = element.axes.map((axis, k) => ({
      interval: { axis, low: 0, high: COARSEST * edges[k][k] },
      ends: -1 as const,
    }));
    const free = { ...element, values: new Map([...element.values].filter(([name]) => name !== "dy")) };
    const list = (!supported && cells) || counts(COARSEST);
    const study = await againstSymbol(
      list.map((count) => meshOf(free, box, count, kept)),
      1,
      onProgress,
    );
    const size = box.map(({ interval }) => Number(interval.high.toPrecision(6))).join(" × ");
    studies.push({
      ...study,
      notes: [
        `The checks are on a domain of size ${size} across which the fields change sign.`,
        ...(supported ? [] : study.notes),
      ],
    });
  }
  const checks = studies.flatMap((study) => study.checks);
  if (checks.length === 0)
    throw new NotApplicableError("there is nothing to verify: the mesh is a mechanism and has no mass");
  const notes = [
    ...(kept.size > 0 ? [`Values chosen: ${describeValues(kept)}.`] : []),
    ...studies.flatMap((study) => study.notes),
  ];
  const { name, reference } = element;
  return { name, reference, ...studies[0], passed: checks.every(({ passed }) => passed), checks, notes };
}

async function eachMesh<T>(
  meshes: readonly Mesh[],
  onProgress: Progress | undefined,
  work: (mesh: Mesh) => T,
): Promise<T[]> {
  const results: T[] = [];
  for (const mesh of meshes) {
    results.push(work(mesh));
    onProgress?.(results.length, meshes.length);
    await pause();
  }
  return results;
}

/** Meshes whose modes are waves. Of the finest, `modes` frequencies are compared. */
async function againstSymbol(meshes: readonly Mesh[], modes: number, onProgress: Progress | undefined): Promise<Study> {
  const finest = meshes[meshes.length - 1];
  const compared = await eachMesh(meshes, onProgress, (mesh) => {
    const spectrum = spectrumOf(mesh);
    if (!spectrum) return [];
    const eigenvalues = eigenproblemsOf(mesh.model).flatMap((problem) =>
      compareEigenvalues(mesh, spectrum, problem, problem === "frequency" && mesh === finest ? modes : 1),
    );
    return [...eigenvalues, ...compareDeflection(mesh, spectrum)];
  });
  const checks = compared.flatMap((own, j) => own.map((each) => checkOf(each, meshes[j])));
  const lowest = compared.map((own) =>
    own.filter(({ rank, measured, exact }) => rank === 1 && Number.isFinite(1 / exact + 1 / measured)),
  );
  const runs = lowest.map((own, j) =>
    runOf(
      meshes[j].counts[0],
      own.map(({ measure, measured, exact }) => [measure, 1 - measured / exact]),
    ),
  );
  const order = orderCheck(meshes, lowest);
  return {
    checks: [...checks, ...(order.check ? [order.check] : [])],
    measuredOrder: order.check?.measured ?? null,
    runs,
    notes: ["The errors are relative to the continuum.", order.note, loadNote(finest)].filter(
      (note) => note !== undefined,
    ),
  };
}

function checkOf({ measure, rank, halfWaves, predicted, measured, tolerance }: Comparison, { counts }: Mesh): Check {
  const label = `${measure}${rank > 1 ? ` ${rank}` : ""}, ${counts.join(" × ")} cells, ${halfWaves.join(" × ")} half-waves`;
  const passed = Math.abs(measured - predicted) <= tolerance * Math.abs(predicted);
  return {
    name: label.replace(/, 1 half-waves$/, ", 1 half-wave"),
    predicted,
    measured,
    passed,
    criterion: `within ${tolerance.toExponential(0)} of it`,
  };
}

/** On the two finest meshes whose errors stand clear of rounding, for the first measure that has two. */
function orderCheck(
  meshes: readonly Mesh[],
  compared: readonly (readonly Comparison[])[],
): { check?: Check; note?: string } {
  for (const measure of ["frequency", "deflection", "buckling"] as const) {
    const usable = compared.flatMap((own, j) =>
      own
        .filter((each) => each.measure === measure)
        .filter(({ predicted, measured, exact }) => {
          const noise = Math.max(ABOVE_ROUNDING * Math.abs(measured - predicted), LEAST_ERROR * Math.abs(exact));
          return Math.abs(measured - exact) > noise;
        })
        .map((each) => ({ ...each, cells: meshes[j].counts[0] })),
    );
    if (usable.length < 2) continue;
    const [coarse, fine] = usable.slice(-2);
    const [onTheseMeshes, measured] = (["predicted", "measured"] as const).map(
      (side) =>
        Math.log(Math.abs((coarse[side] - coarse.exact) / (fine[side] - fine.exact))) /
        Math.log(fine.cells / coarse.cells),
    );
    const limit = orderInTheLimit(meshes[0].model.element, measure);
    const isAsymptotic = limit !== undefined && Math.abs(limit - onTheseMeshes) < ORDER_TOLERANCE;
    const predicted = isAsymptotic ? limit : onTheseMeshes;
    const name = `order of the ${measure}, ${coarse.cells} to ${fine.cells} cells`;
    return {
      check: {
        name,
        predicted,
        measured,
        passed: Math.abs(measured - predicted) <= ORDER_TOLERANCE,
        criterion: `within ${ORDER_TOLERANCE}`,
      },
      note:
        isAsymptotic || limit === undefined
          ? undefined
          : `The order tends to ${limit}; the symbol predicts that these meshes do not show it yet.`,
    };
  }
  return { note: "No order was measured: fewer than two meshes have an error above rounding." };
}

function orderInTheLimit(element: Element, measure: Measure): number | undefined {
  try {
    return attempt(SECONDS_FOR_ORDER, () => {
      const mesh = new InfiniteMesh(element);
      if (mesh.along || measure === "buckling") return undefined;
      return (
        (measure === "frequency"
          ? summarizeDispersion(mesh, element, undefined).order
          : summarizeStaticError(mesh).order
        )?.space ?? undefined
      );
    });
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    throw error;
  }
}

/** For the file's own load on a simply supported line. */
function loadNote(mesh: Mesh): string | undefined {
  const loads = spectrumOf(mesh)?.isSineSeries && mesh.counts[0] > 1 ? densitiesOf(mesh) : undefined;
  if (loads?.length !== 1) return undefined;
  const [[{ field }, density]] = loads;
  const { at, predicted, exact } = sineSeriesDeflection(mesh, density);
  if (!Number.isFinite(predicted + exact)) return undefined;
  const numbers = [at, valueAt(mesh, deflect(mesh, loads).vector, field, [at]), predicted, exact].map((each) =>
    Number(each.toPrecision(7)),
  );
  return `Under the file's load, ${field}(${numbers[0]}) = ${numbers[1]} on the finest mesh. The sum over the waves that this mesh carries gives ${numbers[2]} a priori, and the continuum ${numbers[3]}.`;
}

/** Supports that the symbol does not describe: the lowest eigenvalues are extrapolated by Wynn's algorithm. */
async function extrapolated(meshes: readonly Mesh[], onProgress: Progress | undefined): Promise<Study> {
  const [problem] = eigenproblemsOf(meshes[0].model);
  const why = "The modes between these supports are no single waves, so the symbol does not predict them.";
  if (!problem || meshes.length < 3) return { checks: [], measuredOrder: null, runs: [], notes: [why] };
  const lists = await eachMesh(meshes, onProgress, (mesh) =>
    lowestModes(mesh, problem, MODES).map(({ value }) => (problem === "frequency" ? frequencyOf(value) : value)),
  );
  const sequences = lists[lists.length - 1].map((_, mode) => lists.flatMap((list) => list[mode] ?? []));
  const estimates = sequences.map(limitOf);
  const limits = estimates
    .slice(0, [...estimates, undefined].indexOf(undefined))
    .filter((limit) => limit !== undefined);
  if (limits.length === 0)
    return {
      checks: [],
      measuredOrder: null,
      runs: [],
      notes: [why, "The lowest one does not settle on these meshes."],
    };
  const first = Math.max(
    0,
    limits.findIndex((limit) => limit > 0),
  );
  const listed = limits.map((limit) => Number(limit.toPrecision(8))).join(", ");
  return {
    checks: [],
    measuredOrder: observedOrder(
      meshes.map(({ counts }) => counts[0]),
      sequences[first],
    ),
    runs: meshes.flatMap((mesh, j) =>
      first < lists[j].length ? [runOf(mesh.counts[0], [[problem, 1 - lists[j][first] / limits[first]]])] : [],
    ),
    extrapolated: limits,
    notes: [
      why,
      `Extrapolated, the lowest ${problem === "frequency" ? "frequencies" : "buckling factors"} are ${listed}; the errors are relative to that.`,
    ],
  };
}
