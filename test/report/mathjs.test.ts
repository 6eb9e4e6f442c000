import Algebrite from "algebrite";
import { parse } from "mathjs";
import nerdamer from "nerdamer";
import { describe, expect, it } from "vitest";
import { evaluate } from "../../src/algebra/evaluate.js";
import { analyze, derive, fromMathjs, toMathjs } from "../../src/index.js";
import { parseFormula } from "../../src/language/formula.js";
import { lower } from "../../src/model/lower.js";

const NAME = /[A-Za-z]\w*(?![\w(])/g;

function valuesFor(formula) {
  const names = [...new Set(formula.match(NAME))].filter((name) => name !== "i" && name !== "pi");
  return Object.fromEntries(names.map((name, k) => [name, (3 + k) / 8]));
}

/** The real and the imaginary part, as each package computes them from the string. */
const PEERS = {
  mathjs: async (formula, values) => {
    const value = (await toMathjs(formula)).evaluate(values);
    return [value.re ?? value, value.im ?? 0];
  },
  nerdamer: (formula, values) =>
    ["realpart", "imagpart"].map((part) =>
      Number(
        nerdamer(`${part}(${nerdamer(formula, values).evaluate().expand().text()})`)
          .evaluate()
          .text(),
      ),
    ),
  algebrite: (formula, values) => {
    const filled = Object.entries(values).reduce(
      (text, [name, value]) => `subst(${8 * value}/8, ${name}, ${text})`,
      formula,
    );
    return ["real", "imag"].map((part) => Algebrite.eval(`float(${part}(${filled}))`).d ?? 0);
  },
};

describe.each(Object.keys(PEERS))("%s", (peer) => {
  it.each(["lax-wendroff", "dufort-frankel", "upwind-2d", "richtmyer", "upwind-either-sign"])(
    "reads the modified equation of %s",
    async (name) => {
      const formula = (await derive(name)).modifiedEquation.u_t;
      const values = valuesFor(formula);
      const [real] = await PEERS[peer](formula, values);
      expect(real).toBeCloseTo(evaluate(lower(parseFormula(formula)), new Map(Object.entries(values))), 10);
    },
  );

  it("reads a complex amplification factor", async () => {
    const [real, imaginary] = await PEERS[peer]((await analyze("upwind")).amplification.factor, { nu: 0.5, kh: 0.75 });
    expect(real).toBeCloseTo((1 + Math.cos(0.75)) / 2, 10);
    expect(imaginary).toBeCloseTo(-Math.sin(0.75) / 2, 10);
  });
});

it("takes a scheme from mathjs nodes, and gives the reading back as one", async () => {
  const scheme = fromMathjs(
    parse("u[j, n + 1] == u[j, n] - a dt / dx * (a > 0 ? u[j, n] - u[j - 1, n] : u[j + 1, n] - u[j, n])"),
  );
  const result = await derive({ text: "assume: a > 0" }, { pde: "u_t + a u_x = 0", scheme });
  expect(result.order).toEqual({ time: 1, space: 1, overall: 1 });
  expect((await toMathjs(result.reading.pde[0])).op).toBe("==");
});

it("keeps results plain data, with a display for notebooks", async () => {
  const result = await derive("upwind");
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect((await result[Symbol.for("Jupyter.display")]())["text/html"]).toContain("<math");
});
