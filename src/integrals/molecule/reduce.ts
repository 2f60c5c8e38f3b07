/**
 * Finds the few terms that carry an order's targets. A pivoted Cholesky factorisation of the terms' Coulomb matrix
 * ranks them, and the targets are projected on the first k pivots for several k: the rungs of a ladder.
 */
import { type CholeskyFactor, pivotedCholesky } from "../../numeric/cholesky.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp, threadHeap } from "../../numeric/kernels/heap.ts";
import { collinearFactor, type Order, selfRepulsion, type Term } from "./terms.ts";

/** The residuals of neighbouring rungs differ by this factor. */
const RUNG_RATIO = 2.5;
/** Below this share of its first value, a remaining diagonal is mostly rounding. */
const NOISE = 4e-15;

/** The projection of the targets on the first `count` ranked terms. */
export interface Fit {
  readonly count: number;
  /** A row for each term, padded to a multiple of 4. */
  readonly coefficients: Float64Array;
  /** The largest error of a target, in the Coulomb norm. */
  readonly residual: number;
}

export interface Reduction {
  /** All of the order's terms, the pivots first. */
  readonly ranked: readonly Term[];
  /** From the coarsest, which has no terms and leaves the whole norm as its residual. */
  readonly fits: readonly Fit[];
}

/** The terms in the heap, by degree. A degree with an odd number ends with a gap. */
interface Dictionary {
  readonly terms: readonly (Term | undefined)[];
  readonly groups: readonly { readonly degree: number; readonly start: number; readonly count: number }[];
  readonly sigma: Offset;
  readonly z: Offset;
  readonly coefficients: Offset;
}

function loadDictionary(heap: Heap, order: Order): Dictionary {
  const terms: (Term | undefined)[] = [];
  const groups = Array.from(new Set(order.terms.map(({ degree }) => degree)), (degree) => {
    const start = terms.length;
    for (const term of order.terms) if (term.degree === degree) terms.push(term);
    if (terms.length % 2) terms.push(undefined);
    return { degree, start, count: terms.length - start };
  });
  const width = roundUp(order.targets, 4);
  const [sigma, z] = [heap.load(terms.map((term) => term?.sigma ?? 1)), heap.load(terms.map((term) => term?.z ?? 0))];
  const coefficients = heap.zeros(terms.length * width);
  for (const [i, term] of terms.entries()) if (term) heap.f64.set(term.coefficients, coefficients + i * width);
  return { terms, groups, sigma, z, coefficients };
}

function factorise(
  heap: Heap,
  { M, targets }: Order,
  { terms, groups, sigma, z }: Dictionary,
  residual: number,
): CholeskyFactor {
  const { kernels } = heap;
  const [diagonal, weight, floor] = [0, 1, 2].map(() => new Float64Array(terms.length));
  // The residual gathers from many terms, so each must be well below it; and one far below it needs no more pivots.
  const threshold = (0.05 * residual) ** 2;
  for (const [i, term] of terms.entries()) {
    if (!term) continue;
    let largest = 0;
    for (let t = 0; t < targets; t++) largest = Math.max(largest, Math.abs(term.coefficients[t]));
    diagonal[i] = selfRepulsion(M, term);
    weight[i] = largest * largest;
    floor[i] = Math.max(NOISE * diagonal[i], (0.03 * threshold) / weight[i]);
  }
  const [workspace, factor] = [heap.allocate(kernels.rowWorkspace()), collinearFactor(M)];
  const column = (index: number, out: Offset): void => {
    const pivot = terms[index] as Term;
    for (const { degree, start, count } of groups)
      kernels.collinearColumn(
        M,
        factor,
        pivot.degree,
        pivot.sigma,
        pivot.z,
        degree,
        count,
        sigma + start,
        z + start,
        workspace,
        out + start,
      );
  };
  return pivotedCholesky(heap, { diagonal, weight, floor, threshold, column });
}

/**
 * The largest error of a target after each number of pivots, from its projections Y on the orthonormal functions
 * that follow. What no pivot reaches is estimated as twice the root sum of squares of the terms' own errors.
 */
function residualsOf(
  f64: Float64Array,
  targets: number,
  coefficients: Offset,
  { pivots, remaining }: CholeskyFactor,
  Y: Offset,
): Float64Array {
  const width = roundUp(targets, 4);
  const squares = new Float64Array(targets);
  for (let i = 0; i < remaining.length; i++) {
    const d = 4 * Math.abs(remaining[i]);
    for (let t = 0, at = coefficients + i * width; t < targets; t++, at++) squares[t] += d * f64[at] * f64[at];
  }
  const residuals = new Float64Array(pivots.length + 1);
  for (let k = pivots.length; k >= 0; k--) {
    let largest = 0;
    for (let t = 0, at = Y + (k - 1) * width; t < targets; t++, at++) {
      largest = Math.max(largest, squares[t]);
      if (k > 0) squares[t] += f64[at] * f64[at];
    }
    residuals[k] = Math.sqrt(largest);
  }
  return residuals;
}

/** The numbers of pivots that make a rung: multiples of 4, which suit the kernels. */
function rungCounts(residuals: Float64Array): number[] {
  const counts = [0];
  const rank = residuals.length - 1;
  for (let k = 4; k < rank + 4; k += 4) {
    const [count, last] = [Math.min(k, rank), residuals[counts[counts.length - 1]]];
    // Near the end the residual levels off, and the first count that comes close to it is the last rung.
    const final = residuals[count] <= 1.3 * residuals[rank];
    if (final || residuals[count] * RUNG_RATIO <= last) counts.push(count);
    if (final) break;
  }
  return counts;
}

/** The fits go down to about `residual`, or as far as doubles allow: the Coulomb matrix squares the error. */
export function reduceOrder(order: Order, residual: number): Reduction {
  const heap = threadHeap();
  const { kernels } = heap;
  const width = roundUp(order.targets, 4);
  return heap.scope(() => {
    const dictionary = loadDictionary(heap, order);
    const { terms, coefficients } = dictionary;
    const factor = factorise(heap, order, dictionary, residual);
    const { pivots, L, stride } = factor;
    const [Y, fitted, triangular] = [width, width, stride].map((size) => heap.allocate(pivots.length * size));
    kernels.gemm(pivots.length, width, terms.length, L, 1, stride, coefficients, width, Y, width, false);
    const { f64 } = heap;
    for (const [k, pivot] of pivots.entries())
      f64.copyWithin(triangular + k * stride, L + pivot * stride, L + pivot * stride + k + 1);

    const residuals = residualsOf(f64, order.targets, coefficients, factor, Y);
    const fits = rungCounts(residuals).map((count) => {
      f64.copyWithin(fitted, Y, Y + count * width);
      kernels.solveTransposed(count, triangular, stride, fitted, width);
      return { count, coefficients: heap.read(fitted, count * width), residual: residuals[count] };
    });
    const indices = new Set([...pivots, ...terms.keys()]);
    return { ranked: Array.from(indices, (i) => terms[i]).filter((term) => term !== undefined), fits };
  });
}
