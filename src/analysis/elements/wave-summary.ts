/** The a priori errors of one wave, as a result. */

import type { Element } from "../../model/element/element.js";
import { NumericElement } from "./numeric.js";
import { cellsPerWavelength, TARGET_ERRORS } from "./resolution.js";
import type { Wave, WaveMeasure } from "./result.js";
import { numbersOf } from "./samples.js";
import { mechanismsEverywhere } from "./spurious.js";
import { branchesAt, eigenproblemsOf, frequencyOf, type Measure, measureAt, shiftFor } from "./waves.js";

/** The relative change of the wavenumber in the difference quotient for the group speed. */
const NUDGE = 1e-4;
/** What a change of the wavenumber in its last digits does to a result shows its rounding. */
const LAST_DIGITS = 1e-14;
const MOST_NOISE = 1e-9;

/** `kh` is the wavenumber times the step of the mesh, which round a circle is the arc. `skip` hears of what is left out. */
export function summarizeWave(
  element: Element,
  kh: readonly number[],
  skip: (name: string, reason: string) => void,
): Wave {
  const { values, chosen } = numbersOf(element);
  const model = new NumericElement(element, values);
  const k = kh.map((each, axis) => each / model.edges[axis][axis]);
  const mechanisms = mechanismsEverywhere(element);
  const summary = (measure: Measure): WaveMeasure | undefined => {
    if (measure === "deflection" ? mechanisms > 0 : !eigenproblemsOf(model).includes(measure)) return undefined;
    const { discrete, exact, error } = measureAt(model, measure, k, mechanisms);
    if (!Number.isFinite(error)) return Number.isFinite(discrete) ? { discrete } : undefined;
    const twin = measureAt(
      model,
      measure,
      k.map((each) => each * (1 + LAST_DIGITS)),
      mechanisms,
    );
    const isZeroFrequency = measure === "frequency" && 1 - error < Math.sqrt(MOST_NOISE);
    const noise = Math.abs(twin.discrete / discrete - 1) + Math.abs(twin.exact / exact - 1);
    if (!isZeroFrequency && !(noise <= MOST_NOISE)) {
      skip(`${measure} of the wave`, "it is so near a motion without energy that rounding spoils the numbers");
      return undefined;
    }
    const cells = cellsPerWavelength(element, values, measure, k, mechanisms);
    return {
      discrete,
      exact,
      error,
      cellsNeeded: TARGET_ERRORS.map((target, j) => ({ error: target, cells: cells[j] })),
    };
  };
  const squares = branchesAt(model, "frequency", k);
  const grows = model.mass !== undefined && squares[0] < -MOST_NOISE * shiftFor(model.stiffness, model.mass);
  if (grows) skip("frequency of the wave", "a branch has ω² < 0, so the stiffness or the mass is not positive");
  const frequency = grows ? undefined : summary("frequency");
  const [before, after] = [1 - NUDGE, 1 + NUDGE].map((scale) =>
    measureAt(
      model,
      "frequency",
      k.map((each) => scale * each),
      mechanisms,
    ),
  );
  const speeds = frequency?.exact && {
    phaseSpeed: frequency.discrete / frequency.exact,
    groupSpeed: (after.discrete - before.discrete) / (after.exact - before.exact),
  };
  return {
    kh,
    chosen: Object.fromEntries(chosen),
    branches: model.mass && !grows ? squares.map((squared) => frequencyOf(squared) * model.steps[0]) : undefined,
    ...(speeds || {}),
    frequency,
    deflection: summary("deflection"),
    buckling: summary("buckling"),
  };
}
