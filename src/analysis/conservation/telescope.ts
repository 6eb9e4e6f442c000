/** Summation by parts on a grid. S is the shift by one point; Sᵐ·B − B is the difference of a flux. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { meaningOf, normalForm, toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Axis } from "../../model/jets.js";
import { shifted } from "../../model/scheme/shift.js";

/** A sum of terms, each with a coefficient that is the same at every point and time. */
export type Terms = Map<Expr, RationalFunction>;

/** Keeps a quotient whole while the formula round it is multiplied out. */
const INVERSE = "#inverse";

export function addTerms(total: Terms, terms: Iterable<[Expr, RationalFunction]>, scale = RationalFunction.one): Terms {
  for (const [term, coefficient] of terms) {
    const sum = (total.get(term) ?? RationalFunction.zero).add(coefficient.mul(scale));
    if (sum.isZero()) total.delete(term);
    else total.set(term, sum);
  }
  return total;
}

export function sumOfTerms(terms: Terms): Expr {
  return expr.sum(...[...terms].map(([term, coefficient]) => expr.product(toExpr(coefficient), term)));
}

function variesOnGrid(): (node: Expr) => boolean {
  return expr.memoized<boolean>((node, self) =>
    node.kind === "symbol" ? /^[txyz]$/.test(node.name) : node.kind === "grid" || expr.argumentsOf(node).some(self),
  );
}

/** The terms as typed: only constant factors are multiplied out. */
export function typedTerms(root: Expr): Terms {
  const varies = variesOnGrid();
  return expr.memoized<Terms>((node, self) => {
    if (!varies(node)) return addTerms(new Map(), [[expr.one, normalForm(node)]]);
    if (node.kind === "sum") return node.args.reduce<Terms>((total, term) => addTerms(total, self(term)), new Map());
    const inner = node.kind === "product" ? node.args.filter(varies) : [node];
    if (inner[0] === node || inner.length === expr.argumentsOf(node).length)
      return new Map([[node, RationalFunction.one]]);
    const constant = expr.product(...expr.argumentsOf(node).filter((factor) => !varies(factor)));
    return addTerms(new Map(), self(expr.product(...inner)), normalForm(constant));
  })(root);
}

/** The terms with every product multiplied out, each in one canonical spelling. */
export function expandedTerms(root: Expr): Terms {
  const varies = variesOnGrid();
  const guarded = expr.rewrite(root, (node, self) => {
    if (node.kind !== "power" || node.args[1].kind !== "number" || !varies(node)) return undefined;
    const [base, { value }] = [node.args[0], node.args[1]];
    return value.sign() < 0 ? expr.call(INVERSE, [expr.power(self(base), expr.number(value.neg()))]) : undefined;
  });
  const form = normalForm(guarded);
  const names = form.variables.filter((name) => varies(meaningOf(name)));
  if (names.some((name) => form.denominator.has(name))) return typedTerms(root);
  const restored = (node: Expr): Expr =>
    expr.rewrite(node, (each, self) =>
      each.kind === "call" && each.name === INVERSE ? expr.power(self(each.args[0]), -1) : undefined,
    );
  const factors = names.map((name) => restored(meaningOf(name)));
  const monomial = (exponents: readonly number[]): Expr =>
    expr.product(...factors.map((factor, k) => expr.power(factor, exponents[k])).sort((a, b) => a.id - b.id));
  return addTerms(
    new Map(),
    form.collect(names).map(({ exponents, coefficient }) => [monomial(exponents), coefficient]),
  );
}

/** terms = Σ over the axes of (flux − S⁻¹·flux) + remainder. */
export interface Telescoped {
  readonly fluxes: readonly Terms[];
  /** Each term is moved to the cell of its lowest grid value. */
  readonly remainder: Terms;
}

/** `spell` brings a moved term to the form in which equal terms are the same node. */
export function telescope(terms: Terms, axes: readonly Axis[], spell: (term: Expr) => Terms): Telescoped {
  const fluxes = axes.map((): Terms => new Map());
  const remainder: Terms = new Map();
  for (const [term, coefficient] of terms) {
    checkDeadline();
    const anchor = lowestOf(expr.gridValuesOf(term));
    let moved = term;
    for (const k of range(axes.length)) {
      const distance = Number(anchor?.offsets[k]?.floor() ?? 0);
      const along = (steps: number): Expr => movedBy(moved, axes, k, steps);
      for (const passed of range(Math.abs(distance))) {
        const [place, scale] = distance > 0 ? [-passed, coefficient] : [passed + 1, coefficient.neg()];
        addTerms(fluxes[k], spell(along(place)), scale);
      }
      moved = along(-distance);
    }
    addTerms(remainder, spell(moved), coefficient);
  }
  return { fluxes, remainder };
}

function movedBy(term: Expr, axes: readonly Axis[], axis: number, steps: number): Expr {
  if (steps === 0) return term;
  return shifted(term, axes, { offsets: axes.map((_, k) => Rational.of(k === axis ? steps : 0)), level: null });
}

function lowestOf(values: readonly GridValue[]): GridValue | undefined {
  const order = (a: GridValue, b: GridValue): number =>
    a.offsets.map((offset, k) => offset.compare(b.offsets[k])).find((sign) => sign !== 0) ?? 0;
  return values.toSorted(order).at(0);
}

/**
 * The terms S⁻ᵏ·∂N/∂u[j+k] of the discrete Euler operator of N for one field. Their sum vanishes for every field if and
 * only if N is a difference of fluxes, in space and in time.
 */
export function eulerTerms(value: Expr, field: string, axes: readonly Axis[]): Expr[] {
  const whole = (offset: Rational): Rational => Rational.of(-offset.floor());
  return expr
    .gridValuesOf(value)
    .filter((each) => each.field === field)
    .map((each) =>
      shifted(differentiate(value, each), axes, {
        offsets: each.offsets.map(whole),
        level: each.level && whole(each.level),
      }),
    );
}
