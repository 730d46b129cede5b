// The editors and fields of the view, with one more editor for each table that the problem names.
import type { Html } from "../protocol.js";
import type { State } from "../state.js";
import { EDITORS, FIELDS, type InputName, VIEWS, namesOf } from "../views.js";
import { byId } from "./dom.js";
import { Editor, type EditorEvents } from "./editor.js";
import { Field } from "./field.js";
import { Sections } from "./sections.js";

export interface InputEvents extends Pick<EditorEvents, "textOf"> {
  onInput(name: InputName, text: string): void;
  onTable(file: string, text: string): void;
}

export class InputPane {
  private readonly events: InputEvents;
  private readonly editors;
  private readonly fields;
  private tables = new Map<string, Editor>();
  private readonly statement = new Sections();

  constructor(events: InputEvents) {
    this.events = events;
    this.editors = namesOf(EDITORS).map((name) => ({
      name,
      editor: new Editor(EDITORS[name], {
        textOf: events.textOf,
        onEdit: (text) => events.onInput(name, text),
      }),
    }));
    this.fields = namesOf(FIELDS).map((name) => ({
      name,
      field: new Field(name, (text) => events.onInput(name, text)),
    }));
    byId("editors").append(...this.editors.map(({ editor }) => editor.element));
    byId("fields").append(...this.fields.map(({ field }) => field.element));
    byId("statement").append(this.statement.element);
  }

  show({ view, inputs, tables }: State): void {
    const shown: readonly InputName[] = [...VIEWS[view].editors, ...VIEWS[view].fields];
    byId("about").textContent = VIEWS[view].about;
    for (const { name, editor } of this.editors) {
      editor.element.hidden = !shown.includes(name);
      editor.show(inputs[name]);
    }
    for (const { name, field } of this.fields) {
      field.element.hidden = !shown.includes(name);
      field.show(inputs[name]);
    }
    for (const [file, editor] of this.tables)
      editor.show(Object.hasOwn(tables, file) ? tables[file] : "");
  }

  showTables(files: readonly string[], state: State): void {
    if (files.join("\n") === [...this.tables.keys()].join("\n")) return;
    const editorOf = (file: string): Editor =>
      new Editor(
        { label: file, file, language: "plain" },
        { textOf: this.events.textOf, onEdit: (text) => this.events.onTable(file, text) },
      );
    this.tables = new Map(files.map((file) => [file, this.tables.get(file) ?? editorOf(file)]));
    byId("tables").replaceChildren(...[...this.tables.values()].map((editor) => editor.element));
    this.show(state);
  }

  showStatement(sections: readonly Html[]): void {
    byId("statement").hidden = sections.length === 0;
    this.statement.show(sections);
  }

  /** Marks the places and the fields that the messages name, and no others. */
  mark(messages: readonly string[]): void {
    for (const editor of [...this.editors.map(({ editor }) => editor), ...this.tables.values()])
      editor.mark(messages);
    for (const { field } of this.fields) field.mark(messages);
  }
}
