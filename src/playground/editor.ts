import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Problem } from "./protocol.js";

const colouring = StreamLanguage.define<unknown>({
  token(stream) {
    if (stream.sol() && stream.match(/^[A-Za-z]+(?=\s*:)/)) return "keyword";
    if (stream.match(/^#.*/)) return "comment";
    if (stream.match(/^\[[^\]]*\]/)) return "meta";
    if (stream.match(/^\d+\.?\d*/)) return "number";
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const theme = EditorView.theme({
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "ui-monospace, 'DejaVu Sans Mono', monospace", lineHeight: "1.6" },
  ".cm-content": { minHeight: "9rem", padding: "0.6rem 0", caretColor: "var(--ink)" },
  ".cm-gutters": { border: "none", background: "none", color: "var(--soft)", paddingLeft: "0.3rem" },
  ".cm-tooltip": { border: "1px solid var(--edge)", background: "var(--card)" },
});

/** The text area. Tab leaves it, so that the page works by keyboard. */
export class Editor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, onChange: () => void) {
    this.view = new EditorView({
      parent,
      extensions: [
        lineNumbers(),
        history(),
        bracketMatching(),
        colouring,
        syntaxHighlighting(classHighlighter),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        theme,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Scheme" }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set text(insert: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      annotations: isolateHistory.of("full"),
    });
  }

  /** Underlines the place of an error, or nothing. */
  underline(problem: Problem | undefined): void {
    const { length } = this.view.state.doc;
    const diagnostics = (problem?.place ? [problem.place] : []).map(({ start, end }) => ({
      from: Math.min(start, length),
      to: Math.min(Math.max(end, start + 1), length),
      severity: "error" as const,
      message: problem?.message ?? "",
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
