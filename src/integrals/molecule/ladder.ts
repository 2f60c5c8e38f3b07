/** An expansion with its fits, packed into arrays that threads share and the kernels read as they are. */
import type { Offset } from "../../numeric/kernels/exports.ts";
import { type Heap, threadHeap } from "../../numeric/kernels/heap.ts";
import { sharedDoubles } from "../../numeric/tasks.ts";
import { type Dictionary, loadDictionary } from "./dictionary.ts";
import { type Reduction, reduceTerms } from "./reduce.ts";
import { componentsOf, type Expansion, type Order } from "./terms.ts";

/** Where something starts in `Ladder.data`. */
type Position = number;

/** An order's terms of one degree, the pivots first. Their number is even. */
export interface Group {
  readonly degree: number;
  readonly count: number;
  readonly sigma: Position;
  readonly z: Position;
}

/** An approximation to the targets by the leading terms of each group. */
export interface Rung {
  readonly residual: number;
  readonly terms: number;
  /** For each group, how many terms, and where their rows of coefficients are. */
  readonly counts: readonly number[];
  readonly coefficients: readonly Position[];
}

export interface Ladder {
  readonly data: Float64Array;
  readonly M: number;
  readonly targets: number;
  /** The index of the order's first component. */
  readonly start: number;
  /** The null vectors stand at the start of `data`. */
  readonly nullCount: number;
  readonly groups: readonly Group[];
  /** From no terms at all, whose residual is the norm, to the unreduced terms, whose residual is 0. */
  readonly rungs: readonly Rung[];
}

export interface PackedPair extends Omit<Expansion, "orders"> {
  readonly components: number;
  readonly ladders: readonly Ladder[];
}

/** With no fits the norm is not known, and a huge one makes every partner use its unreduced terms too. */
const NO_REDUCTION: Reduction = { pivots: [], fits: [{ count: 0, coefficients: 0, residual: 1e100 }] };

function packLadder(heap: Heap, order: Order, start: number, terms: Dictionary, { pivots, fits }: Reduction): Ladder {
  // For each group: which rows of a fit are its own, and its terms in the dictionary in their new order.
  const isPivot = new Uint8Array(terms.size);
  for (const pivot of pivots) isPivot[pivot] = 1;
  const members = terms.groups.map(({ start: first, count }) => {
    const rows = Array.from(pivots.keys()).filter((k) => pivots[k] >= first && pivots[k] < first + count);
    const ranked = rows.map((k) => pivots[k]);
    for (let i = first; i < first + count; i++) if (!isPivot[i]) ranked.push(i);
    return { rows, inFit: heap.load(rows), inDictionary: heap.load(ranked) };
  });

  // The heap is a stack, so all that is allocated from here on is one stretch of it.
  const base = heap.load(order.nullVectors.flat(2));
  const gather = (count: number, indices: Offset, width: number, from: Offset): Position => {
    const out = heap.allocate(count * width);
    heap.kernels.gatherRows(count, indices, width, from, width, out);
    return out - base;
  };
  const groups = terms.groups.map(({ degree, count }, g) => {
    const [sigma, z] = [terms.sigma, terms.z].map((from) => gather(count, members[g].inDictionary, 1, from));
    return { degree, count, sigma, z };
  });
  const rungs: Rung[] = fits.map(({ count, residual, coefficients }) => {
    const counts = members.map(({ rows }) => rows.findLastIndex((k) => k < count) + 1);
    return {
      residual,
      terms: count,
      counts,
      coefficients: members.map(({ inFit }, g) => gather(counts[g], inFit, terms.width, coefficients)),
    };
  });
  rungs.push({
    residual: 0,
    terms: terms.size,
    counts: groups.map(({ count }) => count),
    coefficients: groups.map(({ count }, g) => gather(count, members[g].inDictionary, terms.width, terms.coefficients)),
  });
  const data = sharedDoubles(heap.scratch(0) - base);
  data.set(heap.f64.subarray(base, base + data.length));
  return { data, M: order.M, targets: order.targets, start, nullCount: order.nullVectors.length, groups, rungs };
}

/** Each ladder reaches down to about `residual`. Without one, it holds only the unreduced terms. */
export function packPair({ orders, ...shape }: Expansion, residual?: number): PackedPair {
  const heap = threadHeap();
  const ladders: Ladder[] = [];
  let components = 0;
  for (const order of orders) {
    if (order.batches.length > 0)
      heap.scope(() => {
        const terms = loadDictionary(heap, order);
        const reduction = residual === undefined ? NO_REDUCTION : reduceTerms(heap, terms, residual);
        ladders.push(packLadder(heap, order, components, terms, reduction));
      });
    components += componentsOf(order);
  }
  return { ...shape, components, ladders };
}
