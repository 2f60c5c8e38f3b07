import { bytes, fma } from "./simd";

const MAX_ORDER = 20; // two products of l = 5 shells
const DENSITY = 8; // table points in a unit of x
const POINTS = 90 * DENSITY + 1;
const TOP_ORDER = MAX_ORDER + 8;
/** The most charges in a row. */
export const CHUNK = 128;

let table: usize = 0;
const scratch = memory.data(CHUNK * 32, 16);

/** Beyond this x, F_m(x) = Γ(m + ½) / (2 x^(m + ½)) to a relative 1e-16. */
function asymptoticFrom(m: i32): f64 {
  return min(90.0, 36.0 + 3.25 * m);
}

export function boysTableSize(): i32 {
  return (MAX_ORDER + 1) * POINTS * 8;
}

/**
 * For each order m and point x, one cache line: a polynomial of degree 7 for F_m(x + δ/DENSITY), |δ| ≤ ½. It is the
 * Taylor series Σ F_(m+k)(x) (−δ/DENSITY)^k / k! to degree 8, with the last term economised by T₈(2δ).
 */
export function buildBoysTable(offset: i32): void {
  table = bytes(offset);
  const F = scratch;
  for (let i = 0; i < POINTS; i++) {
    const x = f64(i) / DENSITY,
      decay = Math.exp(-x);
    // F_m = e^(−x) Σ (2x)^k / ((2m + 1)(2m + 3) … (2m + 2k + 1)), then F_(m−1) = (2x F_m + e^(−x)) / (2m − 1).
    let term = 1.0 / (2 * TOP_ORDER + 1),
      f = term;
    for (let k = 1; term > 1e-18 * f; k++) {
      term *= (2 * x) / (2 * (TOP_ORDER + k) + 1);
      f += term;
    }
    f *= decay;
    for (let m = TOP_ORDER; m >= 0; m--) {
      store<f64>(F + bytes(m), f);
      f = (2 * x * f + decay) / (2 * m - 1);
    }
    for (let m = 0; m <= MAX_ORDER; m++) {
      const line = table + bytes((m * POINTS + i) * 8);
      let factor = 1.0;
      for (let k = 0; k < 8; k++) {
        store<f64>(line + bytes(k), factor * load<f64>(F + bytes(m + k)));
        factor /= -DENSITY * (k + 1);
      }
      const last = factor * load<f64>(F + bytes(m + 8));
      store<f64>(line, load<f64>(line) - last / 32768);
      store<f64>(line, load<f64>(line, 16) + last / 256, 16);
      store<f64>(line, load<f64>(line, 32) - (5 * last) / 64, 32);
      store<f64>(line, load<f64>(line, 48) + last / 2, 48);
    }
  }
}

/**
 * G_m = 2√(α/π) (−2α)^m F_m(αd²) for m from `lowest` to `highest`: the repulsion of two unit Gaussian charges,
 * differentiated m times with respect to d²/2. One charge has exponent 1/σ and lies at z on an axis. It meets a row
 * of charges that lie at z_i along that axis and ρ_i off it; 1/α = σ + σ_i. The rows of `out` are CHUNK apart, and an
 * odd count is rounded up. Arrays are given in bytes.
 *
 * Far apart, G_m no longer depends on α. So α is capped at x_max/d², and the table serves every d with no branch.
 */
export function coulombDerivatives(
  sigma: f64,
  z: f64,
  count: i32,
  sigmas: usize,
  zs: usize,
  rhoSquared: usize,
  lowest: i32,
  highest: i32,
  out: usize,
): void {
  locate(count, sigma, z, sigmas, zs, rhoSquared, 1.0 / asymptoticFrom(highest));
  for (let m = 0; m < lowest; m++) raise(count);
  for (let m = lowest; m <= highest; m++)
    interpolate(count, table + bytes(m * POINTS * 8), out + bytes((m - lowest) * CHUNK));
}

/** For each two charges, the scratch gets δ, the table lines, 2√(α/π) and −2α. */
function locate(count: i32, sigma: f64, z: f64, sigmaB: usize, zB: usize, rhoSquaredB: usize, inverseLimit: f64): void {
  const sa = f64x2.splat(sigma),
    za = f64x2.splat(z),
    cap = f64x2.splat(inverseLimit);
  const rounder = f64x2.splat(6755399441055744); // 3 · 2⁵¹: adding it leaves the nearest integer in the low bits
  const minusTwo = f64x2.splat(-2),
    density = f64x2.splat(-0.5 * DENSITY),
    norm = f64x2.splat(-2 / Math.PI);
  for (let i: usize = 0, s = scratch; i < bytes(count); i += 16, s += 64) {
    const dz = f64x2.sub(za, v128.load(zB + i));
    const d2 = fma(dz, dz, v128.load(rhoSquaredB + i));
    const slope = f64x2.div(minusTwo, f64x2.pmax(f64x2.add(sa, v128.load(sigmaB + i)), f64x2.mul(d2, cap)));
    const y = f64x2.mul(slope, f64x2.mul(d2, density));
    const nearest = f64x2.add(y, rounder);
    v128.store(s, f64x2.sub(y, f64x2.sub(nearest, rounder)));
    v128.store(s, i32x4.shl(nearest, 6), 16);
    v128.store(s, f64x2.sqrt(f64x2.mul(slope, norm)), 32);
    v128.store(s, slope, 48);
  }
}

function raise(count: i32): void {
  for (let s = scratch; s < scratch + count * 32; s += 64)
    v128.store(s, f64x2.mul(v128.load(s, 32), v128.load(s, 48)), 32);
}

/** Writes one order, and raises the prefactor to the next. Lanes hold the even and the odd part of a polynomial. */
function interpolate(count: i32, lines: usize, out: usize): void {
  for (let s = scratch, end = scratch + count * 32; s < end; s += 64, out += 16) {
    const p = lines + load<u32>(s, 16),
      q = lines + load<u32>(s, 24);
    let x = v128.load64_splat(s),
      y = v128.load64_splat(s, 8);
    x = f64x2.mul(x, x);
    y = f64x2.mul(y, y);
    const f = fma(fma(fma(v128.load(p, 48), x, v128.load(p, 32)), x, v128.load(p, 16)), x, v128.load(p));
    const g = fma(fma(fma(v128.load(q, 48), y, v128.load(q, 32)), y, v128.load(q, 16)), y, v128.load(q));
    const F = fma(f64x2.shuffle(f, g, 1, 3), v128.load(s), f64x2.shuffle(f, g, 0, 2));
    const prefactor = v128.load(s, 32);
    v128.store(out, f64x2.mul(F, prefactor));
    v128.store(s, f64x2.mul(prefactor, v128.load(s, 48)), 32);
  }
}
