import { bytes, fma } from "./simd";

/** out[i outRowStride + j outColumnStride] = A_ij, or += it. The strides of `out` may transpose. */
export function copyStrided(
  rows: i32,
  columns: i32,
  A: i32,
  stride: i32,
  out: i32,
  outRowStride: i32,
  outColumnStride: i32,
  accumulate: bool,
): void {
  const step = bytes(outColumnStride);
  for (let i = 0; i < rows; i++) {
    let p = bytes(A + i * stride),
      q = bytes(out + i * outRowStride);
    const end = p + bytes(columns);
    if (accumulate) for (; p < end; p += 8, q += step) store<f64>(q, load<f64>(q) + load<f64>(p));
    else for (; p < end; p += 8, q += step) store<f64>(q, load<f64>(p));
  }
}

/**
 * C = SB, where B and C have `columns` columns, a multiple of 8. S is sparse and packed by rows: the number of
 * entries, then the column and the value of each.
 */
export function sparseProduct(rows: i32, S: i32, B: i32, columns: i32, C: i32): void {
  const offsets = memory.data(4 * 1024);
  const width = bytes(columns);
  for (let i = 0, p = bytes(S), out = bytes(C); i < rows; i++, out += width) {
    const count = i32(load<f64>(p));
    for (let e = 0; e < count; e++) store<u32>(offsets + 4 * e, bytes(B + i32(load<f64>(p + 16 * e, 8)) * columns));
    for (let j: usize = 0; j < width; j += 64) {
      let c0 = f64x2.splat(0),
        c1 = c0,
        c2 = c0,
        c3 = c0;
      for (let e = 0; e < count; e++) {
        const x = v128.load64_splat(p + 16 * e, 16),
          b = load<u32>(offsets + 4 * e) + j;
        c0 = fma(x, v128.load(b), c0);
        c1 = fma(x, v128.load(b, 16), c1);
        c2 = fma(x, v128.load(b, 32), c2);
        c3 = fma(x, v128.load(b, 48), c3);
      }
      v128.store(out + j, c0);
      v128.store(out + j, c1, 16);
      v128.store(out + j, c2, 32);
      v128.store(out + j, c3, 48);
    }
    p += 8 + 16 * count;
  }
}

/** Copies the first `columns` of the rows of A whose numbers are listed at `indices`. */
export function gatherRows(count: i32, indices: i32, columns: i32, A: i32, stride: i32, out: i32): void {
  for (let i = 0, q = bytes(out); i < count; i++) {
    let p = bytes(A + i32(load<f64>(bytes(indices + i))) * stride);
    for (const end = q + bytes(columns); q < end; p += 8, q += 8) store<f64>(q, load<f64>(p));
  }
}

/** The symmetric n × n matrix whose packed lower triangle starts with `length` numbers, and is zero after them. */
export function unpackSymmetric(n: i32, length: i32, packed: i32, out: i32, stride: i32): void {
  for (let i = 0, at = 0; i < n; i++)
    for (let j = 0; j <= i; j++, at++) {
      const x = at < length ? load<f64>(bytes(packed + at)) : 0;
      store<f64>(bytes(out + i * stride + j), x);
      store<f64>(bytes(out + j * stride + i), x);
    }
}
