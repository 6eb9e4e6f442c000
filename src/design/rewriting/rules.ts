/** The `rules` entry: names of rule files, and rules such as `product: Dx(a b) -> a Dx(b) + b Dx(a)`. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { type Document, entryLines, readDocument, splitItems } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { parseExpression } from "../../language/parse.js";
import { type Span, spanText } from "../../language/source.js";
import { builtInFunction } from "../../language/symbols.js";
import type { Continuous } from "../../model/continuous.js";
import type { Input } from "../../model/input.js";
import { lower, type Scope } from "../../model/lower.js";

export interface Rule {
  readonly name: string;
  readonly pattern: Expr;
  readonly replacement: Expr;
}

export interface Rules {
  readonly rules: readonly Rule[];
  /** Those that the rules bring in and take out again, such as a numerical flux. */
  readonly operators: readonly string[];
  /** Only the first rule that fits is applied, so there is one derivation. */
  readonly inOrder: boolean;
}

/** D differentiates, S shifts forward and T shifts back. */
export const OPERATOR = /^([DST])([txyz])$/;
export const ANY_TERM = /^[ab]\d*$/;
export const ANY_CONSTANT = /^[cn]\d*$/;
export const ANY_FUNCTION = /^[FG]$/;

const IN_ORDER = "in order";
/** A rule whose pattern is one call, as in `Upwind(a) -> a`, declares its name, if that has two letters or more. */
const OWN_OPERATOR = /^(?:[^:]+:)?\s*([A-Za-z]{2,}\d*)\([^()]*\)\s*(?:->|→)/;
const MAX_NESTING = 8;
const CALLED = new Set(["F", "G", ...["D", "S", "T"].flatMap((letter) => [..."txyz"].map((each) => letter + each))]);

export function readRules(input: Input, { functions, axes }: Continuous): Rules {
  let inOrder = false;
  const linesIn = (document: Document, asked: Span | undefined, depth: number): Span[] => {
    const entry = document.entries.get("rules");
    if (!entry) throw new InputError("this file holds no rules", asked);
    if (depth > MAX_NESTING) throw new InputError("these rules include themselves", asked);
    return entryLines(entry).flatMap((line) => {
      if (/->|→/.test(spanText(line))) return [line];
      return splitItems(line).flatMap((item) => {
        const name = spanText(item).trim();
        inOrder ||= name === IN_ORDER;
        return name === IN_ORDER ? [] : linesIn(readDocument(input.load(name, item)), item, depth + 1);
      });
    });
  };
  const lines = linesIn(input.document, undefined, 0);
  const known = new Set([...CALLED, ...functions.keys()]);
  const own = lines
    .flatMap((line) => OWN_OPERATOR.exec(spanText(line))?.[1] ?? [])
    .filter((name) => !known.has(name) && !builtInFunction(name));
  const called = new Set([...known, ...own]);
  return {
    rules: lines.flatMap((line) => alongEachAxis(readRule(line, called), axes, own)),
    operators: own.flatMap((name) => ["x", ...axes].map((axis) => operatorAlong(name, axis))),
    inOrder,
  };
}

function readRule(line: Span, called: ReadonlySet<string>): Rule {
  const text = spanText(line);
  const [head, name] = /^(?:([^:]+):\s*)?/.exec(text) as RegExpExecArray;
  const arrow = /\s*(?:->|→)\s*/.exec(text) as RegExpExecArray;
  const scope: Scope = {
    call: (node, args) => {
      if (builtIns.has(node.name) || !called.has(node.name)) return undefined;
      const hasDistance = /^[ST].$/.test(node.name) && args.length === 2 && args[1].kind === "number";
      if (CALLED.has(node.name) && args.length !== 1 && !hasDistance)
        throw new InputError(
          `${node.name} takes one argument`,
          node.span,
          "A shift may add a number, as in Sx(a, 1/2).",
        );
      return expr.call(node.name, args);
    },
  };
  const sides = [
    { ...line, start: line.start + head.length, end: line.start + arrow.index },
    { ...line, start: line.start + arrow.index + arrow[0].length },
  ];
  const parameters = new Set(text.match(/\b[abcn]\d*\b/g) ?? []);
  const [pattern, replacement] = sides.map((side) =>
    lower(parseExpression(side, { dialect: "continuous", functions: called, parameters }), scope),
  );
  const bound = placeholdersOf(pattern);
  const stray = placeholdersOf(replacement).find((each) => !bound.includes(each));
  if (stray) throw new InputError(`${stray} stands for a term, and the left side does not give it one`, sides[1]);
  if (pattern.kind === "symbol" && bound.length > 0) throw new InputError("this pattern fits every term", sides[0]);
  return { name: name?.trim() ?? text.replace(/\s+/g, " "), pattern, replacement };
}

function placeholdersOf(side: Expr): string[] {
  return expr.nodesOf(side).flatMap((node) => {
    if (node.kind === "call") return ANY_FUNCTION.test(node.name) ? [node.name] : [];
    return node.kind === "symbol" && (ANY_TERM.test(node.name) || ANY_CONSTANT.test(node.name)) ? [node.name] : [];
  });
}

function operatorAlong(name: string, axis: string): string {
  return axis === "x" ? name : `${name}_${axis}`;
}

/** A rule that names only the direction x holds for the others too. Each direction has its copy of the `own` operators. */
function alongEachAxis(rule: Rule, axes: readonly string[], own: readonly string[]): Rule[] {
  const calls = expr.nodesOf(rule.pattern, rule.replacement).flatMap((node) => (node.kind === "call" ? node.name : []));
  const isAlongX = (name: string): boolean => /^[DST]x$/.test(name) || own.includes(name);
  if (!calls.some(isAlongX) || calls.some((name) => /^[DST][yz]$/.test(name))) return [rule];
  return axes.map((axis) => {
    const turned = (side: Expr): Expr =>
      expr.rewrite(side, (node, self) => {
        if (node.kind === "symbol") return /^d?x$/.test(node.name) ? expr.symbol(node.name.replace("x", axis)) : node;
        if (node.kind !== "call" || !isAlongX(node.name)) return undefined;
        return expr.call(
          own.includes(node.name) ? operatorAlong(node.name, axis) : node.name[0] + axis,
          node.args.map(self),
        );
      });
    return { ...rule, pattern: turned(rule.pattern), replacement: turned(rule.replacement) };
  });
}
