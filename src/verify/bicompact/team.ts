/** A run on several threads beside the same run on one. */
import { wavefrontSpeedUp } from "../../analysis/bicompact/radius.js";
import { sizeOf } from "../../codegen/layout.js";
import type { Bicompact } from "../../model/bicompact/bicompact.js";
import { maxNorm } from "../../numerics/vector.js";
import { type SolveOptions, solveBicompact } from "../../solvers/bicompact/solve.js";
import { blocksOf } from "../../solvers/bicompact/transport/member.js";
import type { Check } from "../result.js";

/** Checks that the two agree bit for bit, and sets the measured speed-up beside the model of Chikitkin and Rogov. */
export async function compareWithOneThread(
  problem: Bicompact,
  options: SolveOptions,
): Promise<{ check: Check; note: string }> {
  const { threads, solver } = problem.method;
  const [unknown] = problem.unknowns;
  const serial = await solveBicompact({ ...problem, method: { ...problem.method, threads: 1 } }, options);
  const team = await solveBicompact(problem, options);
  const gap = maxNorm(team.fields[unknown].map((value, k) => value - serial.fields[unknown][k]));
  const [columns, ...across] = team.lines.map(({ widths }) => widths.length);
  const model =
    solver === "marching" ? wavefrontSpeedUp(threads, blocksOf(columns, sizeOf(across), threads).count) : threads;
  const speedUp = serial.seconds / team.seconds;
  return {
    check: { name: "difference from one thread", predicted: 0, measured: gap, passed: gap === 0, criterion: "exactly" },
    note:
      `On ${options.cells} cells, ${threads} threads ran ${speedUp.toFixed(2)} times as fast as one. ` +
      `The model, in which threads wait only for data, gives ${model.toFixed(2)}.`,
  };
}
