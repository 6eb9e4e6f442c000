/** Which typed numbers are rounded, and by how much, judged from their digits. */
import { Rational } from "../../algebra/rational.js";
import type { Syntax } from "../../language/syntax.js";
import { childrenOf, constantOf } from "../../language/tree.js";
import { Random } from "../../numerics/random.js";

/** A typed number that may differ from the intended one by up to `radius`. */
export interface Rounded {
  readonly syntax: Syntax;
  readonly value: Rational;
  readonly radius: Rational;
}

const LEAST_DECIMALS = 3;
/** Numbers printed with up to this many digits have usually passed through double precision. */
const DOUBLE_DIGITS = 25;
const DOUBLE_ERROR = Rational.parse("1e-15");
/** A fraction with a denominator this large may be a rational approximation, which is good to about 1/q². */
const LEAST_DENOMINATOR = 10n ** 7n;

export function roundedNumbers(node: Syntax): Rounded[] {
  const rounded = decimal(node) ?? approximant(node);
  return rounded ? [rounded] : node.kind === "index" ? [] : childrenOf(node).flatMap(roundedNumbers);
}

/** A decimal is good to just under one unit of its last place, unless it is a short binary fraction such as 0.375. */
function decimal(syntax: Syntax): Rounded | undefined {
  if (syntax.kind !== "number") return undefined;
  const { value, text } = syntax;
  const [, whole = "", decimals = "", exponent = "0"] = /^(\d*)\.(\d*)(?:e([+-]?\d+))?$/.exec(text) ?? [];
  if (decimals.length < LEAST_DECIMALS || 1024n % value.denominator === 0n) return undefined;
  const unit = Rational.of(10)
    .pow(Number(exponent) - decimals.length)
    .mul(Rational.of(9, 10));
  const digits = `${whole}${decimals}`.replace(/^0+/, "").length;
  const noise = digits <= DOUBLE_DIGITS ? DOUBLE_ERROR.mul(Rational.of(value.ceil())) : Rational.zero;
  return { syntax, value, radius: unit.compare(noise) > 0 ? unit : noise };
}

function approximant(syntax: Syntax): Rounded | undefined {
  if (syntax.kind !== "binary" || syntax.operator !== "/" || syntax.right.kind !== "number") return undefined;
  const [top, bottom] = [constantOf(syntax.left), syntax.right.value];
  if (!top?.isInteger() || !bottom.isInteger() || bottom.numerator < LEAST_DENOMINATOR) return undefined;
  const places = 2 * `${bottom}`.length - 3;
  return { syntax, value: top.div(bottom), radius: Rational.of(10).pow(-places) };
}

const MAX_VARIATIONS = 8;

/**
 * Ways to move the rounded numbers by their radii: one at a time, or, if they are many, in groups with mixed signs.
 * The changes that these make in a quantity, added in modulus, are its uncertainty.
 */
export function displacements(numbers: readonly Rounded[]): Map<Syntax, Rational>[] {
  const random = new Random();
  const shortened = numbers.map(({ syntax, value, radius }) => [syntax, onGrid(value, radius)] as const);
  const groups = numbers.slice(0, MAX_VARIATIONS).map(() => new Map(shortened));
  for (const [k, { syntax, value, radius }] of numbers.entries()) {
    const sign = random.uniform() < 0.5 ? -1 : 1;
    const eighths = k < MAX_VARIATIONS ? 8 : sign * Math.round(random.uniform(8, 16));
    groups[k % MAX_VARIATIONS].set(syntax, onGrid(value.add(radius.mul(Rational.of(eighths, 8))), radius));
  }
  return groups;
}

/** A decimal far nearer to the value than its radius. Fractions with unrelated denominators would make sums very long. */
function onGrid(value: Rational, radius: Rational): Rational {
  const scale = Rational.of(10).pow(`${radius.inverse().ceil()}`.length + 3);
  return Rational.of(value.mul(scale).floor()).div(scale);
}
