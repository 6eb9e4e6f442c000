/** A readable condition for a sampled region: from its limits along the axes, if a simple shape through them fits. */
import { formatBounds } from "../../algebra/cad/format-set.js";
import type { Values } from "../fourier/modes.js";
import type { Decision } from "./decision.js";
import { along, bisect } from "./survey.js";

/** The stable interval about zero of one parameter while the others vanish. */
interface AxisLimits {
  readonly name: string;
  readonly low: number;
  readonly high: number;
  /** The assumptions allow negative values. */
  readonly isSigned: boolean;
}

const [SMALLEST, LARGEST] = [1e-3, 1e3];

/** The relative distance from the edge within which a shape may be wrong. */
const FIT = 2e-4;

const rounded = (value: number): number => Number(value.toPrecision(5));

function axisLimits({ problem, sampler, survey }: Decision): AxisLimits[] {
  const { stable, unstable } = survey();
  return problem.parameters.map((name) => {
    const at = (value: number): Values => new Map(problem.parameters.map((each) => [each, each === name ? value : 0]));
    const [low, high] = [-1, 1].map((side) => {
      let size = SMALLEST;
      while (size < LARGEST && sampler.isStable(at(side * size))) size *= 2;
      if (size === SMALLEST || size >= LARGEST) return size === SMALLEST ? 0 : side * Number.POSITIVE_INFINITY;
      const start = { inside: at((side * size) / 2), outside: at(side * size) };
      return rounded(bisect((values) => sampler.isStable(values), start, 20).inside.get(name) ?? 0);
    });
    const isSigned = [...stable, ...unstable].some((values) => (values.get(name) ?? 0) < 0);
    return { name, low: isSigned ? low : 0, high, isSigned };
  });
}

/** Σ |p/limit|^m ≤ 1 for m = 1 or 2 if the samples bear it out; otherwise only a note on the limits. */
export function fittedRegion(decision: Decision): { condition: string | null; notes: string[] } {
  const limits = axisLimits(decision);
  const isRegular = limits.every(({ low, high }) => high > 0 && Number.isFinite(high) && (low === 0 || low === -high));
  const power = isRegular ? [1, 2].find((each) => fits(decision, limits, each)) : undefined;
  if (power) return { condition: formatShape(limits, power), notes: [] };
  const texts = limits
    .filter(({ low, high }) => high > low && (Number.isFinite(high) || (low < 0 && Number.isFinite(low))))
    .map(({ name, low, high }) => {
      const [from, to] = [low, high].map((end) =>
        Number.isFinite(end) ? { text: `${end}`, strict: true } : undefined,
      );
      return formatBounds(name, from, to);
    });
  return {
    condition: null,
    notes: texts.length > 0 ? [`With the other parameters zero: ${texts.join("; ")} (sampled).`] : [],
  };
}

function fits({ sampler, survey }: Decision, limits: readonly AxisLimits[], power: number): boolean {
  const measure = (values: Values): number =>
    limits.reduce((total, { name, low, high }) => {
      const value = values.get(name) ?? 0;
      return total + (value < 0 && low === 0 ? Number.POSITIVE_INFINITY : Math.abs(value / high) ** power);
    }, 0);
  const { stable, unstable } = survey();
  if (stable.some((each) => measure(each) > 1 + FIT) || unstable.some((each) => measure(each) < 1 - FIT)) return false;
  const origin = new Map(limits.map(({ name }) => [name, 0]));
  return stable.slice(0, 12).every((values) => {
    const [inside, outside] = [1 - FIT, 1 + FIT].map((scale) =>
      along(origin, values, scale / measure(values) ** (1 / power)),
    );
    return sampler.isStable(inside) && !sampler.isStable(outside);
  });
}

function formatShape(limits: readonly AxisLimits[], power: number): string {
  const isEven = limits.every(({ high }) => high === limits[0].high);
  const terms = limits.map(({ name, low, high }) => {
    if (power === 2) return isEven ? `${name}^2` : `(${name}/${high})^2`;
    return `${low < 0 ? `abs(${name})` : name}${isEven ? "" : `/${high}`}`;
  });
  const signs = limits.filter(({ low, isSigned }) => isSigned && low === 0).map(({ name }) => `${name} >= 0`);
  return [...signs, `${terms.join(" + ")} < ${isEven ? rounded(limits[0].high ** power) : 1}`].join(" and ");
}
