/** Design problems that several tests share. */
export const RK3 = `tableau:
  0  |
  c2 | c2
  c3 | c3-a32  a32
  ---
     | b1 b2 b3
find: c2, c3, a32, b1, b2, b3
`;

export function nystrom(stages, order) {
  const [nodes, weights] = ["a", "g"].map((letter) =>
    Array.from({ length: stages }, (_, k) => `${letter}${k + 1}`).join(", "),
  );
  return `nystrom:\n  nodes = ${nodes}\n  weights = ${weights}\nfind: ${nodes}, ${weights}\nrequire: order = ${order}\n`;
}
