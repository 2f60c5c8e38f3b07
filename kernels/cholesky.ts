import { oneRow } from "./gemm";
import { bytes, fma, sumLanes } from "./simd";

/**
 * Step k of a pivoted Cholesky factorisation. For each active row i,
 *
 *     L_ik = (G_i,pivot − Σ_(j<k) L_ij L_pivot,j) / √d_pivot,    d_i −= L_ik²
 *
 * `active` is a list of 32-bit row numbers, with room for three more. A row leaves it once d_i ≤ floor_i. Returns
 * the length of the list, and moves the row with the largest d_i weight_i to its head. Unset entries of L are zero.
 */
export function eliminatePivot(
  k: i32,
  pivot: i32,
  column: i32,
  L: i32,
  stride: i32,
  diagonal: i32,
  weight: i32,
  floor: i32,
  active: i32,
  count: i32,
): i32 {
  const list = bytes(active),
    pivotRow = bytes(L + pivot * stride),
    length = bytes(k);
  for (let i = count; i < count + 3; i++) store<i32>(list + 4 * i, pivot);
  const sums = memory.data(32, 16);
  const root = Math.sqrt(load<f64>(bytes(diagonal + pivot)));
  let kept = 0,
    best = 0,
    bestScore = -1.0;
  for (let first = 0; first < count; first += 4) {
    const rows = list + 4 * first;
    const r0 = bytes(L + load<i32>(rows) * stride),
      r1 = bytes(L + load<i32>(rows, 4) * stride);
    const r2 = bytes(L + load<i32>(rows, 8) * stride),
      r3 = bytes(L + load<i32>(rows, 12) * stride);
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0,
      t0 = s0,
      t1 = s0,
      t2 = s0,
      t3 = s0;
    for (let j: usize = 0; j < length; j += 32) {
      const x = v128.load(pivotRow + j),
        y = v128.load(pivotRow + j, 16);
      s0 = fma(x, v128.load(r0 + j), s0);
      t0 = fma(y, v128.load(r0 + j, 16), t0);
      s1 = fma(x, v128.load(r1 + j), s1);
      t1 = fma(y, v128.load(r1 + j, 16), t1);
      s2 = fma(x, v128.load(r2 + j), s2);
      t2 = fma(y, v128.load(r2 + j, 16), t2);
      s3 = fma(x, v128.load(r3 + j), s3);
      t3 = fma(y, v128.load(r3 + j, 16), t3);
    }
    store<f64>(sums, sumLanes(f64x2.add(s0, t0)));
    store<f64>(sums, sumLanes(f64x2.add(s1, t1)), 8);
    store<f64>(sums, sumLanes(f64x2.add(s2, t2)), 16);
    store<f64>(sums, sumLanes(f64x2.add(s3, t3)), 24);
    for (let r = 0; r < min(4, count - first); r++) {
      const i = load<i32>(rows + 4 * r);
      if (i === pivot) continue;
      const entry = (load<f64>(bytes(column + i)) - load<f64>(sums + bytes(r))) / root;
      const d = load<f64>(bytes(diagonal + i)) - entry * entry;
      store<f64>(bytes(L + i * stride + k), entry);
      store<f64>(bytes(diagonal + i), d);
      if (!(d > load<f64>(bytes(floor + i)))) continue;
      const score = d * load<f64>(bytes(weight + i));
      if (score > bestScore) {
        bestScore = score;
        best = kept;
      }
      store<i32>(list + 4 * kept++, i);
    }
  }
  store<f64>(pivotRow + length, root);
  store<f64>(bytes(diagonal + pivot), 0);
  const head = load<i32>(list + 4 * best);
  store<i32>(list + 4 * best, load<i32>(list));
  store<i32>(list, head);
  return kept;
}

/** Solves Lᵀ X = Y in place. L is lower triangular, n × n; Y has `columns` columns, a multiple of 4. */
export function solveTransposed(n: i32, L: i32, stride: i32, Y: i32, columns: i32): void {
  // The rows hold −X until the end, so that each substitution is an accumulation.
  for (let i = n - 1; i >= 0; i--) {
    const row = bytes(Y + i * columns),
      width = bytes(columns);
    oneRow(columns, n - 1 - i, bytes(L + (i + 1) * stride + i), bytes(stride), row + width, width, row);
    const pivot = f64x2.splat(-load<f64>(bytes(L + i * stride + i)));
    for (let p = row; p < row + width; p += 16) v128.store(p, f64x2.div(v128.load(p), pivot));
  }
  for (let p = bytes(Y); p < bytes(Y + n * columns); p += 16) v128.store(p, f64x2.neg(v128.load(p)));
}
