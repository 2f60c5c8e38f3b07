/**
 * The Coulomb energy of two charges. Unit Gaussians at P and Q, with d = P − Q and 1/α = σ + σ′, repel by G₀, where
 *
 *     G_m = 2√(α/π) (−2α)^m F_m(αd²) = (∂/∂(d²/2))^m G₀
 *
 * For two lines, G_m is first summed over their Gaussians with the weights w σ^N and w′ σ′^N′. Only then do the
 * operators act, by the recurrence of McMurchie and Davidson, so its cost does not multiply that of the Gaussians.
 */
import { type DecimalVector, displacement } from "../../../numeric/decimal.ts";
import { binomial } from "../../../numeric/gamma.ts";
import { boysTables } from "../../../numeric/lanes/boys.ts";
import { even, type Lanes, load, type Place } from "../../../numeric/lanes/lanes.ts";
import { memoize } from "../../../numeric/memoize.ts";
import { parts } from "../../../numeric/wide/complex.ts";
import { pi } from "../../../numeric/wide/elementary.ts";
import type { Scalar } from "../../../numeric/wide/scalar.ts";
import { degreeOf, exponents, type Monomial, monomials, VARIABLES } from "../../../numeric/wide/trivariate.ts";
import type { Charge, ChargeLine } from "./charge.ts";

export interface CoulombSum {
  readonly re: Scalar;
  readonly im: Scalar;
  /** The sum of the moduli of what each pair of lines gives. */
  readonly scale: number;
}

/** One monomial of the real (0) or imaginary (1) part of an operator, and its coefficient on each line. */
interface Term {
  readonly t: Monomial;
  readonly part: 0 | 1;
  readonly coefficients: Place;
}

/** The steps R_t = d_axis R_(t − 1) + (t_axis − 1) R_(t − 2), with the highest degree first so that they work in place. */
const hermiteSteps = memoize((top: number) => {
  const slots = new Int32Array(32 ** 3);
  const order = Array.from({ length: top + 1 }, (_, degree) => monomials(degree)).flat();
  for (const [slot, t] of order.entries()) slots[t] = slot;
  const steps = order.map((t) => {
    const axis = Math.max(
      0,
      exponents(t).findIndex((e) => e > 0),
    );
    const [factor, unit] = [exponents(t)[axis] - 1, VARIABLES[axis]];
    return { axis, factor, once: factor < 0 ? 0 : slots[t - unit], twice: factor < 1 ? 0 : slots[t - 2 * unit] };
  });
  return { slots, steps };
});

/** The number of monomials up to this degree. */
function countUpTo(degree: number): number {
  return ((degree + 1) * (degree + 2) * (degree + 3)) / 6;
}

/** A charge in the memory of the lanes. `sign` is that of a gradient at its centres, as a gradient in d. */
function loadCharge(lanes: Lanes, { lines }: Charge, sign: 1 | -1, moduli: boolean) {
  const F = lanes.arithmetic;
  const operators = lines[0].operators.map((_, N) => {
    const terms: Term[] = [];
    for (const t of new Set(lines.flatMap((line) => [...line.operators[N].keys()])))
      for (const part of [0, 1] as const) {
        const values = lines.map((line) => parts(line.operators[N].get(t) ?? F.zero)[part].times(sign ** degreeOf(t)));
        if (!values.every((c) => c.isZero())) terms.push({ t, part, coefficients: load(lanes, values) });
      }
    return { N, terms, degree: Math.max(...terms.map(({ t }) => degreeOf(t))) };
  });
  const used = operators.filter(({ terms }) => terms.length > 0);
  const loaded = lines.map(({ sigma, weight }) => {
    const count = even(sigma.length);
    const moments = lanes.zeros(used.length * count);
    for (let i = 0; i < sigma.length; i++) {
      let moment = moduli && weight[i].toNumber() < 0 ? weight[i].neg() : weight[i];
      for (let row = 0, N = 0; row < used.length; row++) {
        for (; N < used[row].N; N++) moment = moment.mul(sigma[i]);
        lanes.set(moments + row * count + i, moment);
      }
    }
    return { length: sigma.length, count, sigma: load(lanes, sigma, sigma[0]), moments };
  });
  return { operators: used, lines: loaded, degree: Math.max(0, ...used.map(({ degree }) => degree)) };
}

/** Writes (2m + 1) √α α^m F_m(αd²) for every m up to `top` and every pair of Gaussians of two lines. */
function boysRows(lanes: Lanes, top: number, room: number) {
  const { density, limit, boys, decay } = boysTables(lanes.arithmetic, top, lanes.bits);
  const [boysTable, decayTable] = [lanes.loadTable(boys), lanes.loadTable(decay)];
  const [zero, sum, alpha, x, front, e] = Array.from({ length: 6 }, () => lanes.zeros(room));
  const rows = lanes.zeros((top + 1) * room);
  const factor = lanes.zeros(2);
  return (count: number, sigma: Place, n: number, otherSigma: Place, d2: Scalar): Place => {
    const size = count * n;
    // Far apart, G_m no longer depends on α. So α is capped, and the tables serve every d.
    lanes.outerSum(count, n, sigma, otherSigma, d2.toNumber() / limit, sum);
    lanes.inverseRoot(size, sum, front);
    lanes.multiplyAdd(size, front, front, zero, alpha);
    lanes.set(factor, d2.times(density));
    lanes.scaleAdd(size, factor, alpha, zero, x);
    for (let bits = top; bits > 0; bits >>= 1) {
      if (bits & 1) lanes.multiplyAdd(size, front, alpha, zero, front);
      if (bits > 1) lanes.multiplyAdd(size, alpha, alpha, zero, alpha);
    }
    lanes.interpolate(size, boysTable, boys.terms, x, e);
    lanes.multiplyAdd(size, front, e, zero, rows + top * size);
    if (top === 0) return rows;
    // (2m − 1) F_(m−1) = 2x F_m + e^(−x), which is stable.
    lanes.interpolate(size, decayTable, decay.terms, x, e);
    lanes.multiplyAdd(size, front, e, zero, e);
    for (let m = top; m > 0; m--) {
      lanes.multiplyAdd(size, sum, e, zero, e);
      lanes.set(factor, d2.over(m + 0.5));
      lanes.scaleAdd(size, factor, rows + m * size, e, rows + (m - 1) * size);
    }
    return rows;
  };
}

/** How many lines of `first`, which come in falling order of weight, matter beside this one. */
function partners(first: Charge, line: ChargeLine, depth: number): number {
  const count = first.lines.findIndex(({ drop }) => drop + line.drop >= depth);
  return count < 0 ? first.lines.length : count;
}

/** The number of multiplications that `coulombSum` takes, roughly. */
export function coulombWork(first: Charge, second: Charge, depth: number, bits: number): number {
  const [mine, theirs] = [first, second].map(({ lines }) => lines[0].operators.filter(({ size }) => size > 0));
  const degrees = (operators: typeof mine) => operators.map((P) => Math.max(...[...P.keys()].map(degreeOf)));
  const top = Math.max(0, ...degrees(mine)) + Math.max(0, ...degrees(theirs));
  let angular = mine.reduce((sum, P) => sum + P.size, 0) * theirs.reduce((sum, P) => sum + P.size, 0);
  for (const n of degrees(mine)) for (const k of degrees(theirs)) angular += 2 * binomial(n + k + 4, 4);
  const radial = 12 + bits / 3 + (top + 1) * (2 + theirs.length);
  let work = 0;
  for (const line of second.lines)
    for (const { sigma } of first.lines.slice(0, partners(first, line, depth)))
      work += angular + sigma.length * (line.sigma.length * radial + (top + 1) * mine.length * theirs.length);
  return work;
}

/**
 * The energy, without the charges' own factors. Pairs of lines that lie `depth` below the peak are left out. With
 * `moduli`, the value means nothing and `scale` sums the modulus of every product: the measure of rounding.
 */
export function coulombSum(lanes: Lanes, first: Charge, second: Charge, depth: number, moduli = false): CoulombSum {
  return lanes.scope(() => {
    const F = lanes.arithmetic;
    const [mine, theirs] = [loadCharge(lanes, first, 1, moduli), loadCharge(lanes, second, -1, moduli)];
    const top = mine.degree + theirs.degree;
    const [orders, rows, columns] = [top + 1, mine.operators.length, theirs.operators.length];
    const stride = even(first.lines.length);
    const longest = ({ lines }: typeof mine) => Math.max(...lines.map(({ count }) => count));
    const boys = boysRows(lanes, top, longest(mine) * longest(theirs));
    const half = lanes.zeros(columns * orders * longest(mine));
    const radial = lanes.zeros(rows * columns * orders * stride);
    const R = lanes.zeros(countUpTo(top) * stride);
    const [zero, product, ...d] = Array.from({ length: 5 }, () => lanes.zeros(stride));
    const inner = [lanes.zeros(stride), lanes.zeros(stride)];
    const totals = [lanes.zeros(stride), lanes.zeros(stride), lanes.zeros(stride)]; // the coefficients of 1, i and i²
    const whole = Array.from({ length: orders }, (_, m) => F.of(m));
    const integers = load(lanes, whole);
    const root = pi(F).sqrt();
    const constants = load(
      lanes,
      whole.map((_, m) =>
        F.of((-2) ** m)
          .over(m + 0.5)
          .div(root),
      ),
    );
    const { slots, steps } = hermiteSteps(top);
    const gaps = new Map<DecimalVector, Map<DecimalVector, Scalar[]>>();
    const separation = (p: ChargeLine, q: ChargeLine) => {
      const known = gaps.get(p.anchor) ?? new Map<DecimalVector, Scalar[]>();
      const gap = known.get(q.anchor) ?? displacement(p.anchor, q.anchor).map((x) => F.decimal(x));
      gaps.set(p.anchor, known.set(q.anchor, gap));
      return gap.map((x, axis) => x.add(p.offset[axis].sub(q.offset[axis])));
    };

    /** radial[N][N′][m][u], for the line u of the first charge and v of the second. */
    const sumGaussians = (u: number, v: number) => {
      const [p, q] = [mine.lines[u], theirs.lines[v]];
      const [x, y, z] = separation(first.lines[u], second.lines[v]);
      for (const [axis, value] of [x, y, z].entries()) lanes.set(d[axis] + u, value);
      const d2 = x.mul(x).add(y.mul(y)).add(z.mul(z));
      // A point has one Gaussian, of no width and of weight 1.
      let G = second.isPoint ? boys(1, q.sigma, p.count, p.sigma, d2) : boys(p.count, p.sigma, q.count, q.sigma, d2);
      if (!second.isPoint) {
        lanes.dots(q.count, columns, q.moments, orders * p.count, G, half, orders * p.count, 1);
        G = half;
      }
      lanes.dots(p.count, rows, p.moments, columns * orders, G, radial + u, columns * orders * stride, stride);
    };

    /** R_t = ∂^t Σ w w′ G₀ for all t up to `degree`, along the first n lines. */
    const differentiate = (n: number, G: Place, degree: number) => {
      for (let m = degree; m >= 0; m--) {
        for (let slot = countUpTo(degree - m) - 1; slot > 0; slot--) {
          const { axis, factor, once, twice } = steps[slot];
          const out = R + slot * stride;
          lanes.multiplyAdd(n, d[axis], R + once * stride, factor === 1 ? R + twice * stride : zero, out);
          if (factor > 1) lanes.scaleAdd(n, integers + factor, R + twice * stride, out, out);
        }
        lanes.scaleAdd(n, constants + m, G + m * stride, zero, R);
      }
    };

    let [re, im, scale] = [F.zero, F.zero, 0];
    const applyOperators = (n: number, terms: Term[], others: Term[], v: number) => {
      for (const other of others) {
        const sums = [zero, zero];
        const size = moduli ? Math.abs(lanes.get(other.coefficients + v).toNumber()) : 0;
        for (const { t, part, coefficients } of terms) {
          const out = moduli ? product : inner[part];
          lanes.multiplyAdd(n, coefficients, R + slots[t + other.t] * stride, sums[part], out);
          if (moduli) scale += size * lanes.magnitude(n, product);
          else sums[part] = out;
        }
        for (let part = 0; part < 2; part++) {
          const total = totals[part + other.part];
          if (sums[part] !== zero) lanes.scaleAdd(n, other.coefficients + v, sums[part], total, total);
        }
      }
    };

    for (const [v, line] of second.lines.entries()) {
      const count = Math.min(first.lines.length, even(partners(first, line, depth)));
      for (let u = 0; u < count; u++) sumGaussians(u, v);
      for (const [row, P] of mine.operators.entries())
        for (const [column, Q] of theirs.operators.entries()) {
          differentiate(even(count), radial + (row * columns + column) * orders * stride, P.degree + Q.degree);
          applyOperators(even(count), P.terms, Q.terms, v);
        }
      for (let u = 0; u < count; u++) {
        const [real, imaginary, square] = totals.map((total) => lanes.get(total + u));
        for (const total of totals) lanes.set(total + u, F.zero);
        [re, im] = [re.add(real).sub(square), im.add(imaginary)];
        scale += Math.hypot(real.sub(square).toNumber(), imaginary.toNumber());
      }
    }
    return { re, im, scale };
  });
}
