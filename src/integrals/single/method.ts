import type { Scalar } from "../../numeric/wide/scalar.ts";
import type { Integral } from "./integral.ts";

/** One way to compute single integrals. */
export interface Method {
  readonly name: string;
  /** Whether the integral is of a kind that this method treats. */
  covers(integral: Integral): boolean;
  /** Whether it would take so long that every other method should be tried first. */
  isSlowFor?(integral: Integral, digits: number): boolean;
  /**
   * The value, real or complex, carrying a bound on its absolute error of at most 2^−bitsFor(digits) of its modulus.
   * `withRisingPrecision` gives that for a formula over scalars; `measured` and `complex` wrap plain doubles.
   * A result with a larger error is never shown: the next method is tried, and the failure says what was reached.
   * Throws a `CalculationError` that names the cause if the integral is divergent or past a limit.
   */
  evaluate(integral: Integral, digits: number): Scalar;
}
