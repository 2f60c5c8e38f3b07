import { threadHeap } from "../kernels/heap.ts";
import { doubleDoubles } from "../wide/double-double.ts";
import type { Scalar } from "../wide/scalar.ts";
import type { Lanes, Place, Table } from "./lanes.ts";

/** Tables as the kernels read them. A table is made for one precision. */
const images = new WeakMap<Table, Float64Array>();

/** Lanes of doubles, or of double-doubles if `wide`, in WebAssembly. Both are loaded from double-doubles. */
export function simdLanes(wide: boolean): Lanes {
  const heap = threadHeap();
  const { kernels } = heap;
  const F = doubleDoubles;
  const width = wide ? 2 : 1;
  const offset = (place: Place) => (wide ? 2 * place - (place & 1) : place);
  const zeros = (n: number) => heap.zeros(width * n) / width;
  const set = (place: Place, value: Scalar) => {
    const high = value.toNumber();
    heap.f64[offset(place)] = high;
    if (wide) heap.f64[offset(place) + 2] = value.sub(F.of(high)).toNumber();
  };
  return {
    arithmetic: F,
    bits: wide ? 100 : 53,
    bounded: false,
    cost: wide ? 3 : 0.6,
    scope: (work) => heap.scope(work),
    zeros,
    set,
    get(place) {
      const high = F.of(heap.f64[offset(place)]);
      return wide ? high.add(F.of(heap.f64[offset(place) + 2])) : high;
    },
    loadTable(table) {
      const { rows, terms } = table;
      const known = images.get(table);
      if (known) return heap.load(known) / width;
      const start = zeros(rows * terms);
      for (let j = 0; j < rows; j++) for (const [k, c] of table.row(j).entries()) set(start + j * terms + k, c);
      images.set(table, heap.read(width * start, width * rows * terms));
      return start;
    },
    multiplyAdd: (n, a, b, c, out) => kernels.lanesMultiplyAdd(wide, n, a, b, c, out),
    scaleAdd: (n, a, b, c, out) => kernels.lanesScaleAdd(wide, n, a, b, c, out),
    outerSum: (rows, n, a, b, floor, out) => kernels.lanesOuterSum(wide, rows, n, a, b, floor, out),
    inverseRoot: (n, a, out) => kernels.lanesInverseRoot(wide, n, a, out),
    interpolate: (n, table, terms, x, out) => kernels.lanesInterpolate(wide, n, table, terms, x, out),
    dots: (n, rows, a, columns, b, out, rowStride, columnStride) =>
      kernels.lanesDots(wide, n, rows, a, columns, b, out, rowStride, columnStride),
    magnitude: (n, a) => kernels.lanesMagnitude(wide, n, a),
  };
}
