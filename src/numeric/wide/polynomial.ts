/** Polynomials with wide coefficients, the lowest power first. */
import type { Arithmetic, Scalar } from "./scalar.ts";

export type Polynomial = readonly Scalar[];

/** A polynomial in two variables: grid[i][j] multiplies x^i y^j. Rows may differ in length. */
export type Grid = Scalar[][];

/** A small polynomial in two variables whose coefficients are exact doubles. */
export type Stencil = readonly (readonly [i: number, j: number, coefficient: number])[];

/** sum[j] += x. The gaps are filled with the arithmetic's own zero, which the loops here skip. */
export function addAt(zero: Scalar, sum: Scalar[], j: number, x: Scalar): void {
  while (sum.length < j) sum.push(zero);
  sum[j] = j === sum.length || sum[j] === zero ? x : sum[j].add(x);
}

/** sum += factor · x^shift · p. */
export function addMultiple(F: Arithmetic, sum: Scalar[], factor: Scalar, p: Polynomial, shift = 0): void {
  const { zero } = F;
  if (factor === zero) return;
  for (let j = 0; j < p.length; j++) if (p[j] !== zero) addAt(zero, sum, j + shift, p[j].mul(factor));
}

export function multiply(F: Arithmetic, a: Polynomial, b: Polynomial): Scalar[] {
  const product: Scalar[] = [];
  for (let i = 0; i < a.length; i++) addMultiple(F, product, a[i], b, i);
  return product;
}

/** (constant + slope · x) p. */
export function timesLinear(F: Arithmetic, p: Polynomial, constant: number, slope: number): Scalar[] {
  return timesStencil(
    F,
    [p as Scalar[]],
    [
      [0, 0, constant],
      [0, 1, slope],
    ],
  )[0];
}

/** G with ∫_x^∞ p(s) e^(−as) ds = G(x) e^(−ax), from a G − G′ = p. Takes 1/a. */
export function tailPolynomial(p: Polynomial, inverse: Scalar): Scalar[] {
  const G = new Array<Scalar>(p.length);
  for (let j = p.length - 1; j >= 0; j--)
    G[j] = (j + 1 < p.length ? G[j + 1].times(j + 1).add(p[j]) : p[j]).mul(inverse);
  return G;
}

/** Σ a_i b_j moments[i + j + offset]: the integral of a product. */
export function contract(F: Arithmetic, a: Polynomial, b: Polynomial, moments: readonly Scalar[], offset = 0): Scalar {
  return F.dot(
    a,
    a.map((x, i) => (x === F.zero ? x : F.dot(b, moments, i + offset))),
  );
}

export function rowOf(grid: Grid, i: number): Scalar[] {
  while (grid.length <= i) grid.push([]);
  return grid[i];
}

/** sum += factor · grid. */
export function addGrid(F: Arithmetic, sum: Grid, factor: Scalar, grid: Grid): void {
  for (let i = 0; i < grid.length; i++) addMultiple(F, rowOf(sum, i), factor, grid[i]);
}

export function timesStencil({ zero }: Arithmetic, grid: Grid, stencil: Stencil): Grid {
  const product: Grid = [];
  for (const term of stencil) {
    const weight = term[2];
    for (let i = 0; i < grid.length; i++) {
      const from = grid[i];
      const to = rowOf(product, i + term[0]);
      for (let j = 0; j < from.length; j++) {
        const x = from[j];
        if (x !== zero) addAt(zero, to, j + term[1], weight === 1 ? x : x.times(weight));
      }
    }
  }
  return product;
}

/** The same polynomial with its two variables exchanged. */
export function transpose({ zero }: Arithmetic, grid: Grid): Grid {
  const result: Grid = [];
  for (let i = 0; i < grid.length; i++)
    for (let j = 0; j < grid[i].length; j++) if (grid[i][j] !== zero) addAt(zero, rowOf(result, j), i, grid[i][j]);
  return result;
}
