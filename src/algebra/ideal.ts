import { type Generator, groebnerBasis, reduce } from "./groebner.js";
import { checkDeadline } from "./limits.js";
import { divides, MonomialOrder } from "./monomial-order.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import type { Exponents } from "./terms.js";

/** An ideal of polynomials over the rationals, held as its reduced Gröbner basis. Radicals are free variables here. */
export class Ideal {
  private readonly order: MonomialOrder;
  private readonly generators: readonly Generator[];

  /** The blocks of variables give the monomial order; see `MonomialOrder`. */
  constructor(polynomials: readonly Polynomial[], ...blocks: (readonly string[])[]) {
    this.order = new MonomialOrder(blocks);
    const sorted = polynomials.map((polynomial) => this.order.sort(polynomial));
    this.generators = groebnerBasis(sorted, this.order);
  }

  get variables(): readonly string[] {
    return this.order.variables;
  }

  basis(): Polynomial[] {
    return this.generators.map(({ terms }) => this.order.toPolynomial(terms).primitive());
  }

  /** The one representative of a polynomial modulo the ideal; zero for its members. */
  remainder(polynomial: Polynomial): Polynomial {
    const { remainder, factor } = reduce(this.order.sort(polynomial), this.generators, this.order);
    return this.order.toPolynomial(remainder).scale(factor.mul(Rational.of(polynomial.denominator)).inverse());
  }

  /**
   * The dimension of the set of complex zeros; −1 if there is none. It is the number of variables less the fewest
   * that between them occur in every leading monomial.
   */
  dimension(): number {
    const fewest = (leads: readonly Exponents[], bound: number): number => {
      checkDeadline();
      if (leads.length === 0) return 0;
      let best = bound;
      leads[0].forEach((exponent, v) => {
        if (exponent === 0 || best <= 1) return;
        const missed = leads.filter((lead) => lead[v] === 0);
        best = Math.min(best, 1 + fewest(missed, best - 1));
      });
      return best;
    };
    const { length } = this.variables;
    const leads = this.generators.map(({ lead }) => lead);
    return length - fewest(leads, length + 1);
  }

  /** The number of complex zeros with their multiplicities: that of the monomials which no leading one divides. */
  zeroCount(): number {
    const dimension = this.dimension();
    if (dimension !== 0) return dimension < 0 ? 0 : Number.POSITIVE_INFINITY;
    const countFrom = (monomial: Exponents, first: number): number => {
      checkDeadline();
      if (this.generators.some(({ lead }) => divides(lead, monomial))) return 0;
      return monomial.reduce(
        (total, power, v) => (v < first ? total : total + countFrom(monomial.with(v, power + 1), v)),
        1,
      );
    };
    return countFrom(
      this.variables.map(() => 0),
      0,
    );
  }
}

/** A basis of the consequences of the equations that are free of the named variables. */
export function eliminate(polynomials: readonly Polynomial[], names: readonly string[]): Polynomial[] {
  const others = [...new Set(polynomials.flatMap(({ variables }) => variables))].filter(
    (name) => !names.includes(name),
  );
  const basis = new Ideal(polynomials, names, others).basis();
  return basis.filter((member) => !names.some((name) => member.has(name)));
}

/** The equations without the parts of their zero set on which `nonzero` vanishes: y·nonzero = 1 with y eliminated. */
export function saturate(polynomials: readonly Polynomial[], nonzero: Polynomial): Polynomial[] {
  const inverse = "#inverse";
  return eliminate([...polynomials, Polynomial.variable(inverse).mul(nonzero).sub(Polynomial.one)], [inverse]);
}
