/** What indexed names mean in the equations of a scheme. */
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { checkOffset } from "../../language/notation/grid.js";
import { type Notation, offsetOf } from "../../language/notation.js";
import type { SyntaxOf } from "../../language/syntax.js";
import type { Continuous } from "../continuous.js";
import { type Axis, jetOf, stepOf } from "../jets.js";
import { lower, type Scope, sidesOf } from "../lower.js";
import { latticeKey } from "./lattices.js";
import { meshFunction } from "./scheme.js";
import { coordinateAt, shifted } from "./shift.js";

const HALF = Rational.of(1, 2);

/** Where an indexed name is taken. An axis whose index was left out has no offset. */
interface Place {
  readonly offsets: readonly (Rational | undefined)[];
  readonly level: Rational | null;
}

/**
 * The scope of a scheme's equations. With `levelled`, a value without a time level is at level n.
 * With `uneven`, node positions are values of the mesh function instead of x + j·dx.
 */
export function gridScope(
  continuous: Continuous,
  notation: Pick<Notation, "indexLetters" | "discrete">,
  { levelled, uneven }: { levelled: boolean; uneven: boolean },
): Scope {
  const { axes, unknowns, functions, definitions } = continuous;

  const placeOf = ({ indices, span }: SyntaxOf<"index">): Place => {
    const typed = new Map(indices.map(offsetOf).map(({ letter, offset }) => [letter, offset]));
    for (const offset of typed.values()) checkOffset(offset, span);
    return {
      offsets: notation.indexLetters.map((letter) => typed.get(letter)),
      level: typed.get("n") ?? (levelled ? Rational.zero : null),
    };
  };
  const valueAt = (field: string, { offsets, level }: Place, rate = 0): GridValue => ({
    field,
    offsets: offsets.map((offset) => offset ?? Rational.zero),
    level,
    rate,
  });
  const targets = notation.discrete.flatMap((equation) => {
    const [left] = sidesOf(equation);
    return left.kind === "index" && left.base.kind === "name"
      ? [latticeKey(valueAt(left.base.name, placeOf(left)))]
      : [];
  });

  const position = (axis: Axis, offset: Rational): Expr => {
    if (!uneven) return coordinateAt(axis, offset);
    const node = (index: Rational): Expr => expr.call(meshFunction(axis), [coordinateAt(axis, index)]);
    const [below, part] = [Rational.of(offset.floor()), offset.fractionalPart()];
    const weighted = (weight: Rational, index: Rational): Expr => expr.product(expr.number(weight), node(index));
    return expr.sum(weighted(Rational.one.sub(part), below), weighted(part, below.add(Rational.one)));
  };

  /** A function of the coordinates and the unknowns, taken at a place on the grid. */
  const sample = (formula: Expr, place: Place, typed: SyntaxOf<"index">): Expr =>
    expr.rewrite(formula, (node) => {
      if (node.kind !== "symbol") return undefined;
      const axis = axes.findIndex((each) => each === node.name);
      if (axis >= 0) return position(axes[axis], place.offsets[axis] ?? Rational.zero);
      const jet = jetOf(node.name, unknowns);
      if (jet?.variables.length)
        throw new InputError(`this stands for an expression in ${node.name}, which has no grid values`, typed.span);
      return jet ? expr.grid(valueAt(node.name, place)) : shifted(node, [], { offsets: [], level: place.level });
    });

  const cellWidth = (axis: number, place: Place, typed: SyntaxOf<"index">): Expr => {
    const [name, offset] = [axes[axis], place.offsets[axis] ?? Rational.zero];
    if (offset.fractionalPart().equals(HALF))
      return expr.difference(position(name, offset.add(HALF)), position(name, offset.sub(HALF)));
    const hint = `Say which in the scheme, for example d${name}[j] = ${name}[j+1] - ${name}[j].`;
    throw new InputError(
      "this width may be that of the cell to the left, to the right or round the node",
      typed.span,
      hint,
    );
  };

  const indexed = (node: SyntaxOf<"index">): Expr => {
    const subject = node.base.kind === "derivative" ? node.base.operand : node.base;
    const variables = node.base.kind === "derivative" ? node.base.variables : [];
    if (subject.kind !== "name") throw new InputError("only a name can have an index", node.base.span);
    const { name } = subject;
    const place = placeOf(node);
    const formula =
      name === "t" || axes.some((axis) => axis === name)
        ? expr.symbol(name)
        : (definitions.varying.get(name) ?? functions.get(name));
    const value = valueAt(name, place, variables.length);
    const isTarget = targets.includes(latticeKey(value));
    if (formula && (!isTarget || variables.length > 0))
      return sample(variables.length > 0 ? lower(node.base, definitions.scope) : formula, place, node);
    const widthOf = axes.findIndex((axis) => stepOf(axis) === name);
    if (widthOf >= 0 && !isTarget) return cellWidth(widthOf, place, node);
    if (variables.some((variable) => variable !== "t" && variable !== "'")) {
      throw new InputError(
        "a scheme cannot hold a space derivative",
        node.span,
        "Give it a name and an equation, as in D[j] = ….",
      );
    }
    if (widthOf < 0 && place.offsets.includes(undefined)) {
      throw new InputError(`${name} needs an index for each of ${axes.join(", ")}`, node.span);
    }
    return expr.grid(value);
  };

  return {
    ...definitions.scope,
    indexed,
    value: (node) => {
      const known = definitions.scope.value?.(node);
      const bare = expr.symbolsOf(known ?? expr.symbol(node.name)).find((name) => jetOf(name, unknowns));
      if (bare) throw new InputError(`${node.name} needs an index here`, node.span, `For example ${node.name}[j,n].`);
      return known;
    },
  };
}
