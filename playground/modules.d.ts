// What scripts/playground.js lets the page import, besides code.

declare module "*.yaml" {
  const text: string;
  export default text;
}

declare module "#built/examples" {
  /** The problems, schemes and tables under examples/, by their paths from there. */
  const examples: Readonly<Record<string, string>>;
  export default examples;
}
