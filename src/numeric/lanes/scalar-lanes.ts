import { horner } from "../wide/horner.ts";
import type { Arithmetic, Scalar } from "../wide/scalar.ts";
import type { Lanes, Table } from "./lanes.ts";

/** The rough time of one multiplication and addition in F, in nanoseconds. */
export function scalarCost({ bits }: Arithmetic): number {
  return bits < 128 ? 100 : 200 + bits / 2 + bits ** 2 / 2000;
}

/** Lanes of the scalars of any real arithmetic. Rows of a table are made when they are first read. */
export function scalarLanes(F: Arithmetic): Lanes {
  const memory: Scalar[] = [];
  const tables: { table: Table; rows: (readonly Scalar[])[] }[] = [];
  return {
    arithmetic: F,
    bits: F.bits,
    bounded: true,
    cost: scalarCost(F),
    scope(work) {
      const [numbers, loaded] = [memory.length, tables.length];
      try {
        return work();
      } finally {
        [memory.length, tables.length] = [numbers, loaded];
      }
    },
    zeros(n) {
      for (let i = 0; i < n; i++) memory.push(F.zero);
      return memory.length - n;
    },
    set(place, value) {
      memory[place] = value;
    },
    get: (place) => memory[place],
    loadTable: (table) => tables.push({ table, rows: [] }) - 1,
    multiplyAdd(n, a, b, c, out) {
      for (let i = 0; i < n; i++) memory[out + i] = memory[a + i].mul(memory[b + i]).add(memory[c + i]);
    },
    scaleAdd(n, a, b, c, out) {
      const factor = memory[a];
      for (let i = 0; i < n; i++) memory[out + i] = factor.mul(memory[b + i]).add(memory[c + i]);
    },
    outerSum(rows, n, a, b, floor, out) {
      for (let i = 0; i < rows; i++)
        for (let j = 0; j < n; j++) {
          const sum = memory[a + i].add(memory[b + j]);
          memory[out + i * n + j] = sum.toNumber() < floor ? F.of(floor) : sum;
        }
    },
    inverseRoot(n, a, out) {
      for (let i = 0; i < n; i++) memory[out + i] = F.one.div(memory[a + i].sqrt());
    },
    interpolate(n, place, _terms, x, out) {
      const { table, rows } = tables[place];
      for (let i = 0; i < n; i++) {
        const j = Math.round(memory[x + i].toNumber());
        const inside = j >= 0 && j < table.rows;
        if (inside) rows[j] ??= table.row(j);
        memory[out + i] = inside ? horner(rows[j], memory[x + i].sub(F.of(j))) : F.one.widen(Infinity);
      }
    },
    dots(n, rows, a, columns, b, out, rowStride, columnStride) {
      for (let r = 0; r < rows; r++)
        for (let c = 0; c < columns; c++) {
          let sum = F.zero;
          for (let k = 0; k < n; k++) sum = sum.add(memory[a + r * n + k].mul(memory[b + c * n + k]));
          memory[out + r * rowStride + c * columnStride] = sum;
        }
    },
    magnitude(n, a) {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += Math.abs(memory[a + i].toNumber());
      return sum;
    },
  };
}
