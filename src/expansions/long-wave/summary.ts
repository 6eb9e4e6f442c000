/** A long-wave expansion as plain data. */
import { format, formatExpanded, formatSum } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { realAndImaginary } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Signs } from "../../algebra/signs.js";
import type { Equation } from "../../model/equation.js";
import type { Heading } from "../../model/heading.js";
import type { LongWaveProblem } from "../../model/long-wave.js";
import { formatPower } from "../format-series.js";
import { evolutionOf, type Waves } from "./evolution.js";
import { expandLongWave } from "./hierarchy.js";

export interface LongWaveSummary extends Heading {
  readonly kind: "long-wave expansion";
  /** The equation, the conditions and the flux as they were read. */
  readonly reading: {
    readonly equation: string;
    readonly conditions: readonly { readonly at: string; readonly equation: string }[];
    readonly flux: { readonly quantity: string; readonly at: string; readonly from?: string };
  };
  readonly unknown: string;
  readonly parameter: string;
  readonly flux: string;
  /** By order: what must vanish, the solution of that, and its share of the flux and of the reduced flux. */
  readonly orders: readonly {
    readonly equation: string;
    readonly conditions: readonly string[];
    readonly solution: string;
    readonly flux: string;
    readonly reducedFlux?: string;
  }[];
  /** The surface obeys surface_t + flux_x = 0. `reducedFlux` is the same to this order, without time derivatives. */
  readonly surface: string | null;
  readonly reducedFlux: string | null;
  /** Small waves on the flat surface at `level` vary as exp(i·k·(x − speed·t)); they grow where `growth` is positive. */
  readonly dispersion: {
    readonly level: number;
    readonly wavenumber: string;
    readonly speed: string;
    readonly growth: string | null;
    /** Whether `growth` is positive, where that is the same for every wavenumber and every value of the parameters. */
    readonly grows: boolean | null;
  } | null;
  /** Each part that is left out, with the reason. */
  readonly missing: Readonly<Record<string, string>>;
}

export function summarizeLongWave(problem: LongWaveProblem): LongWaveSummary {
  const { name, reference, parameter, equation, conditions, flux } = problem;
  const series = expandLongWave(problem);
  const found = evolutionOf(problem, series);
  const evolution = typeof found === "string" ? undefined : found;
  const show = ({ left, right }: Equation): string => `${formatExpr(left)} = ${formatExpr(right)}`;
  const [fluxes, reduced] = [series.flux.map(formatValue), evolution?.flux.map(formatValue)];
  return {
    kind: "long-wave expansion",
    name,
    reference,
    reading: {
      equation: show(equation),
      conditions: conditions.map((each) => ({ at: formatExpr(each.position), equation: show(each) })),
      flux: { quantity: formatExpr(flux.quantity), at: formatExpr(flux.at), from: flux.from && formatExpr(flux.from) },
    },
    unknown: problem.unknown,
    parameter,
    flux: inPowers(fluxes, parameter),
    orders: series.terms.map((term, n) => ({
      equation: formatValue(series.equations[n]),
      conditions: series.conditions.map((each) => formatValue(each[n])),
      solution: formatValue(term),
      flux: fluxes[n],
      reducedFlux: reduced?.[n],
    })),
    surface: evolution?.surface ?? null,
    reducedFlux: reduced ? inPowers(reduced, parameter) : null,
    dispersion: evolution?.waves ? dispersionOf(evolution.waves, parameter) : null,
    missing:
      typeof found === "string"
        ? { "evolution equation": found }
        : found.waves
          ? {}
          : { "speed of small waves": NO_WAVES },
  };
}

const NO_WAVES = "the flux varies along a flat surface, or is singular on it";
const MAX_TERMS_FACTORED = 24;

/** Long numerators are left expanded: factoring them takes longer than finding them. */
function formatValue(value: RationalFunction): string {
  if (value.isPolynomial()) return formatExpanded(value.numerator);
  if (value.numerator.termCount <= MAX_TERMS_FACTORED) return format(value);
  return `(${formatExpanded(value.numerator)})/(${format(value.denominator)})`;
}

function inPowers(terms: readonly string[], parameter: string): string {
  return formatSum(
    terms.flatMap((term, n) => (term === "0" ? [] : [n === 0 ? term : `${formatPower(parameter, n)}*(${term})`])),
  );
}

/** `growth` is the first nonzero coefficient of the imaginary part of the speed, per unit of the wavenumber. */
function dispersionOf({ level, wavenumber, speed }: Waves, parameter: string): LongWaveSummary["dispersion"] {
  const rates = speed.map(({ numerator, denominator }) =>
    RationalFunction.from(realAndImaginary(numerator)[1], denominator),
  );
  const growth = rates.find((rate) => !rate.isZero())?.div(RationalFunction.variable(wavenumber));
  const sign = growth && new Signs([]).of(growth);
  return {
    level,
    wavenumber,
    speed: inPowers(speed.map(formatValue), parameter),
    growth: growth ? formatValue(growth) : null,
    grows: sign ? sign > 0 : null,
  };
}
