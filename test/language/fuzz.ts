import fc from "fast-check";
import katex from "katex";
import { expect } from "vitest";
import { InputError } from "../../src/language/errors.js";
import { type Notation, offsetOf } from "../../src/language/notation.js";
import { toLatex } from "../../src/language/print-latex.js";
import { toText } from "../../src/language/print-text.js";
import { nodesOf } from "../../src/language/tree.js";
import { EXAMPLES, schemeFile } from "./examples.js";
import { notationOf } from "./support.js";

const FILES = EXAMPLES.flatMap(({ problem, plain, spellings }) =>
  [plain, ...spellings].map((scheme) => schemeFile(problem, scheme)),
);
const PIECES = [
  ...String.raw`( ) [ ] { } () [] {} ^ _ ' , ; : = += - + * / | . 0 1/0 1e9 % ! // & \\ $ # d ∂ Δ δ μ ∇ ² ₊ ⁿ ū é 😀 ½ √
    n i j t x h k u un unew e D_+ δ_t \frac \bar \dot \over \left( \sqrt sin if( roll( in and constructor d/dt`.split(
    /\s+/,
  ),
  ...["\n", "\n ", "\r", " ", "\0", "\ud800", "\nlet: ", "\nfind: ", "\ndomain: ", "\nboundary: "],
];

/** A real scheme with a few stretches replaced by stray symbols or by parts of other schemes. */
const damagedFile = fc
  .tuple(
    fc.constantFrom(...FILES),
    fc.array(
      fc.record({
        at: fc.noBias(fc.nat(9999)),
        removed: fc.nat(4),
        inserted: fc.oneof(
          fc.constant(""),
          fc.noBias(fc.constantFrom(...PIECES)),
          fc
            .noBias(fc.tuple(fc.constantFrom(...FILES), fc.nat(90), fc.nat(15)))
            .map(([file, from, length]) => file.slice(from, from + length)),
        ),
      }),
      { minLength: 1, maxLength: 3 },
    ),
  )
  .map(([file, edits]) =>
    edits.reduce((text, { at, removed, inserted }) => {
      const place = 4 + (at % text.length);
      return text.slice(0, place) + inserted + text.slice(place + removed);
    }, file),
  );

function checkCanonical({ discrete, continuous, indexLetters }: Notation): void {
  for (const node of nodesOf(discrete)) {
    if (node.kind !== "index") continue;
    expect((node.base.kind === "derivative" ? node.base.operand : node.base).kind).toBe("name");
    const letters = node.indices.map((index) => offsetOf(index).letter);
    expect(letters).toEqual([...indexLetters, "n"].filter((letter) => letters.includes(letter)));
  }
  for (const equation of [...continuous, ...discrete]) {
    expect(toText(equation)).not.toBe("");
    katex.renderToString(toLatex(equation), { output: "mathml" });
  }
}

/** Checks that damaged files give a canonical result or a located error, and nothing else. */
export function fuzz(numRuns: number): void {
  const property = fc.property(damagedFile, (text) => {
    try {
      checkCanonical(notationOf(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.place?.start).toBeLessThanOrEqual(text.length);
    }
  });
  fc.assert(property, { numRuns });
}
