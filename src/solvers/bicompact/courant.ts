/** The numbers that govern the factorised iteration for transport, on a given mesh. */
import { evaluate, toNumber } from "../../algebra/evaluate.js";
import type { Bicompact } from "../../model/bicompact/bicompact.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { cellCounts, lineOf, shortestCell } from "./mesh.js";
import { stepCount } from "./solve.js";

/** κ = |a|·g/h on the shortest cell of each axis with a speed, and σ·g, for the longest stage g. */
export function stageNumbers(problem: Bicompact, cells?: number): { kappas: number[]; absorbed: number } | undefined {
  const { equation, evolution, axes } = problem;
  const method = evolution?.integrator?.method;
  if (equation.family !== "transport" || !evolution?.until || !method || method.family === "nystrom") return undefined;
  const lines = cellCounts(problem, cells).map((count, k) => lineOf(axes[k], count));
  const speeds = equation.velocity.map((each) => Math.abs(evaluate(each)));
  const share = Math.max(...asGeneralLinear(method).stages.map(({ slopes }, i) => toNumber(slopes[i])));
  const stage = (share * evolution.until) / stepCount(evolution, evolution.until, lines, speeds);
  const kappas = lines.map((line, k) => (speeds[k] * stage) / shortestCell(line)).filter((kappa) => kappa > 0);
  return kappas.length > 1 ? { kappas, absorbed: evaluate(equation.absorption) * stage } : undefined;
}
