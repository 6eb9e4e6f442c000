/** The items of `energy`, `kinetic`, `prestress` and `load`, each with its quadrature. */
import { range } from "../../algebra/combinatorics.js";
import type { Rule } from "../../algebra/integration.js";
import { freeSymbols, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { constantOf, nameNode, nodesOf, rewrite } from "../../language/tree.js";
import { type Jet, jetOf, timesDifferentiated } from "../jets.js";
import { claimName } from "../names.js";
import type { ExactMatrix, Load, QuadraticForm, Quadrature } from "./element.js";
import type { ElementReader, QualifiedItem } from "./reader.js";

const MOST_POINTS = 30;

/** The quadratic form of an energy density. In a kinetic one each factor is a velocity, and its `_t` is dropped. */
export function readQuadraticForm(reader: ElementReader, node: Syntax, kinetic: boolean): QuadraticForm {
  const density = reader.exact(node);
  const names = density.variables.filter((name) => jetOf(name, reader.fields));
  const fail = (reason: string, hint?: string): never => {
    throw new InputError(reason, node.span, hint);
  };
  const fieldHint = `The fields are ${reader.fields.join(", ")}; name one without a derivative after "for" in element.`;
  const jets = names.flatMap((name) => jetOf(name, reader.fields) ?? []);
  if (jets.some((jet) => timesDifferentiated(jet, "t") !== Number(kinetic)))
    fail(kinetic ? "kinetic energy is made of velocities, such as u_t" : "a velocity belongs in the kinetic entry");
  if (jets.some((jet) => jet.variables.includes("z"))) fail("an element has at most the directions x and y");
  const inSpace = jets.map((jet): Jet => ({ ...jet, variables: jet.variables.filter((each) => each !== "t") }));
  const terms = names.some((name) => density.denominator.has(name)) ? undefined : density.collect(names);
  if (!terms?.every(({ exponents }) => exponents.reduce((a, b) => a + b, 0) === 2))
    return fail("this term is not quadratic in the fields", `${fieldHint} Forces belong in load.`);
  return terms.flatMap(({ exponents, coefficient }) => {
    const varying = freeSymbols(coefficient).find((name) => reader.varies(name));
    if (varying) fail(`a coefficient depends on ${varying}`, "Fourier analysis needs constant coefficients.");
    if (coefficient.has("i")) fail("an energy must be real", "The name i is the imaginary unit.");
    const [left, right] = inSpace.filter((_, k) => exponents[k] > 0);
    if (!right) return [{ left, right: left, coefficient: coefficient.scale(Rational.of(2)) }];
    return [
      { left, right, coefficient },
      { left: right, right: left, coefficient },
    ];
  });
}

/** `gauss(2)` for every axis, `gauss(1, 2)` for each, or `lobatto` likewise. */
export function readQuadrature(reader: ElementReader, node: Syntax | undefined, dimensions: number): Quadrature {
  if (!node) return undefined;
  if (node.kind !== "call" || (node.name !== "gauss" && node.name !== "lobatto"))
    throw new InputError("expected a quadrature rule", node.span, "For example gauss(2), gauss(1, 2) or lobatto(3).");
  if (node.args.length !== 1 && node.args.length !== dimensions)
    throw new InputError(`the cell has ${dimensions} direction(s); give one number of points, or one each`, node.span);
  const family = node.name;
  const least = family === "gauss" ? 1 : 2;
  return range(dimensions).map((axis): Rule => {
    const arg = node.args[axis] ?? node.args[0];
    const points = (constantOf(arg) ?? reader.constant(arg).toRational())?.toNumber() ?? Number.NaN;
    if (Number.isInteger(points) && points >= least && points <= MOST_POINTS) return { family, points };
    throw new InputError(`expected a whole number of points from ${least} to ${MOST_POINTS}`, arg.span);
  });
}

export function holdsMatrix(node: Syntax): boolean {
  return nodesOf([node]).some(({ kind }) => kind === "list");
}

/** A sum of multiples of symmetric matrices written as lists of rows. */
export function readMatrix(reader: ElementReader, { body, qualifier }: QualifiedItem, size: number): ExactMatrix {
  if (qualifier) throw new InputError("a matrix is not integrated, so it takes no rule", qualifier.span);
  const marker = "#matrix";
  const outline = reader.constant(
    rewrite(body, (node) => (node.kind === "list" ? nameNode(marker, node.span) : undefined)),
  );
  const rest = outline.div(RationalFunction.variable(marker));
  if (freeSymbols(rest).includes(marker)) throw new InputError("expected a sum of multiples of matrices", body.span);
  const entry = (i: number, j: number): RationalFunction =>
    reader.constant(
      rewrite(body, (node) => (node.kind === "list" ? entryOf(node.items, i, j, size, node.span) : undefined)),
    );
  const matrix = range(size).map((i) => range(size).map((j) => entry(i, j)));
  if (matrix.some((row, i) => row.some((value, j) => !value.equals(matrix[j][i]))))
    throw new InputError("the matrix is not symmetric", body.span);
  return matrix;
}

function entryOf(rows: readonly Syntax[], i: number, j: number, size: number, span: Span): Syntax {
  const row = rows[i];
  if (rows.length === size && row.kind === "list" && row.items.length === size) return row.items[j];
  const hint = "Write it row by row, as [[1, -1], [-1, 1]], with the degrees of freedom in the order of the nodes.";
  throw new InputError(`expected a matrix of ${size} rows and ${size} columns`, span, hint);
}

/** `q w + m phi`: the work of distributed forces. A force that is no bare name is called q in equations. */
export function readLoads(
  reader: ElementReader,
  items: readonly QualifiedItem[],
  dimensions: number,
  taken: Set<string>,
): Load[] {
  const loads: Load[] = [];
  for (const { body, qualifier } of items) {
    const work = reader.exact(body);
    const quadrature = readQuadrature(reader, qualifier, dimensions);
    const hint = "For example load: q w. A force works on a field, not on its derivative.";
    const parts = reader.fields
      .filter((field) => work.has(field))
      .map((field) => [field, work.derivative(field)] as const);
    const linear = RationalFunction.sum(parts.map(([field, force]) => force.mul(RationalFunction.variable(field))));
    const symbols = freeSymbols(...parts.map(([, force]) => force));
    if (work.isZero() || !linear.equals(work) || symbols.some((name) => jetOf(name, reader.fields)))
      throw new InputError("expected forces times fields", body.span, hint);
    for (const [field, force] of parts) {
      if (loads.some((load) => load.field === field)) throw new InputError(`${field} is loaded twice`, body.span);
      const density = toExpr(force);
      const wanted = density.kind === "symbol" && !reader.varies(density.name) ? density.name : "q";
      loads.push({ field, name: claimName(wanted, taken), density, quadrature, span: body.span });
    }
  }
  return loads;
}
