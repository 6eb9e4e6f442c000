/** Zero tests for methods whose coefficients were rounded. */
import { toNumber } from "../../algebra/evaluate.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { radicalNamed } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Method } from "../../model/integrator.js";
import { coefficientsOf, mapCoefficients } from "../../model/integrators/methods.js";
import type { TypedMethod } from "../../model/integrators/read-integrator.js";

/** A value, and what it becomes when the rounded numbers behind it move within their last digits. */
export class Uncertain<T> {
  private readonly known: T[] = [];

  constructor(
    readonly value: T,
    /** The number of variations; 0 if the value is exact. */
    readonly count: number,
    private readonly vary: (k: number) => T,
  ) {}

  variation(k: number): T {
    this.known[k] ??= this.vary(k);
    return this.known[k];
  }

  map<U>(change: (value: T) => U): Uncertain<U> {
    return new Uncertain(change(this.value), this.count, (k) => change(this.variation(k)));
  }

  /** The sum of the changes that the variations make in a quantity. It stops adding once it has reached `enough`. */
  spread(quantity: (value: T) => number, enough = Number.POSITIVE_INFINITY): number {
    const central = quantity(this.value);
    let total = 0;
    for (let k = 0; k < this.count && total < enough; k++) total += Math.abs(quantity(this.variation(k)) - central);
    return total;
  }

  /** Whether a quantity is zero, exactly or within its spread. */
  vanishes(quantity: (value: T) => RationalFunction): boolean {
    const central = quantity(this.value);
    if (central.isZero() || this.count === 0) return central.isZero();
    const size = Math.abs(atGenericValues(central));
    return size <= this.spread((value) => atGenericValues(value === this.value ? central : quantity(value)), size);
  }
}

/** The number that a value takes where its free parameters have values of no special kind. */
export function atGenericValues(value: RationalFunction): number {
  const generic = (name: string): RationalFunction =>
    RationalFunction.of([...name].reduce((code, letter) => (31 * code + letter.charCodeAt(0)) % 499, 7) + 311, 1009);
  const names = freeSymbols(value);
  return toNumber(
    names.length === 0 ? value : substituteInto(value, new Map(names.map((name) => [name, generic(name)]))),
  );
}

const DOUBLE_ERROR = 1e-15;

/**
 * A method with its variations. Constants that the exact kernel cannot tell from zero in every combination, such as
 * cos(pi/18) and nested radicals, become rounded numbers; so do plain radicals if anything else is rounded.
 */
export function uncertainMethod({ method, variations }: TypedMethod): Uncertain<Method> {
  const varied = variations();
  const all = [method, ...varied];
  const constantsOf = (each: Method): string[] =>
    [...new Set(coefficientsOf(each).flatMap((value) => value.variables))].filter(
      (name) => freeSymbols(RationalFunction.variable(name)).length === 0,
    );
  const constants = constantsOf(method);
  if (constants.some((name) => !Number.isFinite(toNumber(RationalFunction.variable(name))))) {
    throw new InputError("the coefficients of an integrator must be real numbers");
  }
  if (varied.length === 0 && constants.every((name) => radicalNamed(name)?.depth === 1)) {
    return new Uncertain(method, 0, () => method);
  }
  const rounded = (each: Method, moved?: string): Method => {
    const values = constantsOf(each).map((name) => {
      const number = toNumber(RationalFunction.variable(name)) * (name === moved ? 1 + 4 * DOUBLE_ERROR : 1);
      return [name, RationalFunction.constant(Rational.fromNumber(number))] as const;
    });
    return values.length === 0 ? each : mapCoefficients(each, (value) => value.substitute(new Map(values)));
  };
  return new Uncertain(rounded(method), varied.length + constants.length, (k) =>
    k < varied.length ? rounded(all[k + 1]) : rounded(method, constants[k - varied.length]),
  );
}

/** The largest uncertainty of any coefficient. */
export function coefficientSpread(method: Uncertain<Method>): number {
  if (method.count === 0) return 0;
  const lists = method.map(coefficientsOf);
  return lists.value.reduce(
    (most, value, k) =>
      Math.max(
        most,
        lists.spread((list) => atGenericValues(list[k].sub(value))),
      ),
    0,
  );
}
