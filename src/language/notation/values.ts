import { Rational } from "../../algebra/rational.js";
import { shown } from "../cursor.js";
import { InputError } from "../errors.js";
import { VARIABLES } from "../symbols.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { derivativeNode, linearForm, mapChildren, nameNode, namesOf, rewrite } from "../tree.js";
import { checkOffset, type GridValue, gridName, gridValuesOf, indexNode, offsetOf } from "./grid.js";

/** What is needed to bring grid values into one form. */
export interface ValueRules {
  readonly isGridFunction: (name: string) => boolean;
  readonly unknowns: ReadonlySet<string>;
  readonly primeIsTime: boolean;
  /** Collects the steps that indices such as `x + h` name. */
  readonly steps: Map<string, string>;
}

/** Makes each grid value a name, or a time derivative of one, with indices of the form letter ± number. */
export function normalizeValues(root: Syntax, rules: ValueRules): Syntax {
  return rewrite(root, (node) => {
    if (node.kind === "derivative") return differentiate(normalizeValues(node.operand, rules), node, rules);
    if (node.kind === "call" && rules.unknowns.has(node.name)) return normalizeValues(atNodes(node), rules);
    if (node.kind !== "index") return undefined;
    const indices = node.indices.map((index) => normalizeIndex(index, rules));
    return { ...attach(node.base, indices, node, rules), span: node.span };
  });
}

/** `u(x_j, t_n)` is `u[j,n]`. */
function atNodes({ name, args, span }: SyntaxOf<"call">): GridValue {
  const indices = args.flatMap((arg) => {
    if (arg.kind === "index" && VARIABLES.includes(gridName(arg))) return arg.indices;
    throw new InputError(
      `${name} is taken at a point off the grid`,
      arg.span,
      `Write ${name}[j,n] or ${name}(x_j, t_n).`,
    );
  });
  return { kind: "index", base: nameNode(name, span), indices, span };
}

/** In `u(x + h, t)` the offset is counted in steps. */
function normalizeIndex(index: Syntax, rules: ValueRules): Syntax {
  const form = linearForm(index) ?? new Map<string, Rational>();
  const variable = VARIABLES.find((name) => form.get(name)?.isOne());
  const [step] = [...form].filter(([name]) => name !== variable);
  if (variable && form.size === 2 && step[0] !== "") {
    rules.steps.set(step[0], `d${variable}`);
    return indexNode(variable, step[1], index.span);
  }
  // Code keeps neighbours in variables such as ip1 and jm.
  const neighbour = index.kind === "name" ? /^([ijk])([pm])(\d?)$/.exec(index.name) : null;
  if (neighbour) {
    const distance = Rational.parse(neighbour[3] || "1");
    return indexNode(neighbour[1], neighbour[2] === "p" ? distance : distance.neg(), index.span);
  }
  const { letter, offset } = offsetOf(index);
  checkOffset(offset, index.span);
  return indexNode(letter, offset, index.span);
}

/** Puts indices on a name, or on every grid function in a bracket, as in `(u^2)_j^n`. */
function attach(base: Syntax, indices: readonly Syntax[], typed: GridValue, rules: ValueRules): Syntax {
  if (base.kind === "name") {
    const rate = /^d([A-Za-z]+?)_?dt$|^([A-Za-z]+?)_?dot$/.exec(base.name);
    const inner = rate ? derivativeNode(nameNode(rate[1] ?? rate[2], base.span), ["t"], base.span) : base;
    return checked({ ...typed, base: inner, indices });
  }
  if (base.kind === "derivative") return differentiate(attach(base.operand, indices, typed, rules), base, rules);
  let reached = false;
  const result = rewrite(base, (node) => {
    if (node.kind !== "index" && (node.kind !== "name" || !rules.isGridFunction(node.name))) return undefined;
    reached = true;
    if (node.kind === "name") return checked({ kind: "index", base: node, indices, span: node.span });
    return normalizeValues({ ...node, indices: [...node.indices, ...indices] }, rules);
  });
  if (reached && !VARIABLES.some((name) => namesOf([base]).has(name))) return normalizeValues(result, rules);
  throw new InputError(
    `cannot tell what the indices of "${shown(typed.span)}" belong to`,
    typed.span,
    "Put them on each name.",
  );
}

function checked(value: GridValue): GridValue {
  const letters = value.indices.map((index) => offsetOf(index).letter);
  const repeated = letters.find((letter, at) => letters.indexOf(letter) < at);
  if (!repeated) return value;
  throw new InputError(
    `the index ${repeated} appears twice in "${shown(value.span)}"`,
    value.span,
    "Use one letter for each direction.",
  );
}

/** Carries a time derivative through a linear combination down to the grid values. */
function differentiate(operand: Syntax, derivative: SyntaxOf<"derivative">, rules: ValueRules): Syntax {
  const primed = derivative.variables.includes("'");
  const varies = (node: Syntax): boolean => gridValuesOf([node]).length > 0;
  if (!varies(operand) || (primed && operand.kind === "call")) return { ...derivative, operand };
  if (primed && !rules.primeIsTime && operand.kind === "index" && operand.base.kind === "name") {
    const name = `${operand.base.name}_${"x".repeat(derivative.variables.length)}`;
    return { ...operand, base: { ...operand.base, name }, span: derivative.span };
  }
  const variables = derivative.variables.map((variable) => (variable === "'" ? "t" : variable));
  if (variables.some((variable) => variable !== "t")) {
    throw new InputError("a scheme cannot hold a space derivative", derivative.span, "Write it as a difference.");
  }
  const visit = (node: Syntax): Syntax => {
    if (node.kind === "index") return { ...node, base: derivativeNode(node.base, variables, node.base.span) };
    if (node.kind === "negate") return mapChildren(node, visit);
    if (node.kind === "binary" && !namesOf([node]).has("t")) {
      const [left, right] = [varies(node.left), varies(node.right)];
      if ((node.operator === "+" || node.operator === "-") && left && right) return mapChildren(node, visit);
      if ((node.operator === "*" || node.operator === "/") && !right) return { ...node, left: visit(node.left) };
      if (node.operator === "*" && !left) return { ...node, right: visit(node.right) };
    }
    const hint = "Apply the chain rule, or give the quantity a name and an equation of its own.";
    throw new InputError("only a linear combination of grid values can be differentiated", node.span, hint);
  };
  return visit(operand);
}
