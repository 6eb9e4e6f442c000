import { range, subsets } from "./combinatorics.js";
import { factorUnivariate } from "./factor-univariate.js";
import { product } from "./field.js";
import { contentIn, gcd } from "./gcd.js";
import { checkDeadline } from "./limits.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { pseudoRemainder } from "./resultant.js";

export interface Factor {
  readonly factor: Polynomial;
  readonly multiplicity: number;
}

/** constant · ∏ factor^multiplicity, each factor primitive with a positive leading coefficient. */
export interface Factorization {
  readonly constant: Rational;
  readonly factors: readonly Factor[];
}

/** Square-free, pairwise coprime factors (Yun). None of them has a factor free of one of its own variables. */
export function squareFreeFactors(polynomial: Polynomial): Factorization {
  const powers = polynomial.commonPowers();
  const variables = [...powers].map(([name, multiplicity]) => ({ factor: Polynomial.variable(name), multiplicity }));
  const rest = polynomial.div(Polynomial.monomial(powers)).primitive();
  return { constant: polynomial.content(), factors: [...variables, ...splitByContent(rest).flatMap(yun)] };
}

/** The product of the distinct irreducible factors. */
export function squareFreePart(polynomial: Polynomial): Polynomial {
  if (polynomial.isZero()) return polynomial;
  return product(
    Polynomial,
    squareFreeFactors(polynomial).factors.map(({ factor }) => factor),
  );
}

/** The irreducible factors over the rationals. */
export function factor(polynomial: Polynomial): Factorization {
  const { constant, factors } = squareFreeFactors(polynomial);
  const irreducible = factors.flatMap(({ factor: part, multiplicity }) =>
    factorSquareFree(part).map((each) => ({ factor: each, multiplicity })),
  );
  return { constant, factors: irreducible };
}

/** Coprime parts of a primitive polynomial in each of which every irreducible factor holds every variable. */
function splitByContent(polynomial: Polynomial): Polynomial[] {
  if (polynomial.isConstant()) return [];
  for (const name of polynomial.variables.length > 1 ? polynomial.variables : []) {
    const content = contentIn(polynomial, name);
    if (!content.isOne()) return [...splitByContent(content), ...splitByContent(polynomial.div(content))];
  }
  return [polynomial];
}

function yun(polynomial: Polynomial): Factor[] {
  const name = lowestDegreeVariable(polynomial);
  const repeated = gcd(polynomial, polynomial.derivative(name));
  if (repeated.isOne()) return [{ factor: polynomial, multiplicity: 1 }];
  const factors: Factor[] = [];
  let rest = polynomial.div(repeated);
  let slope = polynomial.derivative(name).div(repeated);
  for (let multiplicity = 1; !rest.isConstant(); multiplicity++) {
    const excess = slope.sub(rest.derivative(name));
    const part = gcd(rest, excess);
    if (!part.isOne()) factors.push({ factor: part, multiplicity });
    [rest, slope] = [rest.div(part), excess.div(part)];
  }
  return factors;
}

function lowestDegreeVariable(polynomial: Polynomial): string {
  return [...polynomial.degrees()].reduce((best, other) => (other[1] < best[1] ? other : best))[0];
}

/** Factors an image in one variable, then lifts each way of splitting it until one gives a true factor. */
function factorSquareFree(polynomial: Polynomial): Polynomial[] {
  if (polynomial.variables.length === 1) return factorUnivariate(polynomial);
  const name = lowestDegreeVariable(polynomial);
  if (polynomial.degree(name) === 1) return [polynomial];
  const { point, factors } = bestImage(polynomial, name);
  if (factors.length === 1) return [polynomial];
  const moved = (p: Polynomial, sign: number): Polynomial =>
    p.substitute(new Map([...point].map(([v, at]) => [v, Polynomial.variable(v).add(at.scale(Rational.of(sign)))])));
  const centred = moved(polynomial, 1);
  for (let size = 1; 2 * size <= factors.length; size++) {
    for (const subset of subsets(factors, size)) {
      const others = factors.filter((each) => !subset.includes(each));
      const lifted = liftFactor(centred, product(Polynomial, subset), product(Polynomial, others), name);
      if (!lifted) continue;
      const found = moved(lifted, -1).primitive();
      return [found, ...factorSquareFree(polynomial.div(found))];
    }
  }
  return [polynomial];
}

const IMAGES_TRIED = 3;

/** Of a few integer points that keep the degree and leave no repeated factor, the one with the fewest factors. */
function bestImage(polynomial: Polynomial, name: string): { point: Map<string, Polynomial>; factors: Polynomial[] } {
  const others = polynomial.variables.filter((variable) => variable !== name);
  const images: ReturnType<typeof bestImage>[] = [];
  for (let trial = 0, state = 1; images.length < IMAGES_TRIED && images.at(-1)?.factors.length !== 1; trial++) {
    checkDeadline();
    const coordinate = (): Polynomial => {
      state = (state * 48271) % 2147483647;
      return Polynomial.of((state % (2 * trial + 7)) - trial - 3);
    };
    const point = new Map(others.map((variable) => [variable, coordinate()]));
    const image = polynomial.substitute(point).primitive();
    if (image.degree(name) < polynomial.degree(name) || !gcd(image, image.derivative(name)).isOne()) continue;
    images.push({ point, factors: factorUnivariate(image) });
  }
  return images.reduce((best, other) => (other.factors.length < best.factors.length ? other : best));
}

/**
 * The factor of f whose image at the origin is a multiple of `left`, if there is one.
 * Solves G·H = lc(f)·f degree by degree in the other variables, with lc(f) as the leading coefficient of both.
 */
function liftFactor(f: Polynomial, left: Polynomial, right: Polynomial, name: string): Polynomial | undefined {
  const lead = f.coefficientsIn(name)[f.degree(name)];
  const target = gradedParts(f.mul(lead), name);
  const leadParts = gradedParts(lead, name);
  const [monicLeft, monicRight] = [left, right].map((p) => p.scale(p.leadingCoefficient().inverse()));
  const [g, h] = [monicLeft, monicRight].map((monic) => [monic.mul(leadParts[0])]);
  const inverse = inverseModulo(h[0], monicLeft, name);
  for (let k = 1; k < target.length; k++) {
    const [topG, topH] = [left, right].map((p) =>
      Polynomial.variable(name, p.degree()).mul(leadParts[k] ?? Polynomial.zero),
    );
    g.push(topG);
    h.push(topH);
    const error = target[k].sub(Polynomial.sum(range(k + 1).map((j) => g[j].mul(h[k - j]))));
    const change = pseudoRemainder(error.mul(inverse), monicLeft, name);
    g[k] = topG.add(change);
    h[k] = topH.add(error.sub(change.mul(h[0])).div(g[0]));
  }
  const multiple = Polynomial.sum(g);
  const candidate = multiple.div(contentIn(multiple, name));
  return f.tryDiv(candidate) ? candidate : undefined;
}

/** The parts of each total degree in the variables other than `name`. */
function gradedParts(polynomial: Polynomial, name: string): Polynomial[] {
  const grade = Polynomial.variable("#grade");
  const others = polynomial.variables.filter((variable) => variable !== name);
  const scaled = new Map(others.map((variable) => [variable, Polynomial.variable(variable).mul(grade)]));
  return polynomial.substitute(scaled).coefficientsIn("#grade");
}

/** t with t·a ≡ 1 modulo b, for coprime polynomials in one variable. */
function inverseModulo(a: Polynomial, b: Polynomial, name: string): Polynomial {
  let [previous, current] = [a, b];
  let [previousWeight, weight] = [Polynomial.one, Polynomial.zero];
  while (!current.isZero()) {
    const remainder = pseudoRemainder(previous, current.scale(current.leadingCoefficient().inverse()), name);
    const quotient = previous.sub(remainder).div(current);
    [previous, current] = [current, remainder];
    [previousWeight, weight] = [weight, previousWeight.sub(quotient.mul(weight))];
  }
  return previousWeight.div(previous);
}
