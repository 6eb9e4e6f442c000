import { InputError } from "../../language/errors.js";
import type { Syntax } from "../../language/syntax.js";
import type { Axis } from "../jets.js";
import type { ProblemReader } from "./reader.js";

/** The range of a coordinate. */
export interface Interval<Name extends string = Axis> {
  readonly axis: Name;
  readonly low: number;
  readonly high: number;
}

/** The `domain` entry: `x in [0, 1]` or `0 < x < 1` per axis. An interval of t gives the duration. */
export function readDomain(reader: ProblemReader): { domain: Interval[]; duration?: number } {
  const { axes } = reader.continuous;
  const given = new Map<string, { low: number; high: number }>();
  for (const item of reader.items("domain")) {
    const { name, ends } = rangeOf(item, axes);
    if (name !== "t" && !axes.some((axis) => axis === name)) {
      const hint = axes.length > 0 ? `Their directions are ${axes.join(", ")}.` : undefined;
      throw new InputError(`the equations have no direction ${name}`, item.span, hint);
    }
    if (given.has(name)) throw new InputError(`${name} has two intervals`, item.span);
    const [low, high] = ends.map((end) => reader.number(end));
    if (low >= high) throw new InputError("the interval is empty", item.span, "Write the lower end first.");
    if (name === "t" && low !== 0) throw new InputError("runs start at t = 0", ends[0].span, "Shift the time.");
    given.set(name, { low, high });
  }
  const entry = reader.input.document.entries.get("domain");
  const missing = axes.find((axis) => !given.has(axis));
  if (entry && missing && axes.some((axis) => given.has(axis))) {
    throw new InputError(`the domain has no interval for ${missing}`, entry.span, `Add ${missing} in [0, 1].`);
  }
  const domain = axes.map((axis) => ({ axis, ...(given.get(axis) ?? { low: 0, high: 1 }) }));
  return { domain, duration: given.get("t")?.high };
}

/** The name and the ends in `x in [0, 1]` or `0 < x < 1`. */
export function rangeOf(item: Syntax, axes: readonly Axis[]): { name: string; ends: readonly Syntax[] } {
  if (item.kind === "list" && item.items.length === 2 && axes.length === 1) return { name: axes[0], ends: item.items };
  if (item.kind === "relation") {
    const [first, second, third] = item.operands;
    if (
      item.operators.join() === "in" &&
      first.kind === "name" &&
      second.kind === "list" &&
      second.items.length === 2
    ) {
      return { name: first.name, ends: second.items };
    }
    if (/^<=?,<=?$/.test(item.operators.join()) && second.kind === "name")
      return { name: second.name, ends: [first, third] };
  }
  throw new InputError("expected an interval", item.span, "For example x in [0, 2 pi].");
}
