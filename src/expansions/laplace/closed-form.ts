/** The solution of a linear problem as formulas, and as a function of time. */

import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { format, formatCollected, formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";

import { LimitError } from "../../algebra/limits.js";
import { normalForm } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import type { Heading } from "../../model/heading.js";
import type { LinearOde } from "../../model/linear-ode.js";
import { convolve, convolveExactly } from "./convolution.js";
import { sampler } from "./doubles.js";
import { EXACTLY, formatImage, formatModes, inDecimals, type Writer } from "./formulas.js";
import { type Images, impulsesInReach, type Remainder, solveImages } from "./images.js";
import { coprimeFactors, exactModes, type ImageTerms, type Modes, multiplicityIn } from "./modes.js";
import { switchesFrom } from "./pieces.js";
import { asTerms, differentiated, type Inversion, invert, valuesAt, withTaskRunner } from "./solve.js";
import { inThisThread } from "./tasks.js";

/** Beyond these, an exact formula is longer than its decimals and no more use. */
const MAX_EXACT_INTERVALS = 12;
const MAX_EXACT_FACTORS = 12;
/** An exact formula is kept up to this many characters, or twice as many as its decimals. */
const EXACT_LENGTH = 200;

type ByUnknown = Readonly<Record<string, string>>;

export interface ClosedForm extends Heading {
  readonly kind: "closed form";
  readonly reading: { readonly equations: readonly string[] };
  /** Of the images and the determinant. */
  readonly variable: string;
  readonly determinant: string;
  readonly images: ByUnknown;
  /** The forcing may switch or strike after the last piece ends, and the images leave that out. */
  readonly truncated: boolean;
  /** The roots of the determinant at which the solution has a pole; empty while a parameter has no value. */
  readonly roots: readonly { readonly re: number; readonly im: number; readonly multiplicity: number }[];
  /** The solution on each interval; null if it needs values for the parameters. An exact last piece may have no end. */
  readonly pieces:
    | readonly { readonly from: string; readonly to: string | null; readonly solution: ByUnknown }[]
    | null;
  /** The pieces hold no rounded number. */
  readonly exact: boolean;
  /** On the error of the pieces as printed, from 0 to the end of the last. */
  readonly errorBound: number | null;
  /** Roots this accurate would suffice for the tolerance. */
  readonly rootTolerance: number | null;
  /**
   * The terms of the forcing that have no rational image. The images hold `L(term)` for each, and the pieces either an
   * integral that quadrature has confirmed or `convolution(K, term)`, which is ∫₀ᵗ K(t − s)·term(s) ds.
   */
  readonly otherForcing: readonly string[];
}

export interface LinearSolution {
  readonly images: Images;
  readonly inversion: Inversion;
  /** Each unknown, or a derivative below its highest, at a time up to `until`. */
  readonly at: (time: RationalFunction | number, derivatives?: number) => number[];
  /** The same many times faster, to about 14 digits of the largest value, and without the response to a remainder. */
  readonly sampler: (derivatives: number) => (time: number) => number[];
}

export function solveLinearOde(ode: LinearOde): Promise<LinearSolution> {
  const [free] = ode.free;
  if (free) throw new InputError(`${free} has no value`, ode.span, `Give it one with --set ${free}=… or in let.`);
  return withTaskRunner(ode, async (run) => {
    const images = await solveImages(ode, run);
    const inversion = await invert(images.terms, ode, run);
    const kernels: { modes: Inversion; remainder: Remainder }[] = [];
    for (const remainder of images.remainders) {
      kernels.push({ modes: await invert(asTerms(remainder.responses), ode, run), remainder });
    }
    const at = (time: RationalFunction | number, derivatives = 0): number[] => {
      const exact = typeof time === "number" ? RationalFunction.constant(Rational.fromNumber(time)) : time;
      const values = valuesAt(differentiated(inversion, derivatives), exact).map((value, j) =>
        kernels.reduce(
          (sum, { modes, remainder }) =>
            sum + convolve(differentiated(modes, derivatives), j, remainder.forcing)(toNumber(exact)),
          value,
        ),
      );
      if (values.every(Number.isFinite)) return values;
      throw new LimitError(`at t = ${toNumber(exact)} the solution is too large for double precision`);
    };
    return {
      images,
      inversion,
      at,
      sampler: (order) => sampler(differentiated(inversion, order), toNumber(ode.until)),
    };
  });
}

export async function closedFormOf(ode: LinearOde): Promise<ClosedForm> {
  const solution = ode.free.length === 0 ? await solveLinearOde(ode) : undefined;
  const images = solution?.images ?? (await solveImages(ode, inThisThread));
  const inversion = solution?.inversion;
  const modes = smallExactModes(images.terms, ode);
  const [formulas, rounded] = [modes && piecesIn(modes, EXACTLY, ode), inversion && roundedPieces(inversion, ode)];
  const exact = formulas && (!rounded || lengthOf(formulas) <= Math.max(EXACT_LENGTH, 2 * lengthOf(rounded)));
  const pieces = exact ? formulas : rounded;
  const convolutions: string[][] = [];
  for (const remainder of images.remainders) convolutions.push(await convolutionsOf(remainder, ode));
  const completed = (formula: string, j: number, extra: readonly (readonly string[])[]): string =>
    formatSum([formula, ...extra.map((terms) => terms[j])].filter((term) => term !== "0"));
  const transforms = images.remainders.map(({ forcing, responses }) =>
    responses.map((response) => formatTerm(response, `L(${formatExpr(forcing)})`)),
  );
  const isClosed = images.remainders.length === 0;
  const roots = inversion?.factors.flatMap((factor, k) => {
    const multiplicity = multiplicityIn(images.determinant.numerator, factor);
    const parts = inversion.roots[k].map((root) =>
      inDecimals(inversion.digits)
        .parts(root, 1)
        .map((part) => toNumber(part)),
    );
    return multiplicity === 0 ? [] : parts.map(([re, im]) => ({ re, im, multiplicity }));
  });
  return {
    kind: "closed form",
    name: ode.name,
    reference: ode.reference,
    reading: { equations: ode.reading },
    variable: ode.variable,
    determinant: formatCollected(images.determinant, [ode.variable]),
    images: Object.fromEntries(
      ode.unknowns.map((unknown, j) => [unknown, completed(formatImage(images.terms[j], ode.variable), j, transforms)]),
    ),
    truncated: isTruncated(ode),
    roots: roots?.sort((a, b) => b.re - a.re || b.im - a.im) ?? [],
    pieces:
      pieces?.map(({ from, to, solution: own }) => ({
        from,
        to: to ?? (isClosed ? null : `${toNumber(ode.until)}`),
        solution: Object.fromEntries(
          ode.unknowns.map((unknown, j) => [unknown, completed(own[unknown], j, convolutions)]),
        ),
      })) ?? null,
    exact: exact === true && isClosed,
    errorBound: !isClosed ? null : exact ? 0 : (inversion?.errorBound ?? null),
    rootTolerance: inversion?.rootTolerance ?? null,
    otherForcing: images.remainders.map(({ forcing }) => formatExpr(forcing)),
  };
}

/** That of the longest formula. */
function lengthOf(pieces: NonNullable<ClosedForm["pieces"]>): number {
  return Math.max(...pieces.flatMap(({ solution }) => Object.values(solution).map(({ length }) => length)));
}

function isTruncated(ode: LinearOde): boolean {
  const strikesLater = impulsesInReach(ode).flat().length < ode.impulses.flat().length;
  return strikesLater || ode.forcing.some((formula) => switchesFrom(formula, ode.until));
}

function smallExactModes(terms: ImageTerms, ode: LinearOde): Modes<RationalFunction> | undefined {
  const factors = coprimeFactors(terms, ode.variable);
  const delays = new Set(terms.flat().map(({ delay }) => `${delay}`));
  const isSmall = delays.size <= MAX_EXACT_INTERVALS && factors.length <= MAX_EXACT_FACTORS;
  return isSmall ? exactModes(terms, factors, ode) : undefined;
}

function piecesIn<T>(modes: Modes<T>, writer: Writer<T>, ode: LinearOde): NonNullable<ClosedForm["pieces"]> {
  const { unknowns, until } = ode;
  const end = writer.isExact && !isTruncated(ode) ? null : `${toNumber(until)}`;
  return modes.intervals.map((interval, k) => ({
    from: format(interval.start),
    to: k + 1 < modes.intervals.length ? format(modes.intervals[k + 1].start) : end,
    solution: Object.fromEntries(unknowns.map((unknown, j) => [unknown, formatModes(modes, interval, j, writer)])),
  }));
}

function roundedPieces(inversion: Inversion, ode: LinearOde): NonNullable<ClosedForm["pieces"]> {
  return piecesIn(inversion, inDecimals(inversion.digits), ode);
}

/** The response of each unknown. */
async function convolutionsOf({ forcing, responses }: Remainder, ode: LinearOde): Promise<string[]> {
  const [free] = ode.free;
  const terms = asTerms(responses);
  const exact = smallExactModes(terms, ode);
  if (free && (!exact || expr.symbolsOf(forcing).some((name) => ode.free.includes(name)))) {
    const hint = `Give ${ode.free.join(", ")} a value with --set or in let.`;
    throw new InputError(`the image of ${formatExpr(forcing)} is not known`, ode.span, hint);
  }
  const [{ solution: kernels }] = exact
    ? piecesIn(exact, EXACTLY, ode)
    : roundedPieces(await invert(terms, ode, inThisThread), ode);
  const formulas: string[] = [];
  for (const [j, unknown] of ode.unknowns.entries()) {
    const value = responses[j].isZero()
      ? expr.zero
      : exact && (await convolveExactly(exact, j, forcing, toNumber(ode.until)));
    formulas.push(value ? format(normalForm(value)) : `convolution(${kernels[unknown]}, ${formatExpr(forcing)})`);
  }
  return formulas;
}
