import { readPoints } from "../design/points.js";
import { findWeights, type Weights } from "../design/weights-result.js";
import { InputError } from "../language/errors.js";
import { weightsReport } from "../report/results/weights.js";
import type { WeightsOptions } from "./options.js";
import { type Answer, answer } from "./verbs.js";

export function weights(options: WeightsOptions): Promise<Answer<Weights>> {
  return answer(options, async () => {
    const { derivative, at, compact } = options;
    if (at === undefined) throw new InputError("no points were given");
    const points = readPoints({ name: "--at", text: [at].flat().join() });
    const centres =
      compact === undefined ? undefined : readPoints({ name: "--compact", text: [compact].flat().join() });
    const result = findWeights(derivative, points, centres);
    return { result, report: () => weightsReport(result) };
  });
}
