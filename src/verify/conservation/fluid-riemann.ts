/** The exact solution of the Riemann problem of an ideal gas or a barotropic fluid, a vacuum included. */
import { integrate } from "../../numerics/quadrature.js";
import { findRoot } from "../../numerics/scalar.js";

export interface FluidState {
  readonly density: number;
  readonly velocity: number;
  readonly pressure: number;
}

/** A state on a rarefaction, with its speed of sound and ∫ c/ρ dρ from the state ahead. */
type FanState = Omit<FluidState, "velocity"> & { readonly sound: number; readonly integral: number };

/** The states that one wave joins to the state ahead of it, by a positive strength that grows with the pressure. */
export interface WaveCurve {
  readonly ahead: FluidState;
  /** The strength of no wave. */
  readonly neutral: number;
  fan(strength: number): FanState;
  shock(strength: number): Omit<FluidState, "velocity">;
}

export interface RiemannSolution {
  /** The states behind the left and the right wave. */
  readonly middle: readonly [FluidState, FluidState];
  /** The speeds of the front and the back of each wave, which are equal for a shock. */
  readonly edges: readonly (readonly [front: number, back: number])[];
  /** The state at x/t, and whether it came from the left. */
  at(speed: number): FluidState & { readonly isLeft: boolean };
}

/** A strength below this share of the neutral one is a vacuum. */
const VACUUM = 1e-40;
/** A weaker shock is lost to rounding, and counts as a fan. */
const WEAKEST_SHOCK = 1 + 1e-9;

/** The strength is the pressure. */
export function gasCurve(gamma: number, ahead: FluidState): WaveCurve {
  const soundAhead = Math.sqrt((gamma * ahead.pressure) / ahead.density);
  const m = (gamma - 1) / (gamma + 1);
  return {
    ahead,
    neutral: ahead.pressure,
    fan(pressure) {
      const density = ahead.density * (pressure / ahead.pressure) ** (1 / gamma);
      const sound = Math.sqrt((gamma * pressure) / density);
      return { density, pressure, sound, integral: (2 * (sound - soundAhead)) / (gamma - 1) };
    },
    shock: (pressure) => ({
      pressure,
      density: (ahead.density * (pressure + m * ahead.pressure)) / (m * pressure + ahead.pressure),
    }),
  };
}

/** The strength is the density. It holds where ρ·c grows with ρ. */
export function barotropicCurve(
  pressureOf: (density: number) => number,
  soundOf: (density: number) => number,
  ahead: FluidState,
): WaveCurve {
  const shock: WaveCurve["shock"] = (density) => ({ density, pressure: pressureOf(density) });
  const integralTo = (density: number): number =>
    integrate((s) => soundOf(ahead.density * Math.exp(s)), 0, Math.log(density / ahead.density));
  return {
    ahead,
    neutral: ahead.density,
    shock,
    fan: (density) => ({ ...shock(density), sound: soundOf(density), integral: integralTo(density) }),
  };
}

export function solveRiemann(left: WaveCurve, right: WaveCurve): RiemannSolution {
  const gap = (strength: number): number => behind(right, 1, strength).velocity - behind(left, -1, strength).velocity;
  let [low, high] = [Math.min(left.neutral, right.neutral), Math.max(left.neutral, right.neutral)];
  const least = VACUUM * low;
  while (low > least && gap(low) > 0) low /= 16;
  while (gap(high) < 0) high *= 2;
  const strength = gap(low) >= 0 ? low : findRoot(gap, low, high);
  const waves = [waveOf(left, -1, strength), waveOf(right, 1, strength)];
  const contact = (waves[0].middle.velocity + waves[1].middle.velocity) / 2;
  return {
    middle: [waves[0].middle, waves[1].middle],
    edges: waves.map(({ edges }) => edges),
    at: (speed) => ({ ...waves[Number(speed >= contact)].at(speed), isLeft: speed < contact }),
  };
}

/** `sign` is −1 for the left wave. Across a shock, (Δu)² = −Δp·Δ(1/ρ). */
function behind(curve: WaveCurve, sign: number, strength: number): FluidState {
  const { ahead } = curve;
  if (strength <= WEAKEST_SHOCK * curve.neutral) {
    const { density, pressure, integral } = curve.fan(strength);
    return { density, pressure, velocity: ahead.velocity + sign * integral };
  }
  const { density, pressure } = curve.shock(strength);
  return {
    density,
    pressure,
    velocity: ahead.velocity + sign * Math.sqrt((pressure - ahead.pressure) * (1 / ahead.density - 1 / density)),
  };
}

function waveOf(
  curve: WaveCurve,
  sign: number,
  strength: number,
): { middle: FluidState; edges: [number, number]; at(speed: number): FluidState } {
  const { ahead, neutral } = curve;
  const middle = behind(curve, sign, strength);
  const characteristic = (value: number): number => {
    const { sound, integral } = curve.fan(value);
    return ahead.velocity + sign * (integral + sound);
  };
  const shockSpeed =
    (middle.density * middle.velocity - ahead.density * ahead.velocity) / (middle.density - ahead.density);
  const [front, back] =
    strength > WEAKEST_SHOCK * neutral ? [shockSpeed, shockSpeed] : [neutral, strength].map(characteristic);
  const at = (speed: number): FluidState => {
    if (sign * (speed - front) >= 0) return ahead;
    if (sign * (speed - back) <= 0) return middle;
    return behind(
      curve,
      sign,
      findRoot((value) => characteristic(value) - speed, strength, neutral),
    );
  };
  return { middle, edges: [front, back], at };
}
