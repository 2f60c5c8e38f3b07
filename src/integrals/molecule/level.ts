/**
 * One level of a pair's expansion. Gaussians of exponents s = p(1 − u) on A and t = pu on B multiply to one of
 * exponent p at z₀ = uR, times e^(−pu(1−u)R²). A level holds one p, sampled evenly in v = ln(u/(1 − u)).
 */
import type { Radial } from "../../model/shell.ts";
import { binomial } from "../../numeric/gamma.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp } from "../../numeric/kernels/heap.ts";
import type { Factor } from "./targets.ts";
import { gaussianTransform } from "./transform.ts";

/** The mean of |x|^i under e^(−x²) is below this to the power i, up to i = 10. */
const TYPICAL_X = 1.4;

/**
 * How to sample one atom's factors, as polynomials in x = √p (z − z₀). A factor has a row of samples for each power
 * of x, and then one that bounds its mean absolute value.
 */
export interface Side {
  /** Its transforms are negligible below this exponent. */
  readonly smallest: number;
  /** Each R(r) r^power that a factor holds. */
  readonly transforms: readonly { readonly radial: Radial; readonly power: number }[];
  /** The table of the kernel `addMonomials`, and its length. */
  readonly monomials: Offset;
  readonly count: number;
  /** The table of the kernel `boundPolynomials`. */
  readonly polynomials: Offset;
  /** The first row of each factor, and then the number of rows. */
  readonly rows: readonly number[];
}

/** The side lives in the caller's scope of the heap. About its own atom, z = z₀ + x/√p. */
export function prepareSide(heap: Heap, factors: readonly Factor[], smallest: number): Side {
  const transforms: { radial: Radial; power: number }[] = [];
  const [table, rows]: number[][] = [[], [0]];
  for (const [f, { radial, l, degree, g }] of factors.entries()) {
    for (const [q, c] of g.entries()) {
      let transform = transforms.findIndex((known) => known.radial === radial && known.power === 2 * q - l);
      if (transform < 0) transform = transforms.push({ radial, power: 2 * q - l }) - 1;
      const power = degree - 2 * q;
      for (let i = 0; i <= power; i++) table.push(rows[f] + i, transform, power - i, i, c * binomial(power, i));
    }
    rows.push(rows[f] + degree + 2);
  }
  const polynomials = heap.load(factors.flatMap(({ degree }, f) => [rows[f], degree]));
  return { smallest, transforms, polynomials, monomials: heap.load(table), count: table.length / 5, rows };
}

export interface LevelGrid {
  readonly A: Side;
  readonly B: Side;
  readonly R: number;
  /** In ln p and in v. */
  readonly step: number;
  readonly vStep: number;
  /** Samples with pu(1 − u)R² above this are negligible. */
  readonly decayLimit: number;
}

export interface Level {
  readonly p: number;
  /** The number of samples, a multiple of 4, and their rising positions. */
  readonly n: number;
  readonly z0: Offset;
  /** The rows of each side's factors. The trapezoid weights are part of A's. */
  readonly A: Offset;
  readonly B: Offset;
}

/** The level lives in the caller's scope of the heap. Undefined if it has no samples. */
export function sampleLevel(heap: Heap, { A, B, R, step, vStep, decayLimit }: LevelGrid, p: number): Level | undefined {
  if (p <= A.smallest || p <= B.smallest) return undefined;
  const ratios: number[] = [];
  const [from, to] = [-Math.log(p / B.smallest - 1), Math.log(p / A.smallest - 1)];
  for (let i = Math.ceil(from / vStep); i * vStep <= to; i++) {
    const ratio = Math.exp(i * vStep);
    if (p * R * R * ratio < decayLimit * (1 + ratio) * (1 + ratio)) ratios.push(ratio);
  }
  if (ratios.length === 0) return undefined;

  const n = roundUp(ratios.length, 4);
  const zA = heap.allocate(6 * n);
  const [zB, halfWidthsA, halfWidthsB, weights, ones] = [zA + n, zA + 2 * n, zA + 3 * n, zA + 4 * n, zA + 5 * n];
  const { f64 } = heap;
  for (let i = 0; i < n; i++) {
    const ratio = ratios[Math.min(i, ratios.length - 1)];
    const rest = 1 / (1 + ratio);
    const u = ratio * rest;
    f64[zA + i] = u * R;
    f64[zB + i] = -rest * R;
    f64[halfWidthsA + i] = 0.5 / Math.sqrt(p * rest);
    f64[halfWidthsB + i] = 0.5 / Math.sqrt(p * u);
    f64[weights + i] = i < ratios.length ? step * vStep * Math.exp(-p * u * rest * R * R) : 0;
    f64[ones + i] = 1;
  }

  const sample = (
    { transforms, monomials, count, polynomials, rows }: Side,
    z0: Offset,
    halfWidths: Offset,
    weight: Offset,
  ): Offset => {
    const [W, out] = [heap.zeros(transforms.length * n), heap.zeros(rows[rows.length - 1] * n)];
    const widths = heap.f64.subarray(halfWidths, halfWidths + n);
    for (let k = 0; k < transforms.length; k++)
      gaussianTransform(
        transforms[k].radial,
        transforms[k].power,
        widths,
        heap.f64.subarray(W + k * n, W + (k + 1) * n),
      );
    heap.kernels.addMonomials(count, monomials, n, W, z0, weight, 1 / Math.sqrt(p), out);
    heap.kernels.boundPolynomials(rows.length - 1, polynomials, n, out, TYPICAL_X);
    return out;
  };
  return { p, n, z0: zA, A: sample(A, zA, halfWidthsA, weights), B: sample(B, zB, halfWidthsB, ones) };
}
