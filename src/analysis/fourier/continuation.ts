/** Following one root of a polynomial whose coefficients depend on a real parameter. */
import { checkDeadline } from "../../algebra/limits.js";
import { Complex } from "../../numerics/complex.js";

const LONGEST_STEP = 0.04;
const SHORTEST_STEP = 1e-7;
/** A step is taken if the predicted root is this much nearer to one root than to any other. */
const CLEAR_CHOICE = 0.2;
/** Roots closer than this, relatively, are one multiple root that rounding has split. */
const SAME_ROOT = 1e-7;
const LARGEST_TURN = 0.5;

/** A root on its path. The angle is continuous along the path, and so may lie outside (−π, π]. */
export interface PathPoint {
  readonly at: number;
  readonly root: Complex;
  readonly angle: number;
}

/**
 * The root at each of the ascending `stops`. Each step predicts along the secant, which carries the root straight
 * through a crossing. Where two roots meet and part at right angles, the larger is taken.
 */
export function followRoot(
  rootsAt: (at: number) => Complex[],
  start: PathPoint,
  stops: readonly number[],
): PathPoint[] {
  let current = start;
  let slope = Complex.zero;
  let step = start.at / 8;
  return stops.map((stop) => {
    while (current.at < stop) {
      checkDeadline();
      const at = Math.min(stop, current.at + step);
      const width = at - current.at;
      const { root, clear } = nearestRoot(rootsAt(at), current.root.add(slope.scale(width)));
      const turn = root.mul(current.root.conj()).arg();
      if (width > Math.min(SHORTEST_STEP, start.at) && !(clear && Math.abs(turn) < LARGEST_TURN)) {
        step = width / 2;
        continue;
      }
      if (!root.isFinite()) return { at: stop, root, angle: Number.NaN };
      if (width > step / 1000) slope = root.sub(current.root).scale(1 / width);
      const turns = Math.round((current.angle + turn - root.arg()) / (2 * Math.PI));
      current = { at, root, angle: root.arg() + 2 * Math.PI * turns };
      step = Math.min(2 * step, LONGEST_STEP);
    }
    return current;
  });
}

/** The root nearest to a guess, and whether no other comes into question. */
export function nearestRoot(roots: readonly Complex[], guess: Complex): { root: Complex; clear: boolean } {
  const distance = (root: Complex): number => root.sub(guess).abs();
  const [nearest = new Complex(Number.NaN), ...others] = roots.toSorted((a, b) => distance(a) - distance(b));
  const rival = others.find((other) => other.sub(nearest).abs() > SAME_ROOT * nearest.abs());
  if (!rival || distance(nearest) <= CLEAR_CHOICE * distance(rival)) return { root: nearest, clear: true };
  const tied = distance(nearest) > 0.99 * distance(rival) && rival.abs() > (1 + SAME_ROOT) * nearest.abs();
  return { root: tied ? rival : nearest, clear: false };
}
