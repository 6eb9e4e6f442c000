/**
 * A tableau with rounded entries misses its order conditions by a last digit. Exact analysis would take that literally,
 * and prove a good scheme inconsistent, or unstable for long waves.
 */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { factorial } from "../../algebra/integer.js";
import { dot, solve } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Method, RungeKutta } from "../integrator.js";
import { asGeneralLinear, asRungeKutta } from "./methods.js";

/** In the Shu–Osher form, rounded weights of y[n] add up to 1 this closely. */
const ROUNDED_SUM = 1e-3;
/** A condition counts as met if it is missed by less than this many times what the last digits can change. */
const MARGIN = 2;

function tableauOf(method: Method): RungeKutta | undefined {
  if (method.family !== "general-linear") return asRungeKutta(method);
  const { stages, update } = asGeneralLinear(method);
  const mended = <T extends { past: readonly RationalFunction[] }>(part: T): T =>
    part.past.length === 1 && Math.abs(toNumber(part.past[0]) - 1) < ROUNDED_SUM
      ? { ...part, past: [RationalFunction.one] }
      : part;
  return asRungeKutta({ ...method, stages: stages.map(mended), update: mended(update) });
}

/** A^k·1 for k = 0, 1, …, one for each stage and one more. */
function powersOf({ a, b }: RungeKutta): RationalFunction[][] {
  const powers = [b.map(() => RationalFunction.one)];
  for (const k of range(b.length)) powers.push(a.map((row) => dot(RationalFunction, row, powers[k])));
  return powers;
}

/**
 * The tableau with its weights moved, by about a last digit, so that b·A^k·1 = 1/(k + 1)! holds exactly wherever it
 * held to the digits given. Those conditions are all that a linear problem sees. A last stage that is the new value stays so.
 */
export function withExactLinearOrder(method: Method, variations: readonly Method[]): RungeKutta | undefined {
  const tableau = tableauOf(method);
  if (!tableau) return undefined;
  const momentsOf = (each: RungeKutta): number[] =>
    powersOf(each).map((power) => toNumber(dot(RationalFunction, each.b, power)));
  const [moments, ...varied] = [tableau, ...variations.flatMap((each) => tableauOf(each) ?? [])].map(momentsOf);
  const wanted = (k: number): RationalFunction => RationalFunction.of(1, factorial(k + 1));
  const isMet = (k: number): boolean =>
    Math.abs(moments[k] - toNumber(wanted(k))) <=
    MARGIN * varied.reduce((total, each) => total + Math.abs(each[k] - moments[k]), Number.EPSILON);
  const { a, b } = tableau;
  const last = b.length - 1;
  const isLastStage =
    b.every((weight, j) => weight.equals(a[last][j])) && a.slice(0, last).every((row) => row[last].isZero());
  const free = isLastStage ? last : b.length;
  const order = [...range(free), free].find((k) => k === free || !isMet(k)) ?? 0;

  const powers = powersOf(tableau)
    .slice(0, order)
    .map((power, k) => (isLastStage ? power.with(last, wanted(k - 1)) : power));
  const gaps = powers.map((power, k) => [wanted(k).sub(dot(RationalFunction, b, power))]);
  const changes =
    order > 0
      ? solve(
          RationalFunction,
          powers.map((power) => power.slice(0, free)),
          gaps,
        )
      : undefined;
  const weights = b.map((weight, j) => weight.add(changes?.[j]?.[0] ?? RationalFunction.zero));
  return { ...tableau, a: isLastStage ? a.with(last, weights) : a, b: weights };
}
