import type { Rational } from "../algebra/rational.js";
import type { Span } from "./source.js";

/**
 * The one syntax tree that every notation becomes. It keeps the order and the shape of what was typed.
 * Greek letters are spelt out (`ν` and `\nu` are `nu`), and `Δx` and `\Delta x` are `dx`.
 */
export type Syntax = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: Rational; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "negate"; readonly operand: Syntax }
  | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: Syntax; readonly right: Syntax }
  /** `sin(x)`, `f(u)`, `euler(gamma = 1.4)`. */
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Syntax[] }
  /** `u[j+1,n]`; for `u_t[j]` the base is a derivative. */
  | { readonly kind: "index"; readonly base: Syntax; readonly indices: readonly Syntax[] }
  /** `u_xxy`, `(u^2/2)_x`, `y'`, `f'(u)`: one variable per differentiation, and `'` for a prime. */
  | { readonly kind: "derivative"; readonly operand: Syntax; readonly variables: readonly string[] }
  /** `a = b`, `0 < s <= 1`: n operators between n + 1 operands. */
  | { readonly kind: "relation"; readonly operators: readonly Comparison[]; readonly operands: readonly Syntax[] }
  /** `[0, 1]`, `[[1, 2], [3, 4]]`. */
  | { readonly kind: "list"; readonly items: readonly Syntax[] }
);

export type BinaryOperator = "+" | "-" | "*" | "/" | "^" | "and" | "or";
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=" | "in";

export type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { readonly kind: Kind }>;
