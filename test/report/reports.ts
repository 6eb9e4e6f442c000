import { math, type Report } from "../../src/report/report.js";
import { dispersion, laxWendroff } from "./figures.js";

export const MODIFIED_EQUATION =
  "u_t = -a*u_x - a*dx^2*(1 - nu^2)/6*u_xxx - a*dx^3*nu*(1 - nu^2)/8*u_xxxx - a*dx^4*(1 + 5*nu^2 - 6*nu^4)/120*u_xxxxx" +
  " - a*dx^5*nu*(1 - nu^2)/48*u_xxxxxx";

/** One term, far wider than a line. */
export const LONG_QUOTIENT = `R = -a*(${Array.from({ length: 30 }, (_, k) => `${k + 2}*z^${k + 2}`).join(" - ")})/(1 - z)`;

export const sample: Report = {
  title: "Lax–Wendroff",
  subtitle: "Explicit, two levels, one space dimension",
  blocks: [
    {
      type: "facts",
      facts: [
        {
          label: "Stability",
          value: ["stable for ", math("-1 <= nu <= 1"), "; kh = π fails first"],
          tone: "good",
          basis: "proved",
        },
        { label: "Order", value: "2 in time and 2 in space, with ν held fixed", basis: "proved" },
        { label: "Claim", value: [math("order = 3"), " is false"], tone: "bad" },
        { label: "Amplification", value: math("g = 1 - i*nu*sin(kh) - nu^2*(1 - cos(kh))") },
      ],
    },
    {
      type: "equations",
      heading: "Read as",
      equations: ["u[j,n+1] = u[j,n] - nu/2*(u[j+1,n] - u[j-1,n]) + nu^2/2*(u[j+1,n] - 2*u[j,n] + u[j-1,n])"],
    },
    { type: "equations", heading: "Modified equation", equations: [MODIFIED_EQUATION], continues: true },
    {
      type: "table",
      heading: "Runs",
      columns: ["cells", "L² error", "order", "remark"],
      rows: [
        ["16", "0.02310", "", "coarse"],
        ["32", "0.005802", "1.993", ""],
        ["128", "3.631e-4", "2.000", ["at ", math("nu = 4/5")]],
      ],
    },
    {
      type: "notes",
      tone: "caution",
      notes: ["The leading error is dispersive: expect ripples behind steep fronts, of size O(Δx²)."],
    },
    { type: "figure", heading: "Stencil", figure: laxWendroff },
    { type: "figure", heading: "Dispersion", figure: dispersion },
  ],
};

/** A report with the same text in every place that a user's words can reach. */
export function filledWith(text: string): Report {
  const point = { field: text, offsets: [0], level: 1, label: text, solved: true };
  const panel = { title: text, points: [point, { ...point, field: "v" }] };
  const axis = { label: text };
  const heatmap = { label: text, columns: 1, rows: 1, values: [1] };
  return {
    title: text,
    subtitle: text,
    blocks: [
      { type: "facts", heading: text, facts: [{ label: text, value: [text, math(text)], basis: text }] },
      { type: "equations", equations: [text] },
      { type: "table", columns: [text], rows: [[text]] },
      { type: "notes", notes: [text] },
      { type: "figure", figure: { type: "stencil", title: text, indices: [text], panels: [panel, panel] } },
      {
        type: "figure",
        figure: { type: "chart", title: text, x: axis, y: axis, heatmap, curves: [{ label: text, points: [[0, 1]] }] },
      },
    ],
  };
}
