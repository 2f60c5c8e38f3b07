/** The repulsion integrals between the products of two pairs of atoms. */
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, roundUp } from "../../numeric/kernels/heap.ts";
import type { Ladder, PackedPair } from "./ladder.ts";
import { contractionCost, planStaircase, type Stair } from "./staircase.ts";

/** A pair that has been copied to the heap. */
export interface LoadedPair {
  readonly pair: PackedPair;
  /** The origin, then the axis. */
  readonly line: Offset;
  readonly spread: Offset;
  /** The data of each ladder. */
  readonly bases: readonly Offset[];
}

/** A row for each product of the bra, `stride` apart, with a column for each product of the ket. */
export interface Block {
  readonly values: Offset;
  readonly stride: number;
}

export function loadPair(heap: Heap, pair: PackedPair): LoadedPair {
  const { origin, axis, spread, ladders } = pair;
  return {
    pair,
    line: heap.load([...origin, ...axis]),
    spread: heap.load(spread),
    bases: ladders.map(({ data }) => heap.load(data)),
  };
}

/** A ladder with a `Mixture` record of kernels/mixture.ts for each group. */
interface Placed {
  readonly ladder: Ladder;
  readonly base: Offset;
  readonly records: readonly Offset[];
}

/** The fields of a record that change from stair to stair. */
const [COUNT, COEFFICIENTS] = [0, 1];

function place(heap: Heap, { pair, line, bases }: LoadedPair, other: LoadedPair): Placed[] {
  return pair.ladders.map((ladder, index) => {
    const { M, targets, start, nullCount } = ladder;
    const base = bases[index];
    const records = ladder.groups.map(({ degree, count, sigma, z }) => {
      const [along, rhoSquared] = [heap.allocate(count), heap.allocate(count)];
      heap.kernels.placeTerms(count, base + z, line, other.line, along, rhoSquared);
      return heap.load([
        0,
        0,
        M,
        degree,
        targets,
        start,
        line,
        nullCount,
        base,
        base + sigma,
        base + z,
        along,
        rhoSquared,
      ]);
    });
    return { ladder, base, records };
  });
}

/** Adds one stair to `block`, which has a row for each component of the ket. */
function addStair(heap: Heap, P: Placed, Q: Placed, { bra, ket, below }: Stair, block: Offset, stride: number): void {
  const { kernels } = heap;
  const width = roundUp(Q.ladder.targets, 4);
  for (const [h, q] of Q.records.entries()) {
    const nPrime = ket.counts[h];
    if (nPrime === 0) continue;
    let coefficients = Q.base + ket.coefficients[h];
    if (below.counts[h] > 0) {
      const whole = coefficients;
      coefficients = heap.allocate(nPrime * width);
      kernels.difference(nPrime * width, whole, below.counts[h] * width, Q.base + below.coefficients[h], coefficients);
    }
    heap.f64[q + COUNT] = nPrime;
    heap.f64[q + COEFFICIENTS] = coefficients;
    for (const [g, p] of P.records.entries()) {
      const n = bra.counts[g];
      if (n === 0) continue;
      heap.f64[p + COUNT] = n;
      heap.f64[p + COEFFICIENTS] = P.base + bra.coefficients[g];
      const ketFirst = contractionCost(Q.ladder, nPrime, P.ladder, n) < contractionCost(P.ladder, n, Q.ladder, nPrime);
      const [first, second] = ketFirst ? [q, p] : [p, q];
      kernels.contract(first, second, ketFirst, block, stride, heap.scratch(kernels.contractWorkspace(first, second)));
    }
  }
}

/**
 * The block, with no piece left out that could exceed `bound`; undefined if all of it is negligible. It lives in the
 * caller's scope of the heap.
 */
export function repulsionBlock(heap: Heap, bra: LoadedPair, ket: LoadedPair, bound: number): Block | undefined {
  const plans = bra.pair.ladders.map((P) => ket.pair.ladders.map((Q) => planStaircase(P, Q, bound)));
  if (plans.every((row) => row.every((stairs) => stairs.length === 0))) return undefined;

  const { kernels } = heap;
  const [braProducts, ketProducts] = [bra.pair.places.length, ket.pair.places.length];
  const [width, stride] = [roundUp(bra.pair.components + 3, 8), roundUp(ketProducts, 8)];
  const size = Math.max(width, braProducts) * Math.max(stride, ket.pair.components);
  const components = heap.zeros(size);
  heap.scope(() => {
    const kets = place(heap, ket, bra);
    for (const [m, P] of place(heap, bra, ket).entries())
      for (const [n, Q] of kets.entries())
        for (const stair of plans[m][n]) heap.scope(() => addStair(heap, P, Q, stair, components, width));
  });

  // Spread the ket's components to its products, transpose, and spread the bra's.
  const values = heap.allocate(size);
  kernels.sparseProduct(ketProducts, ket.spread, components, width, values);
  kernels.copyStrided(ketProducts, bra.pair.components, values, width, components, 1, stride, false);
  kernels.sparseProduct(braProducts, bra.spread, components, stride, values);
  return { values, stride };
}
