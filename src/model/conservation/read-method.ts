/** The `method` and `time` entries of a balance law. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { Entry } from "../../language/document.js";
import { InputError, nearestWord } from "../../language/errors.js";
import { type Span, spanText } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { integratorOf } from "../balance/entries.js";
import { writeOut } from "../definitions.js";
import type { TimeStepper } from "../integrator.js";
import { lower, type Scope } from "../lower.js";
import { type MethodOptions, methodName, readMethodOptions } from "../method.js";
import type { ProblemReader } from "../problem/reader.js";
import {
  type ChakravarthyOsher,
  type ConservationMethod,
  type HartenYee,
  LIMITERS,
  type Limiter,
  type Reconstruction,
} from "./conservation.js";
import { INVERSE_TANH, inverseTanh } from "./inverse-tanh.js";
import { CONSERVATION_METHODS, FLUXES, type FluxName } from "./method-names.js";
import { isHomogeneous, type System } from "./system.js";

const OWN_OPTIONS: Readonly<Record<string, readonly string[]>> = {
  "weno-cu6-m2": ["flux", "weights", "epsilon", "power", "chi", "bias"],
  muscl: ["flux", "limiter"],
  kappa: ["flux", "kappa"],
  "lagrange-burmann": ["flux", "kappa", "phi", "tangent"],
  "chakravarthy-osher": ["phi", "beta", "delta"],
  "harten-yee": ["limiter", "delta", "omega", "form", "correction"],
  ostapenko: ["kappa1", "kappa2", "floor"],
};
const ONE_STAGE = ["chakravarthy-osher", "harten-yee", "ostapenko"];
const WEIGHT_TOLERANCE = 1e-3;

/** The names of the options of a method. */
export function optionNames(name: string): string[] {
  const own = OWN_OPTIONS[name] ?? (name.startsWith("weno") ? ["flux", "weights", "epsilon", "power"] : []);
  return [...own, "cells", "steps", "steady", "tolerance", ...(name === "ostapenko" ? [] : ["fallback"])];
}

export function readConservationMethod(reader: ProblemReader): ConservationMethod {
  const { input, continuous } = reader;
  const { span } = input.document.entries.get("method") as Entry;
  const name = methodName(input.document) ?? "";
  if (!CONSERVATION_METHODS.includes(name)) {
    const nearest = nearestWord(name, [...CONSERVATION_METHODS, "bicompact"]);
    const hint = nearest
      ? `Did you mean ${nearest}?`
      : `For a balance law there are ${CONSERVATION_METHODS.join(", ")}.`;
    throw new InputError("there is no method of this name", span, hint);
  }
  const { context } = reader.options;
  const functions = new Set([...(context.functions ?? []), ...INVERSE_TANH]);
  const typed = readMethodOptions(input, optionNames(name), { ...context, functions }, (node) => reader.number(node));
  const options = new Options(reader, typed);
  const integrator = readIntegrator(reader, name);
  const cells = options.list("cells", continuous.axes.length, isCount, "a whole number");
  return {
    name,
    space: readSpace(name, options, integrator),
    integrator,
    cells,
    steps: options.typed.number("steps", isCount, "a whole number"),
    steady: readSteady(options),
    fallback: !options.typed.syntax("fallback") || options.typed.flag("fallback"),
    span,
  };
}

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;

/** The options of a method, with the reader of their formulas. */
class Options {
  constructor(
    readonly reader: ProblemReader,
    readonly typed: MethodOptions,
  ) {}

  positive(name: string, usual: number): number {
    return this.typed.positive(name) ?? usual;
  }

  between(name: string, least: number, most: number, usual: number): number {
    return this.typed.number(name, (value) => value >= least && value <= most, `from ${least} to ${most}`) ?? usual;
  }

  /** `[a, b]`, or one number for all. */
  list(name: string, count: number, fits: (value: number) => boolean, wanted: string): number[] | undefined {
    const node = this.typed.syntax(name);
    if (!node) return undefined;
    const items: readonly Syntax[] = node.kind === "list" ? node.items : Array(count).fill(node);
    if (items.length !== count) throw new InputError(`${name} takes ${count} values, not ${items.length}`, node.span);
    return items.map((item) => {
      const value = this.typed.numberOf(item);
      if (!fits(value)) throw new InputError(`each value of ${name} must be ${wanted}`, item.span);
      return value;
    });
  }

  /** A function of one variable. */
  formula(node: Syntax, variable: string): Expr {
    const { scope } = this.reader.continuous.definitions;
    const call: Scope["call"] = (called, args) => inverseTanh(called, args) ?? scope.call?.(called, args);
    const constants = new Map([...this.reader.options.parameters.constants].filter(([name]) => name !== variable));
    const formula = writeOut(lower(node, { ...scope, call }), constants);
    const free = expr.symbolsOf(formula).find((name) => name !== variable && name !== "pi");
    if (free) throw new InputError(`this must be a function of ${variable}, but ${free} has no value`, node.span);
    return formula;
  }
}

function readIntegrator({ input }: ProblemReader, name: string): TimeStepper {
  const typed = input.document.entries.get("time");
  if (typed && name === "ostapenko")
    throw new InputError("Ostapenko's scheme has its own time step", typed.keySpan, "Remove this entry.");
  return integratorOf(input, ONE_STAGE.includes(name) ? "forward-euler" : "ssprk3");
}

function readSteady(options: Options): ConservationMethod["steady"] {
  const node = options.typed.syntax("steady");
  const direct = node !== undefined && spanText(node.span).trim() === "direct";
  if (direct || options.typed.flag("steady")) return { tolerance: options.positive("tolerance", 1e-9), direct };
  const stray = options.typed.syntax("tolerance");
  if (stray) throw new InputError("tolerance needs the option steady", stray.span);
  return undefined;
}

function readSpace(name: string, options: Options, integrator: TimeStepper): ConservationMethod["space"] {
  if (name === "chakravarthy-osher") return readChakravarthyOsher(options);
  if (name === "harten-yee") return readHartenYee(options, integrator);
  if (name === "ostapenko") {
    const [kappa1, kappa2] = [options.between("kappa1", 0, 100, 0.8), options.between("kappa2", 0, 100, 0.15)];
    return { kind: name, kappa1, kappa2, floor: options.typed.number("floor") };
  }
  const reconstruction = readReconstruction(name, options);
  const usual: FluxName =
    name === "muscl" ? "rusanov" : reconstruction.kind === "kappa" ? "steger-warming" : "lax-friedrichs";
  const given = FLUXES.find((each) => each === name) ?? options.typed.word("flux", FLUXES);
  return { kind: "reconstructed", reconstruction, flux: given ?? usual, isFluxGiven: given !== undefined };
}

/** Steger and Warming's parts are sure to go upwind only if F = (∂F/∂U)·U. Otherwise they are not the default. */
export function fittedTo(
  system: System,
  method: ConservationMethod,
  warn: (message: string) => void,
): ConservationMethod {
  const { space } = method;
  if (space.kind !== "reconstructed" || space.flux !== "steger-warming" || isHomogeneous(system)) return method;
  if (!space.isFluxGiven) return { ...method, space: { ...space, flux: "lax-friedrichs" } };
  warn(
    "the steger-warming flux is made for F = (∂F/∂U)·U; here it may be unstable at any step, so prefer lax-friedrichs",
  );
  return method;
}

function readReconstruction(name: string, options: Options): Reconstruction {
  if (name === "muscl") return { kind: name, limiter: readLimiter(options) };
  if (name === "weno-cu6-m2") {
    const [epsilon, power] = [options.positive("epsilon", 1e-8), options.between("power", 1, 8, 4)];
    const [chi, bias] = [options.positive("chi", 1e8), options.positive("bias", 1000)];
    return { kind: name, weights: readWeights(options, 4), epsilon, power, chi, bias };
  }
  if (name.startsWith("weno")) {
    const width = (Number.parseInt(name.slice("weno".length), 10) + 1) / 2;
    const [epsilon, power] = [options.positive("epsilon", 1e-6), options.between("power", 0, 8, 2)];
    return { kind: "weno-js", width, weights: readWeights(options, width), epsilon, power };
  }
  if (name !== "kappa" && name !== "lagrange-burmann") return { kind: "constant" };
  const phi = name === "lagrange-burmann" ? readPhi(options) : undefined;
  return { kind: "kappa", kappa: options.between("kappa", -1, 1, 1 / 3), phi, tangent: options.typed.flag("tangent") };
}

function readWeights(options: Options, count: number): number[] | undefined {
  const weights = options.list("weights", count, (weight) => weight >= 0, "positive or zero");
  const total = weights?.reduce((a, b) => a + b) ?? 1;
  if (Math.abs(total - 1) > WEIGHT_TOLERANCE) {
    throw new InputError(`the weights add up to ${Number(total.toPrecision(6))}, not to 1`, spanOf(options, "weights"));
  }
  return weights?.map((weight) => weight / total);
}

function spanOf({ typed, reader }: Options, name: string): Span | undefined {
  return typed.syntax(name)?.span ?? reader.input.document.entries.get("method")?.span;
}

function readPhi(options: Options): Expr {
  const node = options.typed.syntax("phi");
  if (!node)
    throw new InputError("the function phi is missing", spanOf(options, "phi"), "For example phi = artanh(20 x).");
  return options.formula(node, "x");
}

function readLimiter(options: Options): Limiter {
  const node = options.typed.syntax("limiter");
  if (!node || /^[\p{L}\p{Pd}\s]{2,}$/u.test(spanText(node.span)))
    return options.typed.word("limiter", LIMITERS) ?? "minmod";
  const limiter = options.formula(node, "r");
  if (!Number.isFinite(evaluate(limiter, new Map([["r", 1]]))))
    throw new InputError("the limiter has no value at r = 1", node.span);
  return limiter;
}

function readChakravarthyOsher(options: Options): ChakravarthyOsher {
  const phi = options.between("phi", -1, 1, 1 / 3);
  const largest = (3 - phi) / (1 - phi);
  const beta = options.typed.number("beta", (value) => value >= 1, "at least 1") ?? Math.min(largest, 4);
  if (beta > largest * (1 + 1e-12)) {
    options.reader.input.warn(
      `beta is above (3 − phi)/(1 − phi) = ${Number(largest.toPrecision(4))}, so the scheme is not TVD`,
    );
  }
  return { kind: "chakravarthy-osher", phi, beta, delta: options.typed.positive("delta") };
}

/** It may have been typed as a tableau or as a multistep method. */
export function isForwardEuler(integrator: TimeStepper): boolean {
  if (integrator.family === "multistep") return integrator.beta.length === 2 && integrator.beta[1].isZero();
  return integrator.b.length === 1 && integrator.a[0][0].isZero();
}

function readHartenYee(options: Options, integrator: TimeStepper): HartenYee {
  const { typed, reader } = options;
  const count = reader.continuous.unknowns.length;
  const isOneStage = isForwardEuler(integrator);
  const correction = typed.syntax("correction") ? typed.flag("correction") : isOneStage;
  if (correction && !isOneStage)
    throw new InputError("correction needs time: forward-euler", spanOf(options, "correction"));
  return {
    kind: "harten-yee",
    limiter: readLimiter(options),
    delta: options.typed.positive("delta"),
    omega: options.list("omega", count, (value) => value >= 0, "positive or zero") ?? Array(count).fill(0),
    printed: typed.word("form", ["standard", "printed"]) === "printed",
    correction,
  };
}
