/** The entry `expand: flux in φ to N`: the κ-flux whose extrapolation to the face is an expansion in powers of φ. */
import { evaluate, toNumber } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { LimitError } from "../../algebra/limits.js";
import { freeSymbols, normalForm, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { spanText } from "../../language/source.js";
import { holdsJets, readBalanceLaw } from "../../model/balance-law.js";
import { inverseTanh } from "../../model/conservation/inverse-tanh.js";
import { readContinuous } from "../../model/continuous.js";
import { readDefinitions, writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import { readExpansionRequest } from "../../model/expansion-request.js";
import { type Heading, readHeading } from "../../model/heading.js";
import { checkKeys, type Input } from "../../model/input.js";
import { lower } from "../../model/lower.js";
import { checkSettings, itemsOf, type Parameters, readParameters, resolve } from "../../model/parameters.js";
import { type Interval, readDomain } from "../../model/problem/domain.js";
import { ProblemReader } from "../../model/problem/reader.js";
import { taylorSeries } from "./expand.js";
import { type BestParameter, bestParameter, type ErrorTable, errorTable } from "./flux-error.js";
import { lastInterval, type StabilityTest, stabilityTest } from "./flux-stability.js";
import type { PowerSeries } from "./series.js";

export interface FluxVariant {
  /** `secant` has r = φ(dx/2)/φ(dx), and `tangent` has r = φ(dx/2)/(dx·φ′(0)). */
  readonly name: "secant" | "tangent";
  /** r, and its value if that is a number. */
  readonly weight: string;
  readonly weightValue?: number;
  /** (F[j+1/2] − F[j−1/2])/dx − F_x, which the modified equation holds beside the equation's own terms. */
  readonly error: string;
  /** Null if it is beyond the degree asked for. */
  readonly order: number | null;
  /** For the steady state of the equation. */
  readonly best?: BestParameter;
  /** The stable Courant numbers, sampled: for `weightValue`, or else for r = 1/2, the limit of small dx. */
  readonly courant?: { readonly min: number; readonly max: number } | null;
  /** With dx and the Courant number `nu` given: how far the parameter of φ can go. Null if no value is stable. */
  readonly largestStable?: { readonly parameter: string; readonly value: number | null; readonly searchEnds?: true };
}

export interface LagrangeBurmannFlux extends Heading {
  readonly kind: "lagrange-burmann-flux";
  readonly phi: string;
  /** For waves that move to the right; for the others it is mirrored. */
  readonly flux: string;
  readonly variants: readonly FluxVariant[];
  /** Stability is for the waves of a periodic grid with this many cells, and otherwise for all waves. */
  readonly cells?: number;
}

const KEYS = ["name", "reference", "expand", "let", "pde", "domain", "time"];
const MAX_DEGREE = 12;
const MAX_COURANT = 4;
const NEARLY_ONE = 0.999;

export function deriveFlux(input: Input): LagrangeBurmannFlux {
  checkKeys(input, KEYS, "an expansion of a flux");
  const { bases, centre, degree, span } = readExpansionRequest(input.document);
  if (bases.length !== 1 || centre.length > 0)
    throw new InputError("expected one function of x", span, "For example expand: flux in tanh(beta x) to 4.");
  if (degree > MAX_DEGREE) throw new LimitError(`the error of a flux is expanded up to degree ${MAX_DEGREE}`);
  const definitions = readDefinitions(itemsOf(input, "let"), { call: inverseTanh });
  const parameters = readParameters(input, definitions);
  const typed = lower(parseExpression(bases[0], { dialect: "formula" }), definitions.scope);
  const phi = writeOut(typed, parameters.constants);
  const { source, interval, symbols = [] } = steadyProblem(input, parameters);
  checkSettings(input, [...expr.symbolsOf(typed), ...definitions.constants.keys(), ...symbols, "kappa", "nu", "dx"]);
  const series = taylorSeries(normalForm(phi), "x", degree + 2, bases[0]);
  const [atZero, slope] = series.coefficients;
  if (!atZero.isZero() || slope.isZero())
    throw new InputError("φ must vanish at x = 0, and its derivative must not", bases[0]);

  const given = (name: string): RationalFunction | undefined =>
    parameters.constraints.find((each) => each.name === name)?.value ??
    (parameters.constants.has(name) ? resolve(expr.symbol(name), parameters) : undefined);
  const kappa = given("kappa") ?? RationalFunction.of(1, 3);
  const [dx, nu] = ["dx", "nu"].map((name) => toNumber(given(name) ?? RationalFunction.variable(name)));
  const cells = interval && dx > 0 ? Math.max(2, Math.round((interval.high - interval.low) / dx)) : undefined;
  const isStable = Number.isFinite(toNumber(kappa)) ? stabilityTest(input, toNumber(kappa), cells) : undefined;
  const limit = isStable && (lastInterval((courant) => isStable(1 / 2, courant), MAX_COURANT) ?? null);

  const variants = weightsOf(phi, series).map(({ name, formula, expansion }): FluxVariant => {
    const table = errorTable(expansion, kappa);
    const order = table.findIndex((row) => row.some((each) => !each.isZero()));
    const best = source && order >= 0 ? bestParameter(table[order], source, interval) : undefined;
    const isNumber = dx > 0 && freeSymbols(normalForm(phi)).every((each) => each === "x");
    const weightValue = evaluate(formula, new Map([["dx", dx]]));
    if (isNumber && !Number.isFinite(weightValue + evaluate(phi, new Map([["x", dx]]))))
      throw new InputError("φ is not defined as far as x = dx", bases[0], "Make dx or the parameter of φ smaller.");
    return {
      name,
      weight: formatExpr(formula),
      ...(isNumber && { weightValue }),
      error: formatError(table),
      order: order < 0 ? null : order,
      ...(best && { best }),
      ...(isStable && {
        courant: isNumber ? (lastInterval((each) => isStable(weightValue, each), MAX_COURANT) ?? null) : limit,
      }),
      ...(isStable && largestStable(formula, dx, nu, isStable)),
    };
  });
  const [behind, ahead] = [kappa.neg(), kappa].map((each) => RationalFunction.one.add(each).scale(Rational.of(1, 2)));
  const slopes = formatSum([formatTerm(behind, "(F[j] - F[j-1])"), formatTerm(ahead, "(F[j+1] - F[j])")]);
  return {
    kind: "lagrange-burmann-flux",
    ...readHeading(input.document),
    phi: spanText(bases[0]).trim(),
    flux: `F[j] + r*(${slopes})`,
    variants,
    ...(cells && { cells }),
  };
}

function weightsOf(
  phi: Expr,
  series: PowerSeries,
): { name: FluxVariant["name"]; formula: Expr; expansion: PowerSeries }[] {
  const dx = expr.symbol("dx");
  const at = (x: Expr): Expr => expr.substitute(phi, new Map([["x", x]]));
  const atFace = at(expr.quotient(dx, expr.number(2)));
  const overStep = new Series(RationalFunction, series.coefficients.slice(1));
  const atFaceOverStep = overStep.map((coefficient, k) => coefficient.scale(Rational.of(1, 2).pow(k + 1)));
  const [slope] = overStep.coefficients;
  return [
    { name: "secant", formula: expr.quotient(atFace, at(dx)), expansion: atFaceOverStep.div(overStep) },
    {
      name: "tangent",
      formula: expr.quotient(atFace, expr.product(toExpr(slope), dx)),
      expansion: atFaceOverStep.scale(slope.inverse()),
    },
  ];
}

/** The s(x) of u_t + F_x = s, if the file has such an equation. */
function steadyProblem(
  input: Input,
  parameters: Parameters,
): { source?: RationalFunction; interval?: Interval; symbols?: string[] } {
  const entry = input.document.entries.get("pde");
  if (!entry) return {};
  const { continuous, notation } = readContinuous(input);
  const { equations, unknowns, axes } = continuous;
  if (equations.length !== 1 || axes.join() !== "x")
    throw new InputError("expected one equation in t and x", entry.span);
  const [{ source: typed, viscous }] = readBalanceLaw(continuous, parameters).equations;
  if (holdsJets(unknowns, 1)(expr.sum(typed, ...viscous)))
    throw new InputError("expected an equation u_t + (F)_x = s, with no derivative in F or s", entry.span);
  const source = resolve(typed, parameters);
  const reader = new ProblemReader(input, continuous, { context: notation.context, parameters });
  return {
    ...(!source.isZero() && { source }),
    ...(input.document.entries.has("domain") && { interval: readDomain(reader).domain[0] }),
    symbols: expr.symbolsOf(residualOf(equations[0])),
  };
}

/** The parameter is sought up to 1/dx, beyond which φ has little to do with its Taylor series. */
function largestStable(
  weight: Expr,
  dx: number,
  nu: number,
  isStable: StabilityTest,
): Pick<FluxVariant, "largestStable"> {
  const [parameter, other] = expr.symbolsOf(weight).filter((name) => name !== "dx" && name !== "pi");
  if (!parameter || other || !(dx > 0 && nu > 0)) return {};
  const weightAt = (value: number): number => evaluate(weight, new Map(Object.entries({ dx, [parameter]: value })));
  const found = lastInterval((value) => value * dx <= 1 && isStable(weightAt(value), nu), 1 / dx);
  const searchEnds = found && found.max * dx > NEARLY_ONE;
  return { largestStable: { parameter, value: found?.max ?? null, ...(searchEnds && { searchEnds }) } };
}

function formatError(table: ErrorTable): string {
  const terms = table.flatMap((row, n) =>
    row.flatMap((coefficient, m) =>
      coefficient.isZero()
        ? []
        : [formatTerm(coefficient.mul(RationalFunction.variable("dx").pow(n)), `F_${"x".repeat(m)}`)],
    ),
  );
  return terms.length > 0 ? formatSum(terms) : format(RationalFunction.zero);
}
