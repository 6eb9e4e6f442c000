/** The results that differ by kind of input. The members of each union are told apart by `kind`. */
import type { SchemeDerivation } from "../analysis/accuracy/derivation.js";
import type { BicompactAnalysis } from "../analysis/bicompact/analysis.js";
import type { CollocationAnalysis } from "../analysis/collocation/analysis.js";
import type { ElementAnalysis, ElementDerivation } from "../analysis/elements/result.js";
import type { GalerkinAnalysis } from "../analysis/galerkin/analysis.js";
import type { InequalityAnalysis } from "../analysis/inequality/analysis.js";
import type { IntegratorAnalysis, IntegratorDerivation } from "../analysis/integrators/result.js";
import type { LatticeSummary } from "../analysis/invariants/summary.js";
import type { MultigridAnalysis } from "../analysis/multigrid/analysis.js";
import type { SchemeAnalysis } from "../analysis/scheme/analysis.js";
import type { Rewriting } from "../design/rewriting/rewriting.js";
import type { SeriesApproximant } from "../expansions/approximant.js";
import type { LagrangeBurmannExpansion } from "../expansions/lagrange-burmann/expand.js";
import type { LagrangeBurmannFlux } from "../expansions/lagrange-burmann/flux.js";
import type { ClosedForm } from "../expansions/laplace/closed-form.js";
import type { LongWaveSummary } from "../expansions/long-wave/summary.js";
import type { PerturbationSeries } from "../expansions/quantum/summary.js";
import type { Heading } from "../model/heading.js";
import type { BalanceLawAnalysis } from "../solvers/conservation/summary.js";

import type { ShellAnalysis } from "../solvers/elements/shell-element.js";

type Expansion =
  | ClosedForm
  | LatticeSummary
  | PerturbationSeries
  | LongWaveSummary
  | SeriesApproximant
  | LagrangeBurmannExpansion
  | LagrangeBurmannFlux
  | Rewriting;

export type Analysis =
  | SchemeAnalysis
  | InequalityAnalysis
  | IntegratorAnalysis
  | ElementAnalysis
  | ShellAnalysis
  | MultigridAnalysis
  | GalerkinAnalysis
  | CollocationAnalysis
  | BalanceLawAnalysis
  | BicompactAnalysis
  | Expansion;

export type Derivation =
  | SchemeDerivation
  | IntegratorDerivation
  | ElementDerivation
  | GalerkinAnalysis
  | BicompactAnalysis
  | CollocationAnalysis
  | Expansion;

export type { Design } from "../design/result.js";

export interface GeneratedCode extends Heading {
  readonly lang: string;
  readonly code: string;
}

export interface Plot {
  readonly svg: string;
  /** The plotted numbers, with a header row. */
  readonly csv: string;
}

/** What every result carries besides its own fields. */
export interface Envelope {
  /** The version of this shape. */
  readonly format: 1;
  readonly warnings: readonly string[];
}
