/** The values of a lattice as variables of polynomials. Their names keep their order under a shift, which is so a renaming. */
import { Polynomial } from "../../algebra/polynomial.js";

/** A field, by its number, at whole offsets from the current point. */
export interface Site {
  readonly field: number;
  readonly offsets: readonly number[];
}

/** Added to each number in a name, so that all have five digits. */
const BIAS = 50_000;
const MARK = "#";

const sites = new Map<string, Site>();

export function siteName(site: Site): string {
  const name = MARK + [site.field, ...site.offsets].map((number) => number + BIAS).join();
  if (!sites.has(name)) sites.set(name, site);
  return name;
}

export function siteVariable(field: number, offsets: readonly number[]): Polynomial {
  return Polynomial.variable(siteName({ field, offsets }));
}

/** The sites that a polynomial holds, by field and then by offset. Its other variables are parameters. */
export function sitesIn(polynomial: Polynomial): (Site & { readonly name: string })[] {
  return polynomial.variables.flatMap((name) => {
    const site = sites.get(name);
    return site ? [{ ...site, name }] : [];
  });
}

export function isSite(name: string): boolean {
  return sites.has(name);
}

/** D^by: the same polynomial at another point. */
export function shift(polynomial: Polynomial, by: readonly number[]): Polynomial {
  if (by.every((offset) => offset === 0)) return polynomial;
  const variables = polynomial.variables.map((name) => {
    const site = sites.get(name);
    return site ? siteName({ field: site.field, offsets: site.offsets.map((offset, k) => offset + by[k]) }) : name;
  });
  return Polynomial.fromIntegerTerms(variables, polynomial, polynomial.denominator);
}

/** The terms by monomials in the sites, with coefficients in the parameters. */
export function termsBySites(polynomial: Polynomial): { powers: [string, number][]; coefficient: Polynomial }[] {
  const names = polynomial.variables.filter(isSite);
  return polynomial.collect(names).map(({ exponents, coefficient }) => ({
    powers: names.flatMap((name, v): [string, number][] => (exponents[v] > 0 ? [[name, exponents[v]]] : [])),
    coefficient,
  }));
}

export function siteNamed(name: string): Site {
  const site = sites.get(name);
  if (!site) throw new RangeError(`${name} is no site`);
  return site;
}
