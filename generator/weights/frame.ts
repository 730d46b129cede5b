// A row's points on a graded mesh, in units of its own h.
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { range } from "../lists.js";
import type { Context, Frame } from "./rule.js";

export type Role = "interior" | "left" | "right";

/** h is the first step that the points span; in a right row, the last. */
export function frameFor(
  role: Role,
  [first, last]: readonly [number, number],
  { mesh, grid }: Context,
): Frame | undefined {
  if (!mesh) return undefined;
  const origin = role === "interior" && grid === "midpoints" ? 0.5 : 0;
  return { origin, unit: role === "right" ? Math.ceil(last) : Math.floor(first + origin) + 1 };
}

/** s, s2, s3, … for the steps after h, and r, r2, … for those before it. */
export function ratioName(stepsAfter: number, { ratioStems }: Context): string {
  const distance = Math.abs(stepsAfter);
  return ratioStems[stepsAfter > 0 ? 0 : 1] + (distance > 1 ? distance : "");
}

/** The inverse of `ratioName`; undefined for any other name. */
export function ratioDistance(name: string, { mesh, ratioStems }: Context): number | undefined {
  const [, stem, distance] = /^(.*?)(\d*)$/.exec(name) ?? [];
  const side = mesh ? ratioStems.indexOf(stem) : -1;
  return side < 0 ? undefined : (side === 0 ? 1 : -1) * Number(distance || 1);
}

export function stepRatio(step: number, frame: Frame | undefined, context: Context): Polynomial {
  return !frame || step === frame.unit
    ? Polynomial.ONE
    : Polynomial.symbol(ratioName(step - frame.unit, context));
}

/** (x[at] − x[0])/h. An index between two knots divides their interval in proportion. */
export function positionOf(at: Rational, frame: Frame | undefined, context: Context): Polynomial {
  if (!frame) return Polynomial.from(at);
  const [from, to] = [Rational.from(frame.origin), at.add(frame.origin)].sort((p, q) =>
    p.compare(q),
  );
  const lengths = range(Math.floor(from.toNumber()) + 1, Math.ceil(to.toNumber())).map((step) => {
    const start = from.compare(step - 1) > 0 ? from : Rational.of(step - 1);
    const end = to.compare(step) < 0 ? to : Rational.of(step);
    return stepRatio(step, frame, context).mul(end.sub(start));
  });
  return Polynomial.sum(lengths).mul(at.sign);
}
