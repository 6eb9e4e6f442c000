/** The viscous flux, by central differences of the fourth order. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { slopeSymbol } from "../../model/balance-law.js";
import { type System, substitution, unknownsFrom } from "../../model/conservation/system.js";
import { jetName } from "../../model/jets.js";
import { absolute, combination, times, type Vector } from "./formulas.js";
import type { Line } from "./line.js";

/** Weights from the offset `first` on. */
const TO_FACE = { first: -1, weights: [-1, 9, 9, -1], divisor: 16 };
const SLOPE_AT_FACE = { first: -1, weights: [1, -27, 27, -1], divisor: 24 };
const SLOPE_AT_CELL = { first: -2, weights: [1, -8, 0, 8, -1], divisor: 12 };
/** Differences of Fv − δ²Fv/24 give the derivative of Fv to the fourth order. */
const TO_FLUX = { first: -1, weights: [-1, 26, -1], divisor: 24 };
/** Half the largest eigenvalue of the second difference that these make, (7/3)²/2, and a margin. */
const STIFFNESS = 3;

/** The first derivatives of the unknowns, by axis and then by unknown. */
function slopeNames({ axes, unknowns }: System): string[] {
  return axes.flatMap((along) => unknowns.map((unknown) => jetName({ unknown, variables: [along] })));
}

/** `state` holds the unknowns in cell j. */
export function viscousFlux(line: Line, state: Vector): Expr[] {
  const { pipeline, system, axis } = line;
  const apply = ({ first, weights, divisor }: typeof TO_FACE, values: Vector, along: number, step = 1): Expr[] => {
    const shifted = weights.map((_, k) => pipeline.shift(values, along, first + k));
    return combination(weights.map(expr.number), shifted).map((total) => times(1 / (divisor * step), total));
  };
  const slopes = pipeline.grid.flatMap(({ step }, along) =>
    along === axis
      ? apply(SLOPE_AT_FACE, state, axis, step)
      : apply(TO_FACE, pipeline.keep(apply(SLOPE_AT_CELL, state, along, step)), axis),
  );
  const atFace = line.onFace(apply(TO_FACE, state, axis))(system.equations.map(({ viscous }) => viscous[axis]));
  return apply(TO_FLUX, pipeline.keep(atFace.map(substitution(slopeNames(system), slopes))), axis);
}

/** The inverse of the step that diffusion along the axis allows. The trace of its matrix bounds the diffusivities. */
export function viscousPace(line: Line): Expr {
  const { system, axis, step, pipeline, state } = line;
  const diffusivity = traceByConserved(line, (equation, unknown) =>
    differentiate(system.equations[equation].viscous[axis], slopeSymbol(unknown, system.axes[axis])),
  );
  const slopes = pipeline.grid.flatMap((each, along) =>
    combination(
      [1, -1].map((sign) => expr.number(sign / (2 * each.step))),
      [1, -1].map((by) => pipeline.shift(state, along, by)),
    ),
  );
  return times(STIFFNESS / step ** 2, absolute(substitution(slopeNames(system), slopes)(diffusivity)));
}

/** Σᵢₖ entry(i, k)·∂uₖ/∂Uᵢ in cell j: the trace of a matrix of derivatives by the unknowns, taken by the conserved quantities. */
export function traceByConserved(line: Line, entry: (equation: number, unknown: string) => Expr): Expr {
  const { system } = line;
  const names = system.conserved.map((_, i) => `#trace${i}`);
  const recovered = unknownsFrom(system, names.map(expr.symbol));
  const terms = names.flatMap((name, i) =>
    system.unknowns.map((unknown, k) =>
      expr.product(entry(i, unknown), differentiate(recovered[k], expr.symbol(name))),
    ),
  );
  return line.inCell([substitution(names, system.conserved)(expr.sum(...terms))])[0];
}
