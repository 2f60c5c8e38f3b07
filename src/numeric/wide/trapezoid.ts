/** The trapezoidal rule in a logarithmic variable, for integrands with several scales and a power law at the ends. */
import { CalculationError } from "../errors.ts";
import { type Arithmetic, addSizes, type Scalar, upperSize } from "./scalar.ts";

/** ∫₀^∞ f(x) dx, where x f(x) falls steadily below `smallest` and above `largest`. */
export interface HalfLine {
  readonly smallest: number;
  readonly largest: number;
  /** How f falls at infinity. */
  readonly decay: "exponential" | "power";
  f(x: Scalar): Scalar;
}

const FINEST_STEP = 2 ** -8;

/** The sum of one integrand over a grid in τ that can be refined and extended, with ln x = τ − e^(τ₀−τ) + e^(τ−τ₁). */
class Samples {
  sum: Scalar;
  private readonly F: Arithmetic;
  private readonly line: HalfLine;
  private readonly knees: readonly [number, number];
  private readonly ends: [number, number];
  private readonly endSizes: [Scalar, Scalar];

  constructor(F: Arithmetic, line: HalfLine) {
    [this.F, this.line] = [F, line];
    const [from, to] = [Math.floor(Math.log(line.smallest)), Math.ceil(Math.log(line.largest))];
    this.knees = [from - 1, to + 1];
    this.ends = [from - 1, Math.max(from, to)];
    this.endSizes = [this.at(this.ends[0]), this.at(this.ends[1])];
    this.sum = this.endSizes[0].add(this.endSizes[1]);
    this.fill(1, 1);
  }

  /** Adds the points that lie `offset` past the multiples of `step`. */
  fill(offset: number, step: number): void {
    for (let tau = this.ends[0] + offset; tau < this.ends[1]; tau += step) this.sum = this.sum.add(this.at(tau));
  }

  /** Moves both ends outward until the integrand is below 2^size or lost in its rounding. Returns the size left out. */
  extend(step: number, size: number): number {
    for (const side of [0, 1]) {
      while (this.endSizes[side].size() > Math.max(size, this.endSizes[side].errorSize())) {
        if (Math.abs(this.ends[side] - this.knees[side]) > 12) return Infinity;
        this.ends[side] += side ? step : -step;
        this.endSizes[side] = this.at(this.ends[side]);
        this.sum = this.sum.add(this.endSizes[side]);
      }
    }
    return addSizes(upperSize(this.endSizes[0]), upperSize(this.endSizes[1])) + 1;
  }

  private at(tau: number): Scalar {
    const { F, line, knees } = this;
    const left = F.of(knees[0] - tau).exp();
    const right = line.decay === "power" ? F.of(tau - knees[1]).exp() : F.zero;
    const x = F.of(tau).sub(left).add(right).exp();
    return line.f(x).mul(x).mul(F.one.add(left).add(right));
  }
}

/**
 * The sum of the integrals, to 2^−goal of itself if rounding allows. Each halving of the step about squares the error,
 * so the last change, which is counted as the error, is far above it.
 */
export function integrateHalfLines(F: Arithmetic, lines: readonly HalfLine[], goal: number): Scalar {
  const all = lines.map((line) => new Samples(F, line));
  const total = (step: number): Scalar => all.reduce((sum, samples) => sum.add(samples.sum), F.zero).times(step);
  let previous = total(1);
  for (let step = 1 / 2; step >= FINEST_STEP; step /= 2) {
    for (const samples of all) samples.fill(step, 2 * step);
    const small = total(step).size() - goal - 6;
    const omitted = all.reduce((size, samples) => addSizes(size, samples.extend(step, small)), -Infinity);
    const value = total(step);
    const change = value.sub(previous);
    if (step < 1 / 2 && !(change.size() > Math.max(value.size() - goal - 1, change.errorSize())))
      return value.widen(addSizes(omitted, change.size()));
    previous = value;
  }
  throw new CalculationError("the radial quadrature does not converge: the integrand oscillates too fast");
}
