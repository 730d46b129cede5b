// The package's own files as modules, which scripts/assets.js writes. So the core reads no disk for them.

declare module "#built/templates" {
  /** templates/*.hbs, precompiled, by name. */
  const templates: Readonly<Record<string, TemplateSpecification>>;
  export default templates;
}

declare module "#built/catalogue" {
  /** The texts of catalogue/*.yaml, by name. */
  const catalogue: Readonly<Record<string, string>>;
  export default catalogue;
}

declare module "#built/numerics" {
  /** A `NumericsIndex` as JSON, since most programs never need it parsed. */
  const index: string;
  export default index;
}
