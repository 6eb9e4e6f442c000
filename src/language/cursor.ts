import type { Context } from "./context.js";
import { InputError } from "./errors.js";
import { joinSpans, type Span, spanText } from "./source.js";
import type { Syntax } from "./syntax.js";
import { decimalCommaError, isDecimalComma, isSymbol, type Token } from "./tokens.js";

/** A position in a run of tokens. The grammar extends it; readers of single constructs see only this much. */
export abstract class Cursor {
  at = 0;

  constructor(
    readonly tokens: readonly Token[],
    readonly context: Context,
    /** Where to point if the run is empty. */
    readonly span: Span,
  ) {}

  /** Parses another run of tokens as one whole expression. */
  abstract parse(tokens: readonly Token[], span: Span): Syntax;

  /** Reads one factor: an operand with its scripts. */
  abstract factor(): Syntax;

  /** Reads what follows `^`. */
  abstract exponent(): Syntax;

  /** Whether the next token can begin a factor. */
  abstract startsFactor(): boolean;

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.at + ahead];
  }

  next(): Token {
    const token = this.peek();
    if (!token) throw this.unexpected();
    this.at++;
    return token;
  }

  /** Takes the next token if it is one of these symbols. */
  accept(...symbols: string[]): Token | undefined {
    return isSymbol(this.peek(), ...symbols) ? this.next() : undefined;
  }

  /** The span from a token to the last one taken. */
  since(first: { readonly span: Span }): Span {
    return joinSpans(first.span, this.tokens[this.at - 1].span);
  }

  /** The error for a next token that does not fit, or for a run that ends too soon. */
  unexpected(): InputError {
    const [last, token] = [this.peek(-1), this.peek()];
    if (!token && !last) return new InputError("an expression is missing", this.span, "Write a number or a name here.");
    if (!token) {
      const span = last?.span ?? this.span;
      return new InputError(`something must follow "${shown(span)}"`, span, "Complete the expression.");
    }
    if (isDecimalComma(this.tokens, this.at)) return decimalCommaError(this.tokens, this.at);
    if (token.kind === "command") {
      return new InputError(`unknown LaTeX command "\\${token.text}"`, token.span, "Write out what it stands for.");
    }
    return new InputError(`unexpected "${shown(token.span)}"`, token.span, hintFor(token));
  }
}

/** The start of a span's text, fit to quote in a message. */
export function shown(span: Span): string {
  const text = spanText(span).replace(/[\s\p{Cc}]+/gu, " ");
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

function hintFor({ text }: Token): string {
  if (text === ",") return "Only one expression can stand here.";
  if (text === "±") return "Write one equation for each sign.";
  if (text === "%") return "Write a remainder as mod(a, b), and begin a comment with #.";
  if (text === "?") return "Write a choice as if(condition, a, b).";
  if (text === ":") return "A key begins at the margin; an indented line belongs to the entry above.";
  if (/^\p{L}/u.test(text) && !/^[a-z]/i.test(text))
    return "Names are made of Latin and Greek letters; retype this one.";
  return "Check for a missing operand or a stray character.";
}
