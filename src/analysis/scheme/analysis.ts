/** The result of `analyze` for a scheme: every analysis that applies, and the reason for each that does not. */
import { type ClaimCheck, checkClaim, readClaims } from "../../model/claims.js";
import type { Heading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { isExplicit } from "../../model/scheme/blocks.js";
import { describeReading, type Reading } from "../../model/scheme/describe.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { modifiedEquationsOf } from "../accuracy/modified-equation.js";
import { accuracyOf } from "../accuracy/orders.js";
import { findRepairs, type Repair } from "../accuracy/repair.js";
import { type AccuracySummary, expansionToShow, failingTerms, summarizeAccuracy } from "../accuracy/summary.js";
import type { BoundaryAnalysis } from "../boundaries/result.js";
import { CONSERVATION_SUBJECTS, checkConservationClaim } from "../conservation/claims.js";
import { analyzeConservation, type ConservationAnalysis } from "../conservation/conservation.js";
import { type StencilSummary, summarizeStencil } from "../fourier/stencil-summary.js";
import { analyzeWaves, type Waves } from "../fourier/waves.js";
import type { KeptSums } from "../invariants/summary.js";
import { Parts } from "../parts.js";
import { checkStabilityClaim } from "../stability/claims.js";
import { analyzeStability, type Stability } from "../stability/stability.js";
import { ACCURACY_SUBJECTS, checkAccuracyClaim, orderMissed } from "./claims.js";

export interface SchemeAnalysis
  extends Heading,
    Partial<AccuracySummary>,
    Partial<KeptSums>,
    Waves,
    ConservationAnalysis {
  readonly kind: "scheme";
  readonly reading: Reading;
  readonly form: Scheme["form"];
  readonly explicit: boolean;
  /** The number of time levels; absent if there are none. */
  readonly levels?: number;
  readonly stability?: Stability;
  readonly stencil?: StencilSummary;
  readonly boundaries?: BoundaryAnalysis;
  /** If the scheme is inconsistent or misses a claimed order. */
  readonly diagnosis?: Diagnosis;
  readonly claims: readonly ClaimCheck[];
  /** Each analysis that is left out, with the reason. */
  readonly missing: Readonly<Record<string, string>>;
  /** A limit on time or size is among those reasons. */
  readonly stoppedByLimit?: boolean;
}

export interface Diagnosis {
  /** The first term of the modified equation that should not be there, by left side. */
  readonly failingTerm: Readonly<Record<string, string>>;
  readonly repairs: readonly Repair[];
}

export interface SchemeOptions {
  readonly derivatives?: number;
  readonly wavenumber?: readonly string[];
}

export function analyzeScheme(scheme: Scheme, input: Input, options: SchemeOptions): SchemeAnalysis {
  const claims = readClaims(input, [...ACCURACY_SUBJECTS, "stable", "unstable", ...CONSERVATION_SUBJECTS]);
  const parts = new Parts();
  const evolves = scheme.form === "discrete" || scheme.form === "semi-discrete";

  const found = parts.run("modified equation", 1 / 2, () => {
    const modified = modifiedEquationsOf(scheme);
    const accuracy = accuracyOf(scheme, modified);
    const shown = expansionToShow(scheme, modified, accuracy, options.derivatives ?? "leading");
    return { accuracy, summary: summarizeAccuracy(scheme, shown, accuracy, input.warn) };
  });
  const stability = evolves ? parts.run("stability analysis", 2 / 3, () => analyzeStability(scheme)) : undefined;
  const stencil = parts.run("stencil", 1 / 2, () => summarizeStencil(scheme));
  const waves =
    scheme.form === "steady" ? undefined : parts.run("wave analysis", 1 / 2, () => analyzeWaves(scheme, options));
  const conservation = analyzeConservation(scheme, parts);
  const target = found && orderMissed(claims, found.summary, scheme.time !== undefined);
  const diagnosis =
    found && target
      ? parts.run("diagnosis", 1 / 2, () => ({
          failingTerm: failingTerms(scheme, found.accuracy),
          repairs: findRepairs(scheme, target),
        }))
      : undefined;

  const times = scheme.fields.filter(({ role }) => role === "state").map(({ levels }) => levels.length);
  return {
    kind: "scheme",
    name: scheme.name,
    reference: scheme.reference,
    reading: describeReading(scheme),
    form: scheme.form,
    explicit: isExplicit(scheme),
    ...(scheme.form === "discrete" ? { levels: Math.max(...times) } : {}),
    ...found?.summary,
    ...(stability ? { stability } : {}),
    ...waves,
    ...conservation,
    ...(stencil ? { stencil } : {}),
    ...(diagnosis ? { diagnosis } : {}),
    claims: claims.map((claim) => {
      if (ACCURACY_SUBJECTS.includes(claim.subject)) return checkAccuracyClaim(claim, found?.summary);
      if (CONSERVATION_SUBJECTS.includes(claim.subject)) return checkConservationClaim(claim, conservation, scheme);
      return stability
        ? checkStabilityClaim(claim, stability, scheme)
        : checkClaim(claim, undefined, "its stability is not known");
    }),
    ...parts.summary(),
  };
}
