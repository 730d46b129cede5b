/** numerics/, taken apart when the package is built, so that a standalone module needs no compiler. */
export interface NumericsIndex {
  /** The names of splinegen/numerics, in its own order, each with the file that it takes it from. */
  readonly exports: readonly {
    readonly name: string;
    readonly file: string;
    readonly declaredBy: readonly DeclarationNumber[];
  }[];
  /** For each file, those that it imports: first for their values, then for their types. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  /** The top-level statements, in the order of their files' lines. */
  readonly declarations: readonly Declaration[];
}

export interface Declaration {
  readonly file: string;
  /** With its comment, without `export`, and fit for the strictest settings. */
  readonly text: string;
  readonly uses: readonly DeclarationNumber[];
}

/** A place in `declarations`. */
type DeclarationNumber = number;
