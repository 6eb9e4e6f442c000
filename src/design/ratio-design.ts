/** The requirement `ratio(kh) = 10` or `ratio <= 10`, met by adding dissipation to a scheme. */
import { toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { format, formatSum, formatTerm } from "../algebra/format.js";
import { formatIndex } from "../algebra/format-expression.js";
import { toExpr } from "../algebra/normal-form.js";
import { Rational } from "../algebra/rational.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { needsApproximateRelation } from "../analysis/conservation/approximate.js";
import {
  type DerivativeStencil,
  derivativeStencilOf,
  speedOf,
  type Weight,
} from "../analysis/conservation/derivative.js";
import { bandsAbove, directionOf, stencilCurve, summarizeRatio } from "../analysis/conservation/ratio.js";
import { type Document, splitItems, withEntry } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import { readHeading } from "../model/heading.js";
import type { Input } from "../model/input.js";
import { lower } from "../model/lower.js";
import { located, resolve } from "../model/parameters.js";
import { readScheme } from "../model/scheme/read-scheme.js";
import type { Scheme } from "../model/scheme/scheme.js";
import * as dissipation from "./dissipation.js";
import type { Design } from "./result.js";
import { savedText } from "./save.js";
import { designableScheme } from "./subjects/scheme.js";

/** A longer exact value is printed as a decimal alone. */
const MAX_EXACT_LENGTH = 24;
const DIGITS = 12;
const HINT = "Write ratio(pi/2) = 10 for one wavenumber, or ratio <= 10 for all.";

/** The item of `require` that asks for a ratio, and the file without it. */
export function splitRatioRequirement(document: Document): { requirement: Span; rest: Document } | undefined {
  const entry = document.entries.get("require");
  const items = entry ? splitItems(entry.span) : [];
  const requirement = items.find((item) => /^ratio\s*[(<=≤>]/.test(spanText(item)));
  if (!requirement || !document.entries.has("scheme")) return undefined;
  const others = items.filter((item) => item !== requirement).map(spanText);
  if (others.length === 0) return { requirement, rest: without(document, "require") };
  return { requirement, rest: withEntry(document, "require", { name: "require", text: others.join(", ") }) };
}

function without(document: Document, key: string): Document {
  return { ...document, entries: new Map([...document.entries].filter(([name]) => name !== key)) };
}

export function designForRatio(input: Input, requirement: Span): Design {
  const scheme = readScheme(input);
  const speed = speedOf(scheme);
  const stencil = speed && !needsApproximateRelation(scheme) ? derivativeStencilOf(scheme) : undefined;
  if (!speed || !stencil) {
    const hint =
      "It needs a linear scheme for D = u_x, or a semi-discrete one for u_t + a u_x = 0, with no free weight.";
    throw new InputError("this scheme has no stencil whose ratio could be set", requirement, hint);
  }
  if (!dissipation.takesDissipation(stencil))
    throw new InputError(
      "a staggered stencil, or a compact one that leans, cannot take an even difference",
      requirement,
    );
  const { target, kh } = readTarget(requirement, scheme);
  const direction = stencilCurve(stencil, directionOf(scheme)).mirrored ? -1 : 1;
  const found = kh
    ? located(requirement, () => dissipation.dissipationAt(stencil, direction, target, kh))
    : dissipation.dissipationThroughout(stencil, direction, toNumber(target));
  const s = isShort(found)
    ? found
    : RationalFunction.constant(Rational.fromNumber(Number(toNumber(found).toPrecision(DIGITS))));
  const repaired = dissipation.withDissipation(stencil, s, direction);
  const linear = dissipation.wenoWeightsOf(repaired, direction) ?? [];
  const values: [string, RationalFunction][] = [
    ["s", s],
    ...repaired.right.map(({ offset, weight }): [string, RationalFunction] => [`a[${offset}]`, weight]),
    ...linear.map((weight, k): [string, RationalFunction] => [`d[${k}]`, RationalFunction.constant(weight)]),
  ];
  const order = dissipation.orderOf(repaired);
  const document = withEntry(without(input.document, "claim"), "scheme", {
    name: "scheme",
    text: equationOf(scheme, repaired, speed),
  });
  const claims = [`${scheme.form === "operator" ? "" : "space "}order = ${order}`];
  const source = savedText({ ...input, document }, designableScheme(scheme, []), {
    values: new Map(),
    conditions: [],
    claims,
  });
  const exact = kh && s === found ? values.filter(([, value]) => isShort(value)) : [];
  return {
    ...readHeading(input.document),
    basis: kh ? "proved" : "search",
    require: [spanText(requirement)],
    solutions: [Object.fromEntries(values.map(([name, value]) => [name, toNumber(value)]))],
    details: [
      {
        exact: Object.fromEntries(exact.map(([name, value]) => [name, format(value)])),
        minimalPolynomials: {},
        free: [],
        conditions: [],
        source,
      },
    ],
    notes: [
      `Adding s/2 times the difference of order ${2 * dissipation.reachOf(stencil)} gives the weights a, of order ${order}.`,
      ...(linear.length > 0
        ? ["The d are the linear weights of the WENO scheme that reduces to them, from upwind."]
        : []),
      describeRatio(repaired, direction, toNumber(target)),
    ],
  };
}

function isShort(value: RationalFunction): boolean {
  return format(value).length <= MAX_EXACT_LENGTH && !/sin|cos/.test(format(value));
}

/** `ratio = 10` is at kh = π. */
function readTarget(span: Span, { parameters }: Scheme): { target: RationalFunction; kh?: Expr } {
  const relation = parseExpression(span, { dialect: "formula" });
  if (relation.kind !== "relation" || !["=", "<=", "<"].includes(relation.operators.join()))
    throw new InputError("expected a target for the ratio", span, HINT);
  const [left, right] = relation.operands;
  const target = resolve(lower(right), parameters);
  if (!(toNumber(target) > 1)) throw new InputError("the ratio must be a number above 1", right.span);
  if (left.kind !== "call") return relation.operators[0] === "=" ? { target, kh: expr.symbol("pi") } : { target };
  const kh = left.args.length === 1 ? resolve(lower(left.args[0]), parameters) : RationalFunction.zero;
  if (!(toNumber(kh) > 0 && toNumber(kh) <= Math.PI))
    throw new InputError("expected one kh in (0, pi]", left.span, HINT);
  return { target, kh: toExpr(kh) };
}

function equationOf({ continuous, form }: Scheme, { left, right }: DerivativeStencil, speed: RationalFunction): string {
  const [unknown] = continuous.unknowns.filter((name) => !continuous.outputs.includes(name));
  const combination = (side: readonly Weight[], name: string): string =>
    formatSum(
      side
        .filter(({ weight }) => !weight.isZero())
        .map(({ offset, weight }) => formatTerm(weight, `${name}[${formatIndex("j", offset)}]`)),
    );
  const [output, factor] = form === "operator" ? [continuous.outputs[0], speed] : [`${unknown}_t`, speed.neg()];
  return `${combination(left, output)} = ${formatTerm(factor, `(${combination(right, unknown)})/dx`)}`;
}

function describeRatio(stencil: DerivativeStencil, direction: number, target: number): string {
  const curve = stencilCurve(stencil, direction);
  const { maxRatio, wavenumber } = summarizeRatio(curve);
  const place = `kh = ${wavenumber.toFixed(3)}`;
  if (maxRatio === null) return `The result is unstable: waves grow, fastest at ${place}.`;
  const bands = bandsAbove(curve, target).map(({ min, max }) => `${min.toFixed(3)} < kh < ${max.toFixed(3)}`);
  const excess = bands.length > 0 ? `, and exceeds the target for ${bands.join(" and ")}` : "";
  return `With ε = 0.001 the ratio peaks at ${Number(maxRatio.toPrecision(6))}, at ${place}${excess}.`;
}
