/** A number this close, relatively, to its rounded form is taken to be that decimal. */
const ROUNDING = 8 * Number.EPSILON;

/**
 * A number to `digits` significant figures: `0.5`, `0.3333`, `1.25e-7`. Whole numbers are written out. Trailing zeros
 * stay only where something was rounded away, so that 1.00001 reads `1.000` and never `1`.
 */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const [mantissa, exponentText] = value.toExponential(digits - 1).split("e");
  const exponent = Number(exponentText);
  const isExact = Math.abs(Number(`${mantissa}e${exponent}`) - value) <= ROUNDING * Math.abs(value);
  const trimmed = (text: string): string => (isExact ? String(Number(text)) : text);
  if (exponent < -4 || exponent >= Math.max(6, digits)) return `${trimmed(mantissa)}e${exponent}`;
  return trimmed(value.toFixed(Math.max(0, digits - 1 - exponent)));
}
