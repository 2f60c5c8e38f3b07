// Derivatives of G_m along two oblique axes, for one charge against a row of charges:
//
//     R(m, d, d′) = ∂^d/∂z^d ∂^d′/∂z′^d′ G_m
//                 = A R(m + 1, d − 1, d′) + (d − 1) R(m + 1, d − 2, d′) − d′ cos γ R(m + 1, d − 1, d′ − 1)
//
// This is McMurchie and Davidson's recurrence. The row lies on the first axis, e, and the single charge on the
// second; γ is the angle between them, and A = e·(P − Q). For d = 0, the same holds with the roles exchanged.
import { CHUNK, coulombDerivatives } from "./boys";
import { bytes, fma } from "./simd";

const ORDERS = 21;
const DEGREES = 11;
/** More than the rows that the recurrence visits when m + d + d′ ≤ 20. */
const MOST_ROWS = 1400;

/** For each (m, d, d′), the serial number of the charge that it was last computed for, and where it is. */
const known = memory.data(ORDERS * DEGREES * DEGREES * 8, 8);
let serial = 0;
let G: usize = 0,
  free: usize = 0,
  firstOrder = 0,
  length = 0;
let rowZ: usize = 0,
  rowAlong: usize = 0,
  chargeZ = 0.0,
  chargeAlong = 0.0,
  cosine = 0.0;

export function rowWorkspace(): i32 {
  return (MOST_ROWS + 1) * CHUNK;
}

/**
 * Prepares `derivative` for m ≥ lowest and m + d + d′ ≤ highest. Each side gives its position z on its own axis, and
 * its projection on the other's. Arrays are given in bytes.
 */
export function startRow(
  sigma: f64,
  z: f64,
  along: f64,
  count: i32,
  sigmas: usize,
  zs: usize,
  alongs: usize,
  rhoSquared: usize,
  cosGamma: f64,
  lowest: i32,
  highest: i32,
  workspace: usize,
): void {
  coulombDerivatives(sigma, z, count, sigmas, alongs, rhoSquared, lowest, highest, workspace);
  if (++serial === i32.MAX_VALUE) {
    memory.fill(known, 0, ORDERS * DEGREES * DEGREES * 8);
    serial = 1;
  }
  G = workspace;
  free = workspace + bytes((highest - lowest + 1) * CHUNK);
  firstOrder = lowest;
  length = count;
  rowZ = zs;
  rowAlong = alongs;
  chargeZ = z;
  chargeAlong = along;
  cosine = cosGamma;
}

/** The address of the row R(m, d, d′). */
export function derivative(m: i32, d: i32, dPrime: i32): usize {
  if (d < 0 || dPrime < 0) return G; // its coefficient is zero
  if (d + dPrime === 0) return G + bytes((m - firstOrder) * CHUNK);
  const entry = known + 8 * ((m * DEGREES + d) * DEGREES + dPrime);
  if (load<i32>(entry) === serial) return load<u32>(entry, 4);
  const out = free;
  free += bytes(CHUNK);
  store<i32>(entry, serial);
  store<u32>(entry, out, 4);
  if (d > 0) {
    const X = derivative(m + 1, d - 1, dPrime),
      Y = derivative(m + 1, d - 2, dPrime);
    step(1, rowZ, chargeAlong, X, d - 1, Y, -dPrime * cosine, derivative(m + 1, d - 1, dPrime - 1), out);
  } else {
    const X = derivative(m + 1, 0, dPrime - 1);
    step(-1, rowAlong, chargeZ, X, dPrime - 1, derivative(m + 1, 0, dPrime - 2), 0, G, out);
  }
  return out;
}

/** out = sign (u − v) X + y Y + z Z. */
function step(sign: f64, u: usize, v: f64, X: usize, y: f64, Y: usize, z: f64, Z: usize, out: usize): void {
  const s = f64x2.splat(sign),
    shift = f64x2.splat(v),
    yy = f64x2.splat(y),
    zz = f64x2.splat(z);
  for (let i: usize = 0, end = bytes(length); i < end; i += 16) {
    const A = f64x2.mul(s, f64x2.sub(v128.load(u + i), shift));
    v128.store(out + i, fma(A, v128.load(X + i), fma(yy, v128.load(Y + i), f64x2.mul(zz, v128.load(Z + i)))));
  }
}

/** out = factor R(M, degree, pivotDegree), for an even count of charges on the pivot's own axis. */
export function collinearColumn(
  M: i32,
  factor: f64,
  pivotDegree: i32,
  pivotSigma: f64,
  pivotZ: f64,
  degree: i32,
  count: i32,
  sigma: i32,
  z: i32,
  workspace: i32,
  out: i32,
): void {
  const onAxis = bytes(workspace),
    x = f64x2.splat(factor);
  memory.fill(onAxis, 0, bytes(CHUNK));
  for (let first = 0; first < count; first += CHUNK) {
    const n = min(CHUNK, count - first),
      zs = bytes(z + first),
      highest = M + degree + pivotDegree;
    startRow(pivotSigma, pivotZ, pivotZ, n, bytes(sigma + first), zs, zs, onAxis, 1, M, highest, onAxis + bytes(CHUNK));
    const R = derivative(M, degree, pivotDegree),
      to = bytes(out + first);
    for (let i: usize = 0; i < bytes(n); i += 16) v128.store(to + i, f64x2.mul(x, v128.load(R + i)));
  }
}
