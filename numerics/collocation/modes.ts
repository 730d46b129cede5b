// The solutions exp(λx) of the linearised equations, with their coefficients frozen. A solution that
// has little of a mode shows no defect from it, and on a long interval collocation neither grows nor
// turns a mode as it should. That does no harm to one that decays away from its conditions. The others
// decide whether the solution is stable and the only one, so the mesh must follow them.
import { lineariseAtChecks } from "./defects.js";
import type { Cap, Rate, Workspace } from "./workspace.js";

/** An interval follows a mode if |λh| is below this multiple of its number of points. */
const FOLLOWED_PER_POINT = 0.75;
/** An interval that is less than this multiple too long is just halved. */
const AMPLY_HALVED = 1.5;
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
  const twoPoint = !w.hooks.rates && layout.conditions[0] === 0 && layout.conditions[1] === 1;
  const caps: Cap[] = [];
  let intervals = 0;
  let growth = 0;
  for (let i = 0; i < current.n && growth < ruinous; i++) {
    const h = current.width(i);
    const at = i * sizes.entries;
    // Most layers come from a·u'' + b·u' + c·u with a c ≤ 0: one mode for each end, and neither a wave.
    const split =
      twoPoint &&
      (w.slotDerivatives[w.entrySlots[0]] > 0 ||
        current.partials[at] * current.partials[at + sizes.entries - 1] < 0);
    if (split || !mayBeStiff(w, at, reach / h)) continue;
    const rates = ratesAt(w, current.partials, at);
    // The conditions further right govern the modes that grow fastest.
    let governed = 0;
    for (let row = 0; row < sizes.states; row++)
      if (current.nodeOf[layout.conditions[row]] > i) governed++;
    let fastest = 0;
    let wrong = 0;
    for (let m = 0; m < rates.length; m++) {
      const { rise, turn } = rates[m];
      const against = m < governed ? -rise : rise;
      const resonates = governed % sizes.states > 0 && Math.abs(rise) * domain.length < DAMPED;
      const speed = Math.sqrt(rise * rise + turn * turn);
      if (!(speed * h > reach && (against * domain.length > 1 || resonates))) continue;
      fastest = Math.max(fastest, speed);
      wrong = Math.max(wrong, against);
    }
    if (fastest === 0) continue;
    const span = Math.min(h, (ruinous - growth) / wrong);
    // The rate is known in the middle alone, so a margin is left, unless halving is ample.
    const size = fastest * h < AMPLY_HALVED * reach ? h / 2 : reach / fastest / 2;
    caps.push({ from: current.at(i), to: current.at(i) + span, size });
    intervals += span / size;
    growth += span * wrong;
  }
  return { caps, intervals, growth };
}

/** Gershgorin's test: no |λ| is above `rate` if the highest derivatives then outweigh the others. */
function mayBeStiff<T>(w: Workspace<T>, at: number, rate: number): boolean {
  const { orders } = w.layout;
  for (let equation = 0, entry = 0; equation < w.entryEnds.length; equation++) {
    let margin = 0;
    for (; entry < w.entryEnds[equation]; entry++) {
      const j = w.slotComponents[w.entrySlots[entry]];
      const derivative = w.slotDerivatives[w.entrySlots[entry]];
      let size = orders[j] && Math.abs(w.current.partials[at + entry]) * (w.scales[j] || 1);
      for (let d = 0; d < derivative; d++) size *= rate;
      margin += j === equation && derivative === orders[j] ? size : -size;
    }
    if (margin < 0) return true;
  }
  return false;
}

/** The fastest growing first. A constant has λ = 0. */
export function ratesAt<T>(w: Workspace<T>, partials: Float64Array, at: number): Rate[] {
  return w.hooks.rates?.(w, partials, at) ?? scalarRates(w, partials, at);
}

/** For one equation, of first or second order. */
function scalarRates<T>(w: Workspace<T>, partials: Float64Array, at: number): Rate[] {
  const factors = [0, 0, 0];
  for (let entry = 0; entry < w.sizes.entries; entry++)
    factors[w.slotDerivatives[w.entrySlots[entry]]] = partials[at + entry];
  if (w.sizes.states === 1) return [{ rise: -factors[0] / factors[1], turn: 0 }];
  const mean = -factors[1] / (2 * factors[2]);
  const product = factors[0] / factors[2];
  const spread = Math.sqrt(Math.abs(mean * mean - product));
  if (mean * mean <= product)
    return [
      { rise: mean, turn: spread },
      { rise: mean, turn: -spread },
    ];
  // The smaller root comes from the product, since the difference would cancel.
  const larger = mean < 0 ? mean - spread : mean + spread;
  const smaller = product / larger;
  return [
    { rise: Math.max(larger, smaller), turn: 0 },
    { rise: Math.min(larger, smaller), turn: 0 },
  ];
}

/** An end interval that is this many layer widths long cannot see the layer. */
const UNSEEN_LAYER = 8;

/** The rate of the fastest mode that decays away from an end (0 for the left, 1 for the right), if the mesh cannot see it. */
export function layerRate<T>(w: Workspace<T>, side: number): number {
  const { real, current, sizes, linearised, slotScales: partials } = w;
  const i = side * (current.n - 1);
  lineariseAtChecks(w, i);
  for (let entry = 0; entry < sizes.entries; entry++)
    partials[entry] = real.toNumber(linearised[side * (sizes.entries + sizes.equations) + entry]);
  const { rise } = ratesAt(w, partials, 0)[side === 0 ? sizes.states - 1 : 0];
  const rate = side === 0 ? -rise : rise;
  return rate * current.width(i) > UNSEEN_LAYER && rate < Infinity ? rate : 0;
}
