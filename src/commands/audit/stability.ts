// The root condition in words. Exact counts decide it; the roots are computed only to be shown.
import { host } from "#host";
import { type CircleCounts, type RootGroup, rootGroups } from "../../../generator/algebra/roots.js";
import { range } from "../../../generator/lists.js";
import { characteristicOf } from "../../../generator/scheme/characteristic.js";
import { type Instability, endRowCounts } from "../../../generator/scheme/scheme.js";
import { instabilityOf } from "../../../generator/scheme/stability.js";
import type { StencilScheme } from "../../../generator/scheme/stencil.js";

/** A repeated root is listed as often as it occurs. */
export interface ParasiticRoot {
  readonly root: string;
  readonly onUnitCircle: boolean;
  /** Against the unit circle. */
  readonly place: keyof CircleCounts;
  readonly multiplicity: number;
}

export interface StabilityAudit {
  readonly roots: readonly ParasiticRoot[];
  /** A root on the unit circle is a finding too, but such a scheme may still converge. */
  readonly diverges: boolean;
  readonly findings: readonly string[];
  readonly summary: readonly string[];
}

interface ComputedRoot extends Omit<ParasiticRoot, "onUnitCircle"> {
  readonly modulus: number;
}

const ROOT_DIGITS = 5;
/** A part of a root that is this much smaller than the root is round-off in the eigenvalues. */
const NEGLIGIBLE_PART = 1e-9;
/** A computed root that is nearer to the unit circle than this has no digit to show for it. */
const SMALLEST_DISTANCE = 1e-13;

export function auditStability(scheme: StencilScheme): StabilityAudit {
  // The unknowns of a system share their parasitic roots.
  const [component] = scheme.components;
  const distinct = rootGroups(characteristicOf(component).parasitic ?? []).flatMap(computedRoots);
  const all = distinct.flatMap((root) => range(1, root.multiplicity).map(() => root));
  const instability = instabilityOf(scheme);
  const named = ({ root, multiplicity }: ComputedRoot): string =>
    multiplicity > 1 ? `${root} (${multiplicity} times)` : root;
  const findings = [
    ...(instability ? [instability.reason + growthOf(instability, all)] : []),
    ...distinct
      .filter(({ place }) => place === "on")
      .map(
        ({ root, multiplicity }) =>
          `The parasitic root ${root} lies on the unit circle${multiplicity > 1 ? ` ${multiplicity} times over, so an oscillation can grow` : ", so an oscillation is not damped"}.`,
      ),
  ];
  const [left, right] = endRowCounts(scheme);
  const onlyFromBothEnds =
    !instability &&
    component.named.right.length === 0 &&
    all.some(({ place }) => place === "outside");
  return {
    roots: all.map(({ root, place, multiplicity }) => ({
      root,
      onUnitCircle: place === "on",
      place,
      multiplicity,
    })),
    diverges: instability !== undefined,
    findings,
    summary: [
      `End rows: ${left} at the left and ${right} at the right${instability ? "" : ", as many as are needed"}.`,
      `Parasitic roots: ${distinct.map(named).join(", ") || "none"}. The root condition ${findings.length > 0 ? "fails" : "holds"}.`,
      ...(onlyFromBothEnds
        ? [
            "The roots outside the unit circle are held by the rows at the right. Marched from the left alone, the interior row would be unstable.",
          ]
        : []),
    ],
  };
}

/** The rows that an end lacks leave the roots nearest to the circle to the other end. */
function growthOf({ shortage }: Instability, roots: readonly ComputedRoot[]): string {
  if (!shortage) return "";
  const rates = roots
    .filter(({ place }) => place === (shortage.end === "left" ? "inside" : "outside"))
    .map(({ modulus }) => Math.max(modulus, 1 / modulus))
    .sort((p, q) => p - q);
  const rate = rates[shortage.rows - 1];
  return rate > 1
    ? ` Errors can grow like ${Number(rate.toPrecision(digitsToTellFromOne(rate)))}^n.`
    : "";
}

/** Significant digits that show two of a number's distance from 1, as far as float64 has them. */
function digitsToTellFromOne(value: number): number {
  const distance = Math.max(Math.abs(value - 1), SMALLEST_DISTANCE);
  return Math.max(2, 2 - Math.floor(Math.log10(distance)));
}

/** Simple roots are well conditioned, and in order of size they take the places that were counted. */
function computedRoots({ factor, multiplicity, inside, on }: RootGroup): ComputedRoot[] {
  const degree = factor.length - 1;
  const companion = range(0, degree - 1).map((i) =>
    range(0, degree - 1).map((j) =>
      i === 0 ? -factor[degree - 1 - j].div(factor[degree]).toNumber() : Number(j === i - 1),
    ),
  );
  const { EigenvalueDecomposition } = host.libraries.mlMatrix();
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues
    .map((real, i) => [real, imaginaryEigenvalues[i]] as const)
    .sort((p, q) => Math.hypot(...p) - Math.hypot(...q))
    .map((parts, i) => {
      const place = i < inside ? "inside" : i < inside + on ? "on" : "outside";
      const modulus = Math.hypot(...parts);
      const digits = place === "on" ? ROOT_DIGITS : digitsToTellFromOne(modulus);
      return {
        root: complexText(parts, Math.max(digits, ROOT_DIGITS)),
        modulus,
        multiplicity,
        place,
      };
    });
}

function complexText([real, imaginary]: readonly [number, number], digits: number): string {
  const [re, im] = [real, imaginary].map((part) =>
    Math.abs(part) < NEGLIGIBLE_PART * Math.hypot(real, imaginary)
      ? 0
      : Number(part.toPrecision(digits)),
  );
  return im === 0 ? `${re}` : `${re} ${im < 0 ? "-" : "+"} ${Math.abs(im)}i`;
}
