/** What is measured in a periodic flow: its kinetic energy, the rate at which that is lost, and its spectrum. */
import { range } from "../algebra/combinatorics.js";
import { FourierTransform, frequencyOf, interleaved } from "../numerics/fft.js";

/** The mean of ρ·|v|²/2 over evenly spaced points. Without a density, ρ = 1. */
export function kineticEnergy(velocity: readonly Float64Array[], density?: Float64Array): number {
  let total = 0;
  for (const component of velocity) {
    for (let i = 0; i < component.length; i++) total += (density ? density[i] : 1) * component[i] * component[i];
  }
  return total / (2 * velocity[0].length);
}

/** The points (t, −dE/dt), from differences, at the middle of each step. */
export function dissipationRates(times: readonly number[], energies: readonly number[]): [number, number][] {
  return range(Math.max(0, times.length - 1)).map((k) => [
    (times[k] + times[k + 1]) / 2,
    (energies[k] - energies[k + 1]) / (times[k + 1] - times[k]),
  ]);
}

/**
 * The points (k, E), where E = Σ |v̂|²/2 over the waves whose wavenumber is nearest to k. The k are the multiples of
 * 2π over the longest side, from 0, and the E add up to the mean of |v|²/2.
 */
export function energySpectrum(
  velocity: readonly Float64Array[],
  shape: readonly number[],
  lengths: readonly number[],
): [number, number][] {
  const transform = new FourierTransform(shape);
  const longest = Math.max(...lengths);
  const shellOf = (point: number): number => {
    let [rest, square] = [point, 0];
    for (const [axis, count] of shape.entries()) {
      square += ((frequencyOf(rest % count, count) * longest) / lengths[axis]) ** 2;
      rest = Math.floor(rest / count);
    }
    return Math.round(Math.sqrt(square));
  };
  const shells: number[] = [];
  for (const component of velocity) {
    const waves = interleaved(component);
    transform.forward(waves);
    for (let point = 0; point < transform.size; point++) {
      const shell = shellOf(point);
      const square = waves[2 * point] ** 2 + waves[2 * point + 1] ** 2;
      shells[shell] = (shells[shell] ?? 0) + square / (2 * transform.size ** 2);
    }
  }
  return Array.from(shells, (energy, shell) => [(2 * Math.PI * shell) / longest, energy ?? 0]);
}
