/** The `mesh` entry: a Gmsh file, or a map such as `x = r cos(a), y = r sin(a), r in [1, 2], a in [0, pi]`. */
import { derivation, differentiate } from "../../algebra/calculus.js";
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { evaluator } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { decodeText } from "../../language/decode.js";
import { type Entry, entryText } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import type { Syntax } from "../../language/syntax.js";
import type { Input } from "../input.js";
import { AXES, type Axis } from "../jets.js";
import { sidesOf } from "../lower.js";
import { readGmsh } from "../mesh/gmsh.js";
import { boundsOf, type Mesh } from "../mesh/mesh.js";
import { itemsOf } from "../parameters.js";
import { type Interval, rangeOf } from "../problem/domain.js";
import type { ProblemOptions, ProblemReader } from "../problem/reader.js";

export interface Geometry {
  /** Absent if the domain is the box of `domain`. */
  readonly region?: ProblemOptions["region"];
  /** x, y and z in terms of the coordinates of the region's box. */
  readonly map?: readonly Expr[];
  readonly file?: Mesh;
}

const MAP_HINT = "For example mesh: x = r cos(a), y = r sin(a), r in [1, 2], a in [0, pi], or mesh: wing.msh.";
const BOUND_SAMPLES = 16;

const isFile = (entry: Entry): boolean => !entryText(entry).includes("=");
const isEquation = (item: Syntax): boolean => item.kind === "relation" && item.operators.join() === "=";

/** The names of the map's own coordinates. Other entries may use them as functions of x, y and z. */
export function mapCoordinates(input: Input): string[] {
  const entry = input.document.entries.get("mesh");
  if (!entry || isFile(entry)) return [];
  return itemsOf(input, "mesh")
    .filter((item) => !isEquation(item))
    .map((item) => {
      const { name } = rangeOf(item, []);
      if ([...AXES, "t"].includes(name))
        throw new InputError("a map needs coordinates of its own", item.span, MAP_HINT);
      return name;
    });
}

export function readGeometry(reader: ProblemReader): Geometry {
  const { entries } = reader.input.document;
  const [entry, domain] = [entries.get("mesh"), entries.get("domain")];
  if (!entry) return {};
  if (domain) throw new InputError("the mesh is the domain", domain.keySpan, "Remove this entry, or mesh.");
  return isFile(entry) ? readMeshFile(reader, entry) : readMap(reader, entry);
}

function readMeshFile({ input, continuous: { axes } }: ProblemReader, entry: Entry): Geometry {
  const name = entryText(entry).trim();
  if (name === "") throw new InputError("mesh has no value", entry.keySpan, MAP_HINT);
  const { mesh: file, bounds: ranges } = readGmsh({ name, text: decodeText(input.readFile(name, entry.span), name) });
  if (axes.join() !== AXES.slice(0, file.dimension).join()) {
    const hint = "Gmsh saves only the physical groups, if there are any: put the whole domain in one.";
    throw new InputError(
      `the mesh is ${file.dimension}D, but the equations are in ${axes.join(", ")}`,
      entry.span,
      hint,
    );
  }
  const bounds = ranges.map((ends, k) => ({ axis: axes[k], ...ends }));
  return { file, region: { bounds, box: bounds } };
}

function readMap(reader: ProblemReader, entry: Entry): Geometry {
  const { axes } = reader.continuous;
  const items = reader.items("mesh");
  const box = items
    .filter((item) => !isEquation(item))
    .map((item): Interval<string> => {
      const { name, ends } = rangeOf(item, []);
      const [low, high] = ends.map((end) => reader.number(end));
      if (low >= high) throw new InputError("the interval is empty", item.span, "Write the lower end first.");
      return { axis: name, low, high };
    });
  const names = box.map(({ axis }) => axis);
  const equations = items.filter(isEquation).map(sidesOf);
  const typed = axes.flatMap(
    (axis) => equations.find(([left]) => left.kind === "name" && left.name === axis)?.[1] ?? [],
  );
  if ([typed.length, equations.length, box.length, new Set(names).size].some((count) => count !== axes.length)) {
    const reason = `a map gives ${axes.join(", ")} in terms of as many coordinates, each with its range`;
    throw new InputError(reason, entry.span, MAP_HINT);
  }
  const map = typed.map((node) => {
    const formula = withMapCoordinates(names, axes, [])(reader.formula(node));
    const stray = expr.symbolsOf(formula).find((name) => name !== "pi" && !names.includes(name));
    if (stray) throw new InputError(`${stray} has no value`, node.span, `A map is a formula in ${names.join(", ")}.`);
    return formula;
  });
  const lines = box.map(({ low, high }) =>
    range(BOUND_SAMPLES + 1).map((k) => low + ((high - low) * k) / BOUND_SAMPLES),
  );
  const images = cartesianProduct(lines).map(evaluator(map, names));
  if (!images.flat().every(Number.isFinite)) throw new InputError("the map is not finite on its whole box", entry.span);
  return { map, region: { box, bounds: boundsOf(images).map((ends, k) => ({ axis: axes[k], ...ends })) } };
}

/** Writes each coordinate of the map as a plain symbol, and its derivatives by the inverse of the map's Jacobian. */
export function withMapCoordinates(
  names: readonly string[],
  axes: readonly Axis[],
  map: readonly Expr[],
): (formula: Expr) => Expr {
  const jacobian = map.map((formula) => names.map((name) => differentiate(formula, expr.symbol(name))));
  const slopes = axes.map((_, k) =>
    derivation((leaf) => {
      const j = leaf.kind === "symbol" ? names.indexOf(leaf.name) : -1;
      return j < 0 ? expr.zero : expr.quotient(cofactor(jacobian, k, j), determinant(jacobian));
    }),
  );
  return (formula) =>
    expr.rewrite(formula, (node) =>
      node.kind === "call" && names.includes(node.name)
        ? node.partials.reduce((value, k) => slopes[k](value), expr.symbol(node.name))
        : undefined,
    );
}

function determinant(matrix: readonly (readonly Expr[])[]): Expr {
  return matrix.length === 0
    ? expr.one
    : expr.dot(
        matrix[0],
        matrix.map((_, j) => cofactor(matrix, 0, j)),
      );
}

function cofactor(matrix: readonly (readonly Expr[])[], i: number, j: number): Expr {
  const minor = determinant(matrix.toSpliced(i, 1).map((row) => row.toSpliced(j, 1)));
  return (i + j) % 2 === 0 ? minor : expr.negate(minor);
}
