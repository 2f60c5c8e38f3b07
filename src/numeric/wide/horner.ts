import type { Scalar } from "./scalar.ts";

/** Σ c_k x^k. */
export function horner(c: readonly Scalar[], x: Scalar): Scalar {
  let value = c[c.length - 1];
  for (let k = c.length - 2; k >= 0; k--) value = value.mul(x).add(c[k]);
  return value;
}
