/**
 * Ellipsoidal coordinates in the form t = (ξ − 1)/2, u = (1 + η)/2, v = 1 − u, so that r_A = t + u, r_B = t + v and
 * dV = 2 r_A r_B dt du dφ. A grid of degree d holds the coefficients of t^i u^j v^(d−j). All of these are positive and
 * vanish at the nuclei, so a tight orbital costs no digits, as it does in powers of ξ and η (López et al. 2010).
 */
import { pi } from "../../../numeric/wide/elementary.ts";
import { betaMoments, gammaMoments } from "../../../numeric/wide/moments.ts";
import { addGrid, type Grid, type Stencil, timesStencil } from "../../../numeric/wide/polynomial.ts";
import type { Arithmetic, Scalar } from "../../../numeric/wide/scalar.ts";
import type { Factor, Radial } from "./factor.ts";
import { addExponents, type Frame, scaledExponent, subtractExponents } from "./frame.ts";
import { azimuthalMean, type Coordinates } from "./pair.ts";

// biome-ignore format: one polynomial a line
export const ELLIPSOIDAL: Coordinates = {
  zA: [[0, 1, 1], [1, 1, 1], [1, 0, -1]], // u + tu − tv
  zB: [[0, 0, -1], [1, 1, 1], [1, 0, -1]], // −v + tu − tv
  rhoSquared: [[1, 1, 4], [2, 1, 4]], // 4 (t + t²) uv
};

// biome-ignore format: one polynomial a line
const { rA, rB, one }: Record<string, Stencil> = {
  rA: [[0, 1, 1], [1, 1, 1], [1, 0, 1]],
  rB: [[0, 0, 1], [1, 1, 1], [1, 0, 1]],
  one: [[0, 0, 1], [0, 1, 1]],
};

/** grid · r^(power + 1) Σ c_j r^j, by Horner's rule. Lower terms are kept homogeneous by factors u + v. */
function timesRadial(F: Arithmetic, grid: Grid, { power, coefficients }: Radial, r: Stencil): Grid {
  let sum: Grid = [];
  for (let j = coefficients.length - 1; j >= 0; j--) {
    addGrid(F, sum, coefficients[j], grid);
    if (j > 0) [sum, grid] = [timesStencil(F, sum, r), timesStencil(F, grid, one)];
  }
  for (let k = 0; k <= power.value; k++) sum = timesStencil(F, sum, r);
  return sum;
}

/** The degree that `withRadials` adds. */
export function radialDegree(a: Radial, b: Radial): number {
  return a.power.value + a.coefficients.length + b.power.value + b.coefficients.length;
}

/** The grid times r_A r_B and the polynomial parts of two radial functions, whose powers are integers from −1 up. */
export function withRadials(F: Arithmetic, grid: Grid, a: Radial, b: Radial): Grid {
  return timesRadial(F, timesRadial(F, grid, a, rA), b, rB);
}

/** ∫ a b dV, for a about A and b about B. */
export function ellipsoidalOverlap(frame: Frame, a: Factor, b: Factor): Scalar {
  const { F } = frame;
  const grid = withRadials(F, azimuthalMean(F, a.angular, b.angular, ELLIPSOIDAL), a.radial, b.radial);
  if (grid.length === 0) return F.zero;
  const degree = a.angular.degree + b.angular.degree + radialDegree(a.radial, b.radial);
  // The smaller exponent is taken out of e^(−ζ_A u − ζ_B v).
  const [zetaA, zetaB] = [a.radial.zeta, b.radial.zeta];
  const tighterA = zetaA[0].value >= zetaB[0].value;
  const [tight, loose] = tighterA ? [zetaA, zetaB] : [zetaB, zetaA];
  const U = betaMoments(scaledExponent(frame, subtractExponents(tight, loose)), degree);
  if (!tighterA) U.reverse();
  const T = gammaMoments(scaledExponent(frame, addExponents(zetaA, zetaB)), grid.length - 1);
  const sum = F.dot(
    grid.map((row) => F.dot(row, U)),
    T,
  );
  return sum.mul(scaledExponent(frame, loose).neg().exp()).mul(pi(F)).times(4);
}
