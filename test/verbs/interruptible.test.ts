import { expect, it } from "vitest";
// The built library, since the thread's script exists only there.
import { derive, InputError, LimitError } from "../../dist/index.js";

const { signal } = new AbortController();

it("stops exact algebra when the signal is raised", async () => {
  const endless = derive("upwind-2d", { derivatives: 100, timeLimit: 3600, signal: AbortSignal.timeout(300) });
  await expect(endless).rejects.toThrow(LimitError);
  await expect(endless).rejects.toThrow("cancelled");
});

it("gives the same result with a signal, and still reads files", async () => {
  const source = "pde: u_t = u_xx\nscheme: u_t[j] = (u[j+1] - 2 u[j] + u[j-1])/dx^2\ntime: mine.scheme";
  const readFile = () => new TextEncoder().encode("tableau:\n  0 |\n  --+--\n    | 1");
  expect(await derive(source, { readFile, signal })).toEqual(await derive(source, { readFile }));
});

it("keeps the place of an error", async () => {
  const error = await derive("pde: u_t = (u_xx", { signal }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ place: { line: 1 }, message: expect.stringMatching(/^input:1:/) });
});
