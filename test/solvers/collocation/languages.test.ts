import { expect, it } from "vitest";
import { generate } from "../../../src/index.js";
import { LANGUAGES, runProgram } from "../../support/programs.js";

/** Each prints the right side of the collocation row at y = 1/2, with h = 1/10 and u = 1 + 2 y + 3 y². */
const PROGRAMS = {
  c: (code) => `${code}
#include <stdio.h>
int main(void) {
    const double y[] = {0.5}, x[] = {1.0}, b[] = {1.0, 2.0, 3.0};
    double out[4];
    collocation_rows(y, x, 0.1, b, out);
    printf("right\\n%.15g\\n", out[3]);
    return 0;
}\n`,
  fortran: (code) => `${code}
program p
    use collocation
    implicit none
    real(dp) :: out(4)
    call collocation_rows([0.5_dp], [1.0_dp], 0.1_dp, [1.0_dp, 2.0_dp, 3.0_dp], out)
    print '(a/es22.15)', 'right', out(4)
end program p\n`,
  python: (code) => `${code}\nprint("right")\nprint(collocation_rows([0.5], [1.0], 0.1, [1.0, 2.0, 3.0])[3])\n`,
  matlab: (code) =>
    `1;\n${code}\nf = collocation();\nout = f.collocation_rows(0.5, 1, 0.1, [1 2 3]);\nfprintf('right\\n%.15g\\n', out(4));\n`,
};

for (const [lang, programOf] of Object.entries(PROGRAMS)) {
  it.runIf(LANGUAGES[lang].available)(`prints rows that run in ${lang}`, async () => {
    const source = "pde: u u_x = u_xx + if(x > 0, sin(x), 0)\nboundary: u = 0\nmethod: clr(degree = 2)";
    const [[{ right }]] = await runProgram(lang, programOf((await generate(source, { lang })).code));
    // h²·(u·u_x + sin x), where u = 2.75 and u_x = 5/h.
    expect(right).toBeCloseTo(0.01 * (2.75 * 50 + Math.sin(1)), 12);
  });
}
