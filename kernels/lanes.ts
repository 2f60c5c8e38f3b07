// Arithmetic along arrays, in doubles or in double-doubles. An array is named by the index of its first number, which
// is even, as is its length. Double-doubles lie in groups of two: both high parts, then both low parts.
import { bytes, fma, sumLanes } from "./simd";

/** The low part of what the last double-double function returned. */
let low: v128 = f64x2.splat(0);

function address(wide: bool, index: i32): usize {
  return bytes(index) << usize(wide);
}

/** The high part of one number, whose index may be odd. Its low part lies 16 bytes on. */
function element(wide: bool, index: i32): usize {
  return address(wide, index & ~1) + bytes(index & 1);
}

/** The leading 26 bits. */
function head(a: v128): v128 {
  const t = f64x2.mul(a, f64x2.splat(134217729));
  return f64x2.sub(t, f64x2.sub(t, a));
}

/** ab − fl(ab), exactly (Dekker 1971). It relies on no fused instruction, since engines need not fuse. */
function productError(a: v128, b: v128, product: v128): v128 {
  const a1 = inline.always(head(a)),
    b1 = inline.always(head(b));
  const a2 = f64x2.sub(a, a1),
    b2 = f64x2.sub(b, b1);
  return fma(a2, b2, fma(a2, b1, fma(a1, b2, f64x2.sub(f64x2.mul(a1, b1), product))));
}

/** a + b − fl(a + b), exactly (Knuth). */
function sumError(a: v128, b: v128, sum: v128): v128 {
  const taken = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, taken)), f64x2.sub(b, taken));
}

/** ab + c, with an error of a few times 2⁻¹⁰⁶ (|ab| + |c|). */
function wideMultiplyAdd(a: v128, aLow: v128, b: v128, bLow: v128, c: v128, cLow: v128): v128 {
  const product = f64x2.mul(a, b);
  const sum = f64x2.add(product, c);
  const errors = f64x2.add(inline.always(productError(a, b, product)), inline.always(sumError(product, c, sum)));
  const rest = f64x2.add(fma(a, bLow, fma(aLow, b, cLow)), errors);
  const high = f64x2.add(sum, rest);
  low = f64x2.sub(rest, f64x2.sub(high, sum));
  return high;
}

function storeMultiplyAdd(a: v128, aLow: v128, b: usize, c: usize, out: usize): void {
  const high = inline.always(wideMultiplyAdd(a, aLow, v128.load(b), v128.load(b, 16), v128.load(c), v128.load(c, 16)));
  v128.store(out, high);
  v128.store(out, low, 16);
}

/** out_i = a_i b_i + c_i. */
export function lanesMultiplyAdd(wide: bool, n: i32, a: i32, b: i32, c: i32, out: i32): void {
  const A = address(wide, a),
    B = address(wide, b),
    C = address(wide, c),
    O = address(wide, out),
    end = address(wide, n);
  if (wide)
    for (let i: usize = 0; i < end; i += 32)
      inline.always(storeMultiplyAdd(v128.load(A + i), v128.load(A + i, 16), B + i, C + i, O + i));
  else
    for (let i: usize = 0; i < end; i += 16)
      v128.store(O + i, fma(v128.load(A + i), v128.load(B + i), v128.load(C + i)));
}

/** out_i = a b_i + c_i. */
export function lanesScaleAdd(wide: bool, n: i32, a: i32, b: i32, c: i32, out: i32): void {
  const B = address(wide, b),
    C = address(wide, c),
    O = address(wide, out),
    end = address(wide, n);
  const factor = v128.load64_splat(element(wide, a));
  if (wide) {
    const factorLow = v128.load64_splat(element(wide, a), 16);
    for (let i: usize = 0; i < end; i += 32) inline.always(storeMultiplyAdd(factor, factorLow, B + i, C + i, O + i));
  } else for (let i: usize = 0; i < end; i += 16) v128.store(O + i, fma(factor, v128.load(B + i), v128.load(C + i)));
}

/** out_ij = max(a_i + b_j, floor), in rows of n. */
export function lanesOuterSum(wide: bool, rows: i32, n: i32, a: i32, b: i32, floor: f64, out: i32): void {
  const least = f64x2.splat(floor),
    B = address(wide, b),
    end = B + address(wide, n);
  for (let row = 0, O = address(wide, out); row < rows; row++) {
    const x = v128.load64_splat(element(wide, a + row));
    if (wide) {
      const xLow = v128.load64_splat(element(wide, a + row), 16);
      for (let p = B; p < end; p += 32, O += 32) {
        const sum = f64x2.add(x, v128.load(p));
        const rest = f64x2.add(inline.always(sumError(x, v128.load(p), sum)), f64x2.add(xLow, v128.load(p, 16)));
        v128.store(O, f64x2.pmax(sum, least));
        v128.store(O, v128.and(rest, f64x2.gt(sum, least)), 16);
      }
    } else for (let p = B; p < end; p += 16, O += 16) v128.store(O, f64x2.pmax(f64x2.add(x, v128.load(p)), least));
  }
}

/** out_i = 1/√a_i. A double-double takes one step of Newton's method, r + r (1 − a r²)/2. */
export function lanesInverseRoot(wide: bool, n: i32, a: i32, out: i32): void {
  const A = address(wide, a),
    O = address(wide, out);
  for (let i: usize = 0; i < address(wide, n); i += address(wide, 2)) {
    const x = v128.load(A + i);
    const r = f64x2.div(f64x2.splat(1), f64x2.sqrt(x));
    if (wide) {
      const square = f64x2.mul(r, r);
      const squareLow = inline.always(productError(r, r, square));
      const excess = inline.always(
        wideMultiplyAdd(x, v128.load(A + i, 16), square, squareLow, f64x2.splat(-1), f64x2.splat(0)),
      );
      v128.store(O + i, f64x2.mul(f64x2.mul(r, excess), f64x2.splat(-0.5)), 16);
    }
    v128.store(O + i, r);
  }
}

/** out_i = Σ_k table[j][k] (x_i − j)^k, where j is the integer nearest to x_i. The number of terms is even. */
export function lanesInterpolate(wide: bool, n: i32, table: i32, terms: i32, x: i32, out: i32): void {
  const X = address(wide, x),
    O = address(wide, out),
    end = address(wide, n),
    step = address(wide, 2);
  // Horner's rule takes one pass for each two terms, so that no lane waits for its own last result.
  memory.fill(O, 0, end);
  for (let k = terms - 2; k >= 0; k -= 2)
    for (let i: usize = 0; i < end; i += step) {
      const nearest = f64x2.nearest(v128.load(X + i));
      const delta = f64x2.sub(v128.load(X + i), nearest);
      const rows = f64x2.add(nearest, f64x2.splat(6755399441055744)); // 3 · 2⁵¹ leaves the integer in the low bits
      const p = address(wide, table + i32x4.extract_lane(rows, 0) * terms + k),
        q = address(wide, table + i32x4.extract_lane(rows, 2) * terms + k);
      const even = f64x2.shuffle(v128.load(p), v128.load(q), 0, 2),
        odd = f64x2.shuffle(v128.load(p), v128.load(q), 1, 3);
      if (wide) {
        const evenLow = f64x2.shuffle(v128.load(p, 16), v128.load(q, 16), 0, 2),
          oddLow = f64x2.shuffle(v128.load(p, 16), v128.load(q, 16), 1, 3);
        const d = f64x2.add(delta, v128.load(X + i, 16));
        const dLow = f64x2.sub(v128.load(X + i, 16), f64x2.sub(d, delta));
        const inner = inline.always(wideMultiplyAdd(d, dLow, v128.load(O + i), v128.load(O + i, 16), odd, oddLow));
        v128.store(O + i, inline.always(wideMultiplyAdd(d, dLow, inner, low, even, evenLow)));
        v128.store(O + i, low, 16);
      } else v128.store(O + i, fma(delta, fma(delta, v128.load(O + i), odd), even));
    }
}

/** out[r · rowStride + c · columnStride] = Σ_k a[r][k] b[c][k], for rows of n numbers. */
export function lanesDots(
  wide: bool,
  n: i32,
  rows: i32,
  a: i32,
  columns: i32,
  b: i32,
  out: i32,
  rowStride: i32,
  columnStride: i32,
): void {
  const end = address(wide, n);
  for (let r = 0; r < rows; r++)
    for (let c = 0; c < columns; c++) {
      const A = address(wide, a + r * n),
        B = address(wide, b + c * n),
        O = element(wide, out + r * rowStride + c * columnStride);
      if (wide) inline.always(wideDot(end, A, B, O));
      else {
        let sum = f64x2.splat(0);
        for (let i: usize = 0; i < end; i += 16) sum = fma(v128.load(A + i), v128.load(B + i), sum);
        store<f64>(O, sumLanes(sum));
      }
    }
}

/** The errors are summed apart and joined at the end (Ogita, Rump and Oishi 2005). */
function wideDot(end: usize, A: usize, B: usize, out: usize): void {
  let sum = f64x2.splat(0),
    rest = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 32) {
    const x = v128.load(A + i),
      y = v128.load(B + i);
    const product = f64x2.mul(x, y);
    const next = f64x2.add(sum, product);
    const errors = f64x2.add(inline.always(productError(x, y, product)), inline.always(sumError(sum, product, next)));
    rest = f64x2.add(rest, fma(x, v128.load(B + i, 16), fma(v128.load(A + i, 16), y, errors)));
    sum = next;
  }
  const swapped = f64x2.shuffle(sum, sum, 1, 0);
  const total = f64x2.add(sum, swapped);
  rest = f64x2.add(f64x2.splat(sumLanes(rest)), inline.always(sumError(sum, swapped, total)));
  const high = f64x2.add(total, rest);
  v128.store64_lane(out, high, 0);
  v128.store64_lane(out + 16, inline.always(sumError(total, rest, high)), 0);
}

/** Σ |a_i|, roughly. */
export function lanesMagnitude(wide: bool, n: i32, a: i32): f64 {
  let sum = f64x2.splat(0);
  for (let p = address(wide, a); p < address(wide, a + n); p += address(wide, 2))
    sum = f64x2.add(sum, f64x2.abs(v128.load(p)));
  return sumLanes(sum);
}
