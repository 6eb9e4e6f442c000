import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, it } from "vitest";

/** A folder imports only from its own row and those above. docs/architecture.md explains each. */
const ROWS = [
  ["algebra"],
  ["numerics"],
  ["language"],
  ["catalog"],
  ["model"],
  ["analysis"],
  ["design", "expansions"],
  ["codegen"],
  ["solvers"],
  ["verify"],
  ["report"],
  ["verbs"],
  ["index.ts"],
  ["cli", "playground"],
];

const files = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".ts"));
const rowOf = (path) => ROWS.findIndex((row) => row.includes(path.split("/")[0]));

/** The imports of each file. Those that stay in the compiled code and are not dynamic are `eager`. */
const imports = new Map(
  files.map((path) => {
    const pattern = /^(?:import|export)( type)?[^;]*? from "([^"]+)"|import\(\s*"([^"]+)"/gm;
    const found = [...readFileSync(join("src", path), "utf8").matchAll(pattern)].map(([, type, fixed, lazy]) => {
      const name = fixed ?? lazy;
      const target = name.startsWith(".") ? normalize(join(dirname(path), name)).replace(/\.js$/, ".ts") : undefined;
      return { name, target, eager: fixed !== undefined && !type };
    });
    return [path, found];
  }),
);

function eagerlyReached(starts) {
  const reached = new Set(starts);
  for (const path of reached)
    for (const { target, eager } of imports.get(path) ?? []) if (target && eager) reached.add(target);
  return [...reached];
}

it("keeps every folder to the rows above it", () => {
  const upward = files.flatMap((path) =>
    imports
      .get(path)
      .flatMap(({ target }) =>
        target && (rowOf(path) < 0 || rowOf(target) > rowOf(path)) ? `${path} → ${target}` : [],
      ),
  );
  expect(upward).toEqual([]);
});

it("has no import cycle", () => {
  const direct = (path) => imports.get(path).flatMap(({ target, eager }) => (target && eager ? target : []));
  expect(files.filter((path) => eagerlyReached(direct(path)).includes(path))).toEqual([]);
});

it("keeps Node's modules to the command line and to files named *.node.ts", () => {
  const isNodeOnly = (path) => path.startsWith("cli/") || path.endsWith(".node.ts");
  const needsNode = ({ name, target, eager }) => eager && (name.startsWith("node:") || (target && isNodeOnly(target)));
  const offenders = files.filter((path) => !isNodeOnly(path) && imports.get(path).some(needsNode));
  expect(offenders).toEqual([]);
});

it("loads no package but the argument parser for derive", () => {
  const reached = eagerlyReached(["cli/main.ts", "verbs/scheme/derive.ts", "report/text.ts"]);
  const packages = reached
    .flatMap((path) => imports.get(path) ?? [])
    .filter(({ name, eager }) => eager && !/^(\.|node:)/.test(name));
  expect([...new Set(packages.map(({ name }) => name))]).toEqual(["commander"]);
});
