/** Oblique shocks in an ideal gas, and their regular reflection from a wall. */
import { findRoot, minimizeScalar } from "../../numerics/scalar.js";

/** A uniform stream. */
export interface Stream {
  readonly density: number;
  readonly pressure: number;
  readonly speed: number;
  /** Its angle to the x axis. */
  readonly heading: number;
}

export interface Reflection {
  /** Ahead of the incident shock, between the two, and behind the reflected one. */
  readonly streams: readonly [Stream, Stream, Stream];
  /** The angles that the two shocks make with the wall. */
  readonly incident: number;
  readonly reflected: number;
}

function machOf({ density, pressure, speed }: Stream, gamma: number): number {
  return speed / Math.sqrt((gamma * pressure) / density);
}

/** Behind a shock at the angle σ to the stream, which turns by ϑ towards `side`: tan(σ − ϑ) = (ρ/ρ′)·tan σ. */
function behindShock(ahead: Stream, gamma: number, angle: number, side: number): Stream {
  const square = (machOf(ahead, gamma) * Math.sin(angle)) ** 2;
  const compression = ((gamma + 1) * square) / ((gamma - 1) * square + 2);
  const [normal, along] = [(ahead.speed * Math.sin(angle)) / compression, ahead.speed * Math.cos(angle)];
  return {
    density: ahead.density * compression,
    pressure: ahead.pressure * (1 + (2 * gamma * (square - 1)) / (gamma + 1)),
    speed: Math.hypot(normal, along),
    heading: ahead.heading + side * (angle - Math.atan2(normal, along)),
  };
}

/**
 * A stream along a wall below it meets a shock that raises its pressure to the given one. The reflected shock is the
 * weak one that turns the stream back. Undefined if either shock does not exist.
 */
export function regularReflection(ahead: Stream, gamma: number, pressure: number): Reflection | undefined {
  const normalMach = Math.sqrt(1 + ((gamma + 1) * (pressure / ahead.pressure - 1)) / (2 * gamma));
  const incident = Math.asin(normalMach / machOf(ahead, gamma));
  const between = behindShock(ahead, gamma, incident, -1);
  if (!(normalMach > 1 && machOf(between, gamma) > 1)) return undefined;
  const headingAt = (angle: number): number => behindShock(between, gamma, angle, 1).heading;
  const weakest = Math.asin(1 / machOf(between, gamma));
  const strongest = minimizeScalar((angle) => -headingAt(angle), weakest, Math.PI / 2).at;
  if (headingAt(strongest) < 0) return undefined;
  const angle = findRoot(headingAt, weakest, strongest);
  return {
    streams: [ahead, between, behindShock(between, gamma, angle, 1)],
    incident,
    reflected: angle + between.heading,
  };
}
