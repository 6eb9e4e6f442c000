/** Local Fourier analysis of a two-grid cycle, as plain data. */
import { toNumber } from "../../algebra/evaluate.js";
import { format } from "../../algebra/format.js";
import { freeSymbols, normalForm } from "../../algebra/normal-form.js";
import { parseExpression } from "../../language/parse.js";
import { wholeSpan } from "../../language/source.js";
import type { ClaimCheck } from "../../model/claims.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Heading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { lower } from "../../model/lower.js";
import { freeParametersOf, type Multigrid, type Smoother, withParameter } from "../../model/multigrid/multigrid.js";
import { Parts } from "../parts.js";
import { checkMultigridClaims } from "./claims.js";
import { type Formulas, formulasOf } from "./formulas.js";
import { type Dependence, exactDependence, rangeOf, sampledBest } from "./parametric.js";
import {
  approximationSpectrum,
  ellipticitySpectra,
  type Spectrum,
  smoothingSpectrum,
  twoGridSpectrum,
} from "./spectra.js";
import { type Finding, supremumOf } from "./supremum.js";

export type Quantity = "smoothingFactor" | "twoGridRate" | "hEllipticity" | "approximationConstant";
type Rate = "smoothingFactor" | "twoGridRate";

/** A quantity that depends on no free parameter is a number, or null if it is unbounded. */
export interface MultigridFindings extends Readonly<Partial<Record<Quantity, number | null>>> {
  /** The best damping by its name, and `twoGridRate` there. */
  readonly optimum?: Readonly<Record<string, number | null>>;
  /** The best damping by its name, and `smoothingFactor` there. */
  readonly smoothingOptimum?: Readonly<Record<string, number | null>>;
  /** How each number is known. */
  readonly details: Readonly<Partial<Record<Quantity, Finding>>>;
  /** The one free parameter, and how the rates depend on it. */
  readonly parameter?: string;
  readonly dependence?: Readonly<Partial<Record<Rate, Dependence>>>;
  readonly symbols: Formulas;
}

export interface MultigridAnalysis extends Heading {
  readonly kind: "multigrid";
  readonly reading: Multigrid["reading"] & { readonly smoother?: string };
  readonly multigrid: MultigridFindings;
  readonly claims: readonly ClaimCheck[];
  readonly missing: Readonly<Record<string, string>>;
  readonly stoppedByLimit?: boolean;
}

export const LABELS: Readonly<Record<Quantity, string>> = {
  smoothingFactor: "smoothing factor",
  twoGridRate: "two-grid rate",
  hEllipticity: "h-ellipticity",
  approximationConstant: "approximation constant",
};

export function analyzeMultigrid(model: Multigrid, input: Input): MultigridAnalysis {
  const { name, reference, smoother, mass, operator } = model;
  const parts = new Parts();
  const details: Partial<Record<Quantity, Finding>> = {};
  const dependence: Partial<Record<Rate, Dependence>> = {};
  const free = freeParametersOf(model);
  if (smoother) {
    const rates = { twoGridRate: twoGridSpectrum, smoothingFactor: smoothingSpectrum };
    for (const rate of ["twoGridRate", "smoothingFactor"] as const) {
      parts.run(LABELS[rate], 0.6, () => {
        if (free.length === 0) details[rate] = supremumOf(rates[rate](model, smoother));
        else dependence[rate] = dependenceOf(model, smoother, rates[rate], free);
      });
    }
  }
  if (model.kinds === 1)
    details.hEllipticity = parts.run(LABELS.hEllipticity, 0.5, () => {
      const open = freeSymbols(...operator.map(({ value }) => value));
      if (open.length > 0) throw needsValues(open);
      return ellipticityOf(ellipticitySpectra(model).map(supremumOf));
    });
  if (mass)
    details.approximationConstant = parts.run(LABELS.approximationConstant, 0.9, () =>
      supremumOf(approximationSpectrum(model, mass)),
    );

  const optimumOf = (rate: Rate): MultigridFindings["optimum"] => {
    const minimum = dependence[rate]?.minimum;
    return minimum && { [free[0]]: minimum.at.value, [rate]: minimum.value };
  };
  const multigrid: MultigridFindings = {
    ...Object.fromEntries(Object.entries(details).flatMap(([key, finding]) => (finding ? [[key, finding.value]] : []))),
    optimum: optimumOf("twoGridRate"),
    smoothingOptimum: optimumOf("smoothingFactor"),
    details,
    ...(Object.keys(dependence).length > 0 ? { parameter: free[0], dependence } : {}),
    symbols: formulasOf(model),
  };
  const sweeps = smoother && {
    smoother: `${smoother.name}(${format(smoother.damping)}), ${smoother.before} before and ${smoother.after} after`,
  };
  return {
    kind: "multigrid",
    name,
    ...(reference ? { reference } : {}),
    reading: { ...model.reading, ...sweeps },
    multigrid,
    claims: checkMultigridClaims(input, LABELS, details),
    ...parts.summary(),
  };
}

function needsValues(names: readonly string[]): NotApplicableError {
  return new NotApplicableError(`give ${names.join(", ")} a value with --set`);
}

function dependenceOf(
  model: Multigrid,
  smoother: Smoother,
  spectrumOf: (model: Multigrid, smoother: Smoother) => Spectrum,
  free: readonly string[],
): Dependence {
  const dampings = freeSymbols(smoother.damping);
  if (free.length > 1) throw needsValues(free.filter((each) => each !== dampings[0]));
  const [name] = free;
  const within = rangeOf(name, model.assumptions);
  const spectrum = spectrumOf(model, smoother);
  const exact = exactDependence(spectrum, name, within);
  // The best value of a coefficient of the problem itself is no choice that a user has.
  if (freeSymbols(...model.operator.map(({ value }) => value)).includes(name)) {
    if (exact) return { pieces: exact.pieces };
    throw needsValues(free);
  }
  if (exact?.minimum) return exact;
  const best = sampledBest(spectrum, name, within);
  if (best === undefined) return { ...exact };
  const fixed = withParameter(model, name, best);
  // The exact value at a rounded damping would look like that of the true optimum.
  const least = { ...supremumOf(spectrumOf(fixed, fixed.smoother ?? smoother)), exact: undefined };
  return { ...exact, minimum: { ...least, at: { value: best, basis: "sampled" } } };
}

/** One over the product of two suprema. */
function ellipticityOf([a, b]: readonly Finding[]): Finding {
  const basis =
    (["sampled", "enclosed", "proved"] as const).find((each) => each === a.basis || each === b.basis) ?? "sampled";
  if (a.value === null || b.value === null)
    return { value: 0, basis: b.basis, ...(b.basis === "proved" ? { exact: "0" } : {}) };
  const value = 1 / (a.value * b.value);
  if (a.exact && b.exact) {
    const exact = normalForm(lower(parseExpression(wholeSpan({ name: "", text: `1/((${a.exact})*(${b.exact}))` }))));
    return { value: toNumber(exact), basis, exact: format(exact) };
  }
  if (!a.enclosure || !b.enclosure) return { value, basis };
  const [low, high] = [1 / (a.enclosure.max * b.enclosure.max), Math.min(1, 1 / (a.enclosure.min * b.enclosure.min))];
  return {
    value: Number(value.toPrecision(6)),
    basis,
    enclosure: { min: Math.floor(low * 1e6) / 1e6, max: Math.ceil(high * 1e6) / 1e6 },
  };
}
