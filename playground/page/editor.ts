// One text in CodeMirror, with errors marked where they are.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { stex } from "@codemirror/legacy-modes/mode/stex";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { EditorSpec } from "../views.js";
import { button, element } from "./dom.js";

const LANGUAGES = { yaml: yaml(), latex: StreamLanguage.define(stex), plain: [] };
/** On a change that the page makes, and so need not be told of. */
const SHOWN = Annotation.define<true>();
/** As an InputError begins: "problem.yaml:7:12: Unknown name". */
const PLACED = /^(.+?):(\d+)(?::(\d+))?: (.*)/gm;

export interface EditorEvents {
  onEdit(text: string): void;
  /** The text of a file that the user opens, or undefined if it has none. */
  textOf(file: File): Promise<string | undefined>;
}

export class Editor {
  readonly element: HTMLElement;
  private readonly file: string;
  private readonly view: EditorView;

  constructor({ label, file, language }: EditorSpec, { onEdit, textOf }: EditorEvents) {
    this.file = file;
    // Tab is left to the browser, so that the keyboard can leave the editor.
    this.view = new EditorView({
      extensions: [
        LANGUAGES[language],
        syntaxHighlighting(classHighlighter),
        lineNumbers(),
        lintGutter(),
        bracketMatching(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ transactions, state }) => {
          if (transactions.some((each) => each.docChanged && !each.annotation(SHOWN)))
            onEdit(state.doc.toString());
        }),
      ],
    });
    const chooser = element("input", { type: "file" });
    chooser.onchange = async () => {
      const [chosen] = chooser.files ?? [];
      const insert = chosen && (await textOf(chosen));
      chooser.value = "";
      if (insert !== undefined)
        this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    };
    const open = button("Open…", () => chooser.click());
    open.ariaLabel = `Open a file as ${label}`;
    this.element = element(
      "section",
      { className: "editor" },
      element("header", {}, element("h2", {}, label), open),
      this.view.dom,
    );
  }

  /** Only the part that differs is replaced, which keeps the cursor and the scrolling. Undo restores it. */
  show(text: string): void {
    const old = this.view.state.doc.toString();
    if (text === old) return;
    const shortest = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < shortest && old[head] === text[head]) head++;
    while (head + tail < shortest && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
      annotations: SHOWN.of(true),
    });
  }

  /** Marks the places in this file that the messages name. */
  mark(messages: readonly string[]): void {
    const { state } = this.view;
    const diagnostics = [...new Set(messages)]
      .flatMap((message) => [...message.matchAll(PLACED)])
      .filter(([, file]) => file === this.file)
      .map(([, , line, column, message]): Diagnostic => ({
        ...rangeAt(state.doc, Number(line), Number(column ?? 0)),
        severity: "error",
        message,
      }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }
}

/** The word or sign at a column; without one, the whole line. */
function rangeAt(doc: Text, line: number, column: number): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  if (!column) return { from: to - text.trimStart().length, to };
  const offset = Math.max(0, Math.min(column, text.length) - 1);
  const [word] = /^\\?[\p{L}\d_.-]+|^.?/u.exec(text.slice(offset)) ?? [""];
  return { from: from + offset, to: from + offset + word.length };
}
