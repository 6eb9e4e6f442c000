import { expect, test } from "vitest";
import type { Chart } from "../../../src/report/figure.js";
import { figureToCsv, rowsToCsv } from "../../../src/report/plot/csv.js";
import { laxWendroff } from "../figures.js";

const chart: Chart = {
  type: "chart",
  title: "",
  x: { label: "kh", range: [0, 2] },
  y: { label: "speed", range: [0, 1] },
  curves: [
    {
      label: 'a "b", c',
      points: [
        [0, Number.NaN],
        [0.1, -1 / 3],
      ],
    },
  ],
};

test("curves have a row for each point, at full precision", () => {
  expect(figureToCsv(chart)).toBe('series,kh,speed\n"a ""b"", c",0,\n"a ""b"", c",0.1,-0.3333333333333333\n');
});

test("regions and heatmaps add a column each", () => {
  const heatmap = { label: "g", columns: 2, rows: 1, values: [7, 8] };
  const csv = figureToCsv({ ...chart, curves: [], regions: [{ label: "stable", rings: [[[1, 2]]] }], heatmap });
  expect(csv).toBe("series,kh,speed,ring,g\nstable,1,2,1,\ng,0.5,0.5,,7\ng,1.5,0.5,,8\n");
});

test("a stencil has a row for each value", () => {
  const lines = figureToCsv(laxWendroff).split("\n");
  expect(lines.slice(0, 3)).toEqual([
    "panel,field,j,level,coefficient,solved",
    ",u,0,1,1,true",
    ",u,-1,0,ν(1 + ν)/2,false",
  ]);
});

test("text that a spreadsheet would run stays text", () => {
  expect(rowsToCsv([["=1+1", "+a", "-a", "@a", "\t=a", "-2", -2]])).toBe("'=1+1,'+a,'-a,'@a,' =a,-2,-2\n");
});
