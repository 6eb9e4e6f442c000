/** The `element` entry: the shape functions of each field. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { product } from "../../algebra/field.js";
import { hermiteBasis, lagrangeBasis } from "../../algebra/interpolation.js";
import { LimitError } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError, nearestWord } from "../../language/errors.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { isName, spanOf } from "../../language/tokens.js";
import { chainOf } from "../../language/tree.js";
import type { Input } from "../input.js";
import { AXES, type Axis } from "../jets.js";
import { sidesOf } from "../lower.js";
import { type ExactMatrix, endOf, NATURAL, type Shape } from "./element.js";
import { type ElementReader, itemTokens, parseKeywords } from "./reader.js";

const MOST_NODES = 16;
const FAMILIES = ["lagrange", "hermite", "internal", "shapes"];

/** `lagrange(-1, 1) + internal(1) for u, v`. Without `for` it serves every field that no other item names. */
export interface Space {
  readonly families: readonly SyntaxOf<"call">[];
  readonly fields: string[];
}

export function readSpaces(input: Input): Space[] {
  const spaces: Space[] = [];
  for (const tokens of itemTokens(input, "element")) {
    const at = tokens.findIndex((token) => isName(token, "for"));
    const continues = tokens.length === 1 && isName(tokens[0]) && (spaces.at(-1)?.fields.length ?? 0) > 0;
    if (!continues) {
      const sum = parseKeywords(at < 0 ? tokens : tokens.slice(0, at), spanOf(tokens));
      if (at < 0 && spaces.some(({ fields }) => fields.length === 0))
        throw new InputError(
          "two items claim all the fields",
          sum.span,
          "Say which each is for: hermite(-1, 1) for w.",
        );
      spaces.push({ families: chainOf(sum, ["+"]).map(({ operand }) => familyOf(operand)), fields: [] });
      if (at < 0) continue;
    }
    const field = parseKeywords(tokens.slice(at + 1), spanOf(tokens));
    if (field.kind !== "name")
      throw new InputError("expected the name of a field", field.span, "A subscript x or y means a derivative.");
    if (spaces.some(({ fields }) => fields.includes(field.name)))
      throw new InputError(`${field.name} has shapes already`, field.span, "Join families with +.");
    spaces[spaces.length - 1].fields.push(field.name);
  }
  return spaces;
}

function familyOf(node: Syntax): SyntaxOf<"call"> {
  if (node.kind === "call" && FAMILIES.includes(node.name) && node.args.length > 0) return node;
  const nearest = "name" in node && !FAMILIES.includes(node.name) ? nearestWord(node.name, FAMILIES) : undefined;
  const hint = "Write lagrange(-1, 0, 1), hermite(-1, 1), internal(1, xi) or shapes(N(-1) = …, N(1) = …).";
  throw new InputError("expected a family of shape functions", node.span, nearest ? `Did you mean ${nearest}?` : hint);
}

export function shapesOf(reader: ElementReader, { families }: Space, axes: readonly Axis[]): Shape[] {
  return families.flatMap((family) => {
    if (family.name === "internal")
      return family.args.map((mode) => ({
        products: productsOf(polynomialOf(reader, mode, axes), axes),
        variables: [],
      }));
    if (family.name === "shapes") return ownShapes(reader, family, axes);
    const nodes = nodesOf(reader, family);
    const lines = axes.map((axis, k) =>
      family.name === "lagrange" ? lagrangeLine(nodes, k) : hermiteLine(nodes, k, reader.step(axis)),
    );
    return cartesianProduct(lines.toReversed()).map((factors) => tensorProduct(factors.toReversed()));
  });
}

/** The value of a shape function, as one polynomial in the natural coordinates. */
export function polynomialOfShape({ products }: Pick<Shape, "products">): RationalFunction {
  return RationalFunction.sum(products.map((factors) => product(RationalFunction, factors)));
}

function nodesOf(reader: ElementReader, { name, args, span }: SyntaxOf<"call">): RationalFunction[] {
  if (args.length > MOST_NODES) throw new LimitError(`an element has at most ${MOST_NODES} nodes in a direction`);
  const nodes = args.map((arg) => positionOf(reader, arg));
  const repeated = nodes.findIndex((node, k) => nodes.slice(0, k).some((other) => other.equals(node)));
  if (repeated >= 0) throw new InputError("two nodes coincide", args[repeated].span);
  if ([-1, 1].every((end) => nodes.some((node) => endOf(node) === end))) return nodes;
  const hint = "The cell is [-1, 1]. For a field that jumps between cells, write internal(1) or internal(1, xi).";
  throw new InputError(`the nodes of ${name} must include -1 and 1`, span, hint);
}

function positionOf(reader: ElementReader, node: Syntax): RationalFunction {
  const position = reader.constant(node);
  if (freeSymbols(position).length > 0 || Math.abs(toNumber(position)) <= 1) return position;
  throw new InputError("this node lies outside the cell [-1, 1]", node.span);
}

/** With the hierarchical basis (1 ∓ ξ)/2, (1 − ξ²)·ξᵏ beside the cardinal one. */
function lagrangeLine(nodes: readonly RationalFunction[], axis: number): Shape[] {
  const coordinate = RationalFunction.variable(NATURAL[axis]);
  const inner = nodes.filter((node) => endOf(node) === 0);
  return lagrangeBasis(nodes, NATURAL[axis]).map((cardinal, k) => {
    const hierarchical =
      endOf(nodes[k]) === 0
        ? RationalFunction.one.sub(coordinate.pow(2)).mul(coordinate.pow(inner.indexOf(nodes[k])))
        : RationalFunction.one.add(nodes[k].mul(coordinate)).scale(Rational.of(1, 2));
    return { products: [[cardinal]], node: [nodes[k]], variables: [], hierarchical: [hierarchical] };
  });
}

function hermiteLine(nodes: readonly RationalFunction[], axis: number, step: RationalFunction): Shape[] {
  return hermiteBasis(nodes, NATURAL[axis]).flatMap(([value, slope], k) => [
    { products: [[value]], node: [nodes[k]], variables: [] },
    { products: [[slope.mul(step).scale(Rational.of(1, 2))]], node: [nodes[k]], variables: [AXES[axis]] },
  ]);
}

function tensorProduct(lines: readonly Shape[]): Shape {
  return {
    products: [lines.map(({ products }) => products[0][0])],
    node: lines.flatMap(({ node }) => node ?? []),
    variables: lines.flatMap(({ variables }) => variables),
    hierarchical: lines[0].hierarchical && lines.flatMap(({ hierarchical }) => hierarchical ?? []),
  };
}

/** A polynomial in `xi` and `eta`. */
function polynomialOf(reader: ElementReader, node: Syntax, axes: readonly Axis[]): RationalFunction {
  const names = ["xi", "eta"];
  const value = reader.constant(node);
  const others = value.variables.filter((name) => !names.includes(name)).map(RationalFunction.variable);
  const hidden = freeSymbols(...others, RationalFunction.from(value.denominator));
  if (value.isZero() || names.some((name) => hidden.includes(name)) || (axes.length < 2 && value.has("eta")))
    throw new InputError(`expected a nonzero polynomial in ${names.slice(0, axes.length).join(" and ")}`, node.span);
  return value.substitute(new Map(names.map((name, k) => [name, RationalFunction.variable(NATURAL[k])])));
}

function productsOf(polynomial: RationalFunction, axes: readonly Axis[]): ExactMatrix {
  if (axes.length === 1) return [[polynomial]];
  const second = RationalFunction.variable(NATURAL[1]);
  return polynomial.collect([NATURAL[1]]).map(({ exponents, coefficient }) => [coefficient, second.pow(exponents[0])]);
}

/** `N(-1) = …` is the shape for the value at a node, and `N_x(-1) = …` that for the slope. */
function ownShapes(reader: ElementReader, { args }: SyntaxOf<"call">, axes: readonly Axis[]): Shape[] {
  const shapes = args.map((arg) => {
    const [head, body] = sidesOf(arg);
    const [call, variables] = head.kind === "derivative" ? [head.operand, head.variables] : [head, []];
    if (call.kind !== "call" || call.args.length !== axes.length || !variables.every((v) => axes.some((a) => a === v)))
      throw new InputError(`expected a node, as in N(${axes.map(() => -1).join(", ")}) = …`, head.span);
    const node = call.args.map((position) => positionOf(reader, position));
    return { products: productsOf(polynomialOf(reader, body, axes), axes), node, variables: variables.toSorted() };
  });
  for (const [k, other] of cartesianProduct([range(shapes.length), range(shapes.length)])) {
    const value = interpolated(reader, shapes[other], polynomialOfShape(shapes[k]));
    if (k === other ? value.isOne() : value.isZero()) continue;
    const hint = "A shape gives 1 for its own value or slope at its own node, and 0 for all the others.";
    throw new InputError(`this shape does not give ${k === other ? 1 : 0} at node ${other + 1}`, args[k].span, hint);
  }
  return shapes;
}

/** The value or derivative at a shape's node of a polynomial in the natural coordinates, on a cell with right angles. */
function interpolated(
  reader: ElementReader,
  { node = [], variables }: Shape,
  value: RationalFunction,
): RationalFunction {
  const derivative = variables.reduce(
    (result, axis) => result.derivative(NATURAL[axis === "x" ? 0 : 1]).div(reader.step(axis).scale(Rational.of(1, 2))),
    value,
  );
  return derivative.substitute(new Map(node.map((position, k) => [NATURAL[k], position])));
}
