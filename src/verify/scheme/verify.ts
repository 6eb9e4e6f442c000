/** Runs the scheme, compiled from its typed equations, and sets each prediction beside its measurement. */
import { pause } from "../../algebra/limits.js";
import { SawtoothError } from "../../solvers/grid/matrix-solver.js";
import type { Progress } from "../../solvers/solution.js";
import type { Check, Verification, VerifyRun } from "../result.js";
import { describeSteps, describeTrial, describeValues } from "./describe.js";
import { checkGrowth, checkModes } from "./mode-checks.js";
import { MODE_CELLS, worstState } from "./mode-predictions.js";
import { checkByMode, checkByRun } from "./modified-check.js";
import { checkOrder, type OrderResult } from "./order-check.js";
import type { FourierPredictions, Predictions } from "./predictions.js";
import type { Run } from "./refinement.js";
import { type Responder, responderOf } from "./response.js";
import { selfConvergence } from "./self-convergence.js";
import type { Setup } from "./setup.js";
import { type Trial, trialOf } from "./trial.js";

/** Growth per step below this is not told from rounding. */
const NO_GROWTH = 1e-7;
/** Beyond this a nonlinear scheme is too far from linear, even for a small wave, for its modes to be measured. */
const MOST_UNCERTAINTY = 0.02;

export async function measure(setup: Setup, predictions: Predictions, onProgress?: Progress): Promise<Verification> {
  const { scheme } = setup;
  const { orders, fourier } = predictions;
  const trial = trialOf(setup, orders[0].order === null);
  const studies: OrderResult[] = [];
  for (const order of orders) studies.push(await checkOrder(setup, trial, order, onProgress));
  const [study] = studies;
  const modified = predictions.modified && (study.explanation ?? predictions.modified);

  const { respond, refusal } = responderIfAny(setup, fourier);
  const byMode = respond && !fourier?.relation.frozen && scheme.form !== "operator";
  const closeness =
    modified &&
    (byMode ? checkByMode(setup, respond, modified) : study.check && checkByRun(setup, trial, study, modified));
  const modal = fourier && respond ? await fourierChecks(setup, fourier, respond) : [];
  const checks = [
    ...studies.flatMap(({ check }) => check ?? []),
    ...(await proportionalChecks(setup, predictions, trial)),
    ...(closeness ? [closeness] : []),
    ...modal,
  ];
  const findings = findingsOf(setup, predictions);
  return {
    name: scheme.name,
    ...(scheme.reference && { reference: scheme.reference }),
    passed: checks.every(({ passed }) => passed),
    ...(findings.length > 0 && { findings }),
    checks,
    measuredOrder: study.measured,
    runs: study.runs.map(summaryOf),
    notes: [
      ...notesOf(setup, predictions, trial, studies),
      ...(refusal ? [`Modes and stability were not checked: ${refusal}.`] : modeNotes(setup, fourier, modal)),
      ...(await selfConvergence(setup)),
    ],
  };
}

/** A scheme that runs with its boundaries may still be singular on the periodic grid where modes are measured. */
function responderIfAny(setup: Setup, fourier?: FourierPredictions): { respond?: Responder; refusal?: string } {
  if (!fourier) return {};
  const respond = responderOf(setup, worstState(setup));
  try {
    if (!setup.periodic && fourier.relation.axes.length === 1) respond(worstState(setup), MODE_CELLS[1]);
    return { respond };
  } catch (error) {
    if (error instanceof SawtoothError) return { refusal: error.reason };
    throw error;
  }
}

/** A scheme that is stable for every step is also refined with dt proportional to dx, which shows its order in time. */
async function proportionalChecks(
  setup: Setup,
  { proportional, fourier }: Predictions,
  trial: Trial,
): Promise<Check[]> {
  if (!proportional || fourier?.condition?.stability?.verdict !== "stable" || trial.special || setup.fixedCells)
    return [];
  const [coarsest] = setup.cells;
  const timeStep = (cells: number): number => (setup.timeStep(coarsest) * coarsest) / cells;
  const { check } = await checkOrder({ ...setup, exponent: 1, timeStep }, trial, proportional);
  return check ? [{ ...check, name: "order with dt proportional to dx" }] : [];
}

function summaryOf({ cells, errors }: Run): VerifyRun {
  return { cells, errors: Object.fromEntries([...errors].map(([name, { l1, l2, max }]) => [name, { l1, l2, max }])) };
}

async function fourierChecks(
  setup: Setup,
  { relation, linear, modes, growth }: FourierPredictions,
  respond: Responder,
): Promise<Check[]> {
  const measurer = { relation, respond, linear };
  const cells = MODE_CELLS[relation.axes.length];
  const inRun = respond(worstState(setup), cells);
  if (inRun.uncertainty > MOST_UNCERTAINTY) return [];
  const checks = checkModes(measurer, inRun, modes);
  for (const prediction of growth) {
    await pause();
    checks.push(
      checkGrowth(measurer, prediction.side === "run" ? inRun : respond(prediction.values, cells), prediction),
    );
  }
  return checks;
}

/** What is wrong with the scheme itself, though every prediction about it may hold. */
function findingsOf(setup: Setup, { consistent, orders, fourier }: Predictions): string[] {
  const findings: string[] = [];
  if (consistent === false) findings.push("inconsistent: it does not approximate the equation");
  else if ((orders[0].order ?? 1) <= 0)
    findings.push("inconsistent on this refinement path: its error does not shrink");
  const { form, stride } = setup.scheme;
  const growth = (fourier?.growth.at(0)?.growth ?? 1) ** (1 / stride);
  const { stability, holds } = fourier?.condition ?? {};
  const doubling = `the fastest mode doubles in ${Number((Math.LN2 / Math.log(growth)).toPrecision(2))} steps`;
  if (setup.growth > 0) {
    const when =
      form !== "discrete" ? "" : stability?.verdict === "unstable" ? " for every time step" : " with these values";
    findings.push(`unstable${when}${form === "discrete" && growth > 1 + NO_GROWTH ? `: ${doubling}` : ""}`);
  } else if (stability?.convention === "strict" && holds?.(worstState(setup)) === false && growth < 1 + NO_GROWTH) {
    findings.push("unstable with these values, though more slowly than any rate that was measured; see analyze");
  }
  return findings;
}

function notesOf(setup: Setup, { missing }: Predictions, trial: Trial, studies: readonly OrderResult[]): string[] {
  const { scheme, growth } = setup;
  const [{ runs, kernel, measured, check }] = studies;
  const values = describeValues(setup, trial);
  const slope = measured === null ? "" : ` The measured order is ${measured.toFixed(2)}.`;
  const notes = [
    ...studies.flatMap((study) => study.notes),
    values.length > 0 && `Chosen for the runs: ${values.join(", ")}.`,
    describeSteps(setup),
    runs.length > 0 && describeTrial(setup, trial, studies[0]),
    scheme.uneven &&
      "The errors listed are for cells that are in turn 1/2 and 3/2 of the mean width; modes are measured on an even grid.",
    growth > 0 && runs.length < 2 && "No order was measured: the instability swamps the error within a few steps.",
    growth > 0 && check && "The runs for the order end before the instability shows; longer ones diverge.",
    growth === 0 &&
      runs.length < 2 &&
      "No order was measured: the first run diverged, or the stencil is too wide for the grids.",
    missing && `No order is predicted: ${missing}.${slope}`,
    ...kernel.notes.map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`),
  ];
  return notes.filter((note) => typeof note === "string");
}

function modeNotes({ scheme }: Setup, fourier: FourierPredictions | undefined, checks: readonly Check[]): string[] {
  if (scheme.form === "steady") return [];
  if (!fourier) return ["There is no Fourier symbol to test, so modes and stability were not checked."];
  if (checks.length === 0)
    return ["Even a small wave is not linear in this scheme, so modes and stability were not checked."];
  return fourier.relation.frozen ? ["Modes and growth are those of small waves with the coefficients frozen."] : [];
}
