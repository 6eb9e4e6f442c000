/** The equation h_t + flux_x = 0 for the surface: its flux without time derivatives, and its linear waves. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { freeSymbols, normalForm, partialDerivative, substituteInto } from "../../algebra/normal-form.js";
import { IMAGINARY_UNIT } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { jetName, jetOf, timesDifferentiated } from "../../model/jets.js";
import type { LongWaveProblem } from "../../model/long-wave.js";
import { claimName } from "../../model/names.js";
import type { LongWaveSeries } from "./hierarchy.js";
import { jetsOf } from "./layer.js";

const { zero, one } = RationalFunction;

export interface Evolution {
  readonly surface: string;
  /** Of the flat surface: 1 where 0 would leave the layer no thickness, as for y = h over a wall at y = 0, and else 0. */
  readonly level: number;
  /** By order, in the surface and its derivatives by x. */
  readonly flux: readonly RationalFunction[];
  readonly waves?: Waves;
}

/** Small waves on the flat surface at `level`, proportional to exp(i·k·(x − c·t)). */
export interface Waves {
  readonly level: number;
  /** The name of k. */
  readonly wavenumber: string;
  /** c, by order. */
  readonly speed: readonly RationalFunction[];
}

/** The evolution equation, or the reason why there is none. */
export function evolutionOf(problem: LongWaveProblem, series: LongWaveSeries): Evolution | string {
  const { functions, flux } = problem;
  const moving = [...functions].flatMap(([name, variables]) =>
    variables.includes("t") && variables.includes("x") ? [name] : [],
  );
  const [surface, second] = jetsOf(flux.at, moving);
  const position = normalForm(flux.at);
  if (!surface || second || !moving.includes(surface) || !partialDerivative(position, expr.symbol(surface)).isOne()) {
    return "the flux is not taken at a surface such as y = h(x, t)";
  }
  if (functions.get(surface)?.includes("z")) return "the surface depends on z, and the flux along z is not given";
  const inTime = (name: string): boolean => jetOf(name, [surface])?.variables.includes("t") ?? false;
  const hidden = series.flux.flatMap(({ denominator, variables }) => [
    ...denominator.variables,
    ...variables.filter((name) => name.includes("(")).flatMap((name) => freeSymbols(RationalFunction.variable(name))),
  ]);
  if (freeSymbols(series.flux[0]).some(inTime) || hidden.some(inTime))
    return `the time derivatives of ${surface} in the flux are not small`;
  const reduced = withoutTimeDerivatives(series, surface);
  const base = substituteInto(position, new Map([[surface, zero]]));
  const walls = problem.conditions.map((each) => normalForm(each.position)).filter((each) => !each.has(surface));
  const isClear = (wall: RationalFunction): boolean => !wall.equals(base) && !(toNumber(wall.sub(base)) > 0);
  const level = (walls.length > 0 ? walls.some(isClear) : !base.isZero()) ? 0 : 1;
  return { surface, level, flux: reduced, waves: linearWaves(problem, reduced, surface, level) };
}

/**
 * Puts h_t = −Σ αᵏ (Qₖ)_x and its derivatives into Σ αⁿ qₙ, as series. The coefficient Qₙ that results needs only
 * Q₀, …, Qₙ₋₁, because q₀ has no time derivative.
 */
function withoutTimeDerivatives({ flux, derivatives }: LongWaveSeries, surface: string): RationalFunction[] {
  const reduced: RationalFunction[] = [];
  const known = new Map<string, RationalFunction>();

  /** One coefficient of the series for a derivative of the surface that holds t. */
  const rate = (times: number, lengths: number, order: number): RationalFunction => {
    const key = `${times} ${lengths} ${order}`;
    const compute = (): RationalFunction => {
      if (lengths > 0) return derivatives.of(rate(times, lengths - 1, order), ["x"]);
      if (times === 1) return derivatives.of(reduced[order], ["x"]).neg();
      return coefficientOf(
        range(order + 1).map((k) => derivatives.of(rate(times - 1, 0, k), ["t"])),
        order,
      );
    };
    const value = known.get(key) ?? compute();
    known.set(key, value);
    return value;
  };

  /** One coefficient of Σ αᵏ terms[k], with the time derivatives replaced. */
  const coefficientOf = (terms: readonly RationalFunction[], order: number): RationalFunction => {
    const parts = terms.slice(0, order + 1).flatMap((term, k) => {
      const length = order - k + 1;
      const jets = term.variables
        .flatMap((name) => jetOf(name, [surface]) ?? [])
        .filter(({ variables }) => variables.includes("t"));
      const values = jets.map(
        (jet) =>
          new Series(
            RationalFunction,
            range(length).map((j) => rate(timesDifferentiated(jet, "t"), timesDifferentiated(jet, "x"), j)),
          ),
      );
      return term.collect(jets.map(jetName)).map(({ exponents, coefficient }) => {
        const factors = exponents.flatMap((count, v) => range(count).map(() => values[v]));
        const product = factors.reduce(
          (total, factor) => total.mul(factor),
          Series.of(RationalFunction, [one], length),
        );
        return product.coefficients[length - 1].mul(coefficient);
      });
    });
    return RationalFunction.sum(parts);
  };

  for (const order of flux.keys()) reduced.push(coefficientOf(flux, order));
  return reduced;
}

/** c = Σ_b ∂Q/∂(∂ᵇh/∂xᵇ)·(i·k)^b on the flat surface; undefined if that is no solution, or the flux is singular there. */
export function linearWaves(
  { functions, parameter }: LongWaveProblem,
  flux: readonly RationalFunction[],
  surface: string,
  level: number,
): Waves | undefined {
  const symbols = freeSymbols(...flux);
  const others = [...functions.keys()].filter((name) => name !== surface);
  if (symbols.some((name) => /^[xzt]$/.test(name) || jetOf(name, others))) return undefined;
  const jets = symbols.flatMap((name) => jetOf(name, [surface]) ?? []);
  const flat = new Map(
    jets.map((jet) => [jetName(jet), jet.variables.length === 0 ? normalForm(expr.number(level)) : zero]),
  );
  const wavenumber = claimName("k", new Set([...symbols, parameter]));
  const factor = RationalFunction.variable(IMAGINARY_UNIT).mul(RationalFunction.variable(wavenumber));
  const speedOf = (term: RationalFunction): RationalFunction =>
    RationalFunction.sum(
      jets.map((jet) =>
        substituteInto(partialDerivative(term, expr.symbol(jetName(jet))), flat).mul(factor.pow(jet.variables.length)),
      ),
    );
  try {
    return { level, wavenumber, speed: flux.map(speedOf) };
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}
