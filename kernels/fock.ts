import { bytes, fma, sumLanes } from "./simd";

/**
 * Adds the integrals (ij|kl), for one pair i ≥ j and all pairs kl ≤ ij, to halves of the Coulomb and exchange
 * matrices: J = 2(J′ + J′ᵀ) and K = K′ + K′ᵀ. The density D is symmetric, and all three matrices are n × n. `row`
 * holds the packed integrals, and is overwritten.
 */
export function fockRow(n: i32, i: i32, j: i32, row: i32, D: i32, J: i32, K: i32): void {
  const Di = bytes(D + i * n),
    Dj = bytes(D + j * n),
    Ki = bytes(K + i * n),
    Kj = bytes(K + j * n);
  // An integral stands for eight, but for half as many with each of i = j, k = l and ij = kl.
  const share = i === j ? 0.5 : 1.0;
  const dij = share * load<f64>(Di + bytes(j));
  let coulomb = 0.0;
  for (let k = 0, g = bytes(row); k <= i; k++, g += bytes(k)) {
    const count = k === i ? j + 1 : k + 1,
      last = g + bytes(count - 1);
    store<f64>(last, load<f64>(last) * (count === k + 1 ? 0.5 : 1) * (k === i ? 0.5 : 1));
    const Dk = bytes(D + k * n),
      Jk = bytes(J + k * n);
    const dik = share * load<f64>(Di + bytes(k)),
      djk = share * load<f64>(Dj + bytes(k));
    const xij = f64x2.splat(dij),
      xik = f64x2.splat(dik),
      xjk = f64x2.splat(djk);
    let si = f64x2.splat(0),
      sj = si,
      sk = si;
    let l: usize = 0;
    for (const end = bytes(count & ~1); l < end; l += 16) {
      const x = v128.load(g + l);
      si = fma(x, v128.load(Di + l), si);
      sj = fma(x, v128.load(Dj + l), sj);
      sk = fma(x, v128.load(Dk + l), sk);
      v128.store(Jk + l, fma(x, xij, v128.load(Jk + l)));
      v128.store(Ki + l, fma(x, xjk, v128.load(Ki + l)));
      v128.store(Kj + l, fma(x, xik, v128.load(Kj + l)));
    }
    let ti = sumLanes(si),
      tj = sumLanes(sj),
      tk = sumLanes(sk);
    if (count & 1) {
      const x = load<f64>(last);
      ti += x * load<f64>(Di + l);
      tj += x * load<f64>(Dj + l);
      tk += x * load<f64>(Dk + l);
      add(Jk + l, x * dij);
      add(Ki + l, x * djk);
      add(Kj + l, x * dik);
    }
    add(Ki + bytes(k), share * tj);
    add(Kj + bytes(k), share * ti);
    coulomb += tk;
  }
  add(bytes(J + i * n + j), share * coulomb);
}

function add(address: usize, x: f64): void {
  store<f64>(address, load<f64>(address) + x);
}
