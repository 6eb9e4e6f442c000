import fc from "fast-check";
import katex from "katex";
import { describe, expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { parseFormula, sumTerms } from "../../src/language/formula.js";
import { parseExpression } from "../../src/language/parse.js";
import { toLatex } from "../../src/language/print-latex.js";
import { toText } from "../../src/language/print-text.js";
import type { Syntax } from "../../src/language/syntax.js";
import { binaryNode, nameNode, numberNode } from "../../src/language/tree.js";
import { sampled, spanOf } from "./support.js";

const raw = String.raw;
const span = spanOf("");
const LEAVES = "a x d nu delta dt dx Re c_s rho_0 u_xx u_t y' u[j+1,n] u[j-1/2] u_t[j] 0.25 1e-3".split(" ");

const { tree } = fc.letrec<{ tree: Syntax }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.constantFrom(...LEAVES).map((text) => parseExpression(spanOf(text))),
    fc
      .tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 3 }))
      .map(([p, q]) => numberNode(Rational.of(p, q), span)),
    tie("tree").map((operand): Syntax => ({ kind: "negate", operand, span })),
    fc
      .tuple(fc.constantFrom("sin", "sqrt", "abs"), tie("tree"))
      .map(([name, arg]): Syntax => ({ kind: "call", name, args: [arg], span })),
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.constantFrom("+", "-", "*", "*", "/", "^"), tie("tree"), tie("tree"))
        .map(([operator, left, right]) => binaryNode(operator, left, right)),
    },
  ),
}));

describe("printing", () => {
  it.each([
    [
      "-a*u_x + (1 - nu)*dx^2*u_xx/2",
      "−a u_x + (1 − ν) Δx² u_xx/2",
      raw`-a \, u_{x} + \frac{\left(1 - \nu\right) \, \Delta x^{2} \, u_{xx}}{2}`,
    ],
    ["a - (b - c) + (-d)", "a − (b − c) − d", raw`a - \left(b - c\right) - d`],
    ["u[j+1/2,n-1]^2", "u[j+1/2,n−1]²", raw`\left(u_{j+1/2}^{n-1}\right)^{2}`],
    ["0 <= r and r <= 1/2", "0 ≤ r and r ≤ 1/2", raw`0 \le r \;\text{and}\; r \le \frac{1}{2}`],
    ["sqrt(Re)*2", "√(Re)·2", raw`\sqrt{\mathit{Re}} \cdot 2`],
  ])("prints %s", (formula, text, latex) => {
    expect(toText(parseFormula(formula))).toBe(text);
    expect(toLatex(parseFormula(formula))).toBe(latex);
  });

  it("prints text that parses back to the same value", () => {
    fc.assert(
      fc.property(tree, (node) => {
        const value = sampled(node);
        const reread = sampled(parseExpression(spanOf(toText(node))));
        fc.pre(Math.abs(value) < 1e6 && !toText(node).includes("/0"));
        expect(reread, toText(node)).toBeCloseTo(value, 6);
      }),
      { numRuns: 3000 },
    );
  });

  it("prints LaTeX that KaTeX accepts", () => {
    fc.assert(
      fc.property(tree, (node) => {
        expect(() => katex.renderToString(toLatex(node), { strict: "error" })).not.toThrow();
      }),
      { numRuns: 300 },
    );
  });

  it("lets no name become a command", () => {
    expect(toLatex(nameNode(raw`\input{a}%$`, span))).toBe(raw`\mathit{input}_{a}`);
  });

  it("prints and splits a sum of 20000 terms", () => {
    const sum = parseFormula(Array(20000).fill("a*b").join(" - "));
    expect(toText(sum)).toBe(Array(20000).fill("a b").join(" − "));
    expect(toLatex(sum).split(" - ")).toHaveLength(20000);
    expect(sumTerms(sum).filter(({ negative }) => negative)).toHaveLength(19999);
  });
});
