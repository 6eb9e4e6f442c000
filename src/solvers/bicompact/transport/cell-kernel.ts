/** The residual of one cell of the transport scheme, as a tensor product of the derived operators, compiled. */
import { range } from "../../../algebra/combinatorics.js";
import type { Expr } from "../../../algebra/expression.js";
import * as expr from "../../../algebra/expression.js";
import { toExpr } from "../../../algebra/normal-form.js";
import { cellOf } from "../../../analysis/bicompact/cells.js";
import { javaScriptStatements } from "../../../codegen/compile.js";
import { type Program, programOf } from "../../../codegen/program.js";
import type { TransportMesh } from "./cells.js";

/** Where a kernel finds its numbers. The inverse widths of the three axes follow `widths`. */
export const NUMBERS = { mass: 0, weight: 1, widths: 2, length: 5 } as const;

/** output ← 𝓜·(mass·slope − source) + 𝓚·(known + weight·slope), in the cell whose upstream corner is at `base`. */
export type CellKernel = (
  numbers: Float64Array,
  base: number,
  output: Float64Array,
  slope: Float64Array,
  known: Float64Array,
  source?: Float64Array,
) => void;

/** The kernel reads the arrays itself, at fixed distances `slots` from the corner, which spares a copy of each cell. */
export function cellKernel(mesh: TransportMesh, slots: readonly number[], hasSource: boolean): CellKernel {
  const reads = [
    ...slots.map((slot, k) => `mass * slope${k}${hasSource ? ` - source[base + ${slot}]` : ""}`),
    ...slots.map((slot, k) => `known[base + ${slot}] + weight * slope${k}`),
    ...range(3).map((axis) => `numbers[${NUMBERS.widths + axis}]`),
  ];
  const program = cellProgram(mesh, slots.length);
  const body = [
    `const mass = numbers[${NUMBERS.mass}], weight = numbers[${NUMBERS.weight}];`,
    ...slots.map((slot, k) => `const slope${k} = slope[base + ${slot}];`),
    ...javaScriptStatements(program, (index) => reads[index]),
    ...program.results.map((result, k) => `output[${k}] = v${result};`),
  ];
  return new Function("numbers", "base", "output", "slope", "known", "source", body.join("\n")) as CellKernel;
}

/**
 * 𝓜·r + 𝓚·u from the r and the u of a cell's slots and three inverse widths. Starting from s = r + σ·u, each axis takes
 * (s, u) to (M·s + a·G·u, M·u), with M = [L₀; L₁] and G = [L₁; L₂].
 */
function cellProgram({ axes, absorption }: TransportMesh, count: number): Program {
  const operators = cellOf("means").operators.map((row) => row.map(toExpr));
  const [rates, values, inverseWidths] = [count, count, 3].map((length, group) =>
    range(length).map((k) => expr.symbol(`cell${group}.${k}`)),
  );
  let [sums, carried] = [
    rates.map((rate, k) => expr.sum(rate, expr.product(expr.number(absorption), values[k]))),
    values,
  ];
  for (const [axis, { speed }] of axes.entries()) {
    if (speed === 0) continue;
    // Each pass takes the fastest index and leaves its two rows as the slowest.
    const pass = (entries: readonly Expr[], first: number): Expr[] =>
      [first, first + 1].flatMap((order) =>
        range(entries.length / 3).map((line) =>
          expr.product(
            expr.power(inverseWidths[axis], order),
            expr.dot(operators[order], entries.slice(3 * line, 3 * line + 3)),
          ),
        ),
      );
    const gradient = pass(carried, 1);
    sums = pass(sums, 0).map((sum, k) => expr.sum(sum, expr.product(expr.number(speed), gradient[k])));
    carried = pass(carried, 0);
  }
  return programOf([...rates, ...values, ...inverseWidths], sums);
}
