// Bytes as text, in the encodings that editors and spreadsheets save.
import { InputError } from "../../generator/input-error.js";

/** Bytes 0x80 to 0x9f of Windows-1252. Some releases of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-16 shows in its mark or its zero bytes; what is not valid UTF-8 is taken as Windows-1252. */
export function decode(bytes: Uint8Array, origin: string): string {
  const [first, second] = bytes;
  const wide =
    (first === 0xff && second === 0xfe) || second === 0
      ? "utf-16le"
      : (first === 0xfe && second === 0xff) || first === 0
        ? "utf-16be"
        : undefined;
  let text: string;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = fromWindows1252(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""), origin);
  }
  if (text.includes("\0")) throw new InputError(`${origin} is not a text file. Save it as UTF-8.`);
  return text;
}

/** The bytes of a UTF-8 letter or sign, which mean that the file is damaged or mixed. */
const UTF8_SEQUENCE = /[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}/;
/** Quotes, dashes, spaces, powers, primes and products: Western text has long runs of only these. */
const SIGNS = /[\x91-\x97\xa0\xb2-\xb4\xb7\xd7]/g;

function fromWindows1252(latin1: string, origin: string): string {
  const isForeign = (line: string): boolean =>
    UTF8_SEQUENCE.test(line) || /[\x80-\xff]{4}/.test(line.replace(SIGNS, ""));
  const line = latin1.split("\n").findIndex(isForeign) + 1;
  if (line > 0)
    throw new InputError("This is in neither UTF-8 nor Windows-1252. Save the file as UTF-8.", {
      text: "",
      origin,
      line,
    });
  return latin1.replace(/[\x80-\x9f]/g, (letter) => WINDOWS_1252[letter.charCodeAt(0) - 0x80]);
}
