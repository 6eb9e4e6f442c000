import { expect, it } from "vitest";
import { explore } from "../../../src/verbs/explore.js";

async function lastFrame(name, values) {
  const animation = await (await explore([name], values)).animate();
  while (animation.frame().state === "running") animation.advance();
  return animation.frame();
}

it("stays on the exact solution where the scheme is exact", async () => {
  const { numerical, exact, state } = await lastFrame("upwind", { nu: "1" });
  expect(state).toBe("finished");
  expect(Math.max(...numerical.map((value, k) => Math.abs(value - exact[k])))).toBeLessThan(1e-10);
});

it("ends when the scheme diverges", async () => {
  expect((await lastFrame("ftcs", { r: "0.7" })).state).toBe("diverged");
});

it("has a slider for a scheme with a limiter", async () => {
  expect((await explore(["limited-minmod"])).choices).toMatchObject([{ name: "nu" }]);
});
