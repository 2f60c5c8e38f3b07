/**
 * Turns the samples of one level into terms. The Gaussian g = e^(−(x − x₀)²) is interpolated in its position x₀ on
 * Chebyshev nodes, and a power of x becomes derivatives with respect to x₀:
 *
 *     x^i g = Σ_d i! / (2^i d! ((i − d)/2)!) ∂^d g/∂x₀^d    at x₀ = 0, for even i − d
 *
 * Each derivative of the interpolant costs a factor of about 5 in cancellation. So only `fold` of them act on the
 * interpolant, and the rest stay in the term, as its degree.
 */
import { chebyshevNode, lagrangeCoefficients } from "../../numeric/chebyshev.ts";
import { factorial } from "../../numeric/gamma.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp } from "../../numeric/kernels/heap.ts";
import type { Level } from "./level.ts";
import type { Batch } from "./terms.ts";
import { absoluteCharge, termFactor } from "./transform.ts";

/** Keeps the samples off the ends of an interval, where the derivatives of T_k are largest. In units of x. */
const MARGIN = 0.15;

export interface OrderPlan {
  readonly M: number;
  /** Of each target's polynomial in x. They fall. */
  readonly degrees: readonly number[];
  /** For each product: the first row and the degree of its factor on A, the same on B, and its target. */
  readonly table: Offset;
  readonly products: number;
  readonly fold: number;
  /** The charge that one level may get wrong. */
  readonly accuracy: number;
}

/** The samples from `from` up to `to`, and the charge of either sign in them. */
interface Run {
  readonly from: number;
  to: number;
  charge: number;
}

/** One run's share of the terms of one degree, interpolated on `middle` ± H/√p. */
interface Piece {
  readonly run: Run;
  readonly degree: number;
  readonly fold: number;
  readonly middle: number;
  readonly H: number;
}

/** Appends the level's terms to `batches`. Returns whether the level has weight enough to matter. */
export function interpolateLevel(heap: Heap, level: Level, plan: OrderPlan, batches: Batch[]): boolean {
  const { degrees } = plan;
  return heap.scope(() => {
    const runs = liveRuns(heap, level, plan);
    if (runs.length === 0) return false;
    const stride = (degrees[0] + 1) * level.n;
    const polynomials = heap.allocate(degrees.length * stride);
    heap.kernels.multiplyPolynomials(plan.products, plan.table, level.n, level.A, level.B, polynomials, stride);
    for (const run of runs)
      for (let degree = 0; degree <= degrees[0]; degree += plan.fold + 1) {
        const batch = heap.scope(() => interpolateRun(heap, level, plan, polynomials, run, degree));
        if (batch.z.length > 0) batches.push(batch);
      }
    return true;
  });
}

/** Where the weight lives: along the bond at small p, and close to each nucleus at large p. */
function liveRuns(heap: Heap, { p, n, z0, A, B }: Level, { M, products, table, accuracy }: OrderPlan): Run[] {
  const sizes = heap.allocate(n);
  heap.kernels.largestProducts(products, table, n, A, B, sizes);
  const { f64 } = heap;
  const unit = absoluteCharge(M, p);
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let v = 0; v < n; v++) {
    const charge = f64[sizes + v] * unit;
    if (charge < 0.003 * accuracy) continue;
    if (!run || (f64[z0 + v] - f64[z0 + run.to - 1]) * Math.sqrt(p) > 3) {
      run = { from: v, to: v, charge: 0 };
      runs.push(run);
    }
    run.to = v + 1;
    run.charge += charge;
  }
  return runs.filter(({ charge }) => charge > 0.03 * accuracy);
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
): Batch {
  const { kernels } = heap;
  const { p, z0 } = level;
  const { M, degrees, accuracy } = plan;
  const fold = Math.min(plan.fold, degrees[0] - degree);
  const [first, last] = [heap.f64[z0 + run.from], heap.f64[z0 + run.to - 1]];
  const [middle, half] = [(first + last) / 2, ((last - first) / 2) * Math.sqrt(p)];
  const H = half + (fold > 0 ? MARGIN : 0.01);

  // Moments are taken as far as they could matter; their true sizes then set the number of nodes.
  const bounds: number[] = [];
  const slope = 0.5 / Math.sqrt(H * H - half * half);
  for (let k = 0, reach = Infinity; reach > 0.01 * accuracy || k % 4 > 0; k++) {
    bounds.push(coefficientBound(k, degree, H));
    if (k > fold) reach = run.charge * bounds[k] * (1 + k * slope) ** fold;
  }
  const width = roundUp(degrees.length, 4);
  const moments = chebyshevMoments(heap, level, degrees, polynomials, { run, degree, fold, middle, H }, bounds.length);
  const sizes = heap.allocate(bounds.length);
  kernels.rowMaxima(bounds.length, width, moments, sizes);
  const n = nodesNeeded(heap.f64.subarray(sizes), bounds, accuracy / absoluteCharge(M, p));

  const [lagrange, scaled, out] = [heap.load(lagrangeCoefficients(n)), heap.zeros(n * width), heap.allocate(n * width)];
  kernels.addScaled(n * width, termFactor(M, p) / p ** (degree / 2), moments, scaled);
  kernels.gemm(n, width, n, lagrange, n, 1, scaled, width, out, width, false);
  const z: number[] = [];
  for (let i = 0; i < n; i++) z.push(middle + (H * chebyshevNode(n, i)) / Math.sqrt(p));
  return { degree, sigma: 1 / p, z, coefficients: heap.read(out, n * width) };
}

/** What each target makes of T_k, for k < count, through the derivatives from `degree` to `degree + fold`: a row for each k. */
function chebyshevMoments(
  heap: Heap,
  { p, n, z0 }: Level,
  degrees: readonly number[],
  polynomials: Offset,
  piece: Piece,
  count: number,
): Offset {
  const { kernels } = heap;
  const { run, degree, fold, middle, H } = piece;
  const [samples, width, highest] = [run.to - run.from, roundUp(degrees.length, 4), degrees[0]];
  const plane = samples * count;
  const [derivatives, byTarget] = [heap.allocate((fold + 1) * plane), heap.zeros(degrees.length * count)];
  kernels.chebyshevDerivatives(samples, z0 + run.from, middle, Math.sqrt(p) / H, count, fold, derivatives);
  for (let i = degree, rows = degrees.length; i <= highest; i++) {
    const lowest = (i - degree) % 2;
    if (lowest > fold) continue;
    const operator = heap.zeros(plane);
    for (let r = lowest; r <= Math.min(fold, i - degree); r += 2) {
      const c = factorial(i) / (2 ** i * factorial(degree + r) * factorial((i - degree - r) / 2) * H ** r);
      kernels.addScaled(plane, c, derivatives + r * plane, operator);
    }
    while (degrees[rows - 1] < i) rows--;
    kernels.gemm(
      rows,
      count,
      samples,
      polynomials + i * n + run.from,
      (highest + 1) * n,
      1,
      operator,
      count,
      byTarget,
      count,
      true,
    );
  }
  const moments = heap.zeros(count * width);
  kernels.copyStrided(degrees.length, count, byTarget, count, moments, 1, width, false);
  return moments;
}

/** On n nodes, T_k for k ≥ n is lost, and appears as ±T_|2n − k|. `sizes` holds the largest moment of each T_k. */
function nodesNeeded(sizes: Float64Array, bounds: readonly number[], allowed: number): number {
  for (let n = bounds.length - 1; n >= 0; n--) {
    let error = 0;
    for (let k = n; k < bounds.length; k++)
      error += bounds[k] * (sizes[k] + (k > n && n > 0 ? sizes[Math.min(n - 1, Math.abs(2 * n - k))] : 0));
    if (!(error <= (n > 0 ? allowed : 0.03 * allowed))) return n + 1;
  }
  return 0;
}
