/** Takes out of the loops what does not change in them. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { AXES } from "../model/jets.js";
import { claimName } from "../model/names.js";
import { type Region, type Scalar, type Statement, type Sweep, valueAt } from "./kernel.js";

/** What a formula depends on, as a set of bits. */
const [TIME, PLACE, ARRAYS] = [1, 2, 4];

export class Hoister {
  readonly scalars: Scalar[] = [];
  /** The sweeps that compute the arrays of coefficients. */
  readonly setup: Sweep[] = [];
  private readonly names = new Map<Expr, Expr>();
  private readonly coefficients = new Map<string, Expr>();
  private readonly dependence = expr.memoized<number>((node, self) => {
    if (node.kind === "grid") return ARRAYS;
    if (node.kind === "symbol") return node.name === "t" ? TIME : AXES.some((axis) => axis === node.name) ? PLACE : 0;
    return expr.argumentsOf(node).reduce((bits, arg) => bits | self(arg), 0);
  });

  /** New names avoid the `taken` ones. */
  constructor(private readonly taken: Set<string>) {}

  /** The statement with its uniform parts as scalars. In one that is `repeated`, costly functions of place become arrays. */
  hoist<S extends Statement>(statement: S, repeated: boolean): S;
  hoist(statement: Statement, repeated: boolean): Statement {
    if (statement.kind === "wrap") return statement;
    const within = (region: Region): ((formula: Expr) => Expr) => {
      const isWide = region.every(({ first, last }) => first.fromEnd !== last.fromEnd);
      return this.hoisting(repeated && isWide ? region : undefined);
    };
    if (statement.kind === "sweep") {
      const hoisted = within(statement.region);
      return {
        ...statement,
        assignments: statement.assignments.map((each) => ({ ...each, value: hoisted(each.value) })),
      };
    }
    const rows = statement.rows.map((row) => {
      const ofWeight = statement.constant ? this.hoisting(undefined) : within(row.region);
      const terms = row.terms.map((term) => ({ ...term, weight: ofWeight(term.weight) }));
      return { ...row, terms, right: within(row.region)(row.right) };
    });
    return { ...statement, rows };
  }

  private hoisting(region: Region | undefined): (formula: Expr) => Expr {
    return expr.memoized<Expr>((node, self) => {
      const bits = this.dependence(node);
      if (bits <= TIME) return this.scalar(node);
      if (bits === PLACE && region && isCostly(node, this.dependence)) return this.coefficient(node, region);
      if (node.kind !== "sum" && node.kind !== "product")
        return expr.withArguments(node, expr.argumentsOf(node).map(self));
      const uniform = node.args.filter((arg) => this.dependence(arg) <= TIME);
      const spatial = bits === PLACE || !region ? [] : node.args.filter((arg) => this.dependence(arg) === PLACE);
      const rest = node.args.filter((arg) => !uniform.includes(arg) && !spatial.includes(arg));
      const [scalar, coefficient] = [uniform, spatial].map((args) => self(expr.withArguments(node, args)));
      const parts =
        node.kind === "sum" ? [...rest.map(self), coefficient, scalar] : [scalar, coefficient, ...rest.map(self)];
      return expr.withArguments(node, parts);
    });
  }

  /** A minus sign stays outside, where it makes a subtraction. */
  private scalar(value: Expr): Expr {
    if (value.kind === "number" || value.kind === "symbol") return value;
    const [lead] = expr.argumentsOf(value);
    if (value.kind === "product" && lead.kind === "number" && lead.value.sign() < 0) {
      return expr.negate(this.scalar(expr.negate(value)));
    }
    const known = this.names.get(value);
    if (known) return known;
    const name = claimName(`c${this.scalars.length + 1}`, this.taken);
    this.scalars.push({ name, value, varies: this.dependence(value) === TIME });
    this.names.set(value, expr.symbol(name));
    return expr.symbol(name);
  }

  private coefficient(value: Expr, region: Region): Expr {
    const key = `${value.id} ${JSON.stringify(region)}`;
    const known = this.coefficients.get(key);
    if (known) return known;
    const array = claimName(`coefficient${this.setup.length + 1}`, this.taken);
    this.setup.push({ kind: "sweep", region, assignments: [{ array, value: this.hoisting(undefined)(value) }] });
    const stored = valueAt(array, Array(region.length).fill(0));
    this.coefficients.set(key, stored);
    return stored;
  }
}

/** Sums, products and squares of coordinates are quicker to compute than to load. */
function isCostly(formula: Expr, dependence: (node: Expr) => number): boolean {
  const isSquare = (node: Expr): boolean => expr.argumentsOf(node)[1] === expr.number(2);
  return expr
    .nodesOf(formula)
    .some((node) => dependence(node) === PLACE && (node.kind === "call" || (node.kind === "power" && !isSquare(node))));
}
