import ts from "typescript";

/** Each place in a JSON value, such as "rows[].status", with the types found there. */
export function shapeOf(value, path = "", shape = {}) {
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  if (path) shape[path] = [...new Set([...(shape[path] ?? []), type])];
  if (type === "array") for (const item of value) shapeOf(item, `${path}[]`, shape);
  if (type === "object") {
    for (const [key, item] of Object.entries(value))
      shapeOf(item, path ? `${path}.${key}` : key, shape);
  }
  return shape;
}

/** The names of the values and types that each of these declaration files exports. */
export function declaredExports(files) {
  const program = ts.createProgram(files, {
    noLib: true,
    types: [],
    module: ts.ModuleKind.NodeNext,
  });
  const checker = program.getTypeChecker();
  return files.map((file) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(({ name }) => name),
  );
}
