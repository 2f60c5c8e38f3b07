import type { Arithmetic, Scalar } from "../wide/scalar.ts";

/** The place of a number among those that a `Lanes` holds. An array is named by its first place, which is even. */
export type Place = number;

/** A function as polynomials: row j holds the coefficients of (x − j)^k, for x nearest to j. `terms` is even. */
export interface Table {
  readonly rows: number;
  readonly terms: number;
  row(j: number): readonly Scalar[];
}

/**
 * Real arithmetic along arrays, so that a formula written once runs in SIMD doubles, in SIMD double-doubles, or on any
 * scalars. Every length n is even. An output may be one of the inputs, except in `interpolate` and `dots`.
 */
export interface Lanes {
  /** Where the numbers come from and go to. */
  readonly arithmetic: Arithmetic;
  /** An operation rounds by about 2^−bits. */
  readonly bits: number;
  /** Whether results carry their own rounding error, and have an unlimited range. */
  readonly bounded: boolean;
  /** The rough time of one multiplication and addition, in nanoseconds. */
  readonly cost: number;
  /** Runs `work`, and frees all that it allocated. */
  scope<T>(work: () => T): T;
  zeros(n: number): Place;
  set(place: Place, value: Scalar): void;
  get(place: Place): Scalar;
  loadTable(table: Table): Place;
  /** out_i = a_i b_i + c_i */
  multiplyAdd(n: number, a: Place, b: Place, c: Place, out: Place): void;
  /** out_i = a b_i + c_i */
  scaleAdd(n: number, a: Place, b: Place, c: Place, out: Place): void;
  /** out_ij = max(a_i + b_j, floor), in rows of n */
  outerSum(rows: number, n: number, a: Place, b: Place, floor: number, out: Place): void;
  /** out_i = 1/√a_i */
  inverseRoot(n: number, a: Place, out: Place): void;
  /** out_i = table(x_i) */
  interpolate(n: number, table: Place, terms: number, x: Place, out: Place): void;
  /** out[r · rowStride + c · columnStride] = Σ_k a[r][k] b[c][k], for rows of n */
  dots(
    n: number,
    rows: number,
    a: Place,
    columns: number,
    b: Place,
    out: Place,
    rowStride: number,
    columnStride: number,
  ): void;
  /** Σ |a_i|, roughly */
  magnitude(n: number, a: Place): number;
}

export function even(n: number): number {
  return n + (n & 1);
}

/** A new array of these values, filled up with `padding` to an even length. */
export function load(lanes: Lanes, values: readonly Scalar[], padding = lanes.arithmetic.zero): Place {
  const start = lanes.zeros(even(values.length));
  for (let i = 0; i < even(values.length); i++) lanes.set(start + i, values[i] ?? padding);
  return start;
}
