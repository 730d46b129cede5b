// The solutions exp(λx) of the linearised equations, with their coefficients frozen. A solution that
// has little of a mode shows no defect from it, and on a long interval collocation neither grows nor
// turns a mode as it should. That does no harm to one that decays away from its conditions. The others
// decide whether the solution is stable and the only one, so the mesh must follow them.
import type { Cap, Workspace } from "./workspace.js";

/** An interval follows a mode if |λh| is below this multiple of its number of points. */
const FOLLOWED_PER_POINT = 0.75;
/** A wave that decays by e to this power along the interval cannot resonate. */
const DAMPED = 10;

export interface ModeDemands {
  readonly caps: readonly Cap[];
  /** How many intervals they take. */
  readonly intervals: number;
  /** The logarithm of the factor by which those modes amplify an error. */
  readonly growth: number;
}

/** What the current mesh lacks. */
export function unfollowedModes<T>(w: Workspace<T>): ModeDemands {
  const { real, current, layout, sizes, domain } = w;
  const reach = FOLLOWED_PER_POINT * sizes.k;
  // Beyond this, no digit is left, and to go on would only overflow.
  const ruinous = -2 * Math.log(real.epsilon);
  const caps: Cap[] = [];
  let [intervals, growth] = [0, 0];
  for (let i = 0; i < current.n && growth < ruinous; i++) {
    const h = current.width(i);
    if (!mayBeStiff(w, i * sizes.entries, reach / h)) continue;
    const rates = ratesAt(w, current.partials, i * sizes.entries);
    // The conditions further right govern the modes that grow fastest.
    let governed = 0;
    for (const station of layout.conditions) if (current.nodeOf[station] > i) governed++;
    let [fastest, wrong] = [0, 0];
    for (let m = 0; m < rates.length; m++) {
      const [rise, turn] = rates[m];
      const against = m < governed ? -rise : rise;
      const resonates = governed % sizes.states > 0 && Math.abs(rise) * domain.length < DAMPED;
      const speed = Math.sqrt(rise * rise + turn * turn);
      if (!(speed * h > reach && (against * domain.length > 1 || resonates))) continue;
      fastest = Math.max(fastest, speed);
      wrong = Math.max(wrong, against);
    }
    if (fastest === 0) continue;
    const span = Math.min(h, (ruinous - growth) / wrong);
    caps.push({ from: current.at(i), to: current.at(i) + span, size: reach / fastest / 2 });
    intervals += (2 * span * fastest) / reach;
    growth += span * wrong;
  }
  return { caps, intervals, growth };
}

/** Gershgorin's test: no |λ| is above `rate` if the highest derivatives then outweigh the others. */
function mayBeStiff<T>(w: Workspace<T>, at: number, rate: number): boolean {
  const { slots, orders } = w.layout;
  for (let equation = 0, entry = 0; equation < w.entryEnds.length; equation++) {
    let margin = 0;
    for (; entry < w.entryEnds[equation]; entry++) {
      const [j, derivative] = slots[w.entrySlots[entry]];
      let size = orders[j] && Math.abs(w.current.partials[at + entry]) * (w.scales[j] || 1);
      for (let d = 0; d < derivative; d++) size *= rate;
      margin += j === equation && derivative === orders[j] ? size : -size;
    }
    if (margin < 0) return true;
  }
  return false;
}

/** The real and imaginary part of each λ, the fastest growing first. A constant has λ = 0. */
export function ratesAt<T>(
  w: Workspace<T>,
  partials: Float64Array,
  at: number,
): [number, number][] {
  const rates = w.hooks.rates?.(w, partials, at) ?? scalarRates(w, partials, at);
  while (rates.length < w.sizes.states) rates.push([0, 0]);
  return rates.length > 2
    ? rates.sort((p, q) => q[0] - p[0])
    : rates[0][0] < rates[1]?.[0]
      ? rates.reverse()
      : rates;
}

/** For one equation, of first or second order. */
function scalarRates<T>(w: Workspace<T>, partials: Float64Array, at: number): [number, number][] {
  const factors = [0, 0, 0];
  for (let entry = 0; entry < w.sizes.entries; entry++) {
    const [j, derivative] = w.layout.slots[w.entrySlots[entry]];
    if (j === 0) factors[derivative] = partials[at + entry];
  }
  const [c, b, a] = factors;
  if (w.layout.orders[0] === 1) return [[-c / b, 0]];
  const [mean, product] = [-b / (2 * a), c / a];
  const spread = Math.sqrt(Math.abs(mean * mean - product));
  if (mean * mean <= product)
    return [
      [mean, spread],
      [mean, -spread],
    ];
  const larger = mean < 0 ? mean - spread : mean + spread;
  return [
    [larger, 0],
    [product / larger, 0],
  ];
}
