/** The parts of a scheme's report that `derive` and `analyze` share. */
import type { SchemeDerivation } from "../../analysis/accuracy/derivation.js";
import type { AccuracySummary, Equations } from "../../analysis/accuracy/summary.js";
import type { Reading } from "../../model/scheme/describe.js";
import { type Block, type Fact, type Formula, type Inline, math, type Report } from "../report.js";

type Piece = string | Formula;

function listed(items: readonly Piece[], separator = ", "): Piece[] {
  return items.flatMap((item, k) => (k === 0 ? [item] : [separator, item]));
}

function equationsOf(sides: Equations): string[] {
  return Object.entries(sides).map(([left, right]) => `${left} = ${right}`);
}

export function readingBlocks({ pde, scheme, time, groups, values, notes }: Reading): Block[] {
  const named = Object.entries(groups).map(
    ([name, value]) => `${name} = ${value}${name in values ? ` = ${values[name]}` : ""}`,
  );
  const given = Object.entries(values).flatMap(([name, value]) => (name in groups ? [] : [`${name} = ${value}`]));
  const defined = [...named, ...given].map(math);
  const lines: Inline[] = [
    ...(defined.length > 0 ? [["with ", ...listed(defined)]] : []),
    ...(time ? [`in time: ${time}`] : []),
    ...(notes.length > 0 ? [notes.join("; ")] : []),
  ];
  return [
    { type: "equations", heading: "Read as", equations: [...pde, ...scheme] },
    ...(lines.length > 0 ? [{ type: "notes", notes: lines } as const] : []),
  ];
}

export function accuracyFacts(accuracy: AccuracySummary): Fact[] {
  const { consistent, mustVanish = [], approximates, errorKind } = accuracy;
  if (consistent === false) {
    const limit = approximates
      ? ["; it approximates ", ...listed(equationsOf(approximates).map(math))]
      : ["; its error grows as the steps shrink"];
    return [{ label: "Consistent", value: ["no", ...limit], tone: "bad", basis: "proved" }];
  }
  const condition =
    mustVanish.length > 0
      ? ["only if ", ...listed(mustVanish.map(math), " and "), " → 0"]
      : "only with the given relation between the steps";
  const effects = {
    dissipative: "dissipative: it changes amplitudes",
    dispersive: "dispersive: it changes speeds",
    mixed: "both dissipative and dispersive",
  };
  return [
    consistent === true
      ? { label: "Consistent", value: "yes", tone: "good", basis: "proved" }
      : { label: "Consistent", value: condition, tone: "caution", basis: "proved" },
    {
      label: "Order",
      value: [accuracy.ordersAreBounds ? "at least " : "", ...orderLine(accuracy)],
      basis: accuracy.order.overall === null ? undefined : "proved",
    },
    ...(errorKind ? [{ label: "Leading error", value: effects[errorKind] }] : []),
  ];
}

function orderLine({ order, path }: AccuracySummary): Piece[] {
  const { time, space, overall, stretched } = order;
  const parts = Object.entries({ time, space }).flatMap(([name, value]) =>
    typeof value === "number" ? [`${value} in ${name}`] : [],
  );
  const total = overall === null ? "no error term found" : `${overall}`;
  const smooth =
    stretched === undefined ? "" : ` on any grid; ${stretched ?? "no error term found"} on a smoothly stretched one`;
  if (!path) return [(parts.length > 1 ? parts.join(", ") : total) + smooth];
  const along =
    path.fixed.length > 0
      ? ["at fixed ", ...listed(path.fixed.map(math))]
      : [math("dt"), " ∝ ", math(path.exponent === 1 ? "dx" : `dx^${path.exponent}`)];
  return [
    parts.length > 0 ? `${parts.join(", ")}; ` : "",
    overall === null ? `${total} ` : `${total} overall `,
    path.fixed.length > 0 ? "" : "with ",
    ...along,
    smooth,
  ];
}

export function modifiedEquationBlock({ modifiedEquation, timePower }: AccuracySummary): Block {
  const heading =
    timePower === undefined ? "Modified equation" : `Modified equation, to order ${timePower} in the time step`;
  return { type: "equations", heading, equations: equationsOf(modifiedEquation), continues: true };
}

export function derivationReport(result: SchemeDerivation): Report {
  const errors = Object.entries(result.truncationError);
  const equations = errors.map(([, error], k) => `${errors.length > 1 ? `tau_${k + 1}` : "tau"} = ${error}`);
  return {
    title: result.name,
    blocks: [
      ...readingBlocks(result.reading),
      modifiedEquationBlock(result),
      { type: "equations", heading: "Truncation error", equations, continues: true },
      ...(result.consistent === true ? [] : [{ type: "facts", facts: accuracyFacts(result).slice(0, 1) } as const]),
    ],
  };
}
