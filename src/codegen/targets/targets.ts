import { InputError, nearestWord } from "../../language/errors.js";
import { CTarget, OpenMpTarget } from "./c.js";
import { MpiTarget } from "./c-mpi.js";
import { FortranTarget } from "./fortran.js";
import { MatlabTarget } from "./matlab.js";
import { PythonTarget } from "./python.js";
import type { Target } from "./target.js";
import { TypeScriptTarget } from "./typescript.js";
import type { Unit } from "./unit.js";

const TARGETS = new Map<string, new (unit: Unit) => Target>([
  ["c", CTarget],
  ["c-openmp", OpenMpTarget],
  ["c-mpi", MpiTarget],
  ["fortran", FortranTarget],
  ["python", PythonTarget],
  ["matlab", MatlabTarget],
  ["typescript", TypeScriptTarget],
]);

const OTHER_NAMES = new Map(
  Object.entries({ openmp: "c-openmp", mpi: "c-mpi", numpy: "python", octave: "matlab", ts: "typescript" }),
);

/** The proper name of a language. */
export function languageNamed(given: string): string {
  const name = `${given}`.toLowerCase();
  const known = TARGETS.has(name) ? name : OTHER_NAMES.get(name);
  if (known) return known;
  const nearest = nearestWord(name, TARGETS.keys());
  throw new InputError(
    `there is no target language ${given}`,
    undefined,
    nearest ? `Did you mean ${nearest}?` : `Choose from ${[...TARGETS.keys()].join(", ")}.`,
  );
}

export function printUnit(unit: Unit, language: string): string {
  if (language === "c-mpi" && unit.kernel.step.some(({ kind }) => kind === "solve")) {
    throw new InputError(
      "c-mpi is for explicit schemes, and this one solves a system in each step",
      undefined,
      "Choose c or c-openmp.",
    );
  }
  const Language = TARGETS.get(language) ?? CTarget;
  return `${new Language(unit).print().join("\n")}\n`;
}
