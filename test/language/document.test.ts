import { describe, expect, it } from "vitest";
import { decodeText } from "../../src/language/decode.js";
import { type Entry, entryLines, entryText, readDocument, splitItems, withEntry } from "../../src/language/document.js";
import { spanText } from "../../src/language/source.js";
import { errorOf, notationOf, shape, spanOf } from "./support.js";

function entry(text: string): Entry {
  return [...readDocument({ name: "test", text }).entries.values()][0];
}

describe("decoding", () => {
  const text = "name: Lax–Wendroff\npde: u_t = µ u_xx\n";
  const little = Buffer.from(text, "utf16le");
  it.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", little],
    ["UTF-16BE", Buffer.from(little).swap16()],
    ["UTF-16LE with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE with a mark", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text.replace("–", "\x96"), "latin1")],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes, "a")).toBe(text));

  it("refuses binary and oversized files", () => {
    const png = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0, 0, 0x0d, 0x49);
    expect(() => decodeText(png, "a.png")).toThrow("a.png is not a text file");
    expect(() => decodeText(new Uint8Array(2 ** 21).fill(32), "a")).toThrow("limit of 1 MiB");
  });
});

describe("documents", () => {
  it("reads untidy text like clean text, and points at the true place", () => {
    const clean = "pde: u_t = u_xx\nscheme:\n  u[j,n+1] = u[j,n]\n    + r u[j-1,n]\n";
    const untidy =
      "\ufeffPDE :\tu_t\u00a0= u_\u200bxx\r\n\r\nScheme: # one\r\tu[j,n+1] = u[j,n]\r\n\r\n# two\r\n\u00a0+ r u[j-1,n]";
    expect(notationOf(untidy).discrete.map(shape)).toEqual(notationOf(clean).discrete.map(shape));
    expect(notationOf(untidy).continuous.map(shape)).toEqual(["{u; t} = {u; xx}"]);
    expect(errorOf(() => notationOf(`${untidy} @`)).place).toMatchObject({ line: 7, column: 15 });
  });

  it.each([
    ["pde: a\nshceme: b", 'Did you mean "scheme"?'],
    ["pde: a\nPDE: b", "appears twice"],
    ["pde u_t = 0", 'a colon must follow "pde"'],
    ["scheme:\nu[j] = 0", 'Indent the line if it belongs to "scheme"'],
  ])("refuses %j", (text, message) => expect(() => entry(text)).toThrow(message));

  it("strips comments, but not the # of a name", () => {
    expect(entryText(entry("name: Scheme #2 # a draft"))).toBe("Scheme #2");
    expect(entryText(entry("time: rk4 #2 stages would do"))).toBe("rk4");
    expect(entryLines(entry("boundary:\n  x = 0: u = 0 # left\n\n  x = 1: u = 1")).map(spanText)).toEqual([
      "x = 0: u = 0",
      "x = 1: u = 1",
    ]);
  });

  it("replaces an entry by a source of its own", () => {
    const document = withEntry(readDocument({ name: "a", text: "pde: a" }), "pde", { name: "--pde", text: " b " });
    expect(document.entries.get("pde")?.span).toMatchObject({ source: { name: "--pde" }, start: 1, end: 2 });
  });

  it.each([
    ["a = 1, b = f(1, 2); c = 3", ["a = 1", "b = f(1, 2)", "c = 3"]],
    ["a = b +\n c\nd = (e\n f)", ["a = b +\n c", "d = (e\n f)"]],
    ["a = b\n- c = d", ["a = b", "- c = d"]],
    ["a + b\n= c", ["a + b\n= c"]],
    ["1,2", ["1", "2"]],
    ["invariants, recursion operator", ["invariants", "recursion operator"]],
  ])("splits %j", (text, items) => expect(splitItems(spanOf(text)).map(spanText)).toEqual(items));
});
