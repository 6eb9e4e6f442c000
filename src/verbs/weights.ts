import { readPoints } from "../design/points.js";
import { findWeights, type Weights } from "../design/weights-result.js";
import { findWenoWeights, type WenoWeights } from "../design/weno-result.js";
import { weightsReport } from "../report/results/weights.js";
import { wenoReport } from "../report/results/weno.js";
import type { WeightsOptions, WenoOptions } from "./options.js";
import { type Answer, answer } from "./verbs.js";

export function wenoWeights(options: WenoOptions): Promise<Answer<WenoWeights>> {
  return answer("wenoWeights", options, async () => {
    const result = findWenoWeights(options.weno);
    return { result, report: () => wenoReport(result) };
  });
}

export function weights(options: WeightsOptions): Promise<Answer<Weights>> {
  return answer("weights", options, async () => {
    const { derivative, at, compact } = options;
    const points = readPoints({ name: "--at", text: [at].flat().join() });
    const centres =
      compact === undefined ? undefined : readPoints({ name: "--compact", text: [compact].flat().join() });
    const result = findWeights(derivative, points, centres);
    return { result, report: () => weightsReport(result) };
  });
}
