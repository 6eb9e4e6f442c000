/** Predictions about Fourier modes, set beside what the compiled scheme does to them. */
import { format } from "../../algebra/format.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { nearestRoot } from "../../analysis/fourier/continuation.js";
import type { DispersionRelation } from "../../analysis/fourier/relation.js";
import { Complex } from "../../numerics/complex.js";
import type { Check } from "../result.js";
import { CLEAR_GROWTH, type GrowthPrediction, MODE_CELLS, type ModePrediction, modesOn } from "./mode-predictions.js";
import type { Mode, Responder, Response } from "./response.js";

/** A double root is computed to about 1e-8, and in a small wave on a nonlinear scheme to about 1e-5. */
const TOLERANCE = { linear: 1e-6, nonlinear: 1e-4 };
/** Growth below this is weak, and is compared relative to its own size. */
const WEAK_GROWTH = 1e-2;
const WEAK_TOLERANCE = 0.01;

export interface ModeMeasurer {
  readonly relation: Pick<DispersionRelation, "axes" | "form" | "stride" | "polynomial">;
  readonly respond: Responder;
  readonly linear: boolean;
}

function toleranceOf({ linear }: ModeMeasurer, { uncertainty }: Response): number {
  return Number((linear ? TOLERANCE.linear : TOLERANCE.nonlinear + uncertainty).toPrecision(1));
}

function near(name: string, predicted: number, measured: number, tolerance: number): Check {
  const passed = Math.abs(measured - predicted) <= tolerance * Math.max(1, Math.abs(predicted));
  return { name, predicted, measured, passed, criterion: `within ${tolerance.toExponential(0)}` };
}

function describeMode(mode: Mode): string {
  const angles = mode.map((waves) =>
    format(RationalFunction.variable("pi").scale(Rational.of(2 * waves, MODE_CELLS[mode.length]))),
  );
  return `kh = ${angles.length > 1 ? `(${angles.join(", ")})` : angles[0]}`.replace(/\*?pi/g, "π");
}

export function checkModes(
  measurer: ModeMeasurer,
  response: Response,
  predictions: readonly ModePrediction[],
): Check[] {
  const { form, stride } = measurer.relation;
  const tolerance = toleranceOf(measurer, response);
  return predictions.flatMap(({ mode, parts: [first, second] }) => {
    const place = describeMode(mode);
    if (form === "operator") {
      const [{ re, im }] = response.factors(mode);
      const parts = [
        near(`symbol at ${place}, real part`, first, re, tolerance),
        near(`symbol at ${place}, imaginary part`, second, im, tolerance),
      ];
      return parts.filter(({ predicted, passed }) => !passed || Math.abs(predicted) > tolerance);
    }
    const expected = Complex.polar(first ** stride, second * stride || 0);
    const { root } = nearestRoot(response.factors(mode), expected);
    const phase = second + root.mul(expected.conj()).arg() / stride;
    const turning = near(`phase per step at ${place}`, second, phase, tolerance);
    const isMeaningful = first > Math.sqrt(tolerance) && (Math.abs(second) > tolerance || !turning.passed);
    return [
      near(`amplitude per step at ${place}`, first, root.abs() ** (1 / stride), tolerance),
      ...(isMeaningful ? [turning] : []),
    ];
  });
}

export function checkGrowth(measurer: ModeMeasurer, response: Response, { side, at, growth }: GrowthPrediction): Check {
  const { relation } = measurer;
  const tolerance = toleranceOf(measurer, response);
  const [predicted, measured] = [growth, response.growth(modesOn(relation))].map(
    (each) => each ** (1 / relation.stride),
  );
  const place = Object.entries(at)
    .map(([name, value]) => `${name} = ${Number(value.toPrecision(3))}`)
    .join(", ");
  const where = {
    run: "in the run",
    inside: "just inside the limit",
    outside: "just outside the limit",
    far: "at a long step",
  }[side];
  const name = `growth ${where}${side === "run" || !place ? "" : `, ${place}`}`;
  const agrees = near(name, predicted, measured, tolerance);
  if (side === "outside")
    return {
      ...agrees,
      passed: agrees.passed && measured > 1 + CLEAR_GROWTH / 100,
      criterion: `${agrees.criterion}, above 1`,
    };
  if (side !== "run")
    return {
      ...agrees,
      passed: agrees.passed && measured <= 1 + tolerance,
      criterion: `${agrees.criterion}, at most 1`,
    };
  if (!measurer.linear || predicted - 1 < tolerance / 10 || predicted - 1 > WEAK_GROWTH) return agrees;
  const passed = Math.abs(measured - predicted) <= WEAK_TOLERANCE * (predicted - 1);
  return {
    name: "weak growth in the run, less 1",
    predicted: predicted - 1,
    measured: measured - 1,
    passed,
    criterion: "within 1%",
  };
}
