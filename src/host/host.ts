// All that the core asks of the place where it runs. It imports "#host", which package.json
// resolves to node.ts under Node, and to browser.ts anywhere else.
import type * as MlMatrix from "ml-matrix";

export interface Host {
  readonly files: Files;
  /** Each takes long to load, and so waits for its first use. */
  readonly libraries: Libraries;
}

/** The user's files. A host that has none finds nothing, and fails to read. */
export interface Files {
  kindOf(path: string): "file" | "other" | "missing";
  /** The first bytes of a file, so that a huge one or an endless pipe costs nothing. */
  read(path: string, count: number): Uint8Array;
  readStandardInput(count: number): Uint8Array;
  /** What `name` means when it is written in the file at `path`. */
  beside(path: string, name: string): string;
  /** Whether `other` lies in or below the folder of the file at `path`, with links followed. */
  sharesFolder(path: string, other: string): boolean;
}

export interface Libraries {
  mlMatrix(): typeof MlMatrix;
  /** With its calculus. */
  nerdamer(): Nerdamer;
  unifiedLatex(): { parseMinimal(text: string): TexNode };
}

export interface Nerdamer {
  (
    expression: string,
    values?: Record<string, string>,
  ): { expand(): { toString(): string }; toString(): string };
  flush(): void;
}

export interface TexNode {
  readonly type: string;
  readonly env?: unknown;
  readonly content?: unknown;
  readonly position?: Record<"start" | "end", { readonly offset: number }>;
}
