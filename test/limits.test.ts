import { expect, it } from "vitest";
import { analyze, InputError, LimitError } from "../src/index.js";

const UPWIND = "pde: u_t + a u_x = 0\nscheme: u[j,n+1] = u[j,n] - a dt/dx (u[j,n] - u[j-1,n])";
const nested = Array.from({ length: 30 }, (_, k) => `f${k + 1}(s) = f${k}(f${k}(s))`).join(", ");

it.each([
  ["an offset", `${UPWIND} + u[j+500,n]`, InputError, /2:\d+: .*limit of ±200/],
  ["time levels", `${UPWIND} + u[j,n-1] + u[j,n-50]`, LimitError, /16 time levels/],
  ["a tower of powers", `${UPWIND} + 9^9^9^9 u[j,n]`, LimitError, /digits/],
  ["a power of a long sum", `${UPWIND}\nlet: s = (1 + b + c + d + f)^900 dt`, LimitError, /terms/],
  ["nested functions", `${UPWIND} + f30(a) u[j,n]\nlet: f0(s) = s^2 + 1, ${nested}`, LimitError, /nested too deeply/],
  ["the logarithm of zero", `${UPWIND} + log(0) u[j,n]`, InputError, /2:\d+: .*logarithm/],
  ["a parameter named kh", UPWIND.replaceAll(/\ba\b/g, "kh"), InputError, /kh is the wavenumber/],
  ["an entry of another kind", `${UPWIND}\nsmoother: jacobi(w)`, InputError, /3:1: .*smoother/],
])("refuses %s", async (_, source, kind, message) => {
  const refusal = analyze(source);
  await expect(refusal).rejects.toThrow(kind);
  await expect(refusal).rejects.toThrow(message);
});

it("refuses a value that is not a number", async () => {
  await expect(analyze("upwind", { set: { nu: Number.NaN } })).rejects.toThrow(/finite/);
});

it("gives the other analyses when one reaches a limit", async () => {
  const result = await analyze(`${UPWIND} + dt u[j,n]^999`);
  expect(result).toMatchObject({ stoppedByLimit: true, missing: { "modified equation": expect.any(String) } });
  expect(result.stability.verdict).toBe("conditional");
});
