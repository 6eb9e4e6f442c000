/** The distance from the curve (cos³θ, sin³θ) to the nearer of its points with the same x or the same y. */
export function distanceFromAstroid([x, y]: readonly [number, number]): number {
  const other = (value: number) => Math.max(0, 1 - Math.abs(value) ** (2 / 3)) ** 1.5;
  return Math.min(Math.abs(Math.abs(y) - other(x)), Math.abs(Math.abs(x) - other(y)));
}
