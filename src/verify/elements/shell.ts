/** `verify` for a shell: the rigid motions of an element, the convergence of the work, and a distorted patch. */
import { pause } from "../../algebra/limits.js";
import type { Shell } from "../../model/element/shell.js";
import { solveShell } from "../../solvers/elements/shell.js";
import { analyzeShell } from "../../solvers/elements/shell-element.js";
import type { Progress } from "../../solvers/solution.js";
import type { Verification } from "../result.js";
import { limitOf, observedOrder, runOf } from "./study.js";

export async function verifyShell(
  shell: Shell,
  cells: readonly number[] | undefined,
  warn: (message: string) => void,
  onProgress?: Progress,
): Promise<Verification> {
  const { name, reference, degree } = shell;
  const counts = cells ?? [4, 8, 16, 32].map((count) => count / degree);
  const works: number[] = [];
  for (const count of counts) {
    works.push(solveShell(shell, count, undefined, warn).summary.work);
    onProgress?.(works.length, counts.length);
    await pause();
  }
  const { nullModes, patchError } = analyzeShell(shell, counts[0]);
  const check = {
    name: "motions of one element without energy",
    predicted: nullModes.rigid,
    measured: nullModes.count,
    passed: nullModes.count === nullModes.rigid,
    criterion: "equal",
  };
  const limit = limitOf(works);
  const digits = (value: number): number => Number(value.toPrecision(6));
  const notes = [
    `The work of the load is ${works.map(digits).join(", ")} on ${counts.join(", ")} cells a side${limit ? `; extrapolated, ${digits(limit)}` : ", which does not settle enough to extrapolate"}.`,
    `On a distorted flat patch under the stretch u = x, the inner nodes are off by up to ${patchError.toPrecision(2)}: the element does not pass that patch test.`,
  ];
  return {
    name,
    reference,
    passed: check.passed,
    checks: [check],
    measuredOrder: limit ? observedOrder(counts, works) : null,
    runs: limit ? counts.map((count, j) => runOf(count, [["work", 1 - works[j] / limit]])) : [],
    extrapolated: limit ? [limit] : undefined,
    notes,
  };
}
