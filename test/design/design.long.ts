import { expect, it } from "vitest";
import { design } from "../../src/index.js";
import { nystrom } from "./problems.js";

it("proves that no symplectic Nyström method of four stages has order 5", async () => {
  expect(await design(nystrom(4, 5), { timeLimit: 500 })).toMatchObject({ basis: "proved", counts: { complex: 0 } });
});

it("finds the four methods of Okunbor and Skeel", async () => {
  const { solutions } = await design(nystrom(5, 5), { search: 3500, timeLimit: 3000 });
  const firstNodes = [0.6949138910683115, 1 - 0.30116624272454734, 0.7707034494396285, 1 - 0.03827009985354904];
  expect(solutions.map(({ a1 }) => a1).sort()).toEqual(firstNodes.map((node) => expect.closeTo(node, 9)));
});
