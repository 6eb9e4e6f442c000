import { LABELS, type MultigridAnalysis, type Quantity } from "../../analysis/multigrid/analysis.js";
import type { Finding } from "../../analysis/multigrid/supremum.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Formula, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";
import { pieceRow } from "./inequality.js";
import { missingBlocks } from "./missing.js";

const REMARKS: Readonly<Record<Quantity, string>> = {
  twoGridRate: " per cycle",
  smoothingFactor: " per sweep",
  hEllipticity: "",
  approximationConstant: " in units of the fine cell length squared",
};
/** A longer formula is left to the JSON. */
const MAX_LENGTH = 110;

export function multigridReport({ name, reference, reading, multigrid, claims, missing }: MultigridAnalysis): Report {
  const { details, dependence = {}, parameter = "", symbols } = multigrid;
  const title = (key: Quantity): string => (key === "hEllipticity" ? LABELS[key] : capitalized(LABELS[key]));
  const rates = (["twoGridRate", "smoothingFactor"] as const).flatMap((key) =>
    dependence[key] ? [{ key, ...dependence[key] }] : [],
  );
  const optima = rates.flatMap(({ key, minimum }): Fact[] => {
    if (!minimum) return [];
    const value = [...shown(minimum), " at ", math(parameter), " = ", ...shown(minimum.at)];
    return [{ label: `Least ${LABELS[key]}`, value, basis: minimum.at.basis }];
  });
  const numbers = (Object.keys(REMARKS) as Quantity[]).flatMap((key): Fact[] => {
    const finding = details[key];
    if (!finding) return [];
    const tone = key !== "twoGridRate" ? {} : ({ tone: (finding.value ?? 1) < 1 ? "good" : "bad" } as const);
    return [
      {
        label: title(key),
        value: [...shown(finding), finding.value === null ? "" : REMARKS[key]],
        basis: finding.basis,
        ...tone,
      },
    ];
  });
  const formulas = Object.entries({
    Operator: [symbols.operator],
    "One sweep": [symbols.smoother],
    "Two-grid eigenvalues": symbols.twoGrid && ["0", ...symbols.twoGrid],
    "Approximation eigenvalues": symbols.approximation && ["0", ...symbols.approximation],
  }).flatMap(([label, list]): Fact[] =>
    list?.every((each) => each !== undefined && each.length <= MAX_LENGTH)
      ? [{ label, value: list.flatMap((each = "", k) => [k > 0 ? ", " : "", math(each)]) }]
      : [],
  );
  const blocks: Block[] = [
    {
      type: "facts",
      facts: Object.entries(reading).map(([key, text]) => ({
        label: key === "coarse" ? "Coarse operator" : capitalized(key),
        value: text.includes("u[") ? math(text) : text,
      })),
    },
    {
      type: "facts",
      heading: "Local Fourier analysis, on an infinite grid",
      facts: [...optima, ...numbers, ...claimFacts(claims)],
    },
    ...rates.flatMap(({ key, pieces }): Block[] =>
      pieces ? [{ type: "table", columns: ["Where", `${title(key)} (proved)`], rows: pieces.map(pieceRow) }] : [],
    ),
    { type: "facts", heading: "Symbols", facts: formulas },
    ...missingBlocks(missing),
  ];
  return {
    title: name,
    ...(reference ? { subtitle: reference } : {}),
    blocks: blocks.filter((block) => block.type !== "facts" || block.facts.length > 0),
  };
}

function capitalized(words: string): string {
  return words[0].toUpperCase() + words.slice(1);
}

function shown({ value, exact, enclosure }: Finding): (string | Formula)[] {
  if (value === null) return ["unbounded"];
  const number = formatNumber(value, 7);
  if (exact) return exact === number ? [number] : [math(exact), ` (${number})`];
  return [enclosure ? `${number} (between ${enclosure.min} and ${enclosure.max})` : number];
}
