import type { LagrangeBurmannExpansion } from "../../expansions/lagrange-burmann/expand.js";
import { type Block, math, type Report } from "../report.js";

export function lagrangeBurmannReport({ name, subject, bases, series, terms }: LagrangeBurmannExpansion): Report {
  const rows = terms.map(({ powers, differential = "", coefficient }) => [
    `${powers[0]}`,
    differential,
    math(coefficient),
  ]);
  const heading = `Local error, exact minus numerical, in powers of ${bases[0]}`;
  const errors: Block =
    rows.length > 0
      ? { type: "table", heading, columns: ["Power", "Term", "Coefficient"], rows }
      : { type: "notes", heading, notes: ["It has no term up to this power."] };
  const block: Block =
    series === undefined ? errors : { type: "equations", equations: [`${subject} = ${series}`], continues: true };
  return { title: name, subtitle: "Lagrange–Bürmann expansion", blocks: [block] };
}
