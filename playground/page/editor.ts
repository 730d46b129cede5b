// One text in CodeMirror, with errors marked where they are.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { stex } from "@codemirror/legacy-modes/mode/stex";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { EditorSpec } from "../views.js";
import { button, element } from "./dom.js";

const LANGUAGES = { yaml: yaml(), latex: StreamLanguage.define(stex), plain: [] };
/** On a change that the page makes, and so need not be told of. */
const SHOWN = Annotation.define<true>();
/** As an InputError has it: "problem.yaml:7:12: Unknown name", and perhaps an excerpt over a caret. */
const PLACED = /^(.+?):(\d+)(?::(\d+))?: (.*)(\n.*\n +\^$)?/gm;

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
        placeholder("Type or paste here, or open a file."),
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
      .map(([, , line, column = 1, message, caret]): Diagnostic => ({
        ...rangeAt(state.doc, Number(line), Number(column), caret !== undefined),
        severity: "error",
        message,
      }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }
}

/** From a column to the end of its line, or just the word or sign there. */
function rangeAt(
  doc: Text,
  line: number,
  column: number,
  isPoint: boolean,
): Pick<Diagnostic, "from" | "to"> {
  const { from, to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  const rest = text.slice(Math.min(column, text.trimEnd().length) - 1).trimStart();
  const start = from + text.length - rest.length;
  const [word] = /^\\?[\p{L}\d_.]+|^.?/u.exec(rest) ?? [""];
  return { from: start, to: isPoint ? start + word.length : to };
}
