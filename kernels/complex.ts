// A complex number is one vector: the real part, then the imaginary part.

export function complex(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

export function real(a: v128): v128 {
  return f64x2.shuffle(a, a, 0, 0);
}

export function imaginary(a: v128): v128 {
  return f64x2.shuffle(a, a, 1, 1);
}

export function conjugate(a: v128): v128 {
  return f64x2.mul(a, f64x2(1, -1));
}

export function timesI(a: v128): v128 {
  return f64x2.mul(f64x2.shuffle(a, a, 1, 0), f64x2(-1, 1));
}

export function times(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(a, real(b)), f64x2.mul(timesI(a), imaginary(b)));
}

/** c aⁿ. */
export function timesPower(c: v128, a: v128, n: i32): v128 {
  for (let k = 0; k < n; k++) c = times(c, a);
  return c;
}
