/**
 * Systems whose equations each lie within one cell, as in Keller's box scheme. On N cells, m such equations and m
 * boundary conditions determine m fields at the N + 1 nodes, whichever fields and ends the conditions belong to.
 */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { type Equation, residualOf } from "../../model/equation.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Complex } from "../../numerics/complex.js";
import { ComplexLU } from "../../numerics/complex-matrix.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import { offsetsOf, rangeOf } from "../kernel.js";
import type { Closures, Piece } from "./closures.js";
import { Line } from "./line.js";
import { typicalValue } from "./options.js";
import type { Slot, Slots } from "./slots.js";
import { anchoredAt, type Definition, ownValues } from "./tasks.js";

const TYPICAL_STEPS = { dt: 0.01, dx: 0.01 };
/** A mode that changes by less than this from node to node is taken neither to grow nor to decay. */
const NEUTRAL = 1e-6;

/** The offset of the first of two neighbouring nodes, if an equation holds its own field at both and nothing elsewhere. */
export function cellOf(definition: Definition, axis: number): number | undefined {
  const own = ownValues(definition).map((value) => offsetsOf(value)[axis]);
  const all = expr.gridValuesOf(residualOf(definition.equation)).map((value) => offsetsOf(value)[axis]);
  const first = Math.min(...all);
  const isOneCell = Math.max(...all) === first + 1 && own.includes(first) && own.includes(first + 1);
  return isOneCell && definition.slot.field.position[axis].isZero() ? first : undefined;
}

/** The typical weights of a slot at the two nodes of an equation's cell. */
export function weightsInCell(definition: Definition, { array }: Slot, axis: number, scheme: Scheme): number[] {
  const residual = residualOf(definition.equation);
  const first = cellOf(definition, axis) ?? 0;
  return [first, first + 1].map((node) => {
    const values = expr.gridValuesOf(residual).filter((each) => each.field === array && offsetsOf(each)[axis] === node);
    return typicalValue(expr.sum(...values.map((value) => differentiate(residual, value))), scheme, TYPICAL_STEPS);
  });
}

/**
 * The rows of such a system on a bounded line; undefined for any other system, and where the user gave more conditions.
 * Each field has its equation at all nodes but one, and at that end the row of some condition, which need not hold it.
 */
export function boxPieces(
  definitions: readonly Definition[],
  scheme: Scheme,
  slots: Slots,
  closures: Closures,
): Piece[] | undefined {
  const { sides } = closures;
  if (scheme.axes.length !== 1 || sides.length === 0 || definitions.length < 2) return undefined;
  const isBox = (each: Definition): boolean =>
    cellOf(each, 0) !== undefined && sides.every((side) => closures.claimed(each.slot, side) <= 1);
  const conditions = definitions.every(isBox) ? conditionsAtEnds(definitions, scheme, closures) : undefined;
  if (!conditions) return undefined;
  const [low, high] = conditions;
  return definitions.flatMap((definition, k) => {
    const { slot } = definition;
    const isLow = k < low.length;
    const { equation } = anchoredAt(definition, [(cellOf(definition, 0) ?? 0) + Number(isLow)], slots);
    const end = new Line(sides[Number(!isLow)], slot.field.position).bound(0);
    return [
      { slot, equation, region: [isLow ? rangeOf(1, 0) : rangeOf(0, -1)] },
      { slot, equation: [...low, ...high][k], region: [{ first: end, last: end }] },
    ];
  });
}

/** The user's conditions, and as many from a known solution as are lacking, for the fields that flow in first. */
function conditionsAtEnds(
  definitions: readonly Definition[],
  scheme: Scheme,
  closures: Closures,
): Equation[][] | undefined {
  const count = definitions.length;
  const drift = (definition: Definition): number => {
    const [left, right] = weightsInCell(definition, definition.slot, 0, scheme).map(Math.abs);
    return (right - left) / (right + left) || 0;
  };
  const rank = ({ slot }: Definition): number => scheme.continuous.unknowns.indexOf(slot.field.name);
  const [low, high] = closures.sides.map((side) => {
    const inwards = side.isHigh ? -1 : 1;
    const ranked = definitions.toSorted((a, b) => inwards * (drift(b) - drift(a)) || rank(a) - rank(b));
    const { word, conditions, rows } = side.boundary;
    const isOptional = word === "exact" && conditions.length + rows.length === 0;
    return { isOptional, equations: ranked.flatMap(({ slot }) => closures.atNode(slot, side)) };
  });
  const atLow = !low.isOptional
    ? low.equations.length
    : high.isOptional
      ? decayingModes(definitions, scheme)
      : Math.max(0, count - high.equations.length);
  const chosen = [
    low.equations.slice(0, atLow),
    high.isOptional ? high.equations.slice(0, Math.max(0, count - atLow)) : high.equations,
  ];
  const given = chosen.flat().length;
  if (given >= count) return given === count ? chosen : undefined;
  throw new InputError(
    `these ${count} equations hold once per cell, so they need ${count} boundary conditions, and there ${given === 1 ? "is" : "are"} ${given}`,
    definitions[0].equation.span,
    "An outflow gives none. Add a condition, or a closure row such as u[N,n+1] = ….",
  );
}

/**
 * How many solutions κʲ of A·w[j] + B·w[j+1] = 0 decay as j grows, which is how many conditions the low end needs.
 * With λ = (1 − κ)/(1 + κ), those are the eigenvalues of (B − A)⁻¹·(B + A) in the right half-plane.
 */
function decayingModes(definitions: readonly Definition[], scheme: Scheme): number {
  const weights = definitions.map((row) => definitions.map(({ slot }) => weightsInCell(row, slot, 0, scheme)));
  const differences = new ComplexLU(weights.map((row) => row.map(([a, b]) => new Complex(b - a))));
  const columns = range(weights.length).map((k) =>
    differences.solve(weights.map((row) => new Complex(row[k][0] + row[k][1]))),
  );
  const rates = columns.flat().every((entry) => entry.isFinite()) ? eigenvalues(columns) : [];
  const [decaying, growing] = [1, -1].map((sign) => rates.filter(({ re }) => sign * re > NEUTRAL).length);
  return decaying + Math.ceil((weights.length - decaying - growing) / 2);
}
