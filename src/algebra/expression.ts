/**
 * The expression graph: formulas as they were typed, never expanded. Equal expressions are one node, so `===`
 * compares them and shared subexpressions are shared. Import it as a namespace: `expr.sum(a, expr.negate(b))`.
 */
import { LimitError } from "./limits.js";
import { Rational } from "./rational.js";

/** The value of a grid function at an offset from the current point. */
export interface GridValue {
  readonly field: string;
  /** In steps, one per space axis. */
  readonly offsets: readonly Rational[];
  /** In time steps from level n; null where no level was written. */
  readonly level: Rational | null;
  /** How often it is differentiated in time: 1 for `u_t[j]`. */
  readonly rate: number;
}

type Node =
  | { readonly kind: "number"; readonly value: Rational }
  /** A parameter, a step, a coordinate, a derivative such as `u_xx`, or the constants `pi` and `i`. */
  | { readonly kind: "symbol"; readonly name: string }
  | ({ readonly kind: "grid" } & GridValue)
  | { readonly kind: "sum"; readonly args: readonly Expr[] }
  /** A numeric factor comes first. */
  | { readonly kind: "product"; readonly args: readonly Expr[] }
  | { readonly kind: "power"; readonly args: readonly [base: Expr, exponent: Expr] }
  /** A built-in or an arbitrary function. `partials` lists the arguments that an arbitrary one is differentiated by. */
  | {
      readonly kind: "call";
      readonly name: string;
      readonly args: readonly Expr[];
      readonly partials: readonly number[];
    };

export type Expr = Node & { readonly id: number };
export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { readonly kind: Kind }>;

const nodes = new Map<string, Expr>();

function intern(key: string, node: Node): Expr {
  const known = nodes.get(key) ?? { ...node, id: nodes.size };
  nodes.set(key, known);
  return known;
}

function idsOf(args: readonly Expr[]): string {
  return args.map((arg) => arg.id).join();
}

export function number(value: Rational | number): Expr {
  const exact = typeof value === "number" ? Rational.fromNumber(value) : value;
  return intern(`#${exact}`, { kind: "number", value: exact });
}

export const zero: Expr = number(0);
export const one: Expr = number(1);

export function symbol(name: string): Expr {
  return intern(`$${name}`, { kind: "symbol", name });
}

export function gridKey({ field, offsets, level, rate }: GridValue): string {
  return `${field}${"'".repeat(rate)}[${offsets.join()};${level ?? ""}]`;
}

export function grid({ field, offsets, level, rate }: GridValue): ExprOf<"grid"> {
  const node = { kind: "grid", field, offsets, level, rate } as const;
  return intern(`@${gridKey(node)}`, node) as ExprOf<"grid">;
}

export function sum(...terms: Expr[]): Expr {
  const firstNumber = terms.findIndex((term) => term.kind === "number");
  const constant = combinedNumbers(terms, zero, (a, b) => a.add(b));
  const args: Expr[] = terms.filter((term) => term.kind !== "number");
  if (constant !== zero) args.splice(firstNumber, 0, constant);
  return args.length <= 1 ? (args[0] ?? zero) : intern(`+${idsOf(args)}`, { kind: "sum", args });
}

export function product(...factors: Expr[]): Expr {
  if (factors.includes(zero)) return zero;
  const flat: Expr[] = [];
  for (const factor of factors) {
    if (factor.kind === "product") flat.push(...factor.args);
    else flat.push(factor);
  }
  const constant = combinedNumbers(flat, one, (a, b) => a.mul(b));
  const args: Expr[] = flat.filter((each) => each.kind !== "number");
  if (constant !== one) args.unshift(constant);
  return args.length <= 1 ? (args[0] ?? one) : intern(`*${idsOf(args)}`, { kind: "product", args });
}

/** The numbers among some operands, as one. Most operations hold at most one, which then needs no arithmetic. */
function combinedNumbers(
  operands: readonly Expr[],
  neutral: Expr,
  combine: (a: Rational, b: Rational) => Rational,
): Expr {
  const numbers = operands.filter((each) => each.kind === "number").filter((each) => each !== neutral);
  return numbers.length <= 1 ? (numbers[0] ?? neutral) : number(numbers.map(({ value }) => value).reduce(combine));
}

const MAX_NUMBER_DIGITS = 100_000;

export function power(base: Expr, exponent: Expr | number): Expr {
  const degree = typeof exponent === "number" ? number(exponent) : exponent;
  if (degree === zero || base === one) return one;
  if (degree === one) return base;
  if (degree.kind === "number" && degree.value.isInteger()) {
    const whole = degree.value.toNumber();
    if (base.kind === "number") {
      if (`${base.value}`.length * Math.abs(whole) > MAX_NUMBER_DIGITS) {
        throw new LimitError(`a power has more than ${MAX_NUMBER_DIGITS} digits`);
      }
      return number(base.value.pow(whole));
    }
    if (base.kind === "power") return power(base.args[0], product(degree, base.args[1]));
    if (base.kind === "product" && whole === -1) return product(...base.args.map((factor) => power(factor, -1)));
  }
  return intern(`^${idsOf([base, degree])}`, { kind: "power", args: [base, degree] as const });
}

export function negate(value: Expr): Expr {
  return product(number(-1), value);
}

export function difference(a: Expr, b: Expr): Expr {
  return sum(a, negate(b));
}

export function quotient(a: Expr, b: Expr): Expr {
  return product(a, power(b, -1));
}

/** Σ aₖ·bₖ. */
export function dot(a: readonly Expr[], b: readonly Expr[]): Expr {
  return sum(...a.map((entry, k) => product(entry, b[k])));
}

/** A function call. `sqrt` becomes a power, and `mod` a `floor`. Conditions are calls too: `if`, `<`, `=`, `and`, …. */
export function call(name: string, args: readonly Expr[], partials: readonly number[] = []): Expr {
  if (name === "sqrt") return power(args[0], number(Rational.of(1, 2)));
  if (name === "mod") return difference(args[0], product(args[1], call("floor", [quotient(args[0], args[1])])));
  if (name === "if" && args[1] === args[2]) return args[1];
  return intern(`${name}'${partials.join()}(${idsOf(args)}`, { kind: "call", name, args, partials });
}

export function argumentsOf(node: Expr): readonly Expr[] {
  return "args" in node ? node.args : [];
}

/** The same operation on other arguments. */
export function withArguments(node: Expr, args: readonly Expr[]): Expr {
  if (node.kind === "sum") return sum(...args);
  if (node.kind === "product") return product(...args);
  if (node.kind === "power") return power(args[0], args[1]);
  return node.kind === "call" ? call(node.name, args, node.partials) : node;
}

/** A function on expressions that computes each shared node once. `visit` gets the function itself, for the arguments. */
export function memoized<T>(visit: (node: Expr, self: (node: Expr) => T) => T): (node: Expr) => T {
  const known = new Map<Expr, T>();
  const self = (node: Expr): T => {
    if (!known.has(node)) known.set(node, visit(node, self));
    return known.get(node) as T;
  };
  return self;
}

/** Replaces each node for which `replace` gives a value; the replacement is not searched again. */
export function rewrite(root: Expr, replace: (node: Expr, self: (node: Expr) => Expr) => Expr | undefined): Expr {
  return memoized<Expr>((node, self) => replace(node, self) ?? withArguments(node, argumentsOf(node).map(self)))(root);
}

/** Replaces symbols by name, all at once. */
export function substitute(root: Expr, values: ReadonlyMap<string, Expr>): Expr {
  return values.size === 0
    ? root
    : rewrite(root, (node) => (node.kind === "symbol" ? values.get(node.name) : undefined));
}

/** Every distinct node under the roots, each after its arguments. */
export function nodesOf(...roots: Expr[]): Expr[] {
  const order: Expr[] = [];
  const visit = memoized<void>((node, self) => {
    for (const arg of argumentsOf(node)) self(arg);
    order.push(node);
  });
  for (const root of roots) visit(root);
  return order;
}

export function symbolsOf(...roots: Expr[]): string[] {
  return nodesOf(...roots).flatMap((node) => (node.kind === "symbol" ? [node.name] : []));
}

export function gridValuesOf(...roots: Expr[]): ExprOf<"grid">[] {
  return nodesOf(...roots).filter((node) => node.kind === "grid");
}
