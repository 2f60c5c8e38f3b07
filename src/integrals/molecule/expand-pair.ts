/** The unreduced expansion of the products of a function on one atom with a function on another. */
import type { Centre } from "../../model/basis.ts";
import { rangeOf } from "../../model/shell.ts";
import { threadHeap } from "../../numeric/kernels/heap.ts";
import { triangle } from "../../numeric/matrix.ts";
import { axesAlong, distance, subtract } from "../../numeric/vector.ts";
import { interpolateLevel, type OrderPlan } from "./interpolate.ts";
import { type LevelGrid, prepareSide, sampleLevel } from "./level.ts";
import { findTargets, rotationsFor, type Targets } from "./targets.ts";
import type { Batch, Expansion, Order } from "./terms.ts";
import { smallestExponent, trapezoidStep } from "./transform.ts";

/** For each order, its terms from every level that matters. */
function expandTargets(A: Centre, B: Centre, targets: Targets, accuracy: number, fold: number): Batch[][] {
  const heap = threadHeap();
  const [a, b] = [rangeOf(A.shells), rangeOf(B.shells)];
  const N = a.maxN + b.maxN;
  const step = trapezoidStep(N, accuracy);
  const batches = targets.byOrder.map((): Batch[] => []);
  heap.scope(() => {
    const grid: LevelGrid = {
      A: prepareSide(heap, targets.factorsA, smallestExponent(a.minZeta, N)),
      B: prepareSide(heap, targets.factorsB, smallestExponent(b.minZeta, N)),
      R: distance(A.position, B.position),
      step,
      vStep: 0.8 * step,
      decayLimit: 10 + 2 * N - Math.log(accuracy),
    };
    const plans = targets.byOrder.map((list, M): OrderPlan => {
      const rows = list.flatMap(({ products }, t) =>
        products.map(([f, g]) => [
          grid.A.rows[f],
          targets.factorsA[f].degree,
          grid.B.rows[g],
          targets.factorsB[g].degree,
          t,
        ]),
      );
      return {
        M,
        degrees: list.map(({ degree }) => degree),
        table: heap.load(rows.flat()),
        products: rows.length,
        fold,
        accuracy,
      };
    });

    // Past this exponent the weight of a level only falls. A few empty levels in a row rule out a passing zero of W.
    const tail = (a.maxZeta + b.maxZeta) ** 2;
    const empty = plans.map(() => 0);
    for (let p = grid.A.smallest + grid.B.smallest; empty.some((count) => count < 3); p *= Math.exp(step))
      heap.scope(() => {
        const level = sampleLevel(heap, grid, p);
        for (const [M, plan] of plans.entries()) {
          if (empty[M] === 3) continue;
          const live = level && interpolateLevel(heap, level, plan, batches[M]);
          empty[M] = live || p < tail ? 0 : empty[M] + 1;
        }
      });
  });
  return batches;
}

/**
 * The products (i on A, j on B), each to within a charge of about `accuracy`. A comes later in the molecule than B.
 * The terms have degrees that are multiples of `fold` + 1.
 */
export function expandPair(A: Centre, B: Centre, accuracy: number, fold: number): Expansion {
  const [x, y, z] = axesAlong(subtract(B.position, A.position));
  const targets = findTargets(A, B, rotationsFor(A, B, [x, y, z]));
  const orders = expandTargets(A, B, targets, accuracy, fold).map(
    (batches, M): Order => ({ M, targets: targets.byOrder[M].length, nullVectors: [[x, y]], batches }),
  );
  const places = Int32Array.from({ length: A.size * B.size }, (_, k) =>
    triangle(A.first + Math.floor(k / B.size), B.first + (k % B.size)),
  );
  return { origin: A.position, axis: z, orders, places, spread: targets.spread };
}
