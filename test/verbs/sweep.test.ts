import { expect, it } from "vitest";
import { run } from "../../src/index.js";

const DECAY = "ode: y' = -k y\ninitial: y = a\ntime: rk4\nstep: dt = 0.01\nuntil: 1\nlet: k = 1, a = 1\n";

it("runs every design and picks the best that meets the requirements", async () => {
  const { values, sweep, samples } = await run(
    `${DECAY}sweep:\n  k = 1, 2, 3\n  a = 1, 2\nminimize: y\nrequire: y > 0.11`,
    { at: { t: 1 } },
  );
  expect(values).toEqual({ k: 2, a: 1 });
  expect(sweep.map(({ admissible }) => admissible)).toEqual([true, true, true, true, false, false]);
  expect(samples.fields.y[3]).toBeCloseTo(2 * Math.exp(-2), 7);
});

it("varies names together", async () => {
  const { samples } = await run(`${DECAY}sweep: (k, a) = (1, 3), (2, 4)`);
  expect([...samples.coordinates.a]).toEqual([3, 4]);
});

it("refuses names that the problem or its runs do not have", async () => {
  await expect(run(`${DECAY}sweep: b = 1, 2`)).rejects.toThrow("no parameter b");
  await expect(run(`${DECAY}sweep: k = 1, 2\nminimize: cost`)).rejects.toThrow("the runs report no cost");
});
