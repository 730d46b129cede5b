// A row's points and the mesh's nodes. Nodes count from 0 at either end, and from the row's own inside.
import type { GridKind } from "../../numerics/stencil/mesh.js";
import { Rational } from "../algebra/rational.js";
import { type Form, extentOf } from "../derive/relation.js";
import type { End } from "../problem/problem.js";
import type { Role } from "../weights/frame.js";
import type { Margins } from "./stencil.js";

export function isNode(grid: GridKind, role: Role, at: Rational): boolean {
  if (grid === "knots-open" && role === "right" && at.isZero) return false;
  return role === "interior" || grid !== "midpoints"
    ? at.isInteger
    : at.isZero || at.add(Rational.HALF).isInteger;
}

export function nodeAt(grid: GridKind, role: Role, at: number): number {
  if (role === "interior") return at;
  if (grid === "midpoints") return at + Math.sign(at) / 2;
  return role === "right" && grid === "knots-open" ? at + 1 : at;
}

/** The inverse of `nodeAt`. */
export function pointOf(grid: GridKind, end: End, node: number): number {
  if (grid === "midpoints") return node - Math.sign(node) / 2;
  return end === "right" && grid === "knots-open" ? node - 1 : node;
}

/** An interior row never reaches an end of the midpoint grid, where the spacing differs. */
export function insetOf(grid: GridKind): number {
  return grid === "midpoints" ? 1 : 0;
}

/** The least margins that hold all these points, and the point 0. */
export function marginsOf(terms: Form, least: Margins = [0, 0]): Margins {
  const [first, last] = extentOf(terms);
  return [Math.max(Math.ceil(-first), least[0]), Math.max(Math.ceil(last), least[1])];
}

/** The first of the `count` nodes nearest to a point. */
export function windowStart(centre: number, count: number): number {
  return Math.ceil(centre - count / 2);
}
