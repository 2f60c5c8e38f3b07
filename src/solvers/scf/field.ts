/** The closed-shell mean field, in an orthonormal basis. */
import { symmetricEigensystem } from "../../numeric/eigen.ts";
import {
  combine,
  innerProduct,
  largestMagnitude,
  type Matrix,
  multiply,
  tabulate,
  transpose,
} from "../../numeric/matrix.ts";
import type { CoulombExchange } from "./coulomb-exchange.ts";

/** The canonical orthonormal combinations of the functions, less those of too small a norm. */
export interface OrthonormalBasis {
  /** XᵀSX = 1, with a column for each combination. */
  readonly X: Matrix;
  readonly dropped: number;
  /** The least eigenvalue of the overlap matrix, and the least that was kept. */
  readonly smallest: number;
  readonly smallestKept: number;
}

export function orthonormalise(overlap: Matrix, threshold: number): OrthonormalBasis {
  const { values, vectors } = symmetricEigensystem(overlap);
  const [n, dropped] = [overlap.rows, values.findIndex((value) => value >= threshold)];
  const X = tabulate(n, n - dropped, (i, k) => vectors.data[i * n + dropped + k] / Math.sqrt(values[dropped + k]));
  return { X, dropped, smallest: values[0], smallestKept: values[dropped] };
}

/** Σ_k w_k c_k c_kᵀ over the columns of C. */
export function weightedProjector(C: Matrix, weight: (k: number) => number): Matrix {
  const weights = Array.from({ length: C.columns }, (_, k) => weight(k));
  return multiply(
    tabulate(C.rows, C.columns, (i, k) => weights[k] * C.data[i * C.columns + k]),
    transpose(C),
  );
}

/** A density of both spins, and what follows from it. */
export interface State {
  readonly D: Matrix;
  /** h + J − K/2 */
  readonly F: Matrix;
  /** FD − DF, which vanishes at self-consistency, and its largest element. */
  readonly commutator: Matrix;
  readonly gradient: number;
  /** Without the repulsion of the nuclei. */
  readonly energy: number;
  readonly coulomb: number;
  readonly exchange: number;
}

export class MeanField {
  readonly X: Matrix;
  /** The gradient that rounding leaves: the orthonormal basis magnifies it by the inverse of the least eigenvalue. */
  readonly noise: number;
  readonly #Xt: Matrix;
  readonly #core: Matrix;
  readonly #source: CoulombExchange;

  constructor({ X, smallestKept }: OrthonormalBasis, core: Matrix, source: CoulombExchange) {
    this.X = X;
    this.noise = (4 * Number.EPSILON * largestMagnitude(core.data)) / smallestKept;
    this.#Xt = transpose(X);
    this.#core = core;
    this.#source = source;
  }

  /** A density over the basis functions. */
  expand(D: Matrix): Matrix {
    return symmetrise(multiply(this.X, D, this.#Xt));
  }

  /** The Fock matrix of a density over the basis functions. */
  async fock(density: Matrix): Promise<{ F: Matrix; J: Matrix; K: Matrix }> {
    const { J, K } = await this.#source(density);
    return { F: this.#project(combine([1, this.#core], [1, J], [-0.5, K])), J, K };
  }

  /** The change in F for a change in D. */
  async response(change: Matrix): Promise<Matrix> {
    const { J, K } = await this.#source(this.expand(change));
    return this.#project(combine([1, J], [-0.5, K]));
  }

  async state(D: Matrix): Promise<State> {
    const density = this.expand(D);
    const { F, J, K } = await this.fock(density);
    const FD = multiply(F, D);
    const commutator = combine([1, FD], [-1, transpose(FD)]);
    const [coulomb, exchange] = [innerProduct(density, J) / 2, -innerProduct(density, K) / 4];
    const energy = innerProduct(density, this.#core) + coulomb + exchange;
    return { D, F, commutator, gradient: largestMagnitude(commutator.data), energy, coulomb, exchange };
  }

  #project(operator: Matrix): Matrix {
    return symmetrise(multiply(this.#Xt, operator, this.X));
  }
}

function symmetrise(A: Matrix): Matrix {
  return combine([0.5, A], [0.5, transpose(A)]);
}
