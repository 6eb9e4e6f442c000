/** Compiles and runs generated programs. A warning from a compiler is an error. */
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { generate, run } from "../../src/index.js";
import { hasTool, inScratchFolder, pythonWith } from "./tools.js";

const STRICT = ["-O1", "-Wall", "-Wextra", "-pedantic", "-Werror"];
const python = pythonWith("numpy");

/** Ranks on this machine only, talking through shared memory and loopback. */
const mpirun = (ranks) => [
  "mpirun",
  ...(process.getuid?.() === 0 ? ["--allow-run-as-root"] : []),
  ...`--oversubscribe --host localhost:${ranks} -n ${ranks} --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo`.split(
    " ",
  ),
  "./program",
];

export const LANGUAGES = {
  c: {
    file: "p.c",
    available: hasTool("cc"),
    build: ["cc", "-std=c99", ...STRICT, "-Wshadow", "p.c", "-o", "program", "-lm"],
  },
  "c-openmp": {
    file: "p.c",
    available: hasTool("cc"),
    build: ["cc", "-std=c99", "-fopenmp", ...STRICT, "p.c", "-o", "program", "-lm"],
  },
  "c-mpi": {
    file: "p.c",
    available: hasTool("mpicc"),
    build: ["mpicc", "-std=c99", ...STRICT, "p.c", "-o", "program", "-lm"],
    runs: [1, 2, 4].map(mpirun),
  },
  fortran: {
    file: "p.f90",
    available: hasTool("gfortran"),
    build: ["gfortran", "-std=f2008", "-fcheck=bounds", ...STRICT, "p.f90", "-o", "program"],
  },
  python: { file: "p.py", available: python !== undefined, runs: [[python, "-W", "error", "p.py"]] },
  matlab: {
    file: "p.m",
    available: hasTool("octave-cli"),
    runs: [["octave-cli", "--norc", "--no-history", "--quiet", "p.m"]],
  },
  typescript: {
    file: "p.mts",
    available: true,
    build: [
      resolve("node_modules/.bin/tsc"),
      "--strict",
      "--noUnusedLocals",
      "--erasableSyntaxOnly",
      "--skipLibCheck",
      "--target",
      "es2020",
      "--module",
      "nodenext",
      "p.mts",
    ],
    runs: [[process.execPath, "p.mjs"]],
  },
};

/** What each run of the program prints, as rows of numbers by column name. */
export function runProgram(lang, code) {
  const { file, build, runs = [["./program"]] } = LANGUAGES[lang];
  return inScratchFolder(async (cwd) => {
    const execute = ([command, ...args]) =>
      promisify(execFile)(command, args, {
        cwd,
        env: { ...process.env, OMP_NUM_THREADS: "2", OMP_WAIT_POLICY: "passive" },
      }).catch((error) => {
        throw new Error(`${error.message}${error.stdout}`);
      });
    writeFileSync(join(cwd, file), code);
    if (build) await execute(build);
    const tables = [];
    for (const command of runs) {
      const [header, ...rows] = (await execute(command)).stdout
        .trim()
        .split("\n")
        .map((line) => line.split(","));
      tables.push(
        rows.map((row) =>
          Object.fromEntries(header.flatMap((name, k) => (row[k] === "" ? [] : [[name, Number(row[k])]]))),
        ),
      );
    }
    return tables;
  });
}

/** The program's first unknown, and any that share its points, are those of the built-in solver. */
export async function expectAgreement(lang, source, cells) {
  const [{ code }, { samples }] = await Promise.all([
    generate(source, { lang, main: true, cells }),
    run(source, { cells }),
  ]);
  const columns = { ...samples.coordinates, ...samples.fields };
  const [first] = Object.keys(samples.fields);
  for (const table of await runProgram(lang, code)) {
    const rows = table.filter((row) => first in row);
    expect(rows).toHaveLength(columns[first].length);
    const gaps = rows.flatMap((row, k) =>
      Object.keys(row).flatMap((name) => (name === "t" ? [] : Math.abs(row[name] - columns[name][k]))),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-11);
  }
}
