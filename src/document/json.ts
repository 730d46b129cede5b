/** What JSON.stringify gives with an indent of 2, in pieces. Any sequence counts as an array. */
export function* jsonPieces(value: unknown, indent = ""): Generator<string> {
  if (!isNested(value)) return yield JSON.stringify(value) ?? "null";
  const [open, close] = Symbol.iterator in value ? "[]" : "{}";
  const inner = `${indent}  `;
  let separator = open;
  for (const [label, item] of members(value)) {
    yield `${separator}\n${inner}${label}`;
    yield* jsonPieces(item, inner);
    separator = ",";
  }
  yield separator === open ? open + close : `\n${indent}${close}`;
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null && !("toJSON" in value);
}

function* members(value: object): Generator<[label: string, item: unknown]> {
  if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) yield ["", item];
  else
    for (const [key, item] of Object.entries(value))
      if (item !== undefined) yield [`${JSON.stringify(key)}: `, item];
}
