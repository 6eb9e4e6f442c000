/** What a release has shown must stay. These lists may grow, and never shrink. */
import { expect, it } from "vitest";
import * as library from "../src/index.js";
import { KEYS } from "../src/language/keys.js";
import { runCommand } from "./support/command.js";

const words = (text) => text.trim().split(/\s+/);

it("exports these names and no others", () => {
  const names = "InputError LimitError analyze derive design fromMathjs generate plot run toMathjs verify weights";
  expect(Object.keys(library).sort()).toEqual(words(names));
});

it.each([
  ["analyze", "json latex time-limit set pde scheme derivatives wavenumber output"],
  ["derive", "json latex time-limit set pde scheme derivatives"],
  ["plot", "json latex time-limit set pde scheme output kind cells"],
  ["verify", "json latex time-limit set pde scheme cells"],
  ["generate", "json latex time-limit set pde scheme lang main cells output"],
  ["run", "json latex time-limit set pde scheme cells at output"],
  ["design", "json latex time-limit set pde scheme search output solution"],
  ["weights", "json latex time-limit derivative at compact weno"],
  ["list", "json"],
  ["show", "json"],
  ["playground", "port json"],
])("keeps the flags of %s", async (command, flags) => {
  const { output } = await runCommand([command, "--help"], ".");
  expect(output.match(/(?<=--)[\w-]+/g)).toEqual(expect.arrayContaining(words(flags)));
});

it("keeps the keys of a file", () => {
  const keys = `
    name reference pde ode scheme let assume time claim tableau nystrom find require minimize forall supremum
    operator smoother sweeps prolongation restriction coarse element energy kinetic mass thickness cell load
    prestress domain boundary initial step until stiff method mesh goal data record sweep exact manufactured derive
    expand flux rules potential state series`;
  expect(KEYS).toEqual(expect.arrayContaining(words(keys)));
});
