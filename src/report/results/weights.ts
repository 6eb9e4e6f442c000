import { formatSum } from "../../algebra/format.js";
import type { Weights } from "../../design/weights-result.js";
import { type Block, type Fact, math, type Report } from "../report.js";

/** A longer formula is left to the table. */
const MAX_TERMS_SHOWN = 9;
const MAX_SUBSCRIPTS = 12;

export function weightsReport(result: Weights): Report {
  const { derivative, points, weights, compact, unit, order, leadingError } = result;
  const step = (power: number): string[] =>
    unit === "length" || power === 0 ? [] : [`dx${power > 1 ? `^${power}` : ""}`];
  const facts: Fact[] = [{ label: "Order", value: `${order.overall ?? "exact"}`, basis: "proved" }];
  if (leadingError) {
    const factors = [...step(leadingError.derivative - derivative), derivativeName(leadingError.derivative)];
    facts.push({ label: "Leading error", value: math(term(leadingError.coefficient, factors.join("*"))) });
  }
  const blocks: Block[] = [{ type: "facts", facts }];
  if (
    points.length <= MAX_TERMS_SHOWN &&
    points.concat(compact?.points ?? []).every((point) => /^[-\d/]+$/.test(point))
  ) {
    const left = compact ? combination(compact, derivativeName(derivative)) : `${derivativeName(derivative)}[j]`;
    const right = combination(result, "u");
    blocks.unshift({
      type: "equations",
      equations: [`${left} = ${derivative > 0 ? `(${right})/${step(derivative)}` : right}`],
    });
  }
  const rowsOf = (list: readonly string[], values: readonly string[]): Block & { type: "table" } => ({
    type: "table",
    columns: [unit === "step" ? "Point (in steps)" : "Point", "Weight"],
    rows: list.map((point, k) => [math(point), math(values[k])]),
  });
  const divisor = step(derivative).map((power) => `, to be divided by ${power}`);
  blocks.push({ ...rowsOf(points, weights), heading: `Values${divisor}` });
  if (compact) blocks.push({ ...rowsOf(compact.points, compact.weights), heading: "Derivatives" });
  const subject = derivative === 0 ? "Interpolation" : `Derivative ${derivative}`;
  return {
    title: `${subject} from ${points.length} point${points.length > 1 ? "s" : ""}${compact ? ", compact" : ""}`,
    blocks,
  };
}

function derivativeName(order: number): string {
  if (order > MAX_SUBSCRIPTS) return `diff(u, x, ${order})`;
  return order === 0 ? "u" : `u_${"x".repeat(order)}`;
}

function term(coefficient: string, factor: string): string {
  if (/^-?1$/.test(coefficient)) return coefficient.replace("1", factor);
  const isSum = / [-+] /.test(coefficient.replace(/\([^()]*\)/g, ""));
  return `${isSum ? `(${coefficient})` : coefficient}*${factor}`;
}

function combination({ points, weights }: Pick<Weights, "points" | "weights">, name: string): string {
  const index = (point: string): string => (point === "0" ? "j" : point.startsWith("-") ? `j${point}` : `j+${point}`);
  return formatSum(
    points.flatMap((point, k) => (weights[k] === "0" ? [] : [term(weights[k], `${name}[${index(point)}]`)])),
  );
}
