import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { generate } from "../../src/index.js";
import { expectAgreement, LANGUAGES, runProgram } from "../support/programs.js";
import { EXPLICIT, IMPLICIT } from "./problems.js";

describe.each(Object.keys(LANGUAGES))("%s", (lang) => {
  const problems = Object.entries({ ...EXPLICIT, ...(lang === "c-mpi" ? {} : IMPLICIT) });
  it.runIf(LANGUAGES[lang].available).each(problems)("agrees with the solver on %s", (_, source) =>
    expectAgreement(lang, source, source.includes("u_zz") ? 8 : 20),
  );
});

it.runIf(LANGUAGES.c.available)("the operator is used as docs/generate.md shows", async () => {
  const [, example] = /```c\n(.*?)```/s.exec(readFileSync("docs/generate.md", "utf8"));
  const body = example.replace("lax_wendroff_destroy", 'printf("u\\n%.17g\\n", s.u[25]);\n$&');
  const { code } = await generate("lax-wendroff", { lang: "c" });
  const [[{ u }]] = await runProgram("c", `#include <stdio.h>\n${code}\nint main(void)\n{\n${body}return 0;\n}\n`);
  expect(u).toBeCloseTo(1, 3);
});
