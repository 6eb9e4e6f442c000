/** What theory says of a method: its orders on smooth solutions, and its Courant limit on a linear equation. */

import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { orderOf } from "../../analysis/integrators/order.js";
import { Uncertain } from "../../analysis/integrators/precision.js";
import { agree } from "../../model/balance/samples.js";
import { isViscous } from "../../model/balance-law.js";
import type { Conservation, Limiter, Reconstructed } from "../../model/conservation/conservation.js";
import { isForwardEuler } from "../../model/conservation/read-method.js";
import type { TimeStepper } from "../../model/integrator.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { bisect } from "../../numerics/scalar.js";
import { createStepper } from "../ode/stepper.js";
import { reconstructorOf } from "./reconstruction.js";

export interface Orders {
  readonly space: number;
  readonly time: number;
  /** With a time step in proportion to the cells. */
  readonly overall: number;
}

/** Weights are often given to four or five digits. */
const MOMENT_TOLERANCE = 1e-3;
const WAVES = 64;
const BISECTIONS = 20;
const LARGEST_COURANT = 8;
/** The steps that test an integrator, and the growth over them that counts as none. Earlier levels need time to fade. */
const TRIALS = { oneStep: { steps: 1, bound: 1 + 1e-5 }, multistep: { steps: 200, bound: 1.1 } };

/** In the L¹ norm, in the interior. */
export function expectedOrders(model: Conservation): Orders {
  const { system, method } = model;
  const { integrator, space: scheme } = method;
  const isCorrected = scheme.kind === "harten-yee" && scheme.correction && !scheme.printed && system.axes.length === 1;
  const isPlain = system.equations.every((each) => each.source === expr.zero && !isViscous(each));
  const time = isCorrected && isPlain ? 2 : orderOf(new Uncertain(integrator, 0, () => integrator)).order;
  const space = Math.min(spaceOrder(model), system.equations.some(isViscous) ? 4 : Number.POSITIVE_INFINITY);
  return { space, time, overall: method.steady ? space : Math.min(space, time) };
}

function spaceOrder({ system, method: { space } }: Conservation): number {
  if (space.kind === "ostapenko") return 1;
  if (space.kind === "chakravarthy-osher") return 2;
  if (space.kind === "harten-yee") return limiterOrder(space.limiter);
  const order = reconstructionOrder(space);
  if (space.flux === "lax-friedrichs" || space.flux === "steger-warming") return order;
  // A Riemann solver takes the values at the centres for means, which is exact only if the flux is linear.
  const unknowns = system.unknowns.map(expr.symbol);
  const slopes = [...system.conserved, ...system.fluxes.flat()].flatMap((each) =>
    unknowns.map((unknown) => differentiate(each, unknown)),
  );
  const isLinear = slopes.every((slope) =>
    [...unknowns, ...system.axes.map(expr.symbol)].every((each) => agree(differentiate(slope, each), expr.zero)),
  );
  return isLinear ? order : Math.min(order, 2);
}

function limiterOrder(limiter: Limiter): number {
  return typeof limiter === "string" || Math.abs(evaluate(limiter, new Map([["r", 1]])) - 1) < 1e-12 ? 2 : 1;
}

/** The weights of WENO3-JS leave their linear values at every extremum, which costs an order. */
function reconstructionOrder({ reconstruction }: Reconstructed): number {
  if (reconstruction.kind === "muscl") return limiterOrder(reconstruction.limiter);
  const plain = reconstruction.kind === "kappa" ? { ...reconstruction, phi: undefined } : reconstruction;
  const { offsets, linear = [] } = reconstructorOf(plain, 1);
  const isExact = (degree: number): boolean => {
    const terms = offsets.map((offset, k) => linear[k] * (offset ** degree - (offset - 1) ** degree));
    return Math.abs(terms.reduce((a, b) => a + b) - Number(degree === 1)) <= MOMENT_TOLERANCE;
  };
  const order = range(offsets.length + 2).find((degree) => !isExact(degree + 1)) ?? offsets.length;
  return reconstruction.kind === "weno-js" && reconstruction.width === 2 && reconstruction.power > 0
    ? Math.min(order, 2)
    : order;
}

/** Up to this sum of Courant numbers, a forward Euler step of a limited scheme is TVD on a single equation. */
export function tvdLimit({ method: { space } }: Conservation): number | undefined {
  if (space.kind === "chakravarthy-osher") return 4 / (5 - space.phi + space.beta * (1 + space.phi));
  const limiter =
    space.kind === "reconstructed" && space.reconstruction.kind === "muscl" ? space.reconstruction.limiter : undefined;
  return limiter === "minmod" ? 2 / 3 : typeof limiter === "string" ? 1 / 2 : undefined;
}

/** What to promise: `courantLimit`, or with forward Euler steps of a limited scheme, no more than it is TVD for. */
export function stableCourant(model: Conservation, step: number): number | undefined {
  const tvd = isForwardEuler(model.method.integrator) ? tvdLimit(model) : undefined;
  return reportedLimit(model) ?? tvd ?? courantLimit(model, step);
}

/** The Courant numbers up to which the authors of the printed Harten–Yee form found that it works. */
export function reportedLimit({ method: { space } }: Conservation): number | undefined {
  if (space.kind !== "harten-yee" || !space.printed) return undefined;
  return space.correction ? 0.33 : 0.5;
}

/** The Courant number of a run whose file gives none. */
export function usualCourant(model: Conservation, step: number): number {
  const { space } = model.method;
  const usual = space.kind === "harten-yee" && space.printed ? 0.25 : 0.5;
  const limit = Math.min(tvdLimit(model) ?? 1, Math.max(0.1, courantLimit(model, step) ?? 1));
  return Math.min(usual, (0.8 * limit) / model.system.axes.length);
}

/**
 * The largest sum over the directions of the Courant numbers at which no wave of u_t + u_x = 0 grows, from samples of
 * the wavenumber. A limited scheme counts as the upwind scheme that it is on the shortest waves. Undefined if unlimited.
 */
export function courantLimit({ method: { space, integrator } }: Conservation, step: number): number | undefined {
  if (space.kind === "ostapenko") return Math.hypot(1, space.kappa2) - space.kappa2;
  const reconstructor = space.kind === "reconstructed" ? reconstructorOf(space.reconstruction, step) : undefined;
  const { offsets, linear } = reconstructor?.linear ? reconstructor : { offsets: [0], linear: [1] };
  const symbols = range(WAVES).map((k) => {
    const angle = (Math.PI * (k + 1)) / WAVES;
    const part = (wave: (x: number) => number): number =>
      offsets.reduce(
        (total, offset, i) => total + (linear?.[i] ?? 0) * (wave((offset - 1) * angle) - wave(offset * angle)),
        0,
      );
    return [part(Math.cos), part(Math.sin)] as const;
  });
  const isStable = stabilityTest(integrator, symbols);
  if (!isStable || isStable(LARGEST_COURANT)) return undefined;
  return bisect(isStable, 0, LARGEST_COURANT, BISECTIONS).inside;
}

/** Takes steps of y′ = symbol·y for all the symbols at once. Undefined for an implicit integrator. */
function stabilityTest(
  integrator: TimeStepper,
  symbols: readonly (readonly [number, number])[],
): ((courant: number) => boolean) | undefined {
  if (isImplicit(integrator)) return undefined;
  const rate = (_: number, state: Float64Array, result: Float64Array): void => {
    for (const [k, [real, imaginary]] of symbols.entries()) {
      result[2 * k] = real * state[2 * k] - imaginary * state[2 * k + 1];
      result[2 * k + 1] = real * state[2 * k + 1] + imaginary * state[2 * k];
    }
  };
  const stepper = createStepper(integrator, { size: 2 * symbols.length, rate });
  const { steps, bound } = isMultistep(integrator) ? TRIALS.multistep : TRIALS.oneStep;
  return (courant) => {
    const state = new Float64Array(2 * symbols.length).fill(Math.SQRT1_2);
    stepper.restart();
    for (let k = 0; k < steps; k++) stepper.step(0, courant, state);
    return symbols.every((_, k) => Math.hypot(state[2 * k], state[2 * k + 1]) <= bound);
  };
}

export function isImplicit(integrator: TimeStepper): boolean {
  return asGeneralLinear(integrator).stages.some(({ slopes }, i) => slopes.slice(i).some((weight) => !weight.isZero()));
}

export function isMultistep(integrator: TimeStepper): boolean {
  return integrator.family === "multistep" && integrator.alpha.length > 2;
}
