/** An expansion with its fits, packed into one array that threads share and the kernels read as it is. */
import { roundUp } from "../../numeric/kernels/heap.ts";
import { sharedDoubles } from "../../numeric/tasks.ts";
import type { Reduction } from "./reduce.ts";
import { componentsOf, type Expansion, type Order, type Term } from "./terms.ts";

/** Where something starts in `PackedPair.data`. */
type Position = number;

/** An order's terms of one degree, ranked. Their number is padded to an even one. */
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
  readonly M: number;
  readonly targets: number;
  /** The index of the order's first component. */
  readonly start: number;
  readonly nullCount: number;
  readonly nullVectors: Position;
  readonly groups: readonly Group[];
  /** From no terms at all, whose residual is the norm, to the unreduced terms, whose residual is 0. */
  readonly rungs: readonly Rung[];
}

export interface PackedPair {
  readonly data: Float64Array;
  /** The origin, then the axis. */
  readonly line: Position;
  readonly spread: Position;
  readonly components: number;
  readonly places: Int32Array;
  readonly ladders: readonly Ladder[];
}

/** Stands for a norm that is not known, and so makes every partner use its unreduced terms too. */
const UNBOUNDED = 1e100;

/** The reduction that reduces nothing. */
export function keepAllTerms({ terms }: Order): Reduction {
  return { ranked: terms, fits: [{ count: 0, coefficients: new Float64Array(0), residual: UNBOUNDED }] };
}

/** Hands out positions first, and copies once the size is known. */
class Packer {
  #size = 0;
  readonly #writes: ((data: Float64Array) => void)[] = [];

  /** `count` rows, `width` apart. */
  rows(count: number, width: number, row: (i: number) => ArrayLike<number>): Position {
    const start = this.#size;
    this.#size += roundUp(count * width, 4);
    this.#writes.push((data) => {
      for (let i = 0; i < count; i++) data.set(row(i), start + i * width);
    });
    return start;
  }

  add(values: ArrayLike<number>): Position {
    return this.rows(1, values.length, () => values);
  }

  finish(): Float64Array {
    const data = sharedDoubles(this.#size);
    for (const write of this.#writes) write(data);
    return data;
  }
}

function packLadder(packer: Packer, order: Order, start: number, { ranked, fits }: Reduction): Ladder {
  const width = roundUp(order.targets, 4);
  const degrees = Array.from(new Set(ranked.map(({ degree }) => degree)));
  const members = degrees.map((degree) => Array.from(ranked.keys()).filter((i) => ranked[i].degree === degree));
  const groups = members.map((indices, g) => {
    const terms = indices.map((i) => ranked[i]);
    if (terms.length % 2) terms.push(terms[0]);
    const column = (of: (term: Term) => number): Position => packer.add(terms.map(of));
    return { degree: degrees[g], count: terms.length, sigma: column(({ sigma }) => sigma), z: column(({ z }) => z) };
  });
  const rung = (terms: number, residual: number, row: (i: number) => Float64Array): Rung => {
    const counts = members.map((indices) => indices.findLastIndex((i) => i < terms) + 1);
    const coefficients = members.map((indices, g) => packer.rows(counts[g], width, (k) => row(indices[k])));
    return { residual, terms, counts, coefficients };
  };
  const rungs = [
    ...fits.map(({ count, residual, coefficients }) =>
      rung(count, residual, (i) => coefficients.subarray(i * width, (i + 1) * width)),
    ),
    rung(ranked.length, 0, (i) => ranked[i].coefficients),
  ];
  const { M, targets, nullVectors } = order;
  return {
    M,
    targets,
    start,
    nullCount: nullVectors.length,
    nullVectors: packer.add(nullVectors.flat(2)),
    groups,
    rungs,
  };
}

export function packPair(
  { origin, axis, orders, places, spread }: Expansion,
  reduce: (order: Order) => Reduction,
): PackedPair {
  const packer = new Packer();
  const ladders: Ladder[] = [];
  let components = 0;
  for (const order of orders) {
    if (order.terms.length > 0) ladders.push(packLadder(packer, order, components, reduce(order)));
    components += componentsOf(order);
  }
  const positions = { line: packer.add([...origin, ...axis]), spread: packer.add(spread) };
  return { ...positions, data: packer.finish(), components, ladders, places };
}
