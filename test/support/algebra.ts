import fc from "fast-check";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { Rational } from "../../src/algebra/rational.js";
import { RationalFunction } from "../../src/algebra/rational-function.js";

export const rationals = fc
  .tuple(fc.integer({ min: -40, max: 40 }), fc.integer({ min: 1, max: 6 }))
  .map(([top, bottom]) => Rational.of(top, bottom));

export function polynomials(names = ["x", "y", "z"], degree = 3, terms = 5) {
  const term = fc.tuple(rationals, ...names.map(() => fc.nat(degree)));
  return fc.array(term, { maxLength: terms }).map((rows) =>
    Polynomial.fromTerms(
      rows.map(([coefficient, ...exponents]) => ({
        coefficient,
        powers: new Map(names.map((n, v) => [n, exponents[v]])),
      })),
    ),
  );
}

export function nonzeroPolynomials(names?, degree?, terms?) {
  return polynomials(names, degree, terms).filter((p) => !p.isZero());
}

export function fractions(names = ["x", "y"]) {
  return fc
    .tuple(polynomials(names, 2, 3), nonzeroPolynomials(names, 1, 3))
    .map(([p, q]) => RationalFunction.from(p, q));
}

/** An expanded polynomial such as "3/2*x^2*y - y + 1". */
export function poly(text) {
  const terms = text.replaceAll(" ", "").match(/[+-]?[^+-]+/g);
  return Polynomial.sum(
    terms.map((term) =>
      term
        .replace(/^[+-]/, "")
        .split("*")
        .map((part) => {
          const [name, exponent = 1] = part.split("^");
          return /^\d/.test(part)
            ? Polynomial.constant(Rational.parse(part))
            : Polynomial.variable(name, Number(exponent));
        })
        .reduce((a, b) => a.mul(b), Polynomial.of(term.startsWith("-") ? -1 : 1)),
    ),
  );
}

export const fraction = (top, bottom = "1") => RationalFunction.from(poly(top), poly(bottom));
