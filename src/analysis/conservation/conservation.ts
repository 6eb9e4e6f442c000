/** What `analyze` says about a scheme as one for a conservation law. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr, formatGridValue } from "../../algebra/format-expression.js";
import { attempt } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import { fieldOf } from "../../model/scheme/blocks.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues } from "../../model/scheme/shift.js";
import type { Parts } from "../parts.js";
import { type FluxForm, fluxFormsOf, withStagesWrittenOut } from "./flux-form.js";
import { type DispersionDissipation, ratioCurveOf, summarizeRatio } from "./ratio.js";
import { sumOfTerms, type Terms, typedTerms } from "./telescope.js";
import { analyzeTvd, type Tvd } from "./tvd.js";

export interface Conservativity {
  /** Every equation is a difference of fluxes, apart from its source. */
  readonly conservative: boolean;
  readonly conservation: {
    readonly basis: "proved" | "sampled";
    /** By field and face, as in `F[j+1/2]`: with them u_t + (F[j+1/2] − F[j−1/2])/dx is the source. */
    readonly fluxes?: Readonly<Record<string, string>>;
    /** By field: what is conserved in its place, such as `h[j,n]*u[j,n]`. */
    readonly densities?: Readonly<Record<string, string>>;
    /** By field: what a scheme that is not conservative adds to the rate of change of its sum, per point. */
    readonly defects?: Readonly<Record<string, string>>;
  };
}

export interface ConservationAnalysis extends Partial<Conservativity> {
  readonly tvd?: Tvd;
  readonly dispersionDissipation?: DispersionDissipation;
}

const SECONDS_FOR_FLUXES = 10;
/** A flux keeps the names of its stages if it would have more nodes without them. */
const MAX_NODES_WRITTEN_OUT = 45;
const MAX_TERMS = 60;
const FLUX_NAMES = ["F", "G", "H"];

export function analyzeConservation(scheme: Scheme, parts: Parts): ConservationAnalysis {
  if (scheme.axes.length === 0 || scheme.form === "steady") return {};
  const evolves = scheme.form !== "operator";
  const conservativity = evolves ? attempt(SECONDS_FOR_FLUXES, () => conservativityOf(scheme)) : undefined;
  const tvd = evolves ? parts.run("TVD analysis", 1 / 2, () => analyzeTvd(scheme)) : undefined;
  const curve = parts.run("dispersion–dissipation ratio", 1 / 2, () => ratioCurveOf(scheme));
  return { ...conservativity, ...(tvd && { tvd }), ...(curve && { dispersionDissipation: summarizeRatio(curve) }) };
}

/** Undefined if it is not decided, and on an uneven grid, where the sum has weights. */
export function conservativityOf(scheme: Scheme): Conservativity | undefined {
  if (scheme.uneven) return undefined;
  const forms = decidingForms(fluxFormsOf(scheme));
  const failing = forms.filter(({ conservative }) => conservative === false);
  if (forms.length === 0 || (failing.length === 0 && forms.some(({ conservative }) => !conservative))) return undefined;
  const deciding = failing.length > 0 ? failing : forms;
  const basis = deciding.every((form) => form.basis === "proved") ? "proved" : "sampled";
  const entries = deciding.flatMap((form) => formulasOf(scheme, form, forms.length > 1));
  const formulas = entries.length > 0 && { [failing.length > 0 ? "defects" : "fluxes"]: Object.fromEntries(entries) };
  const others = deciding.flatMap(({ field, density }) =>
    density && density.kind !== "grid" ? [[field.name, formatTerms(scheme, typedTerms(density))]] : [],
  );
  const densities = others.length > 0 && { densities: Object.fromEntries(others) };
  return { conservative: failing.length === 0, conservation: { basis, ...formulas, ...densities } };
}

/**
 * One form for each unknown. Of an unknown with several fields, as in a bicompact scheme, one equation is enough to
 * conserve it; if none does, a combination still may.
 */
function decidingForms(forms: readonly FluxForm[]): FluxForm[] {
  const unknowns = new Set(forms.flatMap(({ field }) => field.unknown ?? []));
  return [...unknowns].map((unknown) => {
    const own = forms.filter(({ field }) => field.unknown === unknown);
    if (own.length === 1) return own[0];
    const { field, basis, conservative } = own.find((form) => form.conservative) ?? own[0];
    return { field, basis, conservative: conservative || undefined };
  });
}

function formulasOf(scheme: Scheme, { field, fluxes = [], defect }: FluxForm, isSystem: boolean): [string, string][] {
  if (defect) return defect.size <= MAX_TERMS ? [[field.name, formatTerms(scheme, defect)]] : [];
  return fluxes.flatMap((flux, axis): [string, string][] => {
    const offsets = field.position.map((offset, k) => (k === axis ? offset.add(Rational.of(1, 2)) : offset));
    const name = FLUX_NAMES[axis] + (isSystem ? `_${field.id}` : "");

    const written = withStagesWrittenOut(scheme, sumOfTerms(flux));
    const terms = expr.nodesOf(written).length <= MAX_NODES_WRITTEN_OUT ? typedTerms(written) : flux;
    const isTaken = expr
      .gridValuesOf(...terms.keys())
      .some((value) => fieldOf(scheme.time?.semiDiscrete ?? scheme, value.field).name === name);
    const face = formatGridValue(
      { field: isTaken ? "flux" : name, offsets, level: null, rate: 0 },
      scheme.indexLetters,
    );
    return terms.size <= MAX_TERMS ? [[face, formatTerms(scheme, terms)]] : [];
  });
}

function formatTerms(scheme: Scheme, terms: Terms): string {
  const typed = scheme.time?.semiDiscrete ?? scheme;
  const print = (term: Expr): string => {
    const named = mapGridValues(term, (node) => expr.grid({ ...node, field: fieldOf(typed, node.field).name }));
    return formatExpr(named, scheme.indexLetters);
  };
  const texts = [...terms].map(([term, coefficient]) =>
    term === expr.one ? formatTerm(coefficient) : formatTerm(coefficient, print(term)),
  );
  return formatSum(texts);
}
