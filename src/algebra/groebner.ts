/** Buchberger's algorithm over the integers, with the criteria of Gebauer and Möller. */
import { abs, gcd } from "./integer.js";
import { checkDeadline } from "./limits.js";
import { divides, type MonomialOrder, type SortedTerms } from "./monomial-order.js";
import { Rational } from "./rational.js";
import type { Exponents } from "./terms.js";

/** A member of a basis, with the exponents of its leading monomial. */
export interface Generator {
  terms: SortedTerms;
  readonly lead: Exponents;
}

interface Pair {
  readonly members: readonly [Generator, Generator];
  /** The least common multiple of their leading monomials. */
  readonly multiple: Exponents;
  readonly key: bigint;
}

const STEPS_BETWEEN_CANCELLATIONS = 32;

/** The reduced Gröbner basis, up to a factor of each member, the smallest leading monomial first. */
export function groebnerBasis(polynomials: readonly SortedTerms[], order: MonomialOrder): Generator[] {
  const waiting = polynomials.filter(({ keys }) => keys.length > 0).sort((a, b) => (a.keys[0] < b.keys[0] ? 1 : -1));
  let basis: Generator[] = [];
  let pairs: Pair[] = [];
  for (;;) {
    const [pair, given] = [pairs.at(-1), waiting.at(-1)];
    const takesPair = pair && (!given || pair.key < given.keys[0]);
    const next = takesPair ? sPolynomial(pair) : given;
    if (!next) return basis.sort((a, b) => (a.terms.keys[0] < b.terms.keys[0] ? -1 : 1));
    (takesPair ? pairs : waiting).pop();
    const { remainder } = reduce(next, basis, order);
    if (remainder.keys.length === 0) continue;
    const added = { terms: remainder, lead: order.exponentsOf(remainder.keys[0]) };
    if (remainder.keys[0] === 0n) return [added];
    pairs = updatedPairs(pairs, basis, added, order);
    basis = [...basis.filter(({ lead }) => !divides(added.lead, lead)), added];
    // Reduced tails keep the coefficients small.
    for (const member of basis.slice(0, -1)) {
      if (!member.terms.keys.some((key) => divides(added.lead, order.exponentsOf(key)))) continue;
      member.terms = reduce(member.terms, basis, order, 1).remainder;
    }
  }
}

/** A primitive remainder ≡ factor·terms, in which no monomial from the place `from` on is a multiple of a leading one. */
export function reduce(
  terms: SortedTerms,
  basis: readonly Generator[],
  order: MonomialOrder,
  from = 0,
): { remainder: SortedTerms; factor: Rational } {
  const divisors = basis.toSorted((a, b) => (costOf(a) < costOf(b) ? -1 : 1));
  let remainder = terms;
  let [above, below] = [1n, 1n];
  const cancel = (): void => {
    const content = contentOf(remainder.coefficients);
    if (content <= 1n) return;
    remainder = { keys: remainder.keys, coefficients: remainder.coefficients.map((value) => value / content) };
    below *= content;
  };
  for (let place = from, steps = 0; place < remainder.keys.length; ) {
    const monomial = order.exponentsOf(remainder.keys[place]);
    const divisor = divisors.find(({ lead }) => divides(lead, monomial))?.terms;
    if (!divisor) {
      place++;
      continue;
    }
    checkDeadline();
    const common = gcd(remainder.coefficients[place], divisor.coefficients[0]);
    const scale = divisor.coefficients[0] / common;
    const shift = remainder.keys[place] - divisor.keys[0];
    remainder = combine(remainder, scale, divisor, -remainder.coefficients[place] / common, shift);
    above *= scale;
    if (++steps % STEPS_BETWEEN_CANCELLATIONS === 0) cancel();
  }
  cancel();
  return { remainder, factor: Rational.of(above, below) };
}

function costOf({ terms }: Generator): bigint {
  return abs(terms.coefficients[0]) << BigInt(terms.keys.length);
}

function contentOf(coefficients: readonly bigint[]): bigint {
  let content = 0n;
  for (let k = 0; k < coefficients.length && content !== 1n; k++) content = gcd(coefficients[k], content);
  return content;
}

/** scaleA·a + scaleB·monomial·b, where `shift` is the key of the monomial. */
function combine(a: SortedTerms, scaleA: bigint, b: SortedTerms, scaleB: bigint, shift: bigint): SortedTerms {
  const keys: bigint[] = [];
  const coefficients: bigint[] = [];
  let i = 0;
  const copyAbove = (key: bigint): void => {
    for (; i < a.keys.length && a.keys[i] > key; i++) {
      keys.push(a.keys[i]);
      coefficients.push(scaleA === 1n ? a.coefficients[i] : scaleA * a.coefficients[i]);
    }
  };
  for (let j = 0; j < b.keys.length; j++) {
    const key = b.keys[j] + shift;
    copyAbove(key);
    const value = scaleB * b.coefficients[j] + (a.keys[i] === key ? scaleA * a.coefficients[i++] : 0n);
    if (value === 0n) continue;
    keys.push(key);
    coefficients.push(value);
  }
  copyAbove(-1n);
  return { keys, coefficients };
}

function sPolynomial({ members: [{ terms: f }, { terms: g }], key }: Pair): SortedTerms {
  const common = gcd(f.coefficients[0], g.coefficients[0]);
  const raised = { keys: f.keys.map((own) => own + key - f.keys[0]), coefficients: f.coefficients };
  return combine(raised, g.coefficients[0] / common, g, -f.coefficients[0] / common, key - g.keys[0]);
}

/** The pairs that still need reducing once a member joins the basis, the smallest multiple last. */
function updatedPairs(
  pairs: readonly Pair[],
  basis: readonly Generator[],
  added: Generator,
  order: MonomialOrder,
): Pair[] {
  const pairWith = (member: Generator): Pair => {
    const multiple = member.lead.map((exponent, v) => Math.max(exponent, added.lead[v]));
    return { members: [member, added], multiple, key: order.keyOf(multiple) };
  };
  const fresh = basis.map(pairWith);
  const coprime = ({ members: [f, g], key }: Pair): boolean => key === f.terms.keys[0] + g.terms.keys[0];
  const needed = fresh.filter(
    (pair, k) =>
      !coprime(pair) &&
      !fresh.some((other, j) =>
        other.key === pair.key ? j < k || coprime(other) : divides(other.multiple, pair.multiple),
      ),
  );
  const kept = pairs.filter(
    ({ members, multiple, key }) =>
      !divides(added.lead, multiple) || members.some((member) => pairWith(member).key === key),
  );
  return [...kept, ...needed].sort((a, b) => Number(a.key < b.key) - Number(a.key > b.key));
}
