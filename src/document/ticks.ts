// An axis's range and ticks. A label has as many digits as tell it from its neighbours.
import { range } from "../../generator/lists.js";

export interface Ticks {
  readonly domain: readonly [low: number, high: number];
  readonly values: readonly number[];
  label(value: number): string;
}

/** Values closer than this, relative to their size, differ by round-off and are drawn as equal. */
const LEAST_SPREAD = 1e-12;
/** Outside these sizes, a label is shorter with a power of ten. */
const PLAIN_SIZES = { least: 1e-3, most: 1e6 };
const ROUND_FACTORS = [1, 2, 5];

/** About `count` ticks for these values, which are finite, and positive on a logarithmic axis. */
export function ticksFor(values: readonly number[], count: number, log = false): Ticks {
  const domain = domainOf(values, log);
  const distinct = [...new Set(values)];
  // Sizes of meshes are best shown as they are.
  if (log && distinct.length <= count + 1 && distinct.every(isSize) && areApart(distinct, count))
    return { domain, values: distinct, label: String };
  const ticks = (log ? logarithmic(domain, count) : undefined) ?? linear(domain, count);
  const sizes = ticks.map(Math.abs);
  const smallest = log ? Math.min(...sizes) : Math.max(...sizes);
  const isPlain = smallest >= PLAIN_SIZES.least && Math.max(...sizes) < PLAIN_SIZES.most;
  return { domain, values: ticks, label: isPlain ? withMinus : withPower };
}

function isSize(value: number): boolean {
  return Number.isInteger(value) && value < PLAIN_SIZES.most;
}

/** Whether their labels have room on a logarithmic axis. */
function areApart(values: readonly number[], count: number): boolean {
  const places = values.map(Math.log).sort((p, q) => p - q);
  const room = (places[places.length - 1] - places[0]) / (2 * count);
  return places.slice(1).every((place, i) => place - places[i] >= room);
}

function domainOf(values: readonly number[], log: boolean): Ticks["domain"] {
  const low = values.reduce((least, value) => Math.min(least, value));
  const high = values.reduce((most, value) => Math.max(most, value));
  if (high - low > LEAST_SPREAD * Math.abs(high)) return [low, high];
  const margin = Math.abs(high) / 10 || 1;
  return log ? [low / 2, high * 2] : [low - margin, high + margin];
}

function linear([low, high]: Ticks["domain"], count: number): number[] {
  const exponent = Math.floor(Math.log10((high - low) / count));
  const at = (multiple: number): number => Number(`${multiple}e${exponent}`);
  const factor = ROUND_FACTORS.find((round) => (high - low) / at(round) <= 1.5 * count) ?? 10;
  const [first, last] = [low, high].map((end) => Math.round(end / at(factor)));
  return range(0, last - first)
    .map((i) => at((first + i) * factor))
    .filter((tick) => tick >= low && tick <= high);
}

/** Undefined if the range is too short to hold three. */
function logarithmic([low, high]: Ticks["domain"], count: number): number[] | undefined {
  const decades = range(Math.floor(Math.log10(low)), Math.floor(Math.log10(high)));
  const stride = Math.ceil(decades.length / (count + 1));
  const ticksAt = (factors: readonly number[]): number[] =>
    decades
      .filter((decade) => decade % stride === 0)
      .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
      .filter((tick) => tick >= low && tick <= high);
  return [[1], ROUND_FACTORS].map(ticksAt).find(({ length }) => length >= 3 || stride > 1);
}

function withMinus(value: number | string): string {
  return String(value).replace("-", "−");
}

function withPower(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential().split("e");
  const raised = [...String(Number(exponent))].map((sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻");
  return `${withMinus(mantissa)}×10${raised.join("")}`.replace(/^(−?)1×/, "$1");
}
