import fc from "fast-check";
import { expect, it } from "vitest";
import { fromFragment, toFragment } from "../../src/playground/session.js";

it("opens a link of version 1", () => {
  const link = "#v1=eyJ0ZXh0IjoibGV0OiDOvSA9IDEiLCJ2YWx1ZXMiOnsibnUiOiIxLzIifSwicGlucyI6WyJhIl19";
  expect(fromFragment(link)).toEqual({ text: "let: ν = 1", values: { nu: "1/2" }, pins: ["a"] });
});

it("keeps any text whole, in characters that survive a URL", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      const fragment = toFragment({ text, values: {}, pins: [text] });
      expect(fragment).toMatch(/^#v1=[\w-]+$/);
      expect(fromFragment(fragment)).toEqual({ text, values: {}, pins: [text] });
    }),
  );
});

it.each(["#v1=eyJ0ZXh0Ijoi", "#v1=%%%", `#v1=${btoa('{"text":1}')}`, "#v2=e30"])("refuses %s", (fragment) => {
  expect(fromFragment(fragment)).toBeUndefined();
});
