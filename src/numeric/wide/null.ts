import type { Scalar } from "./scalar.ts";

/** Whether x has a bound on its error, and cannot be told from zero. */
export function isNull(x: Scalar): boolean {
  return x.size() <= x.errorSize() && x.errorSize() < Infinity;
}
