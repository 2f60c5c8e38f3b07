/**
 * Finds the few terms that carry an order's targets. A pivoted Cholesky factorisation of the terms' Coulomb matrix
 * ranks them, and the targets are projected on the first k pivots for several k: the rungs of a ladder.
 */
import { type CholeskyFactor, pivotedCholesky } from "../../numeric/cholesky.ts";
import type { Offset } from "../../numeric/kernels/exports.ts";
import type { Heap } from "../../numeric/kernels/heap.ts";
import type { Dictionary } from "./dictionary.ts";
import { collinearFactor } from "./terms.ts";

/** The residuals of neighbouring rungs differ by at least this factor. */
const RUNG_RATIO = 2.5;
/** Below this share of its first value, a remaining diagonal is mostly rounding. */
const NOISE = 4e-15;

/** The terms' own errors partly add up. This times the root of their sum of squares covered them on 2000 random orders. */
const COHERENCE = 3.5;

/** The projection of the targets on the first `count` pivots. */
export interface Fit {
  readonly count: number;
  /** A row for each pivot. */
  readonly coefficients: Offset;
  /** The largest error of a target, in the Coulomb norm. */
  readonly residual: number;
}

export interface Reduction {
  readonly pivots: readonly number[];
  /** From the coarsest, which has no terms and leaves the whole norm as its residual. */
  readonly fits: readonly Fit[];
}

function factorise(heap: Heap, terms: Dictionary, residual: number): CholeskyFactor {
  const { kernels } = heap;
  const { M, size, groups, sigma, z } = terms;
  const [largest, workspace] = [heap.allocate(size), heap.allocate(kernels.rowWorkspace())];
  kernels.rowMaxima(size, terms.width, terms.coefficients, largest);
  const [diagonal, weight, floor] = [heap.read(terms.diagonal, size), heap.read(largest, size), new Float64Array(size)];
  // The residual gathers from many terms, so each must be well below it; and one far below it needs no more pivots.
  const threshold = (0.04 * residual) ** 2;
  for (let i = 0; i < size; i++) {
    weight[i] *= weight[i];
    floor[i] = Math.max(NOISE * diagonal[i], (0.03 * threshold) / weight[i]);
  }
  const factor = collinearFactor(M);
  const column = (pivot: number, out: Offset): void => {
    const own = groups[groups.findIndex(({ start, count }) => pivot < start + count)].degree;
    const { f64 } = heap;
    for (const { degree, start, count } of groups)
      kernels.collinearColumn(
        M,
        factor,
        own,
        f64[sigma + pivot],
        f64[z + pivot],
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
 * that follow. What no pivot reaches is estimated from the root sum of squares of the terms' own errors.
 */
function residualsOf(
  heap: Heap,
  { size, width, coefficients }: Dictionary,
  { pivots, remaining }: CholeskyFactor,
  Y: Offset,
): Float64Array {
  const { kernels } = heap;
  const [squares, one, largest] = [heap.zeros(width), heap.load([1]), heap.allocate(pivots.length + 1)];
  kernels.addSquares(size, width, coefficients, remaining, squares);
  kernels.addScaled(width, COHERENCE ** 2 - 1, squares, squares);
  for (let k = pivots.length; k >= 0; k--) {
    kernels.rowMaxima(1, width, squares, largest + k);
    if (k > 0) kernels.addSquares(1, width, Y + (k - 1) * width, one, squares);
  }
  return heap.read(largest, pivots.length + 1).map(Math.sqrt);
}

/** The numbers of pivots that make a rung: multiples of 4, which suit the kernels. */
function rungCounts(residuals: Float64Array): number[] {
  const counts = [0];
  const rank = residuals.length - 1;
  for (let k = 4; k < rank + 4; k += 4) {
    const count = Math.min(k, rank);
    // Near the end the residual levels off, and the first count that comes close to it is the last rung.
    const final = residuals[count] <= 1.3 * residuals[rank];
    if (final || residuals[count] * RUNG_RATIO <= residuals[counts[counts.length - 1]]) counts.push(count);
    if (final) break;
  }
  return counts;
}

/**
 * The fits go down to about `residual`, or as far as doubles allow: the Coulomb matrix squares the error. They live
 * in the caller's scope of the heap.
 */
export function reduceTerms(heap: Heap, terms: Dictionary, residual: number): Reduction {
  const { kernels } = heap;
  const { size, width } = terms;
  const factor = factorise(heap, terms, residual);
  const { pivots, L, stride } = factor;
  const rank = pivots.length;
  const [Y, triangular] = [heap.allocate(rank * width), heap.allocate(rank * rank)];
  kernels.gemm(rank, width, size, L, 1, stride, terms.coefficients, width, Y, width, false);
  kernels.gatherRows(rank, heap.load(pivots), rank, L, stride, triangular);

  const residuals = residualsOf(heap, terms, factor, Y);
  const fits = rungCounts(residuals).map((count) => {
    const coefficients = heap.allocate(count * width);
    heap.f64.copyWithin(coefficients, Y, Y + count * width);
    kernels.solveTransposed(count, triangular, rank, coefficients, width);
    return { count, coefficients, residual: residuals[count] };
  });
  return { pivots, fits };
}
