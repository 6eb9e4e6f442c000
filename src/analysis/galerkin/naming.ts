/** Prints derived formulas in the names that the file's `let` gave to their parts. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { LimitError } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";

/** In nodes of the printed tree: a formula up to the first size is tried in normal form, and none may pass the second. */
const EXPANDED_SIZE = 150;
const PRINTED_SIZE = 100_000;

const treeSize = expr.memoized<number>((node, self) =>
  expr.argumentsOf(node).reduce((size, arg) => size + self(arg), 1),
);

export class Naming {
  /** Largest first, so that a name wins over those of its parts. */
  private readonly named: readonly (readonly [string, Expr])[];
  private readonly used = new Set<string>();

  constructor(names: ReadonlyMap<string, Expr>) {
    this.named = [...names].filter(([, value]) => "args" in value).sort((a, b) => treeSize(b[1]) - treeSize(a[1]));
  }

  /** The shorter of the formula as it stands and in normal form. `except` is a name not to use. */
  print(formula: Expr, except?: string): string {
    const short = this.abbreviated(formula, except);
    if (treeSize(short) > PRINTED_SIZE) throw new LimitError("a derived formula is too long to print");
    const forms = treeSize(short) <= EXPANDED_SIZE && !except ? [short, toExpr(normalForm(short))] : [short];
    const best = forms.reduce((a, b) => (formatExpr(b).length < formatExpr(a).length ? b : a));
    for (const name of expr.symbolsOf(best)) this.used.add(name);
    return formatExpr(best);
  }

  /** What each name in the formulas printed so far stands for. */
  definitions(): Record<string, string> {
    const values = new Map(this.named);
    const printed: [string, string][] = [];
    // Printing a definition can add to the names in use, and the loop reaches those too.
    for (const name of this.used) {
      const value = values.get(name);
      if (value) printed.push([name, this.print(value, name)]);
    }
    return Object.fromEntries(printed);
  }

  private abbreviated(formula: Expr, except: string | undefined): Expr {
    const limit = except ? treeSize(formula) : Number.POSITIVE_INFINITY;
    const named = this.named.filter(([, value]) => treeSize(value) < limit);
    return expr.rewrite(formula, (node, self) => {
      for (const [name, value] of named) {
        const rest = node === value ? expr.one : cofactorOf(node, value);
        if (rest) return expr.product(self(rest), expr.symbol(name));
      }
      return undefined;
    });
  }
}

/** whole/part, if both are products and the first has every factor of the second. */
function cofactorOf(whole: Expr, part: Expr): Expr | undefined {
  if (whole.kind !== "product" || part.kind !== "product") return undefined;
  if (part.args.filter(({ kind }) => kind !== "number").length < 2) return undefined;
  const rest = [...whole.args];
  for (const factor of part.args) {
    if (factor.kind === "number") rest.push(expr.power(factor, -1));
    else if (rest.includes(factor)) rest.splice(rest.indexOf(factor), 1);
    else return undefined;
  }
  return expr.product(...rest);
}
