/** The `cell` entry. */
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { determinant, mapMatrix } from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { claimName } from "../names.js";
import { type Cell, type ExactMatrix, endOf, type Facet, NATURAL, type Shape } from "./element.js";
import type { ElementReader, QualifiedItem } from "./reader.js";

/** Each kind of cell: its number of dimensions, its number of arguments, and how it is written. */
const CELLS: Readonly<Record<Cell["kind"], readonly [dimensions: number, args: number, usage: string]>> = {
  segment: [1, 0, "segment"],
  rectangle: [2, 0, "rectangle"],
  parallelogram: [2, 1, "parallelogram(ANGLE)"],
  quadrilateral: [2, 4, "quadrilateral([0, 0], [2, 0], [3, 2], [0, 1])"],
  arch: [1, 3, "arch(RADIUS, TANGENTIAL, NORMAL)"],
  cylinder: [2, 4, "cylinder(RADIUS, TANGENTIAL, NORMAL, AXIAL SLOPE)"],
};

const HALF = Rational.of(1, 2);

/** The cell that the item names, or without one a segment or a rectangle. */
export function readCell(reader: ElementReader, item: QualifiedItem | undefined, usesY: boolean): Cell {
  const kind = item ? kindOf(item.body) : usesY ? "rectangle" : "segment";
  const args = item?.body.kind === "call" ? item.body.args : [];
  if (item && usesY && CELLS[kind][0] === 1)
    throw new InputError("this cell has one dimension, but the energy varies along y", item.body.span);
  const isFacet = kind === "arch" || kind === "cylinder";
  const { qualifier } = item ?? {};
  if (qualifier && !(isFacet && qualifier.kind === "name" && ["arc", "chord"].includes(qualifier.name)))
    throw new InputError("only a facet takes a qualifier, which is arc or chord", qualifier.span);
  if (item?.body.kind === "call" && kind === "quadrilateral") return quadrilateral(reader, item.body);

  const [dx, dy] = ["x", "y"].map((axis) => reader.step(axis));
  const { zero } = RationalFunction;
  const lean = kind === "parallelogram" ? normalForm(expr.call("tan", [toExpr(reader.constant(args[0]))])) : zero;
  const edges =
    CELLS[kind][0] === 1
      ? [[dx]]
      : [
          [dx, dy.mul(lean)],
          [zero, dy],
        ];
  const jacobian = mapMatrix(edges, (length) => length.scale(HALF));
  const arc = qualifier?.kind === "name" && qualifier.name === "arc";
  return { kind, jacobian, facet: isFacet ? facetOf(reader, args, edges.length - 1, arc) : undefined };
}

/** The length or area of a cell. */
export function volumeOf({ jacobian }: Cell): RationalFunction {
  return determinant(RationalFunction, jacobian).scale(Rational.of(2 ** jacobian.length));
}

/** x and y as polynomials in the natural coordinates. A cell that tiles has its centre at the origin. */
export function mappingOf({ jacobian, corners }: Cell): RationalFunction[] {
  const natural = NATURAL.map(RationalFunction.variable);
  if (!corners) return jacobian.map((row) => RationalFunction.sum(row.map((entry, k) => entry.mul(natural[k]))));
  const hat = (axis: number, end: number): RationalFunction =>
    RationalFunction.one.add(natural[axis].scale(Rational.of(2 * end - 1))).scale(HALF);
  return [0, 1].map((axis) =>
    RationalFunction.sum(corners.map((corner, k) => corner[axis].mul(hat(0, k % 2)).mul(hat(1, k >> 1)))),
  );
}

/**
 * The shapes with what a facet adds: on a cylinder the axial slope turns into a rotation about the normal, which has
 * nodes on the creases and no energy of its own.
 */
export function withFacetShapes(
  shapes: ReadonlyMap<string, readonly Shape[]>,
  { axis, pairs }: Facet,
  span: Span,
): Map<string, readonly Shape[]> {
  const all = new Map(shapes);
  const onCrease = (field: string): Shape[] =>
    (all.get(field) ?? []).filter(({ node }) => node && endOf(node[axis]) !== 0);
  const turning = (field: string): string[] =>
    onCrease(field)
      .filter(({ variables }) => axis > 0 || variables.length === 0)
      .map(({ node, variables, hierarchical }) => `${node};${variables};${axis > 0 ? hierarchical?.[0] : ""}`)
      .sort();
  for (const [tangential, normal] of pairs) {
    if (!all.has(normal)) all.set(normal, onCrease(tangential));
    const hasSlopes = axis > 0 && onCrease(normal).some(({ variables }) => variables.length > 0);
    if (hasSlopes || turning(normal).length === 0 || turning(tangential).join() !== turning(normal).join())
      throw new InputError(`${tangential} and ${normal} need the same Lagrange nodes where two facets meet`, span);
  }
  return all;
}

function kindOf(node: Syntax): Cell["kind"] {
  const kind = (Object.keys(CELLS) as Cell["kind"][]).find((each) => "name" in node && node.name === each);
  if (kind && (node.kind === "call" ? node.args.length : 0) === CELLS[kind][1]) return kind;
  const usages = kind ? [CELLS[kind]] : Object.values(CELLS);
  throw new InputError("expected a cell", node.span, `Write ${usages.map(([, , usage]) => usage).join(", or ")}.`);
}

function facetOf(reader: ElementReader, [size, ...named]: readonly Syntax[], axis: number, arc: boolean): Facet {
  const names = named.map((node) => (node.kind === "name" ? node.name : ""));
  const stray = names.findIndex((name, k) => !reader.fields.includes(name) || names.indexOf(name) < k);
  if (stray >= 0)
    throw new InputError("expected another field", named[stray].span, `The fields are ${reader.fields.join(", ")}.`);
  const radius = reader.constant(size);
  if (toNumber(radius) <= 0) throw new InputError("the radius must be positive", size.span);
  const [tangential, normal, slope] = names;
  const drilling = slope ? [[slope, claimName("drill", new Set(reader.fields))] as const] : [];
  return { axis, radius, arc, pairs: [[tangential, normal], ...drilling] };
}

function quadrilateral(reader: ElementReader, { args, span }: SyntaxOf<"call">): Cell {
  const points = args.map((arg) => {
    if (arg.kind !== "list" || arg.items.length !== 2) throw new InputError("expected a point [x, y]", arg.span);
    return arg.items.map((coordinate) => reader.constant(coordinate));
  });
  const corners = [points[0], points[1], points[3], points[2]];
  const mapping = mappingOf({ kind: "quadrilateral", jacobian: [], corners });
  const jacobianAt = (...point: number[]): ExactMatrix => {
    const at = new Map(NATURAL.map((name, k) => [name, RationalFunction.of(point[k])]));
    return mapping.map((coordinate) => NATURAL.map((name) => coordinate.derivative(name).substitute(at)));
  };
  const areas = [-1, 1].flatMap((xi) => [-1, 1].map((eta) => determinant(RationalFunction, jacobianAt(xi, eta))));
  if (areas.some((area) => toNumber(area) <= 0))
    throw new InputError("the corners must run anticlockwise round a convex quadrilateral", span);
  return { kind: "quadrilateral", jacobian: jacobianAt(0, 0), corners };
}
