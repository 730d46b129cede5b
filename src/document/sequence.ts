/** An array, or a list whose items are made as they are read, so that a long one takes no room. */
export interface Sequence<Item> extends Iterable<Item> {
  readonly length: number;
}

/** It can be read many times, and converts its items anew each time. */
export function mapped<From, To>(items: Sequence<From>, convert: (item: From) => To): Sequence<To> {
  return {
    length: items.length,
    *[Symbol.iterator]() {
      for (const item of items) yield convert(item);
    },
  };
}

export function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}

/** The rows of a table with these columns, which are of one length. */
export function rowsOf<Item>(columns: readonly Sequence<Item>[]): Sequence<Item[]> {
  const { length } = columns[0];
  return {
    length,
    *[Symbol.iterator]() {
      const readers = columns.map((column) => column[Symbol.iterator]());
      for (let row = 0; row < length; row++) yield readers.map((reader) => reader.next().value);
    },
  };
}
