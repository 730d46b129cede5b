/** mantissa × 2^exponent, which is below 2^top, to so many significant digits. */
export function decimalText(
  mantissa: bigint,
  exponent: number,
  top: number,
  digits: number,
): string {
  if (mantissa === 0n) return "0";
  const size = mantissa < 0n ? -mantissa : mantissa;
  const digitsAt = (power: number): string => {
    const scale = digits - 1 - power;
    const numerator = (size << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(scale, 0));
    const denominator = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-scale, 0));
    return ((2n * numerator + denominator) / (2n * denominator)).toString();
  };
  let power = Math.floor((top - 1) * Math.log10(2));
  let text = digitsAt(power);
  while (text.length > digits) text = digitsAt(++power);
  return (mantissa < 0n ? "-" : "") + withPoint(text.replace(/0+$/, ""), power);
}

/** Places the point as JavaScript does for doubles. */
function withPoint(text: string, power: number): string {
  if (power < -6 || power > 20) {
    return `${text[0]}${text.length > 1 ? "." : ""}${text.slice(1)}e${power > 0 ? "+" : ""}${power}`;
  }
  if (power < 0) return `0.${"0".repeat(-power - 1)}${text}`;
  const whole = text.slice(0, power + 1).padEnd(power + 1, "0");
  return text.length > power + 1 ? `${whole}.${text.slice(power + 1)}` : whole;
}

/** Far more than any precision in use, yet 10^this is computed at once. */
const DECIMAL_EXPONENT_LIMIT = 10_000;

/** The exact value of a decimal such as -1.5e-3, or undefined if the text is not one. */
export function decimalQuotient(
  text: string,
): [numerator: bigint, denominator: bigint] | undefined {
  const parts = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text.trim());
  if (!parts) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  const power = Number(exponent) - fraction.length;
  if (Math.abs(power) > DECIMAL_EXPONENT_LIMIT) return undefined;
  const numerator = BigInt(sign + whole + fraction);
  return power >= 0 ? [numerator * 10n ** BigInt(power), 1n] : [numerator, 10n ** BigInt(-power)];
}
