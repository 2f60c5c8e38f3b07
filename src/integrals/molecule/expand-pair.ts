/** The unreduced expansion of the products of a function on one atom with a function on another. */
import type { Centre } from "../../model/basis.ts";
import { rangeOf } from "../../model/shell.ts";
import { threadHeap } from "../../numeric/kernels/heap.ts";
import { triangle } from "../../numeric/matrix.ts";
import { axesAlong, distance, subtract } from "../../numeric/vector.ts";
import { interpolateLevel } from "./interpolate.ts";
import { type LevelGrid, sampleLevel } from "./level.ts";
import { findTargets, rotationsFor } from "./targets.ts";
import type { Expansion, Order, Term } from "./terms.ts";
import { smallestExponent, trapezoidStep } from "./transform.ts";

/**
 * The products (i on A, j on B), each to within a charge of about `accuracy`. A comes later in the molecule than B.
 * The terms have degrees that are multiples of `fold` + 1.
 */
export function expandPair(A: Centre, B: Centre, accuracy: number, fold: number): Expansion {
  const heap = threadHeap();
  const [x, y, z] = axesAlong(subtract(B.position, A.position));
  const { factorsA, factorsB, byOrder, spread } = findTargets(A, B, rotationsFor(A, B, [x, y, z]));
  const [a, b] = [rangeOf(A.shells), rangeOf(B.shells)];
  const N = a.maxN + b.maxN;
  const step = trapezoidStep(N, accuracy);
  const grid: LevelGrid = {
    A: { centre: A, factors: factorsA, smallest: smallestExponent(a.minZeta, N) },
    B: { centre: B, factors: factorsB, smallest: smallestExponent(b.minZeta, N) },
    R: distance(A.position, B.position),
    step,
    vStep: 0.8 * step,
    decayLimit: 10 + 2 * N - Math.log(accuracy),
  };

  const terms = byOrder.map((): Term[] => []);
  // Past this exponent the weight of a level only falls. A few empty levels in a row rule out a passing zero of W.
  const tail = (a.maxZeta + b.maxZeta) ** 2;
  const empty = byOrder.map(() => 0);
  for (let p = grid.A.smallest + grid.B.smallest; empty.some((count) => count < 3); p *= Math.exp(step))
    heap.scope(() => {
      const level = sampleLevel(heap, grid, p);
      for (const [M, targets] of byOrder.entries()) {
        if (empty[M] === 3) continue;
        const live = level && interpolateLevel(heap, level, { M, targets, fold, accuracy }, terms[M]);
        empty[M] = live || p < tail ? 0 : empty[M] + 1;
      }
    });

  const orders = byOrder.map(
    ({ length }, M): Order => ({ M, targets: length, nullVectors: [[x, y]], terms: terms[M] }),
  );
  const places = Int32Array.from({ length: A.size * B.size }, (_, k) =>
    triangle(A.first + Math.floor(k / B.size), B.first + (k % B.size)),
  );
  return { origin: A.position, axis: z, orders, places, spread };
}
