/** Finite-difference fluxes: F = F⁺ + F⁻ is split in the cells, and each part is reconstructed from upwind. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { absolute, combination, largest, times, type Vector } from "./formulas.js";
import type { Line } from "./line.js";
import type { Reconstructor } from "./reconstruction.js";

/** One quantity in the cell at an offset from j. */
type Values = (offset: number) => Expr;

export function fromLeft(reconstructor: Reconstructor, values: Values): Expr {
  return reconstructor.face(reconstructor.offsets.map((offset) => values(offset)));
}

export function fromRight(reconstructor: Reconstructor, values: Values): Expr {
  return fromLeft(reconstructor, (offset) => values(1 - offset));
}

/**
 * The local Lax–Friedrichs splitting (F ± αU)/2 in each characteristic field of the face, where α is the field's
 * largest |speed| on the stencil. Without eigenvectors each equation is a field, and α is a bound on all speeds.
 */
export function laxFriedrichsFlux(line: Line, reconstructor: Reconstructor): Expr[] {
  const { pipeline, state, conserved, flux } = line;
  const next = line.at(state, 1);
  const stencil = reconstructor.offsets.flatMap((offset) => [offset, 1 - offset]);
  const units = conserved.map((_, k) => conserved.map((__, i) => (i === k ? expr.one : expr.zero)));
  const waves = line.waves
    ? line.wavesAt(line.averageState(state, next), "this flux")
    : units.map((unit) => ({ speed: line.speeds[1], left: unit, right: unit }));
  const sizes = pipeline.keep(line.inCell(waves.map((_, k) => absolute(line.speeds[line.waves ? k : 1]))));
  const inside = line.speedsInside(state, next).map(absolute);
  const parts = waves.map(({ speed, left }, k) => {
    const projected = (values: Vector, offset: number): Expr => expr.dot(left, line.at(values, offset));
    if (speed.kind === "number" && speed !== expr.zero) {
      return (speed.value.sign() > 0 ? fromLeft : fromRight)(reconstructor, (offset) => projected(flux, offset));
    }
    const alpha = largest([...stencil.flatMap((offset) => line.at([sizes[k]], offset)), ...inside]);
    const part =
      (sign: number): Values =>
      (offset) =>
        times(0.5, expr.sum(projected(flux, offset), times(sign, alpha, projected(conserved, offset))));
    return expr.sum(fromLeft(reconstructor, part(1)), fromRight(reconstructor, part(-1)));
  });
  return combination(
    parts,
    waves.map(({ right }) => right),
  );
}

/** F± = (F ± R·|Λ|·R⁻¹·U)/2. Where F = (∂F/∂U)·U, as in a gas, this is Steger and Warming's R·Λ±·R⁻¹·U. */
export function stegerWarmingSplitting(line: Line): [forward: Expr[], backward: Expr[]] {
  line.wavesAt(line.state, "the Steger–Warming flux");
  const { waves = [], system, axis } = line;
  const strengths = waves.map(({ speed, left }) => expr.product(absolute(speed), expr.dot(left, system.conserved)));
  const spread = combination(
    strengths,
    waves.map(({ right }) => right),
  );
  const part = (sign: number): Expr[] =>
    line.inCell(system.fluxes[axis].map((flux, k) => times(0.5, expr.sum(flux, times(sign, spread[k])))));
  return [part(1), part(-1)];
}

export function stegerWarmingFlux(line: Line, reconstructor: Reconstructor): Expr[] {
  const parts = line.pipeline.keep(stegerWarmingSplitting(line).flat());
  const shifted =
    (k: number): Values =>
    (offset) =>
      line.at([parts[k]], offset)[0];
  const count = line.state.length;
  return line.state.map((_, k) =>
    expr.sum(fromLeft(reconstructor, shifted(k)), fromRight(reconstructor, shifted(count + k))),
  );
}
