import type { Expr } from "../../algebra/expression.js";
import { addMultiple, dot, maxNorm } from "../../numerics/vector.js";
import { distinctNodes, nodeVolumes } from "../../solvers/bicompact/mesh.js";
import { samplerOf, valueProbe } from "../../solvers/bicompact/sampling.js";
import type { Solved } from "../../solvers/bicompact/solve.js";
import type { ErrorNorms } from "../result.js";

/** The errors at the nodes, integrated by the trapezoidal rule. An unknown that floats is compared without its mean. */
export function errorsOf(
  { lines, fields, run, time = 0 }: Solved,
  exact: ReadonlyMap<string, Expr>,
): Record<string, ErrorNorms> {
  const volumes = nodeVolumes(lines);
  const whole = volumes.reduce((total, volume) => total + volume);
  const names = lines.map(({ axis }) => axis);
  const probes = lines.map((line) => [...distinctNodes(line)].map(valueProbe));
  const norms = [...exact].map(([name, formula]) => {
    const gaps = new Float64Array(volumes.length);
    samplerOf(formula, names, probes)(time, gaps);
    addMultiple(gaps, -1, fields[name]);
    const mean = name === run.floating ? dot(volumes, gaps) / whole : 0;
    const sizes = gaps.map((gap) => Math.abs(gap - mean));
    const squares = sizes.map((size) => size * size);
    return [name, { l1: dot(volumes, sizes), l2: Math.sqrt(dot(volumes, squares)), max: maxNorm(sizes) }];
  });
  return Object.fromEntries(norms);
}
