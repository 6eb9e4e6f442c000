/** A conservative limiter for the nodes and midpoints of a periodic line. */

const TINY_RANGE = 1e-14;

/**
 * Moves the three values of each cell towards their Simpson mean by β = w²/(1 + w²), where w is `strength` times the gap
 * from a monotone `partner` at the midpoint, over the partner's range in the cell. A node then takes the mean of its two
 * values, weighted by the widths, which keeps the Simpson integral. Both arrays repeat their first entry at the end.
 */
export function limit(values: Float64Array, partner: Float64Array, widths: Float64Array, strength: number): void {
  const cells = widths.length;
  let [firstNode, fromLeft] = [0, 0];
  for (let j = 0, at = 0; j < cells; j++, at += 2) {
    const highest = Math.max(partner[at], partner[at + 1], partner[at + 2]);
    const lowest = Math.min(partner[at], partner[at + 1], partner[at + 2]);
    const gap = (strength * (partner[at + 1] - values[at + 1])) / (highest - lowest + TINY_RANGE);
    const share = (gap * gap) / (1 + gap * gap);
    const mean = (values[at] + 4 * values[at + 1] + values[at + 2]) / 6;
    const fromRight = values[at] + share * (mean - values[at]);
    if (j === 0) firstNode = fromRight;
    else values[at] = (widths[j - 1] * fromLeft + widths[j] * fromRight) / (widths[j - 1] + widths[j]);
    values[at + 1] += share * (mean - values[at + 1]);
    fromLeft = values[at + 2] + share * (mean - values[at + 2]);
  }
  values[0] = (widths[cells - 1] * fromLeft + widths[0] * firstNode) / (widths[cells - 1] + widths[0]);
  values[2 * cells] = values[0];
}
