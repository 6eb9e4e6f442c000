import { builtIns } from "./functions.js";
import { mod } from "./integer.js";
import { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";
import { nthRoot } from "./roots.js";

const PI = RationalFunction.variable("pi");
const ZERO_AT_ZERO = new Set(["tan", "sinh", "tanh", "asin", "atan"]);

/** The exact value of a built-in function, where it is rational or a simple radical. */
export function specialValue(name: string, args: readonly RationalFunction[]): RationalFunction | undefined {
  const [x] = args;
  if (name === "if") return x.toRational() && args[x.isZero() ? 2 : 1];
  if (builtIns.get(name)?.piecewise) return piecewiseValue(name, args);
  if (name === "cos" || name === "sin") {
    const turns = x.div(PI).toRational();
    return turns && cosineOfPiTimes(name === "cos" ? turns : turns.sub(Rational.of(1, 2)));
  }
  if (name === "log") return x.isOne() ? RationalFunction.zero : undefined;
  if (!x.isZero()) return undefined;
  if (name === "exp" || name === "cosh") return RationalFunction.one;
  return ZERO_AT_ZERO.has(name) ? x : undefined;
}

/** cos(π·fraction) at multiples of π/4 and π/6. */
function cosineOfPiTimes(fraction: Rational): RationalFunction | undefined {
  const twelfths = fraction.mul(Rational.of(12));
  if (!twelfths.isInteger()) return undefined;
  const angle = Math.abs(Number(mod(twelfths.numerator + 12n, 24n)) - 12);
  const fourTimesSquare = [4, undefined, 3, 2, 1, undefined, 0][Math.min(angle, 12 - angle)];
  if (fourTimesSquare === undefined) return undefined;
  return nthRoot(RationalFunction.of(fourTimesSquare), 2).scale(Rational.of(angle > 6 ? -1 : 1, 2));
}

/** A piecewise function depends only on how its arguments and zero are ordered, so it is evaluated on their ranks. */
function piecewiseValue(name: string, args: readonly RationalFunction[]): RationalFunction | undefined {
  const chooses = name === "min" || name === "max" || name === "minmod";
  if (chooses && args.every((arg) => arg.equals(args[0]))) return args[0];
  const numbers = args.flatMap((arg) => arg.toRational() ?? []);
  if (numbers.length < args.length) return undefined;
  if (name === "abs") return RationalFunction.constant(numbers[0].abs());
  if (name === "floor") return RationalFunction.of(numbers[0].floor());
  const countBelow = (value: Rational): number =>
    [...numbers, Rational.zero].filter((x) => x.compare(value) < 0).length;
  const ranks = numbers.map((value) => countBelow(value) - countBelow(Rational.zero));
  const result = builtIns.get(name)?.value(...ranks) ?? 0;
  return chooses ? (args[ranks.indexOf(result)] ?? RationalFunction.zero) : RationalFunction.of(result);
}
