/** Reads a file with an `operator`, and the entries that describe a multigrid cycle for it. */
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import { InputError, nearestWord } from "../../language/errors.js";
import { parseExpression, parseItems, parseReference } from "../../language/parse.js";
import type { Syntax, SyntaxOf } from "../../language/syntax.js";
import { constantOf, namesOf, numberNode, rewrite } from "../../language/tree.js";
import { readDefinitions, writeOut } from "../definitions.js";
import { readHeading } from "../heading.js";
import { checkKeys, type Input } from "../input.js";
import { AXES, STEPS } from "../jets.js";
import { lower, type Scope, sidesOf } from "../lower.js";
import { checkSettings, itemsOf, located, type Parameters, readParameters, resolve } from "../parameters.js";
import {
  type Generator,
  gramStencil,
  lagrangeGenerators,
  piecewiseGenerator,
  refinementStencil,
  splineGenerator,
} from "./basis.js";
import {
  type Cycle,
  isDiagonal,
  type Multigrid,
  mapWeights,
  type Pass,
  type Smoother,
  transposed,
  type Weights,
} from "./multigrid.js";
import { derivativeOrder, formatStencil, lettersOf, PROLONGATIONS, RESTRICTIONS, readStencil } from "./stencils.js";

const KEYS = ["name", "reference", "operator", "smoother", "sweeps", "method", "let", "assume", "claim"];
const TRANSFER_KEYS = ["prolongation", "restriction", "coarse"];
const CONTEXT: Context = {
  renamed: new Map([["h", "dx"]]),
  indexLetters: new Set("ijklm"),
  functions: new Set(["lagrange", "bspline", "basis"]),
};
const CYCLES: readonly Cycle[] = ["two-grid", "v-cycle", "w-cycle"];
const SMOOTHERS: Readonly<Record<string, readonly Pass[]>> = {
  jacobi: ["together"],
  "gauss-seidel": ["forward"],
  "symmetric-gauss-seidel": ["forward", "backward"],
  "red-black": ["red", "black"],
};
const MAX_SWEEPS = 10;
const MAX_DEGREE = 12;

interface Reader {
  readonly input: Input;
  readonly scope: Scope;
  readonly parameters: Parameters;
}

type Grids = Omit<Multigrid, "name" | "smoother" | "cycle" | "assumptions">;

/** With `step`, that is the grid's step wherever the file gives it no value. */
export function readMultigrid(input: Input, step?: RationalFunction): Multigrid {
  const { entries } = input.document;
  const definitions = readDefinitions(itemsOf(input, "let", CONTEXT));
  const parameters = readParameters(input, definitions, { context: CONTEXT, renamed: CONTEXT.renamed });
  const reader = { input, scope: definitions.scope, parameters };
  const [operator, second] = itemsOf(input, "operator", CONTEXT);
  if (!operator || second)
    throw new InputError("expected one operator", second?.span ?? entries.get("operator")?.keySpan);
  const isBasis = operator.kind === "call";
  checkKeys(
    input,
    isBasis ? KEYS : [...KEYS, ...TRANSFER_KEYS],
    isBasis ? "the operator of a basis" : "a multigrid cycle",
  );

  const grids = isBasis ? fromBasis(operator, reader) : fromStencil(operator, reader, step);
  const smoother = readSmoother(reader, grids.operator);
  const cycle = choiceOf(reader, "method", CYCLES) ?? "v-cycle";
  const typed = ["operator", "smoother", "let", ...TRANSFER_KEYS].flatMap((key) => parameterNames(reader, key));
  checkSettings(input, typed.includes("dx") ? [...typed, "h"] : typed);
  return {
    ...readHeading(input.document),
    ...grids,
    smoother,
    cycle: cycle as Cycle,
    assumptions: parameters.assumptions,
  };
}

function parameterNames({ input }: Reader, key: string): string[] {
  const entry = input.document.entries.get(key);
  const reference = entry && parseReference(entry.span, CONTEXT);
  const roots = reference ? (reference.kind === "call" ? reference.args : []) : itemsOf(input, key, CONTEXT);
  const withoutGridValues = (node: Syntax): Syntax | undefined =>
    node.kind === "index" ? numberNode(Rational.zero, node.span) : undefined;
  return [...namesOf(roots.map((root) => rewrite(root, withoutGridValues)))];
}

/** The word that an entry holds, in lower case; undefined if there is no entry, or with `orFormula` if it holds no word. */
function choiceOf({ input }: Reader, key: string, choices: readonly string[], orFormula = false): string | undefined {
  const entry = input.document.entries.get(key);
  const reference = entry && parseReference(entry.span, CONTEXT);
  if (!entry || (orFormula && !reference)) return undefined;
  const word = reference && "name" in reference ? reference.name.toLowerCase().replace("ised", "ized") : "";
  if (choices.includes(word) && (key === "smoother" || reference?.kind === "name")) return word;
  const nearest = nearestWord(word, choices);
  const hint = nearest
    ? `Did you mean ${nearest}?`
    : `It can be ${choices.join(", ")}${orFormula ? ", or a stencil" : ""}.`;
  throw new InputError(`unknown ${key}`, entry.span, hint);
}

function wholeNumberOf(node: Syntax, { scope, parameters }: Reader, least: number, most: number): number {
  const value = (constantOf(node) ?? resolve(lower(node, scope), parameters).toRational())?.toNumber() ?? Number.NaN;
  if (Number.isInteger(value) && least <= value && value <= most) return value;
  throw new InputError(`expected a whole number from ${least} to ${most}`, node.span);
}

function readSmoother(reader: Reader, operator: Weights): Smoother | undefined {
  const { input, scope, parameters } = reader;
  const [entry, sweepsEntry] = ["smoother", "sweeps"].map((key) => input.document.entries.get(key));
  const name = choiceOf(reader, "smoother", Object.keys(SMOOTHERS));
  if (!entry || !name) {
    if (sweepsEntry) throw new InputError("sweeps need a smoother", sweepsEntry.keySpan, "Add smoother: jacobi(2/3).");
    return undefined;
  }
  if (!operator.some(isDiagonal))
    throw new InputError("the smoother divides by the centre of the stencil, which is zero", entry.span);
  const reference = parseReference(entry.span, CONTEXT);
  const [given, extra] = reference?.kind === "call" ? reference.args : [];
  if (extra || given?.kind === "relation")
    throw new InputError(
      "expected only the damping",
      (extra ?? given).span,
      `For example ${name}(omega) or ${name}(4/5).`,
    );
  const damping = given ? located(given.span, () => resolve(lower(given, scope), parameters)) : RationalFunction.one;
  if (damping.has("i")) throw new InputError("the damping must be real", given.span);
  const sweeps = sweepsEntry
    ? parseItems(sweepsEntry.span).map((item) => wholeNumberOf(item, reader, 0, MAX_SWEEPS))
    : [1, 1];
  if (sweeps.length !== 2 || sweeps[0] + sweeps[1] === 0) {
    throw new InputError(
      "expected the sweeps before and after the coarse-grid correction",
      sweepsEntry?.span,
      "For example sweeps: 2, 1.",
    );
  }
  return { name, passes: SMOOTHERS[name], damping, before: sweeps[0], after: sweeps[1] };
}

function fromBasis(call: SyntaxOf<"call">, reader: Reader): Grids {
  const generators = generatorsOf(call, reader);
  const prolongation = refinementStencil(generators);
  if (!prolongation) throw new InputError("the coarse space of this basis is not part of the fine one", call.span);
  const operator = gramStencil(generators, true);
  const mass = gramStencil(generators, false);
  const stencils = { operator, mass, prolongation };
  const shown =
    generators.length === 1 ? Object.entries(stencils).map(([name, each]) => [name, formatStencil(each, ["j"])]) : [];
  const space =
    { lagrange: "Lagrange elements", bspline: "B-splines" }[call.name] ?? "the shifts of the given function";
  return {
    axes: ["x"],
    kinds: generators.length,
    operator,
    mass,
    prolongation,
    restriction: transposed(prolongation),
    source: expr.one,
    reading: { space: `${space}, for −u″ on cells of length 1`, ...Object.fromEntries(shown) },
  };
}

function generatorsOf({ name, args, span }: SyntaxOf<"call">, reader: Reader): Generator[] {
  if (args.length === 1 && (name === "lagrange" || name === "bspline")) {
    const degree = wholeNumberOf(args[0], reader, 1, MAX_DEGREE);
    return name === "lagrange" ? lagrangeGenerators(degree) : [splineGenerator(degree)];
  }
  if (name !== "basis") {
    throw new InputError(
      "expected a stencil or a basis",
      span,
      "A basis is lagrange(degree), bspline(degree) or basis(piece, piece, …).",
    );
  }
  const pieces = args.map((arg) => {
    const piece = resolve(lower(arg, reader.scope), reader.parameters);
    if (piece.isPolynomial() && piece.variables.every((each) => each === "x") && piece.numerator.degree() <= MAX_DEGREE)
      return piece;
    throw new InputError(
      `expected a polynomial in x of degree up to ${MAX_DEGREE}, with rational coefficients`,
      arg.span,
    );
  });
  const generator = pieces.some((piece) => !piece.isZero()) ? piecewiseGenerator(pieces) : undefined;
  if (generator) return [generator];
  throw new InputError(
    "the basis function must be continuous, and not zero",
    span,
    "Its pieces hold on [0, 1], [1, 2], …, and it is 0 outside.",
  );
}

function fromStencil(item: Syntax, reader: Reader, step: RationalFunction | undefined): Grids {
  const { input, scope, parameters } = reader;
  const [left, right] = item.kind === "relation" ? sidesOf(item) : [item];
  const letters = lettersOf(left);
  const typed = (key: string): Weights | undefined => {
    const entry = input.document.entries.get(key);
    return entry && readStencil(parseExpression(entry.span, CONTEXT), letters, scope, parameters);
  };
  const stencil = readStencil(left, letters, scope, parameters);
  const up = choiceOf(reader, "prolongation", Object.keys(PROLONGATIONS), true);
  const prolongation = (up ? undefined : typed("prolongation")) ?? PROLONGATIONS[up ?? "linear"](letters.length);
  const down = choiceOf(reader, "restriction", Object.keys(RESTRICTIONS), true);
  const restriction =
    (down ? undefined : typed("restriction")) ?? RESTRICTIONS[down ?? "full-weighting"](letters.length, prolongation);
  const coarsening = choiceOf(reader, "coarse", ["galerkin", "rediscretized"], true);
  const coarseStencil = coarsening === "rediscretized" ? stencil : coarsening ? undefined : typed("coarse");

  const steps = stepsOf([...stencil, ...(coarseStencil ?? [])], parameters, step);
  const shrinkage = Rational.of(2).pow(-derivativeOrder(stencil));
  /** A stencil with steps in it gets the steps of the level. One without is scaled as the derivative that it stands for. */
  const onLevel = (weights: Weights, level: number, typedFor = 0): Weights => {
    const stretched = new Map([...steps].map(([name, value]) => [name, value.scale(Rational.of(2 ** level))]));
    const scale = hasStep(weights) ? Rational.one : shrinkage.pow(level - typedFor);
    return mapWeights(weights, (value) => located(item.span, () => substituteInto(value, stretched)).scale(scale));
  };
  const described = (key: string, word: string | undefined, usual: string, weights: Weights): string =>
    input.document.entries.has(key) ? (word ?? formatStencil(weights, letters)) : usual;
  const scaled = hasStep(stencil) ? "with twice the step" : `times ${format(RationalFunction.constant(shrinkage))}`;
  return {
    axes: AXES.slice(0, letters.length),
    kinds: 1,
    operator: onLevel(stencil, 0),
    prolongation,
    restriction,
    ...(coarseStencil && { coarse: (level: number) => onLevel(coarseStencil, level, coarsening ? 0 : 1) }),
    source: right ? writeOut(lower(right, scope), parameters.constants) : expr.one,
    reading: {
      operator: formatStencil(stencil, letters),
      prolongation: described("prolongation", up, "linear", prolongation),
      restriction: described("restriction", down, "full-weighting", restriction),
      coarse:
        coarseStencil === stencil
          ? `the same stencil ${scaled}`
          : coarseStencil
            ? formatStencil(coarseStencil, letters)
            : "Galerkin",
    },
  };
}

function hasStep(weights: Weights): boolean {
  return freeSymbols(...weights.map(({ value }) => value)).some((name) => STEPS.includes(name));
}

/** The step of each axis on the finest grid. Without a value they are all dx, and that is 1 if it is only a common factor. */
function stepsOf(
  weights: Weights,
  { constraints }: Parameters,
  step: RationalFunction | undefined,
): Map<string, RationalFunction> {
  const stray = constraints.find(({ name }) => !["dx", "dy", "dz"].includes(name));
  if (stray)
    throw new InputError(
      `${stray.name} cannot be given a value here`,
      stray.span,
      "Set dx, and the parameters themselves.",
    );
  const given = (name: string): RationalFunction | undefined => constraints.find((each) => each.name === name)?.value;
  const withFirst = (dx: RationalFunction): Map<string, RationalFunction> =>
    new Map(["dx", "dy", "dz"].map((name) => [name, name === "dx" ? dx : (given(name)?.at("dx", dx) ?? dx)]));
  const fixed = step ?? given("dx");
  if (fixed) return withFirst(fixed);
  const symbolic = withFirst(RationalFunction.variable("dx"));
  const values = weights.map(({ value }) => substituteInto(value, symbolic));
  const isFactor = values.every((value) => !freeSymbols(value.div(values[0])).includes("dx"));
  return isFactor ? withFirst(RationalFunction.one) : symbolic;
}
