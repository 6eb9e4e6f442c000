/** Runs the scheme, compiled from its typed equations, and sets each prediction beside its measurement. */
import { pause } from "../../algebra/limits.js";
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
import type { Setup } from "./setup.js";
import { type Trial, trialOf } from "./trial.js";

export async function measure(setup: Setup, predictions: Predictions, onProgress?: Progress): Promise<Verification> {
  const { scheme } = setup;
  const { orders, modified, fourier } = predictions;
  const trial = trialOf(setup, orders[0].order === null);
  const studies: OrderResult[] = [];
  for (const order of orders) studies.push(await checkOrder(setup, trial, order, onProgress));
  const [study] = studies;

  const respond = fourier && responderOf(setup, worstState(setup));
  const byMode = respond && !fourier.relation.frozen && scheme.form !== "operator";
  const closeness =
    modified && (byMode ? checkByMode(setup, respond, modified) : checkByRun(setup, trial, study, modified));
  const checks = [
    ...studies.flatMap(({ check }) => check ?? []),
    ...(closeness ? [closeness] : []),
    ...(respond ? await fourierChecks(setup, fourier, respond) : []),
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
    notes: notesOf(setup, predictions, trial, studies),
  };
}

export function summaryOf({ cells, errors }: Run): VerifyRun {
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
  const growth = (fourier?.growth.at(0)?.growth ?? 1) ** (1 / setup.scheme.stride);
  const always = fourier?.condition?.stability?.verdict === "unstable";
  if (always || setup.growth > 0) {
    const doubling =
      growth > 1 + 1e-9
        ? `: the fastest mode doubles in ${Number((Math.LN2 / Math.log(growth)).toPrecision(2))} steps`
        : "";
    findings.push(
      `unstable ${always ? "for every time step" : "with these values"}${setup.scheme.form === "discrete" ? doubling : ""}`,
    );
  }
  return findings;
}

function notesOf(
  setup: Setup,
  { missing, fourier }: Predictions,
  trial: Trial,
  studies: readonly OrderResult[],
): string[] {
  const { scheme, file, input, growth } = setup;
  const [{ runs, kernel, measured }] = studies;
  const values = describeValues(setup, trial);
  const hasProblem = ["initial", "boundary"].some((key) => input.document.entries.has(key));
  const slope = measured === null ? "" : ` The measured order is ${measured.toFixed(2)}.`;
  const notes = [
    ...studies.flatMap((study) => study.notes),
    values.length > 0 && `Chosen for the runs: ${values.join(", ")}.`,
    describeSteps(setup),
    runs.length > 0 && describeTrial(setup, trial),
    scheme.uneven &&
      "The errors listed are for cells that are in turn 1/2 and 3/2 of the mean width; modes are measured on an even grid.",
    growth > 0 && runs.length < 2 && "No order was measured: the instability swamps the error within a few steps.",
    growth > 0 && runs.length >= 2 && "The runs for the order end before the instability shows; longer ones diverge.",
    growth === 0 && runs.length < 2 && "An order needs at least two grids.",
    hasProblem &&
      !file.exact &&
      "The file's initial and boundary values were not used. Add exact or manufactured to test them.",
    missing && `No order is predicted: ${missing}.${slope}`,
    fourier?.relation.frozen && "Modes and growth are those of small waves with the coefficients frozen.",
    !fourier &&
      scheme.form !== "steady" &&
      "The scheme has no Fourier symbol, so modes and stability were not checked.",
    ...kernel.notes.map((note) => `${note[0].toUpperCase()}${note.slice(1)}.`),
  ];
  return notes.filter((note) => typeof note === "string");
}
