/** Values for the symbols of an element: exact ones in general position, and floating ones for runs and plots. */
import { toNumber } from "../../algebra/evaluate.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type Element, mapValues } from "../../model/element/element.js";
import { Random } from "../../numerics/random.js";
import { turnAt } from "./symbol.js";

/** Primes, so that no two values are simple multiples of each other. */
const DENOMINATORS = [101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181, 191];

/** Fractions between 0.1 and 0.45 that no user's formula is likely to single out; a facet's angle is among them. */
export function generalValues(names: readonly string[], seed = 1): Map<string, RationalFunction> {
  const random = new Random(seed);
  const next = (k: number): RationalFunction => {
    const denominator = DENOMINATORS[k % DENOMINATORS.length];
    return RationalFunction.of(Math.round(denominator * random.uniform(0.1, 0.45)), denominator);
  };
  return new Map([...names.map((name, k) => [name, next(k)] as const), ...turnAt(next(names.length))]);
}

/** The element with exact values for some symbols. */
export function withValues(element: Element, values: ReadonlyMap<string, RationalFunction>): Element {
  const known = new Map<RationalFunction, RationalFunction>();
  return mapValues(element, (value) => {
    const result = known.get(value) ?? substituted(value, values);
    known.set(value, result);
    return result;
  });
}

/** Plain symbols are replaced directly, which is much faster than looking inside radicals and calls. */
export function substituted(value: RationalFunction, values: ReadonlyMap<string, RationalFunction>): RationalFunction {
  const others = value.variables.filter((name) => !values.has(name)).map(RationalFunction.variable);
  return freeSymbols(...others).some((name) => values.has(name))
    ? substituteInto(value, values)
    : value.substitute(values);
}

export interface Numbers {
  /** A number for every symbol of the element. */
  readonly values: ReadonlyMap<string, number>;
  /** Those that the file left open. */
  readonly chosen: ReadonlyMap<string, number>;
}

const CANDIDATES = [1, 0.25, 0.5, 2, 0.125, 10, -1, -0.25];

/**
 * The file's values, under `fixed` ones such as the steps of a mesh. An open symbol gets 1, or the first other simple
 * number at which the assumptions hold and nothing degenerates; the thickness gets dx/10, a radius 10·dx, and a
 * symbol that stands in a sum, as Poisson's ratio does, 1/4.
 */
export function numbersOf(element: Element, fixed: ReadonlyMap<string, number> = new Map()): Numbers {
  const given = [...element.values].filter(([name]) => !fixed.has(name));
  const needed = [...element.symbols, ...freeSymbols(...given.map(([, value]) => value))];
  const open = [...new Set(["dx", ...needed])].filter((name) => !fixed.has(name) && !element.values.has(name));
  const general = generalValues(open);
  const chosen = new Map(open.map((name) => [name, toNumber(general.get(name) ?? RationalFunction.one)]));
  const all = (): Map<string, number> => {
    const known = new Map([...chosen, ...fixed]);
    return new Map([...known, ...given.map(([name, value]) => [name, toNumber(value, known)] as const)]);
  };
  const isRadius = (name: string): boolean => element.cell.facet?.radius.has(name) ?? false;
  const moduli =
    element.continuum?.energy?.map(({ coefficient }) => coefficient.numerator.mul(coefficient.denominator)) ?? [];
  const isRatio = (name: string): boolean =>
    moduli.some((each) => each.degree(name) > (each.commonPowers().get(name) ?? 0));
  for (const name of open) {
    const step = name === "dx" || element.values.get("dx")?.has(name) ? 1 : (all().get("dx") ?? 1);
    const first = name === "dy" ? [step] : name === element.thickness ? [step / 10] : isRadius(name) ? [10 * step] : [];
    const fallback = chosen.get(name) ?? 1;
    const choice = [...first, ...(isRatio(name) ? [0.25] : []), ...CANDIDATES].find((candidate) => {
      chosen.set(name, candidate);
      return isRegular(element, name, all());
    });
    chosen.set(name, choice ?? fallback);
  }
  return { values: all(), chosen };
}

/** Whether what depends on one symbol is sound: assumptions hold, and no modulus or shape vanishes or blows up. */
function isRegular(
  { parameters, continuum, stiffness, dofs }: Element,
  name: string,
  values: ReadonlyMap<string, number>,
): boolean {
  const depends = (value: RationalFunction): boolean => freeSymbols(value).includes(name);
  const assumed = parameters.assumptions.filter(({ value }) => depends(value));
  const holds = assumed.every(({ value, relation }) => {
    const number = toNumber(value, values);
    return Number.isNaN(number) || (relation === "!=" ? number !== 0 : number > 0);
  });
  const moduli = continuum?.energy?.map(({ coefficient }) => coefficient) ?? stiffness.map((row, i) => row[i]);
  const denominators = dofs.flatMap(({ products }) => products.flat().map((f) => RationalFunction.from(f.denominator)));
  const numbers = [...moduli, ...denominators].filter(depends).map((value) => toNumber(value, values));
  return holds && numbers.every((number) => Number.isFinite(number) && number !== 0);
}
