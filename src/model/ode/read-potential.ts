/** Reads `potential` with `mass` and `initial`: named coordinates, or particles whose positions are given as a list. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import { readNotation } from "../../language/notation.js";
import { type Span, spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import type { Continuous } from "../continuous.js";
import { readDefinitions } from "../definitions.js";
import type { Input } from "../input.js";
import { AXES } from "../jets.js";
import { sidesOf } from "../lower.js";
import { itemsOf, readParameters } from "../parameters.js";
import { ProblemReader } from "../problem/reader.js";
import { readStep, readUntil } from "../problem.js";
import type { OdeProblem } from "./ode-problem.js";

type Motion = Pick<OdeProblem, "names" | "equations" | "initial">;

const PAIR_NAMES = ["r", "m1", "m2"];

export function readPotential(input: Input, span: Span): OdeProblem {
  const unused = ["ode", "exact", "manufactured", "energy", "stiff", "domain"].flatMap(
    (key) => input.document.entries.get(key) ?? [],
  );
  if (unused.length > 0) throw new InputError(`${unused[0].key} cannot stand beside a potential`, unused[0].keySpan);
  const { context } = readNotation(input.document);
  const given = itemsOf(input, "initial", context).map(sidesOf);
  const isList = given.some(([, right]) => right.kind === "list");
  const unknowns = isList ? [] : given.flatMap(([left]) => (left.kind === "name" ? [left.name] : []));
  const definitions = readDefinitions(itemsOf(input, "let", context), { unknowns }, [
    "t",
    ...(isList ? [...AXES, "r"] : []),
  ]);
  const parameters = readParameters(input, definitions, { context });
  const continuous: Continuous = {
    unknowns,
    axes: [],
    equations: [],
    syntax: [],
    functions: new Map(),
    outputs: [],
    definitions,
  };
  const reader = new ProblemReader(input, continuous, { context, parameters });
  const typed = reader.single("potential");
  const potential = typed ? reader.formula(typed.kind === "relation" ? sidesOf(typed)[1] : typed) : expr.zero;
  if (unknowns.some((name) => expr.symbolsOf(potential).includes(`${name}_t`))) {
    throw new InputError("a potential cannot depend on a velocity", span, "Write the equations of motion under ode.");
  }
  const dt = parameters.constraints.find(({ name }) => name === "dt");
  return {
    ...(isList ? particles(reader, potential, given, span) : coordinates(reader, potential, given)),
    step: dt ? { name: "dt", value: toExpr(dt.value), span: dt.span } : readStep(reader),
    until: readUntil(reader),
    span,
  };
}

/** One mass for all, or one each. */
function massesOf(reader: ProblemReader, count: number): number[] {
  const items = reader.items("mass").flatMap((item) => (item.kind === "list" ? item.items : [item]));
  if (items.length > 1 && items.length !== count) throw new InputError(`expected one mass, or ${count}`, items[0].span);
  const masses = items.map((item) => {
    const mass = reader.number(item);
    if (mass <= 0) throw new InputError("a mass must be positive", item.span);
    return mass;
  });
  return range(count).map((k) => masses[k] ?? masses[0] ?? 1);
}

/** m·q″ = −∂V/∂q for each coordinate that has an initial value. One that is given no velocity starts at rest. */
function coordinates(reader: ProblemReader, potential: Expr, given: readonly (readonly Syntax[])[]): Motion {
  const { unknowns } = reader.continuous;
  const names = [...unknowns, ...unknowns.map((name) => `${name}_t`)];
  const values = new Map<Expr, Expr>();
  for (const [left, right] of given) {
    const name = reader.formula(left);
    if (values.has(name)) throw new InputError("this is given twice", left.span);
    if (name.kind !== "symbol" || !names.includes(name.name)) {
      throw new InputError("expected a coordinate or its velocity", left.span, "For example q = 1, q' = 0.");
    }
    values.set(name, reader.formula(right));
  }
  const absent = given.find(([left]) => left.kind === "name" && !expr.symbolsOf(potential).includes(left.name));
  if (absent)
    reader.input.warn(
      `the potential does not depend on ${spanText(absent[0].span)}; a velocity is written with a prime, as q'`,
    );
  const masses = massesOf(reader, unknowns.length).map((mass) => expr.number(mass));
  const velocities = names.slice(unknowns.length).map(expr.symbol);
  const forces = unknowns.map((name, k) =>
    expr.quotient(expr.negate(differentiate(potential, expr.symbol(name))), masses[k]),
  );
  const kinetic = velocities.map((velocity, k) => expr.product(expr.number(0.5), masses[k], expr.power(velocity, 2)));
  const energy = expr.symbolsOf(potential).includes("t") ? undefined : expr.sum(potential, ...kinetic);
  return {
    names,
    equations: { type: "formulas", rates: [...velocities, ...forces], energy },
    initial: names.map((name) => values.get(expr.symbol(name)) ?? expr.zero),
  };
}

/** Terms of the potential with r are summed over the pairs, and the others over the particles. */
function particles(reader: ProblemReader, potential: Expr, given: readonly (readonly Syntax[])[], span: Span): Motion {
  const lists = new Map<string, Syntax[][]>();
  for (const [left, right] of given) {
    const name = left.kind === "name" ? left.name.replace(/s$/, "").replace("velocitie", "velocity") : "";
    if ((name !== "position" && name !== "velocity") || right.kind !== "list" || lists.has(name)) {
      const hint = "For example position = [[2, 0], [-2, 0]], velocity = [[0, 0.2], [0, -0.2]].";
      throw new InputError("expected a list of positions, and one of velocities", left.span, hint);
    }
    lists.set(
      name,
      right.items.map((item) => (item.kind === "list" ? [...item.items] : [item])),
    );
  }
  const positions = lists.get("position") ?? [];
  const velocities = lists.get("velocity");
  const dimensions = positions[0]?.length ?? 0;
  const isEven = [...positions, ...(velocities ?? [])].every((vector) => vector.length === dimensions);
  if (!isEven || dimensions < 1 || dimensions > 3 || (velocities ?? positions).length !== positions.length) {
    throw new InputError(
      "each particle needs a position and a velocity with the same 1 to 3 coordinates",
      given[0][1].span,
    );
  }
  const axes = AXES.slice(0, dimensions);
  const terms = potential.kind === "sum" ? potential.args : [potential];
  const [pair, external] = [true, false].map((wanted) =>
    expr.sum(...terms.filter((term) => expr.symbolsOf(term).includes("r") === wanted)),
  );
  if (
    expr.symbolsOf(pair).some((name) => [...AXES, "m", "t"].includes(name)) ||
    expr.symbolsOf(external).some((name) => PAIR_NAMES.includes(name))
  ) {
    throw new InputError("each term of the potential is either in r, m1 and m2, or in x, y, z, m and t", span);
  }
  const names = positions.flatMap((_, k) => axes.map((axis) => `${axis}${k + 1}`));
  const formulas = (vectors: Syntax[][] | undefined): Expr[] =>
    vectors?.flat().map((item) => reader.formula(item)) ?? names.map(() => expr.zero);
  return {
    names: [...names, ...names.map((name) => `${name}_t`)],
    equations: { type: "particles", dimensions, masses: massesOf(reader, positions.length), pair, external },
    initial: [...formulas(positions), ...formulas(velocities)],
  };
}
