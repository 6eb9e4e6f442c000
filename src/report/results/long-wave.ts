import type { LongWaveSummary } from "../../expansions/long-wave/summary.js";
import { type Block, type Fact, math, type Report } from "../report.js";

import { missingBlocks } from "./missing.js";

const MAX_LENGTH = 520;

/** With `full`, also the hierarchy and its solution. */
export function longWaveReport(result: LongWaveSummary, full: boolean): Report {
  const { reading, orders, unknown, surface, parameter } = result;
  const numbered = (name: string, terms: readonly (string | undefined)[]): string[] =>
    terms.flatMap((term, n) => (term === undefined ? [] : [`${name}_${n} = ${term}`]));
  const differs = orders.some(({ flux, reducedFlux = flux }) => flux !== reducedFlux);
  const sections: [heading: string, equations: string[]][] = [
    ["The hierarchy", full ? orders.map(({ equation }) => `${equation} = 0`) : []],
    [
      "Its solution",
      full
        ? numbered(
            unknown,
            orders.map(({ solution }) => solution),
          )
        : [],
    ],
    [
      "The flux, by order",
      numbered(
        "q",
        orders.map(({ flux }) => flux),
      ),
    ],
    [
      `The same without time derivatives of ${surface}`,
      differs
        ? numbered(
            "Q",
            orders.map(({ reducedFlux }) => reducedFlux),
          )
        : [],
    ],
  ];
  const fits = (equation: string): boolean => equation.length <= MAX_LENGTH;
  const placed = ({ equation, at }: LongWaveSummary["reading"]["conditions"][number]): Fact => ({
    label: `At y = ${at}`,
    value: math(equation),
  });
  const { quantity, at, from } = reading.flux;
  const blocks: Block[] = [
    {
      type: "facts",
      heading: "Read as",
      facts: [
        { label: "Equation", value: math(reading.equation) },
        ...reading.conditions.map(placed),
        { label: "Flux", value: [math(quantity), from ? ` integrated over y from ${from} to ${at}` : ` at y = ${at}`] },
      ],
    },
    { type: "facts", heading: "Verdicts", facts: factsOf(result) },
    ...sections.flatMap(([heading, equations]): Block[] =>
      equations.some(fits) ? [{ type: "equations", heading, equations: equations.filter(fits) }] : [],
    ),
  ];
  if (!sections.every(([, equations]) => equations.every(fits)))
    blocks.push({ type: "notes", notes: [`Higher powers of ${parameter} are left out here; --json has them all.`] });
  return { title: result.name, subtitle: result.reference, blocks: [...blocks, ...missingBlocks(result.missing)] };
}

function factsOf({ orders, parameter, surface, dispersion }: LongWaveSummary): Fact[] {
  const facts: Fact[] = [
    { label: "Series", value: ["exact through ", math(`${parameter}^${orders.length - 1}`)], basis: "proved" },
  ];
  if (surface) facts.push({ label: "Evolution", value: [math(`${surface}_t + q_x = 0`), ", if q is the flow rate"] });
  if (!dispersion) return facts;
  const { level, wavenumber, speed, growth, grows } = dispersion;
  const waves = math(`${surface} = ${level === 0 ? "" : `${level} + `}epsilon*exp(i*${wavenumber}*(x - c*t))`);
  facts.push({
    label: "Small waves",
    value: speed.length <= MAX_LENGTH ? [waves, " has ", math(`c = ${speed}`)] : [waves, "; --json has c"],
  });
  const verdict = grows === null ? ["grow if ", math(`${growth} > 0`)] : grows ? "grow" : "decay";
  return [...facts, { label: "Long waves", value: growth === null ? "neither grow nor decay to this order" : verdict }];
}
