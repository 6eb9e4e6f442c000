import type { Choice } from "../analysis/fourier/values.js";
import type { Designable } from "../design/designable.js";
import type { Document } from "../language/document.js";
import type { Input } from "../model/input.js";
import type { Figure } from "../report/figure.js";
import type { Report } from "../report/report.js";
import type { Animation, Solution } from "../solvers/solution.js";
import type { Verification } from "../verify/result.js";
import type {
  AnalyzeOptions,
  DeriveOptions,
  GenerateOptions,
  PlotOptions,
  RunOptions,
  VerifyOptions,
} from "./options.js";
import type { Analysis, Derivation, GeneratedCode } from "./results.js";

/** A result with the means to show it. */
export interface Outcome<Result> {
  readonly result: Result;
  /** Builds the report from the result alone. */
  readonly report: () => Report;
  /** A claim or a prediction failed. */
  readonly failed?: boolean;
  /** A limit stopped part of the work, and the result says which. */
  readonly incomplete?: boolean;
}

/** One source with one choice of values, and what a legend calls it. */
export interface PlotSubject {
  readonly input: Input;
  readonly label: string;
}

type Awaitable<T> = T | Promise<T>;

/** What the module for each verb exports. */
export interface VerbModules {
  analyze: { analyze(input: Input, options: AnalyzeOptions): Awaitable<Outcome<Analysis>> };
  derive: { derive(input: Input, options: DeriveOptions): Awaitable<Outcome<Derivation>> };
  plot: {
    /** The plots that this input has, the default first. `quick` ones need no run, and go into the HTML report. */
    plotKinds(input: Input): readonly { readonly kind: string; readonly quick: boolean }[];
    plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Awaitable<Figure>;
    /** The parameters that the playground gives sliders. */
    freeParameters?(input: Input): readonly Choice[];
    /** A run to watch, with those parameters set. */
    animate?(input: Input): Awaitable<Animation | undefined>;
  };
  verify: { verify(input: Input, options: VerifyOptions): Awaitable<Verification> };
  generate: { generate(input: Input, options: GenerateOptions): Awaitable<GeneratedCode> };
  run: { run(input: Input, options: RunOptions): Awaitable<Solution> };
  design: { designable(input: Input): Awaitable<Designable> };
}

export type Verb = keyof VerbModules;

/** A kind of thing that a file can describe. Each verb's code is loaded only when it is used. */
export interface Kind {
  /** For messages: "a scheme", "a time integrator". */
  readonly noun: string;
  readonly matches: (document: Document) => boolean;
  readonly verbs: { readonly [V in Verb]?: () => Promise<VerbModules[V]> };
}
