/** The public API of Schemescope. Nothing else in the package is public. */
import type { Weights } from "./design/weights-result.js";
import type { WenoWeights } from "./design/weno-result.js";
import { codeBundle, displayed, reportBundle } from "./report/notebook.js";
import type { Solution } from "./solvers/solution.js";
import { call } from "./verbs/calls.js";
import type {
  AnalyzeOptions,
  DeriveOptions,
  DesignOptions,
  GenerateOptions,
  PlotOptions,
  RunOptions,
  SchemeSource,
  VerifyOptions,
  WeightsOptions,
  WenoOptions,
} from "./verbs/options.js";
import type { Analysis, Derivation, Design, Envelope, GeneratedCode, Plot } from "./verbs/results.js";
import type { Answer } from "./verbs/verbs.js";
import type { Verification } from "./verify/result.js";

export { LimitError } from "./algebra/limits.js";
export { InputError } from "./language/errors.js";
export { fromMathjs, toMathjs } from "./report/mathjs.js";
export type {
  Analysis,
  AnalyzeOptions,
  Derivation,
  DeriveOptions,
  Design,
  DesignOptions,
  GeneratedCode,
  GenerateOptions,
  Plot,
  PlotOptions,
  RunOptions,
  SchemeSource,
  Solution,
  Verification,
  VerifyOptions,
  Weights,
  WeightsOptions,
  WenoOptions,
  WenoWeights,
};

/** Everything known about a source: consistency, order, stability, waves, and whether its claims hold. */
export async function analyze(source: SchemeSource, options?: AnalyzeOptions): Promise<Envelope & Analysis> {
  return resultOf(await call("analyze", source, options));
}

/** The modified equation, or the series or invariants that the source asks for. */
export async function derive(source: SchemeSource, options?: DeriveOptions): Promise<Envelope & Derivation> {
  return resultOf(await call("derive", source, options));
}

/** One plot of one or several sources. */
export async function plot(
  sources: SchemeSource | readonly SchemeSource[],
  options?: PlotOptions,
): Promise<Envelope & Plot> {
  const { figure, ...envelope } = (await call("plot", [sources].flat(), options)).result;
  const [{ figureToSvg }, { figureToCsv }] = await Promise.all([
    import("./report/plot/svg.js"),
    import("./report/plot/csv.js"),
  ]);
  const svg = await figureToSvg(figure);
  return displayed({ ...envelope, svg, csv: figureToCsv(figure) }, () => ({
    "image/svg+xml": svg,
    "text/plain": figure.title,
  }));
}

/** Runs the source and sets each prediction beside its measurement. */
export async function verify(source: SchemeSource, options?: VerifyOptions): Promise<Envelope & Verification> {
  return resultOf(await call("verify", source, options));
}

/** Code for the scheme's operator, or a whole program. */
export async function generate(source: SchemeSource, options: GenerateOptions): Promise<Envelope & GeneratedCode> {
  const { result } = await call("generate", source, options);
  return displayed(result, () => codeBundle(result.code, result.lang));
}

/** Solves the source's problem. */
export async function run(source: SchemeSource, options?: RunOptions): Promise<Envelope & Solution> {
  return resultOf(await call("run", source, options));
}

/** Values of the `find` coefficients, or a proof that there are none. */
export async function design(source: SchemeSource, options?: DesignOptions): Promise<Envelope & Design> {
  return resultOf(await call("design", source, options));
}

/** Exact finite-difference weights, with their order and leading error. */
export function weights(options: WeightsOptions): Promise<Envelope & Weights>;
/** The candidates, linear weights and smoothness indicators of a WENO reconstruction. */
export function weights(options: WenoOptions): Promise<Envelope & WenoWeights>;
export async function weights(options: WeightsOptions | WenoOptions): Promise<Envelope & (Weights | WenoWeights)> {
  if (Object.hasOwn(options ?? {}, "weno"))
    return resultOf(await call("wenoWeights", undefined, options as WenoOptions));
  return resultOf(await call("weights", undefined, options as WeightsOptions));
}

function resultOf<Result>({ result, report }: Answer<Result>): Envelope & Result {
  return displayed(result, () => reportBundle(report()));
}
