/** The equations that make ∫ Ψ(u, ∇u) stationary: −∇·(∂Ψ/∂∇u) = −∂Ψ/∂u. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { type Entry, withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { readDeclarations } from "../../language/notation/problem.js";
import type { Notation } from "../../language/notation.js";
import { nodesOf } from "../../language/tree.js";
import { type Balance, type BalanceLaw, slopeSymbol } from "../balance-law.js";
import { type Continuous, readContinuous } from "../continuous.js";
import type { Input } from "../input.js";
import { AXES, totalDerivative } from "../jets.js";
import { lower } from "../lower.js";
import { itemsOf } from "../parameters.js";

export interface Variational {
  readonly continuous: Continuous;
  readonly notation: Notation;
  readonly energy: Expr;
  readonly law: BalanceLaw;
}

/** The unknowns are the names that `energy` and `let` differentiate, in alphabetical order. */
export function readEnergy(input: Input, { span }: Entry, fields: readonly string[]): Variational {
  const { quantities, functions } = readDeclarations(input.document);
  const draft = { parameters: quantities, functions, dialect: "continuous" } as const;
  const derivatives = nodesOf(["energy", "let"].flatMap((key) => itemsOf(input, key, draft))).filter(
    (node) => node.kind === "derivative",
  );
  const named = derivatives.flatMap(({ operand }) => (operand.kind === "name" ? [operand.name] : []));
  const unknowns = [...new Set(named)].filter((name) => !quantities.has(name) && !fields.includes(name)).sort();
  const axes = AXES.filter((axis) => derivatives.some(({ variables }) => variables.includes(axis)));
  if (unknowns.length === 0 || axes.length === 0) {
    throw new InputError("the energy holds no space derivative", span, "For example energy: (u_x^2 + u_y^2)/2 - u.");
  }
  // Any equations in these unknowns and axes give the other entries their meaning.
  const text = unknowns.map((name) => `${axes.map((axis) => `${name}_${axis}`).join(" + ")} = 0`).join("\n");
  const document = withEntry(input.document, "pde", { name: "energy", text });
  const { continuous, notation } = readContinuous({ ...input, document }, fields);
  const [typed, second] = itemsOf(input, "energy", notation.context);
  if (!typed || second)
    throw new InputError("the energy is one formula", second?.span ?? span, "Name its parts in let.");
  const energy = lower(typed, continuous.definitions.scope);
  const balances = unknowns.map(
    (name): Balance => ({
      density: expr.zero,
      convective: axes.map(() => expr.zero),
      viscous: axes.map((axis) => differentiate(energy, slopeSymbol(name, axis))),
      source: expr.negate(differentiate(energy, expr.symbol(name))),
      sign: 1,
      span,
    }),
  );
  const equations = balances.map(({ viscous, source }) => ({
    left: expr.negate(expr.sum(...viscous.map((flux, k) => totalDerivative(flux, axes[k], unknowns)))),
    right: source,
    span,
  }));
  return {
    continuous: { ...continuous, equations },
    notation,
    energy,
    law: { unknowns, axes, equations: balances },
  };
}
