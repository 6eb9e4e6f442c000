/** Everything about a method on the linear test equation, as result data. */
import type { Interval } from "../../algebra/cad/solution-set.js";
import { attempt } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Method, Nystrom } from "../../model/integrator.js";
import { claimName } from "../../model/names.js";
import {
  type Axis,
  aStability,
  lStability,
  stabilityOnAxis,
  stableIntervals,
  withRoundingGapsClosed,
  zeroStability,
} from "./linear-stability.js";
import type { Uncertain } from "./precision.js";
import { formatPowers } from "./printing.js";
import { conditionOf, type Domain, numericIntervals, type Property, solutionSet } from "./property.js";
import { StabilityRegion } from "./region.js";
import type { LinearStabilityResult, NumericInterval, ParameterCondition, PropertyName } from "./result.js";
import {
  type Coefficients,
  GROWTH,
  inPowersOfZ,
  oscillatorMatrix,
  stabilityCoefficients,
  stabilityPolynomial,
  withoutRoundingErrors,
  Z,
} from "./stability-polynomial.js";

const SECONDS = 20;
const SECONDS_WITH_PARAMETERS = 3;

export class LinearStability {
  private readonly found: Uncertain<Coefficients>;
  readonly coefficients: Coefficients;
  readonly phi: Polynomial;

  constructor(private readonly method: Uncertain<Method>) {
    this.found = method.map(stabilityCoefficients);
    this.coefficients = withoutRoundingErrors(this.found);
    this.phi = stabilityPolynomial(this.coefficients);
  }

  properties(): Partial<Record<PropertyName, Property>> {
    if (this.method.value.family === "nystrom") return {};
    return { zeroStable: zeroStability(this.phi), aStable: aStability(this.phi), lStable: lStability(this.phi) };
  }

  /** The stable intervals of a half-axis, for a method without parameters. */
  intervals(axis: Axis): Interval[] {
    const { value } = this.method;
    const property = stabilityOnAxis(this.phi, axis);
    const own = value.family === "nystrom" ? withDoubleRoots(property, value) : property;
    return withRoundingGapsClosed(stableIntervals(own, axis), this.found, axis);
  }

  /** The stability function, the polynomial or the trace. */
  formulas(): LinearStabilityResult {
    const rows = this.phi.coefficientsIn(GROWTH);
    const lowest = RationalFunction.from(
      rows[rows.length - 1].coefficientsIn(Z).find((value) => !value.isZero()) ?? Polynomial.one,
    );
    const scaled = rows.map((row) => RationalFunction.from(row).div(lowest));
    const isRounded = this.found.count > 0;
    const taken = new Set(this.phi.variables);
    const [z, g, kappa] = ["z", "g", "kappa"].map((name) => claimName(name, taken));
    const quotient = (top: RationalFunction, bottom: RationalFunction, name: string): string => {
      const [above, below] = [top, bottom].map((value) => formatPowers(value, { [Z]: name }, isRounded));
      return bottom.isOne() ? above : `${/[ /]/.test(above) ? `(${above})` : above}/(${below})`;
    };
    if (this.method.value.family === "nystrom") {
      const turned = RationalFunction.variable(Z).mul(RationalFunction.variable("i"));
      return { stability: { trace: quotient(scaled[1].neg().at(Z, turned), scaled[2].at(Z, turned), kappa) } };
    }
    if (rows.length === 2) return { stabilityFunction: quotient(scaled[0].neg(), scaled[1], z) };
    const whole = RationalFunction.from(this.phi).div(lowest);
    return { amplification: { polynomial: formatPowers(whole, { [Z]: z, [GROWTH]: g }, isRounded) } };
  }

  /** The stable sets of a method without parameters; undefined if they take too long. */
  sets(isAStable: boolean): LinearStabilityResult | undefined {
    const isExact = this.found.count === 0;
    const listed = (intervals: readonly Interval[]): NumericInterval[] =>
      numericIntervals(intervals).map((interval) => (isExact ? interval : { min: interval.min, max: interval.max }));
    return attempt(SECONDS, () => {
      const imaginary = listed(this.intervals("imaginary"));
      const first = imaginary[0]?.min === 0 ? imaginary[0] : { max: 0, maxExact: undefined };
      const { value } = this.method;
      if (value.family === "nystrom") {
        const efficiency = first.max && first.max / evaluationsOf(value);
        return { stability: { trace: this.formulas().stability?.trace ?? "", intervals: imaginary, efficiency } };
      }
      const real = listed(this.intervals("real"));
      const last = real.at(-1)?.max === 0 ? real[real.length - 1] : { min: 0, minExact: undefined };
      const realExact =
        last.minExact?.startsWith("-") && !last.minExact.includes(" ") ? last.minExact.slice(1) : undefined;
      return {
        realInterval: last.min && -last.min,
        ...(realExact && { realIntervalExact: realExact }),
        imaginaryInterval: first.max,
        ...(first.maxExact && { imaginaryIntervalExact: first.maxExact }),
        stableSets: { real, imaginary },
        ...(last.min === null && { stabilityAngle: isAStable ? 90 : new StabilityRegion(this.phi).wedgeAngle() }),
      };
    });
  }

  /** With one parameter: the condition on it and on a real z ≤ 0. */
  realAxisCondition({ parameters, constraints }: Domain): ParameterCondition | undefined {
    if (parameters.length !== 1 || parameters[0] === "z" || this.method.value.family === "nystrom") return undefined;
    const { boundary, holdsAt } = stabilityOnAxis(this.phi, "real");
    const z = Polynomial.variable("z");
    const renamed: Property = {
      boundary: () => boundary().map((each) => each.at(Z, z)),
      holdsAt: (point) => holdsAt(point.with(Z, point.coordinates.get("z") ?? Rational.zero)),
    };
    const domain = {
      parameters: [...parameters, "z"],
      constraints: [...constraints, { polynomial: z, relation: "<" } as const],
    };
    return attempt(SECONDS_WITH_PARAMETERS, () => conditionOf(solutionSet(renamed, domain)));
  }
}

/** A double root ±1 is harmless where the matrix of the step is ±I. */
function withDoubleRoots({ boundary, holdsAt }: Property, method: Nystrom): Property {
  const square = RationalFunction.variable(Z).pow(2).neg();
  const [xx, xv, vx, vv] = oscillatorMatrix(method).entries.map((entry) => inPowersOfZ(entry).at(Z, square));
  const lead = inPowersOfZ(oscillatorMatrix(method).determinant).at(Z, square);
  const gaps = [xv, vx, xx.sub(vv), xx.mul(xx).sub(lead.mul(lead))];
  return { boundary, holdsAt: (point) => holdsAt(point) || gaps.every(({ numerator }) => point.annuls(numerator)) };
}

/** The stages of a step, less a last one that is the first of the next. */
function evaluationsOf({ a, c, positionWeights }: Nystrom): number {
  const last = c.length - 1;
  const closes =
    last > 0 && c[0].isZero() && c[last].isOne() && a[last].every((entry, j) => entry.equals(positionWeights[j]));
  return c.length - Number(closes);
}
