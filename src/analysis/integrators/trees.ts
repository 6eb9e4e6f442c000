/** Rooted trees, which index the terms of the Taylor series of a step. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";

/** A subtree, or a plain leaf: the time in a Runge–Kutta method, the velocity in a Nyström method. */
export type Branch = Tree | "leaf";

export interface Tree {
  /** Its place among all trees of its forest, by ascending order. */
  readonly index: number;
  readonly order: number;
  /** The term of the right side at the root. */
  readonly part: number;
  /** In ascending rank. */
  readonly branches: readonly Branch[];
  /** The tree without its last branch. */
  readonly stem?: Tree;
  /** γ: the exact solution has the weight 1/γ. */
  readonly density: bigint;
  /** σ: the number of its automorphisms. */
  readonly symmetry: bigint;
}

export interface ForestShape {
  readonly parts: number;
  readonly leaves: boolean;
  /** For x″ = f, where a subtree is integrated twice and so counts one more than its order. */
  readonly secondOrder: boolean;
}

const MAX_TREES = 400_000;

function rank(branch: Branch | undefined): number {
  return branch === undefined || branch === "leaf" ? -1 : branch.index;
}

/** All trees of one shape, grown order by order as they are asked for. */
export class Forest {
  private readonly byOrder: Tree[][] = [[]];
  private count = 0;

  constructor(readonly shape: ForestShape) {}

  trees(order: number): readonly Tree[] {
    while (this.byOrder.length <= order) this.byOrder.push(this.grow(this.byOrder.length));
    return this.byOrder[order];
  }

  private grow(order: number): Tree[] {
    if (order === 1) {
      return range(this.shape.parts).map((part) => ({
        index: this.count++,
        order,
        part,
        branches: [],
        density: 1n,
        symmetry: 1n,
      }));
    }
    const grown: Tree[] = [];
    for (let size = 1; size < order; size++) {
      const subtrees = this.byOrder[this.shape.secondOrder ? size - 1 : size];
      const branches: readonly Branch[] = size === 1 && this.shape.leaves ? ["leaf", ...subtrees] : subtrees;
      for (const stem of this.byOrder[order - size]) {
        checkDeadline();
        if (this.count > MAX_TREES) throw new LimitError(`order ${order} has more than ${MAX_TREES} conditions`);
        const least = rank(stem.branches.at(-1));
        for (const branch of branches) if (rank(branch) >= least) grown.push(this.graft(stem, branch, order));
      }
    }
    return grown;
  }

  private graft(stem: Tree, branch: Branch, order: number): Tree {
    const branches = [...stem.branches, branch];
    const repeats = BigInt(branches.filter((each) => each === branch).length);
    const twice = branch !== "leaf" && this.shape.secondOrder ? BigInt(branch.order + 1) : 1n;
    const { density, symmetry } = branch === "leaf" ? { density: 1n, symmetry: 1n } : branch;
    return {
      index: this.count++,
      order,
      part: stem.part,
      branches,
      stem,
      density: (stem.density / BigInt(stem.order)) * BigInt(order) * density * twice,
      symmetry: stem.symmetry * symmetry * repeats,
    };
  }
}

export function hasLeaf({ branches }: Tree): boolean {
  return branches.some((branch) => branch === "leaf" || hasLeaf(branch));
}

/** The elementary differential: `f''(f, f'f)`. A plain leaf is called `leaf`. */
export function differentialOf({ part, branches }: Tree, leaf: string): string {
  const name = "fghpq"[part] + (branches.length > 3 ? `^(${branches.length})` : "'".repeat(branches.length));
  const args = branches.map((branch) => (branch === "leaf" ? leaf : differentialOf(branch, leaf)));
  return name + (args.length > 1 ? `(${args.join(", ")})` : (args[0] ?? ""));
}

const INDICES = "ijklmnpqrsuvw";

/** The elementary weight in index notation: `b_i c_i a_ij c_j`. `suffix` marks the tableau of each part. */
export function weightText(
  tree: Tree,
  weights: string,
  suffix: (part: number) => string,
  isNode: (branch: Branch) => boolean,
): string {
  let used = 0;
  const factors = ({ branches }: Tree, index: string): string[] => {
    const texts = branches.flatMap((branch) => {
      if (branch === "leaf" || isNode(branch)) return `c${branch === "leaf" ? "" : suffix(branch.part)}_${index}`;
      const inner = INDICES[++used] ?? `${used}`;
      return [`a${suffix(branch.part)}_${index}${inner}`, ...factors(branch, inner)];
    });
    return [...new Set(texts)].map((text) => {
      const power = texts.filter((each) => each === text).length;
      return power > 1 ? `${text}^${power}` : text;
    });
  };
  return [`${weights}${suffix(tree.part)}_i`, ...factors(tree, "i")].join(" ");
}
