/** The product of a polynomial about A and a polynomial about B, in coordinates that suit both centres. */
import { trigProduct } from "../../../model/harmonics.ts";
import {
  addAt,
  addGrid,
  type Grid,
  type Polynomial,
  rowOf,
  type Stencil,
  timesStencil,
} from "../../../numeric/wide/polynomial.ts";
import type { Arithmetic } from "../../../numeric/wide/scalar.ts";
import type { Angular } from "./angular.ts";

/** Two coordinates in the half plane, in which z_A, z_B = z_A − 1 and ρ² are polynomials. */
export interface Coordinates {
  readonly zA: Stencil;
  readonly zB: Stencil;
  readonly rhoSquared: Stencil;
}

/** The monomials z_B^j ρ^(2k) for the last few precisions. They are large for high l, so that not all are kept. */
const recent: { F: Arithmetic; coordinates: Coordinates; monomials: Grid[][] }[] = [];

function monomialsOf(F: Arithmetic, coordinates: Coordinates): (j: number, k: number) => Grid {
  let entry = recent.find((other) => other.F === F && other.coordinates === coordinates);
  if (!entry) {
    entry = { F, coordinates, monomials: [[[[F.one]]]] };
    if (recent.push(entry) > 12) recent.shift();
  }
  const { monomials } = entry;
  return (j, k) => {
    while (monomials.length <= k)
      monomials.push([timesStencil(F, monomials[monomials.length - 1][0], coordinates.rhoSquared)]);
    const row = monomials[k];
    while (row.length <= j) row.push(timesStencil(F, row[row.length - 1], coordinates.zB));
    return row[j];
  };
}

/** Σ table[i][j] z_A^i z_B^j ρ^(degree − i − j), by Horner's rule in z_A. */
function substitute(F: Arithmetic, table: Grid, degree: number, coordinates: Coordinates): Grid {
  const monomial = monomialsOf(F, coordinates);
  let sum: Grid = [];
  for (let i = table.length - 1; i >= 0; i--) {
    sum = timesStencil(F, sum, coordinates.zA);
    for (let j = 0; j < table[i].length; j++)
      if (table[i][j] !== F.zero) addGrid(F, sum, table[i][j], monomial(j, (degree - i - j) / 2));
  }
  return sum;
}

/** Adds weight · p · q to the table, where p and q begin with z_A^i and z_B^j. */
function accumulate(
  { zero }: Arithmetic,
  table: Grid,
  weight: number,
  p: Polynomial,
  i: number,
  q: Polynomial,
  j: number,
): void {
  for (let k = 0; k < p.length; k++) {
    if (p[k] === zero) continue;
    const c = weight === 1 ? p[k] : p[k].times(weight);
    for (let n = 0; n < q.length; n++) if (q[n] !== zero) addAt(zero, rowOf(table, i - 2 * k), j - 2 * n, c.mul(q[n]));
  }
}

/** The mean of a · b over φ. */
export function azimuthalMean(F: Arithmetic, a: Angular, b: Angular, coordinates: Coordinates): Grid {
  const table: Grid = [];
  for (const [M, p] of a.parts) {
    const q = b.parts.get(M);
    if (q) accumulate(F, table, M ? 0.5 : 1, p, a.degree - Math.abs(M), q, b.degree - Math.abs(M));
  }
  return substitute(F, table, a.degree + b.degree, coordinates);
}

/** The orders M in a · b. */
export function ordersOf(a: Angular, b: Angular): Set<number> {
  const orders = new Set<number>();
  for (const Ma of a.parts.keys())
    for (const Mb of b.parts.keys()) for (const [M] of trigProduct(Ma, Mb)) orders.add(M);
  return orders;
}

/** The polynomial that multiplies trig(M) ρ^|M| in a · b. */
export function azimuthalPart(F: Arithmetic, a: Angular, b: Angular, M: number, coordinates: Coordinates): Grid {
  const table: Grid = [];
  for (const [Ma, p] of a.parts)
    for (const [Mb, q] of b.parts)
      for (const [order, weight] of trigProduct(Ma, Mb))
        if (order === M) accumulate(F, table, weight, p, a.degree - Math.abs(Ma), q, b.degree - Math.abs(Mb));
  return substitute(F, table, a.degree + b.degree - Math.abs(M), coordinates);
}
