import { Rational } from "../algebra/rational.js";
import { readBuiltIn } from "./built-ins.js";
import type { Context } from "./context.js";
import { Cursor } from "./cursor.js";
import { readDerivative } from "./derivatives.js";
import { InputError } from "./errors.js";
import { ASSIGNMENTS, COMPARISONS } from "./items.js";
import { readList, readNamed } from "./named.js";
import { powerNode, readScripts } from "./scripts.js";
import { type Span, spanText } from "./source.js";
import { builtInFunction } from "./symbols.js";
import type { BinaryOperator, Comparison, Syntax } from "./syntax.js";
import { checkCommas, isGroup, isSymbol, MAX_NESTING, type Token } from "./tokens.js";
import { binaryNode } from "./tree.js";

const MAX_DIGITS = 5000;
const MAX_DECIMAL_EXPONENT = 1000;

/** Parses a run of grouped tokens as one expression or relation. */
export function parseRun(tokens: readonly Token[], context: Context, span: Span): Syntax {
  return new Grammar(tokens, context, span, 0).whole();
}

/** Recursive descent, from the loosest operator to the tightest. */
class Grammar extends Cursor {
  private openBars = 0;
  /** By their first token. Without them, a reader that looks ahead and steps back doubles the work at each bracket. */
  private readonly factors = new Map<number, { readonly node: Syntax; readonly end: number }>();

  constructor(
    tokens: readonly Token[],
    context: Context,
    span: Span,
    private depth: number,
  ) {
    super(tokens, context, span);
  }

  parse(tokens: readonly Token[], span: Span): Syntax {
    return new Grammar(tokens, this.context, span, this.depth).whole();
  }

  whole(): Syntax {
    let result = this.logical("or");
    if (this.accept("over")) result = binaryNode("/", result, this.sum());
    if (this.peek()) throw this.unexpected();
    return result;
  }

  private logical(operator: "and" | "or"): Syntax {
    const operand = (): Syntax => (operator === "or" ? this.logical("and") : this.relation());
    let left = operand();
    while (this.accept(operator)) left = binaryNode(operator, left, operand());
    return left;
  }

  private relation(): Syntax {
    const first = this.sum();
    const update = this.accept(...ASSIGNMENTS.slice(1));
    if (update) {
      const value = binaryNode(update.text[0] as BinaryOperator, first, this.sum());
      return { kind: "relation", operators: ["="], operands: [first, value], span: value.span };
    }
    const operators: Comparison[] = [];
    const operands = [first];
    for (let token = this.accept(...COMPARISONS); token; token = this.accept(...COMPARISONS)) {
      operators.push(token.text as Comparison);
      const interval = token.text === "in" && isGroup(this.peek(), "(") ? this.next() : undefined;
      operands.push(interval ? { kind: "list", items: readList(this, interval), span: interval.span } : this.sum());
    }
    return operators.length === 0 ? first : { kind: "relation", operators, operands, span: this.since(first) };
  }

  private sum(): Syntax {
    const term = (): Syntax => this.signed(() => this.product());
    let left = term();
    for (let sign = this.accept("+", "-"); sign; sign = this.accept("+", "-")) {
      left = binaryNode(sign.text as BinaryOperator, left, term());
    }
    return left;
  }

  private signed(read: () => Syntax): Syntax {
    const sign = this.accept("+", "-");
    if (!sign) return read();
    const operand = this.nested(() => this.signed(read));
    return sign.text === "+" ? operand : { kind: "negate", operand, span: this.since(sign) };
  }

  private product(): Syntax {
    let left = this.scaledFactor();
    for (;;) {
      const operator = this.accept("*", "/");
      if (!operator && !this.startsFactor()) return left;
      if (!operator) this.refuseStrayNumber();
      const right = this.signed(() => (operator?.text === "/" ? this.scaledFactor() : this.factor()));
      left = binaryNode(operator?.text === "/" ? "/" : "*", left, right);
    }
  }

  private refuseStrayNumber(): void {
    const [last, token] = [this.peek(-1), this.peek()];
    const isNumber = token && (token.kind === "number" || /^\p{No}$/u.test(spanText(token.span)));
    if (!isNumber || last?.kind !== "number" || isSymbol(this.peek(-2), "^", "_")) return;
    throw new InputError("two numbers stand side by side", token.span, "Put an operator or a comma between them.");
  }

  /** A number written against a name is one factor: `/2dx` divides by 2·dx. */
  private scaledFactor(): Syntax {
    const tight = this.peek()?.kind === "number" && this.peek(1)?.kind === "name" && !this.peek(1)?.spaced;
    const first = this.factor();
    return tight ? binaryNode("*", first, this.factor()) : first;
  }

  startsFactor(): boolean {
    const token = this.peek();
    if (token?.kind !== "symbol") return token !== undefined;
    return token.text === "∂" || (token.text === "|" && this.openBars === 0);
  }

  factor(): Syntax {
    const start = this.at;
    const read = this.factors.get(start) ?? {
      node: this.nested(() => {
        const derivative = readDerivative(this);
        return derivative ? readScripts(this, derivative) : this.operand();
      }),
      end: this.at,
    };
    this.factors.set(start, read);
    this.at = read.end;
    return read.node;
  }

  exponent(): Syntax {
    return this.signed(() => {
      const token = this.peek();
      if (token && isGroup(token, "{")) return this.nested(() => this.bracket(this.next()));
      // In `a^b(c + d)` and `x^2_j` the exponent ends after one word.
      if (token?.kind !== "number") return this.factor();
      const number = this.number(this.next());
      return this.accept("^")
        ? powerNode(
            number,
            this.nested(() => this.exponent()),
          )
        : number;
    });
  }

  private operand(): Syntax {
    const token = this.peek();
    if (token?.kind === "name" && builtInFunction(token.text)) {
      const call = readBuiltIn(this);
      if (call) return readScripts(this, call);
    }
    if (token?.kind === "name" || token?.kind === "accent") return readNamed(this);
    return readScripts(this, this.unnamed());
  }

  private unnamed(): Syntax {
    const token = this.peek();
    if (token?.kind === "number") return this.number(this.next());
    if (token?.kind === "group") return this.bracket(this.next());
    if (token?.kind === "command" && token.text === "frac") {
      this.next();
      const [top, bottom] = [this.next(), this.next()].map((part) => this.parse([part], part.span));
      return binaryNode("/", top, bottom, this.since(token));
    }
    if (!token || !this.accept("|")) throw this.unexpected();
    this.openBars++;
    const inside = this.sum();
    this.openBars--;
    if (!this.accept("|")) throw new InputError('the bar "|" is never closed', token.span, "Add one, or write abs(…).");
    return { kind: "call", name: "abs", args: [inside], span: this.since(token) };
  }

  /** Square brackets make a list if they hold commas or stand alone; otherwise they group like round ones. */
  private bracket(group: Token): Syntax {
    const alone = this.tokens.length === 1 && this.context.dialect !== "discrete";
    if (group.text === "[" && (alone || group.children.some((token) => isSymbol(token, ",")))) {
      checkCommas(group.children);
      return { kind: "list", items: readList(this, group), span: group.span };
    }
    return { ...this.parse(group.children, group.span), span: group.span };
  }

  private number({ text, span }: Token): Syntax {
    if (text.length > MAX_DIGITS && this.context.dialect !== "formula") {
      throw new InputError(`the number has more digits than the limit of ${MAX_DIGITS}`, span);
    }
    if (Math.abs(Number(text.split("e")[1] ?? 0)) > MAX_DECIMAL_EXPONENT) {
      throw new InputError(`the power of ten is beyond the limit of ±${MAX_DECIMAL_EXPONENT}`, span);
    }
    return { kind: "number", value: Rational.parse(text), text: text.replace(/\.(?!\d)/, ""), span };
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.depth > 2 * MAX_NESTING) {
      throw new InputError("the expression is nested too deeply", this.peek()?.span ?? this.span);
    }
    const result = read();
    this.depth--;
    return result;
  }
}
