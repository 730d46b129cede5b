// How far a slider goes. A problem file gives one value, so that is all there is to judge by.

export interface Scale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** The position of the written value. */
  readonly start: number;
  valueAt(position: number): string;
}

/** A value outside these, such as the width of a layer, matters by its order of magnitude. */
const [SMALL, LARGE] = [0.05, 100];
const DECADES = 3;

export function scaleAround(value: number): Scale {
  const size = Math.abs(value);
  return size === 0 || (size > SMALL && size < LARGE) ? linear(value) : logarithmic(value);
}

/** From 0 to about four times the value. */
function linear(value: number): Scale {
  const reach = value === 0 ? 1 : Number(Math.abs(4 * value).toPrecision(1));
  return {
    min: value > 0 ? 0 : -reach,
    max: value < 0 ? 0 : reach,
    step: 10 ** Math.floor(Math.log10(reach)) / 20,
    start: value,
    valueAt: (position) => String(Number(position.toPrecision(6))),
  };
}

function logarithmic(value: number): Scale {
  const start = Math.log10(Math.abs(value));
  return {
    min: Math.round(start) - DECADES,
    max: Math.round(start) + DECADES,
    step: 0.05,
    start,
    valueAt: (position) =>
      (Math.sign(value) * 10 ** position).toExponential(1).replace(/\.0(?=e)|e\+0$|\+/g, ""),
  };
}
