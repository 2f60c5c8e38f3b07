/**
 * One level of a pair's expansion. Gaussians of exponents s = p(1 − u) on A and t = pu on B multiply to one of
 * exponent p at z₀ = uR, times e^(−pu(1−u)R²). A level holds one p, sampled evenly in v = ln(u/(1 − u)).
 */
import type { Centre } from "../../model/basis.ts";
import { binomial } from "../../numeric/gamma.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp } from "../../numeric/kernels/heap.ts";
import type { Factor } from "./targets.ts";
import { gaussianTransform } from "./transform.ts";

/** A factor at every sample, as a polynomial in x = √p (z − z₀). */
export interface SampledFactor {
  readonly degree: number;
  /** A row of samples for each power of x. */
  readonly polynomial: Offset;
  /** About the mean of its absolute value under the Gaussian. */
  readonly size: Float64Array;
}

export interface Level {
  readonly p: number;
  /** Rising. The number of samples is a multiple of 4. */
  readonly z0: Float64Array;
  /** The trapezoid weights are part of the factors of A. */
  readonly factorsA: readonly SampledFactor[];
  readonly factorsB: readonly SampledFactor[];
}

export interface Side {
  readonly centre: Centre;
  readonly factors: readonly Factor[];
  /** Its transform is negligible below this exponent. */
  readonly smallest: number;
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

/** The level lives in the caller's scope of the heap. Undefined if it has no samples. */
export function sampleLevel(heap: Heap, { A, B, R, step, vStep, decayLimit }: LevelGrid, p: number): Level | undefined {
  if (p <= A.smallest || p <= B.smallest) return undefined;
  const samples: number[] = [];
  const [from, to] = [-Math.log(p / B.smallest - 1), Math.log(p / A.smallest - 1)];
  for (let i = Math.ceil(from / vStep); i * vStep <= to; i++)
    if ((p * R * R) / (2 + 2 * Math.cosh(i * vStep)) < decayLimit) samples.push(i * vStep);
  if (samples.length === 0) return undefined;

  const n = roundUp(samples.length, 4);
  const [zA, zB, halfWidthA, halfWidthB, weight] = Array.from({ length: 5 }, () => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    const ratio = Math.exp(samples[Math.min(i, samples.length - 1)]);
    const [u, rest] = [ratio / (1 + ratio), 1 / (1 + ratio)];
    zA[i] = u * R;
    zB[i] = -rest * R;
    halfWidthA[i] = 0.5 / Math.sqrt(p * rest);
    halfWidthB[i] = 0.5 / Math.sqrt(p * u);
    if (i < samples.length) weight[i] = step * vStep * Math.exp(-p * u * rest * R * R);
  }
  return {
    p,
    z0: zA,
    factorsA: sampleFactors(heap, A, p, zA, halfWidthA, weight),
    factorsB: sampleFactors(heap, B, p, zB, halfWidthB, new Float64Array(n).fill(1)),
  };
}

/** `z0` is measured from the factors' own atom, so that their z is z₀ + x/√p. */
function sampleFactors(
  heap: Heap,
  { centre, factors }: Side,
  p: number,
  z0: Float64Array,
  halfWidths: Float64Array,
  weight: Float64Array,
): SampledFactor[] {
  const n = z0.length;
  const transforms = centre.shells.map((): Float64Array[] => []);
  return factors.map(({ shell, degree, g }) => {
    const polynomial = heap.zeros((degree + 1) * n);
    const { f64 } = heap;
    const { l, radial } = centre.shells[shell];
    for (let q = 0; q < g.length; q++) {
      transforms[shell][q] ??= gaussianTransform(radial, 2 * q - l, halfWidths);
      const W = transforms[shell][q];
      const power = degree - 2 * q;
      for (let i = 0; i <= power; i++) {
        const c = (g[q] * binomial(power, i)) / p ** (i / 2);
        for (let v = 0; v < n; v++) {
          let value = c * W[v] * weight[v];
          for (let k = i; k < power; k++) value *= z0[v];
          f64[polynomial + i * n + v] += value;
        }
      }
    }
    // The mean of |x|^i under e^(−x²) is below 1.4^i up to i = 10.
    const size = new Float64Array(n);
    for (let i = degree; i >= 0; i--)
      for (let v = 0; v < n; v++) size[v] = 1.4 * size[v] + Math.abs(f64[polynomial + i * n + v]);
    return { degree, polynomial, size };
  });
}
