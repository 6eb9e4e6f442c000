import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import * as expr from "../../src/algebra/expression.js";
import { normalForm } from "../../src/algebra/normal-form.js";
import { parseFormula } from "../../src/language/formula.js";
import { lower } from "../../src/model/lower.js";
import { readScheme } from "../../src/model/scheme/read-scheme.js";
import { openInput } from "../../src/verbs/open.js";

export const COMMAND = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export function schemeOf(source, set = {}) {
  return readScheme(openInput(source, { set }, new Set()));
}

/** Two formulas are equal as rational functions, once the names in `where` are written out. */
export function expectSameFormula(actual, expected, where = {}) {
  const values = new Map(Object.entries(where).map(([name, value]) => [name, lower(parseFormula(value))]));
  const [a, b] = [actual, expected].map((text) => normalForm(expr.substitute(lower(parseFormula(text)), values)));
  expect(`${a.sub(b)}`, `${actual} should equal ${expected}`).toBe("0");
}

/** Runs the built command. */
export function schemescope(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", ...options });
}
