/** A long-wave expansion with numbers for its parameters. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate, toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { substituteInto, toExpr } from "../../algebra/normal-form.js";
import { realAndImaginary } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { residualOf } from "../../model/equation.js";
import { jetOf } from "../../model/jets.js";
import { ACROSS, type LongWaveProblem } from "../../model/long-wave.js";
import { Complex } from "../../numerics/complex.js";
import { partialSum, trialValues } from "../trial-values.js";
import { waveSpeed } from "./eigenvalue.js";
import { type Evolution, evolutionOf, type Waves } from "./evolution.js";
import { expandLongWave, type LongWaveSeries } from "./hierarchy.js";
import { jetsOf } from "./layer.js";

export class NumericLayer {
  readonly series: LongWaveSeries;
  /** Or the reason why there is none. */
  readonly evolution: Evolution | string;
  /** Chosen for the free parameters other than the small one. */
  readonly values: ReadonlyMap<string, number>;

  constructor(readonly problem: LongWaveProblem) {
    const { equation, conditions, flux, unknown, functions, parameter } = problem;
    this.series = expandLongWave(problem);
    this.evolution = evolutionOf(problem, this.series);
    const formulas = [
      residualOf(equation),
      ...conditions.flatMap((each) => [residualOf(each), each.position]),
      flux.quantity,
      flux.at,
      flux.from ?? flux.at,
    ];
    const isParameter = (name: string): boolean =>
      name !== parameter && !/^[txyz]$/.test(name) && !jetOf(name, [unknown, ...functions.keys()]);
    this.values = trialValues(expr.symbolsOf(...formulas).filter(isParameter));
  }

  /** The value that the file gives to the small parameter. */
  get parameter(): number | undefined {
    const { value, parameter, span } = this.problem;
    const number = value && evaluate(value, this.values);
    if (Number.isNaN(number)) throw new InputError(`the value of ${parameter} is not a number`, span);
    return number;
  }

  /** The coefficients of the wave speed, at one wavenumber. */
  speeds({ speed, wavenumber }: Waves, k = 1): Complex[] {
    const values = new Map(this.values).set(wavenumber, k);
    return speed.map(({ numerator, denominator }) => {
      const [re, im] = realAndImaginary(numerator).map((part) =>
        toNumber(RationalFunction.from(part, denominator), values),
      );
      return new Complex(re, im);
    });
  }

  /** The speed of waves of wavenumber 1 from the unexpanded equations, near a guess. */
  eigenvalue(surface: string, { level }: Waves, parameter: number, guess: Complex): Complex {
    const jets = jetsOf(expr.sum(...this.series.terms.map(toExpr)), [surface]);
    const flat = new Map(jets.map((name) => [name, RationalFunction.of(name === surface ? level : 0)] as const));
    const terms = this.series.terms.map((term) => substituteInto(term, flat));
    const profile = (count: number, y: number): number => {
      const point = new Map(this.values).set(ACROSS, y);
      return partialSum(
        terms.map((term) =>
          toNumber(
            this.series.derivatives.of(
              term,
              range(count).map(() => ACROSS),
            ),
            point,
          ),
        ),
        parameter,
      );
    };
    return waveSpeed(
      this.problem,
      { values: new Map(this.values).set(this.problem.parameter, parameter), surface, level, profile },
      guess,
    );
  }
}

export function sumOfSpeeds(speeds: readonly Complex[], parameter: number): Complex {
  return speeds.reduceRight((total, speed) => total.scale(parameter).add(speed), Complex.zero);
}

/** About the value of the parameter at which a later term becomes as large as the first. */
export function radiusOf(speeds: readonly Complex[]): number {
  return Math.min(
    ...speeds.map((speed, n) =>
      n === 0 ? Number.POSITIVE_INFINITY : ((1 + speeds[0].abs()) / speed.abs()) ** (1 / n),
    ),
  );
}
