/** Formulas to and from the expression trees of mathjs, which is loaded on first use. */
import type { MathNode } from "mathjs";

/** A formula of a result as a mathjs node. An equation becomes a comparison with `==`. */
export async function toMathjs(formula: string): Promise<MathNode> {
  const { parse } = await import("mathjs");
  return parse(formula.replace(/(?<![<>!=])=(?!=)/g, "=="));
}

/** A mathjs node as text in the `.scheme` language, fit for a source or for `set`. */
export function fromMathjs(node: MathNode): string {
  const options = { parenthesis: "keep", implicit: "show", handler } as const;
  // The two languages differ only in how they write a choice and an equation.
  function handler(part: MathNode): string | undefined {
    const children: MathNode[] = [];
    part.forEach((child) => {
      children.push(child);
    });
    const texts = (): string[] => children.map((child) => child.toString(options));
    if (part.type === "ConditionalNode") return `if(${texts().join(", ")})`;
    return "op" in part && part.op === "==" ? texts().join(" = ") : undefined;
  }
  return node.toString(options);
}
