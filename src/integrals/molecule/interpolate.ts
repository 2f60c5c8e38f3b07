/**
 * Turns the samples of one level into terms. The Gaussian g = e^(−(x − x₀)²) is interpolated in its position x₀ on
 * Chebyshev nodes, and a power of x becomes derivatives with respect to x₀:
 *
 *     x^i g = Σ_d i! / (2^i d! ((i − d)/2)!) ∂^d g/∂x₀^d    at x₀ = 0, for even i − d
 *
 * Each derivative of the interpolant costs a factor of about 5 in cancellation. So only `fold` of them act on the
 * interpolant, and the rest stay in the term, as its degree.
 */
import { chebyshevDerivatives, chebyshevNode, lagrangeCoefficients } from "../../numeric/chebyshev.ts";
import { factorial } from "../../numeric/gamma.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp } from "../../numeric/kernels/heap.ts";
import type { Level } from "./level.ts";
import type { Target } from "./targets.ts";
import type { Term } from "./terms.ts";
import { absoluteCharge, termFactor } from "./transform.ts";

/** The samples from `from` up to `to`, and the charge of either sign in them. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly charge: number;
}

/** Chebyshev interpolation on `middle` ± H/√p. */
interface Interval {
  readonly middle: number;
  readonly H: number;
}

export interface OrderPlan {
  readonly M: number;
  readonly targets: readonly Target[];
  readonly fold: number;
  /** The charge that this level may get wrong. */
  readonly accuracy: number;
}

/** Appends the level's terms to `terms`. Returns whether the level has weight enough to matter. */
export function interpolateLevel(heap: Heap, level: Level, plan: OrderPlan, terms: Term[]): boolean {
  const runs = liveRuns(level, plan);
  if (runs.length === 0) return false;
  heap.scope(() => {
    const polynomials = multiplyFactors(heap, level, plan.targets);
    for (const run of runs)
      for (let degree = 0; degree <= plan.targets[0].degree; degree += plan.fold + 1)
        terms.push(...heap.scope(() => interpolateRun(heap, level, plan, polynomials, run, degree)));
  });
  return true;
}

/** Where the weight lives: along the bond at small p, and close to each nucleus at large p. */
function liveRuns({ p, z0, factorsA, factorsB }: Level, { M, targets, accuracy }: OrderPlan): Run[] {
  const size = new Float64Array(z0.length);
  for (const { a, b } of targets) {
    const [sizeA, sizeB] = [factorsA[a].size, factorsB[b].size];
    for (let v = 0; v < size.length; v++) if (sizeA[v] * sizeB[v] > size[v]) size[v] = sizeA[v] * sizeB[v];
  }
  const unit = absoluteCharge(M, p);
  const runs: { from: number; to: number; charge: number }[] = [];
  for (let v = 0; v < size.length; v++) {
    if (size[v] * unit < 0.003 * accuracy) continue;
    let run = runs.at(-1);
    if (!run || (z0[v] - z0[run.to - 1]) * Math.sqrt(p) > 3) {
      run = { from: v, to: v, charge: 0 };
      runs.push(run);
    }
    run.to = v + 1;
    run.charge += size[v] * unit;
  }
  return runs.filter(({ charge }) => charge > 0.03 * accuracy);
}

/** For each target, a row of samples for each power of x up to the highest degree of any. */
function multiplyFactors(heap: Heap, { z0, factorsA, factorsB }: Level, targets: readonly Target[]): Offset {
  const n = z0.length;
  const stride = (targets[0].degree + 1) * n;
  const out = heap.zeros(targets.length * stride);
  for (let t = 0; t < targets.length; t++) {
    const [A, B] = [factorsA[targets[t].a], factorsB[targets[t].b]];
    for (let i = 0; i <= A.degree; i++)
      heap.kernels.addProducts(B.degree + 1, n, B.polynomial, A.polynomial + i * n, out + t * stride + i * n);
  }
  return out;
}

/**
 * The size of Chebyshev coefficient k of ∂^d g/∂x₀^d on an interval of half-width H. Its Fourier transform is
 * 2 J_k(κH) κ^d e^(−κ²/4); this is the maximum over κ, with Kapteyn's bound on the Bessel function.
 */
function coefficientBound(k: number, d: number, H: number): number {
  const kappa2 = 2 * ((k * k) / (Math.sqrt(H ** 4 + k * k) + H * H) + d);
  const x = Math.sqrt(kappa2) * H;
  const root = Math.sqrt(Math.max(0, k * k - x * x));
  const bessel = x >= k ? 0 : k * Math.log(x / (k + root)) + root;
  return Math.exp(bessel - kappa2 / 4 + (d > 0 ? (d / 2) * Math.log(kappa2) : 0)) / Math.sqrt(1 + k);
}

function interpolateRun(
  heap: Heap,
  level: Level,
  plan: OrderPlan,
  polynomials: Offset,
  run: Run,
  degree: number,
): Term[] {
  const { p, z0 } = level;
  const { M, targets, accuracy } = plan;
  const fold = Math.min(plan.fold, targets[0].degree - degree);
  // The margin keeps the samples away from the ends of the interval, where derivatives of T_k are largest.
  const margin = fold > 0 ? 0.15 : 0.01;
  const half = ((z0[run.to - 1] - z0[run.from]) / 2) * Math.sqrt(p);
  const interval = { middle: (z0[run.from] + z0[run.to - 1]) / 2, H: half + margin };

  // Moments are taken as far as they could matter; their true sizes then set the number of nodes.
  const bounds: number[] = [];
  const slope = 0.5 / Math.sqrt(interval.H ** 2 - half ** 2);
  for (let k = 0, reach = Infinity; reach > 0.01 * accuracy || k % 4 > 0; k++) {
    bounds.push(coefficientBound(k, degree, interval.H));
    if (k > fold) reach = run.charge * bounds[k] * (1 + k * slope) ** fold;
  }
  const width = roundUp(targets.length, 4);
  const moments = chebyshevMoments(heap, level, targets, polynomials, run, interval, degree, fold, bounds.length);
  const n = nodesNeeded(heap.f64.subarray(moments), width, bounds, accuracy / absoluteCharge(M, p));

  const factor = termFactor(M, p) / p ** (degree / 2);
  const lagrange = heap.load(lagrangeCoefficients(n).map((c) => c * factor));
  const out = heap.allocate(n * width);
  heap.kernels.gemm(n, width, n, lagrange, n, 1, moments, width, out, width, false);
  const coefficients = heap.read(out, n * width);
  return Array.from({ length: n }, (_, i) => ({
    degree,
    sigma: 1 / p,
    z: interval.middle + (interval.H * chebyshevNode(n, i)) / Math.sqrt(p),
    coefficients: coefficients.subarray(i * width, (i + 1) * width),
  }));
}

/** What each target makes of T_k, for k < count, through the derivatives from `degree` to `degree + fold`: a row for each k. */
function chebyshevMoments(
  heap: Heap,
  { p, z0 }: Level,
  targets: readonly Target[],
  polynomials: Offset,
  { from, to }: Run,
  { middle, H }: Interval,
  degree: number,
  fold: number,
  count: number,
): Offset {
  const [samples, width, highest] = [to - from, roundUp(targets.length, 4), targets[0].degree];
  const stride = (fold + 1) * count;
  const derivatives = heap.allocate(samples * stride);
  const [byTarget, part] = [heap.zeros(targets.length * count), heap.allocate(targets.length * count)];
  const moments = heap.zeros(count * width);
  const { kernels, f64 } = heap;
  for (let v = 0; v < samples; v++)
    chebyshevDerivatives(
      ((z0[from + v] - middle) * Math.sqrt(p)) / H,
      count,
      fold,
      f64.subarray(derivatives + v * stride),
    );
  for (let i = degree; i <= highest; i++) {
    const rows = targets.findLastIndex((target) => target.degree >= i) + 1;
    const power = polynomials + i * z0.length + from;
    for (let r = (i - degree) % 2; r <= Math.min(fold, i - degree); r += 2) {
      const c = factorial(i) / (2 ** i * factorial(degree + r) * factorial((i - degree - r) / 2) * H ** r);
      const T = derivatives + r * count;
      kernels.gemm(rows, count, samples, power, (highest + 1) * z0.length, 1, T, stride, part, count, false);
      for (let k = 0; k < rows * count; k++) f64[byTarget + k] += c * f64[part + k];
    }
  }
  kernels.copyStrided(targets.length, count, byTarget, count, moments, 1, width, false);
  return moments;
}

/** On n nodes, T_k for k ≥ n is lost, and appears as ±T_|2n − k|. */
function nodesNeeded(moments: Float64Array, width: number, bounds: readonly number[], allowed: number): number {
  const sizes = new Float64Array(bounds.length);
  for (let k = 0; k < sizes.length; k++)
    for (let t = k * width; t < (k + 1) * width; t++) sizes[k] = Math.max(sizes[k], Math.abs(moments[t]));
  for (let n = bounds.length - 1; n >= 0; n--) {
    let error = 0;
    for (let k = n; k < bounds.length; k++)
      error += bounds[k] * (sizes[k] + (k > n && n > 0 ? sizes[Math.min(n - 1, Math.abs(2 * n - k))] : 0));
    if (!(error <= (n > 0 ? allowed : 0.03 * allowed))) return n + 1;
  }
  return 0;
}
