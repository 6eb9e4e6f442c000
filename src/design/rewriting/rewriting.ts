/** From a differential equation to its schemes by term rewriting (Ganzha, Chibisov and Vorozhtsov). */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { LimitError } from "../../algebra/limits.js";
import { normalForm } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { type Conservativity, conservativityOf } from "../../analysis/conservation/conservation.js";
import { readDocument, withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import type { Syntax } from "../../language/syntax.js";
import { rewrite } from "../../language/tree.js";
import { type Continuous, readContinuous } from "../../model/continuous.js";
import { type Heading, readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { jetOf } from "../../model/jets.js";
import { lowerEquation } from "../../model/lower.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { shifted } from "../../model/scheme/shift.js";
import { entryAsTyped } from "../save.js";
import { Matcher } from "./match.js";
import { OPERATOR, readRules } from "./rules.js";
import { pathTo, type State, searchFrom } from "./search.js";

export interface RewrittenScheme extends Partial<Conservativity> {
  readonly equations: readonly string[];
  /** One derivation: each rule with the equations after it. */
  readonly steps: readonly { readonly rule: string; readonly equations: readonly string[] }[];
  /** The text of a `.scheme` file that holds the scheme. */
  readonly source: string;
  /** Why that file is no scheme that could be analysed, as when it needs values between the points. */
  readonly unusable?: string;
}

export interface Rewriting extends Heading {
  readonly kind: "rewriting";
  /** The equations with their derivatives as the operators `Dt` and `Dx`. */
  readonly start: readonly string[];
  /** No two are algebraically equal. The shortest derivations come first. */
  readonly normalForms: readonly RewrittenScheme[];
  /** Every order of the rules gives the same scheme. Null if not every order was tried. */
  readonly joinable: boolean | null;
  /** No limit cut the list short. */
  readonly complete: boolean;
}

const MAX_FORMS = 40;
const REWRITTEN = "the rewritten scheme";
const LETTERS = [["j"], ["i", "j"], ["i", "j", "k"]];

export function rewriteEquations(input: Input): Rewriting {
  const { continuous } = readContinuous(input);
  const { unknowns, axes } = continuous;
  const rules = readRules(input, continuous);
  const hasLevels = expr
    .nodesOf(...rules.rules.map(({ replacement }) => replacement))
    .some((node) => node.kind === "call" && /^[ST]t$/.test(node.name));
  const isRate = (node: Expr): boolean =>
    node.kind === "call"
      ? node.name === "Dt" && isRate(node.args[0])
      : node.kind === "symbol" && unknowns.includes(node.name);
  const isOpen = (node: Expr): boolean =>
    node.kind === "call" &&
    (rules.operators.includes(node.name) || (/^D[txyz]$/.test(node.name) && (hasLevels || !isRate(node))));
  const isConstant = expr.memoized<boolean>((node, self) =>
    node.kind === "symbol" ? ![...unknowns, ...axes, "t"].includes(node.name) : expr.argumentsOf(node).every(self),
  );
  const start = continuous.syntax.flatMap((equation) => withOperators(equation, continuous));
  const { finished, stuck, complete } = searchFrom(start, rules, new Matcher(isConstant, rules.operators), isOpen);
  if (finished.length === 0) {
    if (!complete) throw new LimitError("the rules keep making new terms, and none of them is a scheme");
    const left = expr.nodesOf(...(stuck?.sides ?? start)).filter(isOpen)[0];
    const hint = "Add a rule for it, such as backward-difference or euler-step.";
    throw new InputError(`no rule discretises ${formatExpr(left)}`, input.document.entries.get("rules")?.span, hint);
  }

  const distinct = new Map<string, { state: State; sides: Expr[] }>();
  for (const state of finished.toSorted((a, b) => pathTo(a).length - pathTo(b).length)) {
    const sides = onGrid(state.sides, continuous, hasLevels);
    const key = pairsOf(sides)
      .map(([left, right]) => normalForm(expr.difference(left, right)))
      .join(";");
    if (!distinct.has(key)) distinct.set(key, { state, sides });
    if (distinct.size > MAX_FORMS) break;
  }
  const normalForms = [...distinct.values()].slice(0, MAX_FORMS).map(({ state, sides }) => {
    const steps = pathTo(state).flatMap(({ from, sides }) =>
      from ? [{ rule: from.rule, equations: printed(sides) }] : [],
    );
    const equations = printed(sides, LETTERS[axes.length - 1]);
    return { equations, steps, ...withScheme(input, equations) };
  });
  return {
    kind: "rewriting",
    ...readHeading(input.document),
    start: printed(start),
    normalForms,
    joinable: distinct.size > 1 ? false : complete && !rules.inOrder ? true : null,
    complete: complete && distinct.size <= MAX_FORMS,
  };
}

/** Both sides, with each derivative as a call such as `Dx(u^2/2)`. */
function withOperators(equation: Syntax, { definitions: { scope }, unknowns }: Continuous): Expr[] {
  const asCalls = (root: Syntax): Syntax =>
    rewrite(root, (node) => {
      if (node.kind !== "derivative" || node.variables.includes("'")) return undefined;
      return node.variables.reduce<Syntax>(
        (operand, variable) => ({ kind: "call", name: `D${variable}`, args: [operand], span: node.span }),
        asCalls(node.operand),
      );
    });
  const { left, right } = lowerEquation(asCalls(equation), {
    ...scope,
    call: (node, args) => (OPERATOR.test(node.name) ? expr.call(node.name, args) : scope.call?.(node, args)),
  });
  return [left, right].map((side) =>
    expr.rewrite(side, (node) => {
      const jet = node.kind === "symbol" ? jetOf(node.name, unknowns) : undefined;
      return jet?.variables.reduce((value, variable) => expr.call(`D${variable}`, [value]), expr.symbol(jet.unknown));
    }),
  );
}

/** Each unknown becomes its grid value and each shift is carried out. The newest level is n + 1. */
function onGrid(sides: readonly Expr[], { unknowns, axes }: Continuous, hasLevels: boolean): Expr[] {
  const offsets = axes.map(() => Rational.zero);
  const level = hasLevels ? Rational.zero : null;
  const placed = sides.map((side) =>
    expr.rewrite(side, (node, self) => {
      if (node.kind === "symbol" && unknowns.includes(node.name))
        return expr.grid({ field: node.name, offsets, level, rate: 0 });
      const [, operation, variable] = (node.kind === "call" && OPERATOR.exec(node.name)) || [];
      if (!operation) return undefined;
      const [operand, count] = expr.argumentsOf(node).map(self);
      if (operation === "D" && operand.kind === "grid") return expr.grid({ ...operand, rate: operand.rate + 1 });
      const size = count?.kind === "number" ? count.value : Rational.one;
      const along = (name: string): Rational =>
        name !== variable ? Rational.zero : operation === "S" ? size : size.neg();
      return shifted(operand, axes, { offsets: axes.map(along), level: along("t") });
    }),
  );
  const levels = expr.gridValuesOf(...placed).flatMap((value) => value.level ?? []);
  const newest = levels.sort((a, b) => a.compare(b)).at(-1);
  if (!newest || newest.isOne()) return placed;
  return placed.map((side) => shifted(side, axes, { offsets, level: Rational.one.sub(newest) }));
}

function pairsOf(sides: readonly Expr[]): [Expr, Expr][] {
  return sides.flatMap((side, k): [Expr, Expr][] => (k % 2 === 0 ? [[side, sides[k + 1]]] : []));
}

function printed(sides: readonly Expr[], letters?: readonly string[]): string[] {
  const withPrimes = (side: Expr): Expr =>
    expr.rewrite(side, (node, self) =>
      node.kind === "call" && node.args.length === 1
        ? expr.call(node.name + "'".repeat(node.partials.length), node.args.map(self))
        : undefined,
    );
  return pairsOf(sides).map((pair) => pair.map((side) => formatExpr(withPrimes(side), letters)).join(" = "));
}

/** The file with the scheme in place of its rules, and whether that conserves. */
function withScheme(input: Input, equations: readonly string[]): Omit<RewrittenScheme, "equations" | "steps"> {
  const { entries } = withEntry(input.document, "scheme", { name: "scheme", text: equations.join("\n") });
  const source = `${[...entries.values()]
    .filter(({ key }) => key !== "rules")
    .map(entryAsTyped)
    .join("\n")}\n`;
  try {
    const scheme = readScheme({ ...input, document: readDocument({ name: REWRITTEN, text: source }) });
    return { ...conservativityOf(scheme), source };
  } catch (error) {
    if (!(error instanceof InputError) || error.place?.file !== REWRITTEN) throw error;
    return { source, unusable: error.reason };
  }
}
