// Numbers as spreadsheets write them, in any country.
import { InputError, type Snippet } from "../input-error.js";

type Mark = "." | ",";

const NUMERAL = /^[-+]?(?:\d[\d.,]*\d|\d\.?|[.,]\d+)(?:e[-+]?\d+)?$/;
const DECIMAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?$/;
/** 1,234 and 1.234 are each a thousand and more in some countries, and a little over 1 in others. */
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

/** With one kind of minus and of exponent, and without the spaces or apostrophes between thousands. */
function plain(cell: string): string {
  return cell
    .trim()
    .replace(/[−–]/g, "-")
    .replace(/(?<=[\d.])[EDd](?=[-+\d])/, "e")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
}

export function isNumeral(cell: string | undefined): boolean {
  return cell !== undefined && NUMERAL.test(plain(cell));
}

/** The decimal mark, if this numeral alone shows which it is. */
function markShownBy(numeral: string): Mark | undefined {
  const marks = (numeral.match(/[.,]/g) ?? []) as Mark[];
  if (marks.length === 0 || GROUPED.test(numeral)) return undefined;
  const last = marks[marks.length - 1];
  if (marks.length === 1 || marks[0] !== last) return last;
  return last === "." ? "," : ".";
}

/** Each cell as a plain decimal. All have one decimal mark; `usual` is assumed if none shows it. */
export function decimalsOf(cells: readonly Snippet[], usual: Mark): string[] {
  const numerals = cells.map((cell) => {
    if (isNumeral(cell.text)) return plain(cell.text);
    throw new InputError(
      cell.text.trim() === ""
        ? "A value is missing here. Fill it in, or remove its row."
        : "This is not a number. A cell holds digits alone, with no unit or formula.",
      cell,
    );
  });
  const witness = numerals.findIndex(markShownBy);
  const mark = markShownBy(numerals[witness] ?? "") ?? usual;
  return numerals.map((numeral, i) => {
    const grouping = GROUPED.exec(numeral)?.[1];
    if (witness < 0 && grouping && grouping !== mark)
      throw new InputError(
        `This is ambiguous: "${grouping}" may mark decimals or thousands. Save the table with decimal points, commas between the cells, and no marks between thousands.`,
        cells[i],
      );
    if ((markShownBy(numeral) ?? mark) !== mark)
      throw new InputError(
        `This has another decimal mark than ${cells[witness].text.trim()} on line ${cells[witness].line}. Use one throughout.`,
        cells[i],
      );
    const [whole, ...fraction] = numeral.split(mark);
    const isGrouped = /^[-+]?[1-9]\d{0,2}(?:[.,]\d{3})+$/.test(whole);
    const decimal = [isGrouped ? whole.replace(/[.,]/g, "") : whole, ...fraction].join(".");
    if (DECIMAL.test(decimal) && Number.isFinite(Number(decimal)))
      return decimal.replace(/^\+/, "");
    throw new InputError("This is not a number that float64 can hold.", cells[i]);
  });
}
