/** Writes an equation as a sum of outer derivatives and a remainder, keeping the brackets that were typed. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { integratePolynomial } from "../../algebra/integration.js";
import { meaningOf, normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Syntax } from "../../language/syntax.js";
import { nameNode, rewrite } from "../../language/tree.js";
import { residualOf } from "../equation.js";
import { jetName, jetOf, totalDerivative } from "../jets.js";
import { lower, lowerEquation, type Scope } from "../lower.js";

/** The derivative of `operand` by `variable`. */
export interface OuterDerivative {
  readonly operand: Expr;
  readonly variable: string;
}

/** left − right = Σ derivatives + remainder. */
export interface DivergenceForm {
  readonly derivatives: readonly OuterDerivative[];
  readonly remainder: Expr;
}

/** Whether a formula holds an unknown, or a derivative of one, that is differentiated at least `order` times. */
export function holdsJets(unknowns: readonly string[], order: number): (formula: Expr) => boolean {
  return expr.memoized<boolean>((node, self) =>
    node.kind === "symbol"
      ? (jetOf(node.name, unknowns)?.variables.length ?? -1) >= order
      : expr.argumentsOf(node).some(self),
  );
}

/** Whether a node is a test or a step, at which a formula can jump. */
export function isStep(node: Expr): boolean {
  return node.kind === "call" && ["<", "<=", "sign", "floor"].includes(node.name);
}

/** The terms of a formula, with sums multiplied out only round the parts that `matters` marks. */
export function termsOf(node: Expr, matters: (node: Expr) => boolean): { factor: Expr; core: Expr }[] {
  if (!matters(node)) return [{ factor: node, core: expr.one }];
  if (node.kind === "sum") return node.args.flatMap((term) => termsOf(term, matters));
  const inner = node.kind === "product" ? node.args.filter(matters) : [];
  if (inner.length !== 1) return [{ factor: expr.one, core: node }];
  const others = expr.argumentsOf(node).filter((each) => !matters(each));
  return termsOf(inner[0], matters).map(({ factor, core }) => ({ factor: expr.product(...others, factor), core }));
}

/**
 * A given coefficient without jumps goes inside the derivative, c·F_x = (c·F)_x − c_x·F, and in a single equation so does a
 * polynomial in the unknown, u·u_x = (u²/2)_x. Any other product with a derivative stays in the remainder.
 */
export function divergenceForm(equation: Syntax, scope: Scope, unknowns: readonly string[]): DivergenceForm {
  const { residual, brackets } = withBracketsNamed(equation, scope, unknowns);
  const outerOf = (node: Expr): OuterDerivative | undefined => {
    if (node.kind !== "symbol") return undefined;
    return brackets.get(node.name) ?? outerOfJet(node.name, unknowns);
  };
  const holdsDerivative = expr.memoized<boolean>((node, self) => !!outerOf(node) || expr.argumentsOf(node).some(self));
  const holdsUnknown = holdsJets(unknowns, 0);
  const derivatives: OuterDerivative[] = [];
  const rest: Expr[] = [];
  const add = (formula: Expr): void => {
    for (const { factor, core } of termsOf(formula, holdsDerivative)) {
      const outer = outerOf(core);
      const isGiven = !holdsUnknown(factor);
      const operand = outer && (isGiven ? expr.product(factor, outer.operand) : primitiveOf(factor, outer, unknowns));
      if (!outer || !operand || jumpsAlong(factor, outer.variable)) {
        rest.push(expr.product(factor, core));
        continue;
      }
      derivatives.push({ operand, variable: outer.variable });
      const slope = totalDerivative(isGiven ? factor : operand, outer.variable, []);
      if (slope !== expr.zero) add(expr.negate(isGiven ? expr.product(slope, outer.operand) : slope));
    }
  };
  add(residual);
  const worked = [...brackets].map(
    ([name, { operand, variable }]) => [name, totalDerivative(operand, variable, unknowns)] as const,
  );
  return { derivatives, remainder: expr.substitute(expr.sum(...rest), new Map(worked)) };
}

/** left − right, with a symbol in place of each outermost derivative of something that holds an unknown. */
function withBracketsNamed(
  equation: Syntax,
  scope: Scope,
  unknowns: readonly string[],
): { residual: Expr; brackets: Map<string, OuterDerivative> } {
  const brackets = new Map<string, OuterDerivative>();
  const holdsUnknown = holdsJets(unknowns, 0);
  const named = rewrite(equation, (node) => {
    if (node.kind !== "derivative") return undefined;
    if (node.variables.includes("'")) return node;
    const last = node.variables.includes("t") ? node.variables.indexOf("t") : node.variables.length - 1;
    const variables = node.variables.toSpliced(last, 1);
    const operand = lower(variables.length > 0 ? { ...node, variables } : node.operand, scope);
    if (!holdsUnknown(operand)) return node;
    const name = `#bracket${brackets.size}`;
    brackets.set(name, { operand, variable: node.variables[last] });
    return nameNode(name, node.span);
  });
  return { residual: residualOf(lowerEquation(named, scope)), brackets };
}

function jumpsAlong(formula: Expr, variable: string): boolean {
  return expr.nodesOf(formula).some((node) => isStep(node) && expr.symbolsOf(node).includes(variable));
}

function outerOfJet(name: string, unknowns: readonly string[]): OuterDerivative | undefined {
  const jet = jetOf(name, unknowns);
  const variable = jet?.variables.at(-1);
  if (!jet || !variable) return undefined;
  return { operand: expr.symbol(jetName({ ...jet, variables: jet.variables.slice(0, -1) })), variable };
}

/** ∫₀ᵘ factor du, if the operand is the only unknown u and the factor is a polynomial in it. */
function primitiveOf(factor: Expr, { operand }: OuterDerivative, unknowns: readonly string[]): Expr | undefined {
  const [name] = unknowns;
  if (unknowns.length > 1 || operand !== expr.symbol(name)) return undefined;
  const form = normalForm(factor);
  const isHidden = (variable: string): boolean =>
    variable !== name && expr.symbolsOf(meaningOf(variable)).includes(name);
  if (form.denominator.has(name) || form.variables.some(isHidden)) return undefined;
  return toExpr(integratePolynomial(form, name, RationalFunction.zero, RationalFunction.variable(name)));
}
