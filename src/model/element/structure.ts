/** The `domain` and `boundary` entries of an element file: a box, and what holds it. */

import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { namesOf } from "../../language/tree.js";
import { type Axis, type Jet, jetOf } from "../jets.js";
import { itemsOf } from "../parameters.js";
import { type Boundary, readBoundaries } from "../problem/boundaries.js";
import { type Interval, readDomain } from "../problem/domain.js";
import { ProblemReader } from "../problem/reader.js";
import type { Problem } from "../problem.js";
import type { ElementReader } from "./reader.js";

/** A value or a slope that is zero on a side. */
export interface Support extends Jet {
  readonly span?: Span;
}

export interface Extent {
  /** Absent along y if nothing varies that way: the mesh is then one periodic cell wide, whatever its ends hold. */
  readonly interval?: Interval;
  /** What each end holds; or the factor by which the fields repeat from one end to the other. */
  readonly ends: readonly [low: readonly Support[], high: readonly Support[]] | 1 | -1;
}

/** One extent per axis. */
export type Structure = readonly Extent[];

/** A side that `boundary` does not name is free. Without that entry, the domain is periodic. */
export function readStructure(
  reader: ElementReader,
  axes: readonly Axis[],
  fields: readonly string[],
): Structure | undefined {
  const { entries } = reader.input.document;
  if (!entries.has("domain") && !entries.has("boundary")) return undefined;
  const isStrip = entries.has("domain") && !namesOf(itemsOf(reader.input, "domain", reader.context)).has("y");
  const { domain, sides, elsewhere } = readSides(reader, axes, fields, [], isStrip);
  return axes.map((_, k): Extent => {
    const [low, high] = sides[k];
    if (isStrip && k > 0) {
      const held = [low, high].flatMap((side) =>
        side === elsewhere || side.word === "periodic" ? [] : supportsOf(side, fields),
      );
      return { ends: held.length > 0 ? [held, held] : 1 };
    }
    const isPeriodic = low.word === "periodic" && (low.span !== undefined || !entries.has("boundary"));
    return { interval: domain[k], ends: isPeriodic ? 1 : [supportsOf(low, fields), supportsOf(high, fields)] };
  });
}

/** The two entries as every problem has them, with `free` and some more words for a side. The domain of a strip has no y. */
export function readSides(
  { input, context, definitions, parameters, values }: ElementReader,
  axes: readonly Axis[],
  unknowns: readonly string[],
  words: readonly string[],
  isStrip = false,
): Pick<Problem, "domain" | "sides" | "elsewhere"> {
  const scope = { ...definitions.scope, unknowns };
  const continuous = {
    unknowns,
    axes: isStrip ? axes.slice(0, 1) : axes,
    equations: [],
    syntax: [],
    functions: new Map(),
    outputs: [],
    definitions: { ...definitions, scope },
  };
  const span = { source: input.document.source, start: 0, end: 0 };
  const kept = [...values].map(([name, value]) => [name, { value: toExpr(value), span }] as const);
  const options = {
    context,
    parameters: { constants: new Map([...parameters.constants, ...kept]) },
    boundaryWords: ["free", ...words],
  };
  // An end that is not named is free, which needs no warning.
  const problem = new ProblemReader({ ...input, warn: () => undefined }, continuous, options);
  const { domain, duration } = readDomain(problem);
  if (duration !== undefined)
    throw new InputError("an element problem has no time", input.document.entries.get("domain")?.span);
  const whole = axes.map((axis, k) => domain[k] ?? { axis, low: 0, high: 1 });
  return { domain: whole, ...readBoundaries(problem, whole, undefined) };
}

export function supportsOf({ word, conditions, rows, span }: Boundary, fields: readonly string[]): Support[] {
  const hint = "A support sets a field or its slope to zero, as in x = 0: w = 0, w_x = 0. Other sides are free.";
  if (rows.length > 0 || (span && word && word !== "free")) throw new InputError("expected a support", span, hint);
  return conditions.map(({ left, right, span: place }) => {
    const jet = left.kind === "symbol" && right === expr.zero ? jetOf(left.name, fields) : undefined;
    if (!jet) throw new InputError("expected a support", place, hint);
    return { ...jet, span: place };
  });
}
