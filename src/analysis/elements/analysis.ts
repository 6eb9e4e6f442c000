/** `analyze` for a finite element: every analysis that applies, and the reason for each that does not. */
import { toNumber } from "../../algebra/evaluate.js";
import { format } from "../../algebra/format.js";
import { readClaims } from "../../model/claims.js";
import type { Element } from "../../model/element/element.js";
import { readKnownField } from "../../model/element/modes.js";
import type { ElementReader } from "../../model/element/reader.js";
import { NotApplicableError } from "../../model/errors.js";
import { jetName } from "../../model/jets.js";
import { readWavenumber } from "../fourier/wave.js";
import { Parts } from "../parts.js";
import { checkElementClaim, ELEMENT_SUBJECTS } from "./claims.js";
import { describeElement, formatAmplitude, given, unknownNames } from "./describe.js";
import { NO_ORDER, summarizeDispersion } from "./dispersion-summary.js";
import { decoupledOf, equationText, summarizeStaticError } from "./equations.js";
import { checkTiles, InfiniteMesh } from "./infinite-mesh.js";
import type { DifferentialEquation } from "./limit-equations.js";
import { moduliOf, stiffeningFactors, stiffestLimit } from "./locking.js";
import { type ElementAnalysis, quantity, type SpuriousModeResult } from "./result.js";
import { energyRatio, nullModeCounts } from "./single-element.js";
import { communicableCount, type SpuriousMode, spuriousModes } from "./spurious.js";
import { summarizeWave } from "./wave-summary.js";

export interface ElementOptions {
  readonly derivatives?: number;
  readonly wavenumber?: readonly string[];
}

type MeshAnalysis = Omit<ElementAnalysis, keyof ReturnType<typeof describeElement> | "claims" | "missing">;

export function analyzeElement(element: Element, reader: ElementReader, options: ElementOptions): ElementAnalysis {
  const claims = readClaims(reader.input, ELEMENT_SUBJECTS);
  const known = readKnownField(reader, element.axes.length);
  const ratio = known && given(element, energyRatio(element, known.mode, known.span));
  const parts = new Parts();
  const counts = element.cell.facet ? undefined : parts.run("null modes", 1 / 4, () => nullModeCounts(element));
  const onMesh = parts.run("analysis of a mesh", 1, () => analyzeMesh(element, options, parts));
  const found = {
    ...describeElement(element),
    locking: null,
    ...onMesh?.result,
    nullModes: counts && { ...counts, communicable: onMesh?.communicable },
    ...(ratio && { energyRatio: quantity(ratio), exactEnergyRatio: format(ratio) }),
    ...parts.summary(),
  };
  return { ...found, claims: claims.map((claim) => checkElementClaim(claim, found)) };
}

function analyzeMesh(
  element: Element,
  { derivatives, wavenumber }: ElementOptions,
  parts: Parts,
): { result: MeshAnalysis; communicable?: number } {
  checkTiles(element);
  const kh = wavenumber && readWavenumber(wavenumber, element.axes).map((each) => toNumber(each));
  const modes = parts.run("search for spurious modes", 1 / 3, () => spuriousModes(element));
  const limit = parts.run("verdict on locking", 1 / 3, () => thinLimitOf(element));
  const wave =
    kh &&
    parts.run("errors of the wave", 1 / 3, () =>
      summarizeWave(element, kh, (name, reason) => parts.skip(name, reason)),
    );
  const mesh = parts.run("series", 1 / 3, () => new InfiniteMesh(element));
  const dispersion =
    mesh &&
    element.mass &&
    parts.run("dispersion series", 1 / 2, () => summarizeDispersion(mesh, element, derivatives));
  if (dispersion && !dispersion.order) parts.skip("order of the frequency", NO_ORDER);
  const exact = mesh && parts.run("equation of the continuum", 1 / 3, () => mesh.exactEquation());
  const equation = mesh && parts.run("decoupled equation", 1 / 2, () => decoupledOf(mesh, derivatives));
  const staticError = mesh && parts.run("static error", 1 / 2, () => summarizeStaticError(mesh));

  const orders = [staticError?.order.space, mesh?.element.continuum?.mass && dispersion?.order?.space].filter(
    (each) => each !== undefined,
  );
  const converges = orders.length > 0 ? orders.every((each) => each === null || each > 0) : undefined;
  const order = element.mass ? dispersion?.order : staticError?.order;
  const factors = mesh && equation && exact ? factorsOf(element, decoupledOf(mesh, undefined), exact) : {};
  const hasShapes = !element.cell.facet && modes?.every(({ nullity, shapes }) => shapes.length === nullity);
  const result = {
    // What holds along x need not hold in other directions.
    consistent: converges === false || !mesh?.along ? converges : undefined,
    order: (element.mass ? dispersion?.along : mesh?.along) ? undefined : order,
    locking: limit === undefined ? null : (limit?.power ?? 0) > 0,
    thinLimit: limit ? { ...limit, factors } : undefined,
    spuriousModes: modes?.map((mode) => describeMode(element, mode)),
    dispersion,
    staticError,
    limitEquations: (equation || exact) && {
      along: mesh?.along,
      decoupled: equation && equationText(element, equation),
      continuum: exact && equationText(element, exact),
    },
    wave,
  };
  return { result, communicable: modes && hasShapes ? communicableCount(element, modes) : undefined };
}

/** Null for a single field that no parameter makes lock: it has no constraint to miss. */
function thinLimitOf(element: Element): ReturnType<typeof stiffestLimit> | null {
  const { continuum, thickness, fields } = element;
  if (!continuum) throw new NotApplicableError("there is no continuum to compare with; give a pde");
  const limit = stiffestLimit(element);
  if (thickness || (limit && limit.power > 0) || moduliOf(element).length > 1) return limit;
  if (fields.length === 1) return null;
  throw new NotApplicableError("name the parameter that tends to zero, as in thickness: d");
}

function factorsOf(
  element: Element,
  discrete: DifferentialEquation,
  exact: DifferentialEquation,
): Record<string, number | string> {
  const unknown = element.loads[0].field;
  return Object.fromEntries(
    stiffeningFactors(discrete, exact).map(({ variables, factor }) => [
      jetName({ unknown, variables }),
      quantity(given(element, factor)),
    ]),
  );
}

function describeMode(element: Element, { phases, nullity, shapes }: SpuriousMode): SpuriousModeResult {
  const names = unknownNames(element);
  const amplitudes = shapes.map((shape) =>
    shape.flatMap((amplitude, k) => (amplitude.isZero() ? [] : [[names[k], formatAmplitude(element, amplitude)]])),
  );
  return { kh: phases, nullity, shapes: amplitudes.map(Object.fromEntries) };
}
