/** The public library. What is exported here keeps working in every later release. */
export { type BatchOptions, type EvaluateOptions, evaluateIntegral, evaluateIntegrals } from "./api/evaluate.ts";
export {
  ConvergenceError,
  type EnergyParts,
  type HartreeFockOptions,
  type HartreeFockResult,
  hartreeFock,
  type LinearDependence,
} from "./api/hartree-fock.ts";
export { computeIntegrals, type Integrals, repulsionIndex } from "./api/integrals.ts";
export type { IntegralOptions } from "./api/job.ts";
export { loadBasis, readXyz } from "./api/read.ts";
export { writeIntegrals } from "./api/write.ts";
export { parseBasis } from "./formats/basis-json.ts";
export type { IntegralFailure, IntegralReply } from "./formats/requests/reply.ts";
export type { IntegralRequest, RequestOrbital } from "./formats/requests/request.ts";
export type { Units } from "./formats/xyz/comment.ts";
export { parseXyz, type XyzMolecule, type XyzOptions } from "./formats/xyz/parse.ts";
export type { Basis, BasisFunction } from "./model/basis.ts";
export { ANGSTROM_PER_BOHR, type Atom, type Molecule } from "./model/molecule.ts";
export type { Primitive, Shell } from "./model/shell.ts";
export { CalculationError, InputError } from "./numeric/errors.ts";
export type { Matrix } from "./numeric/matrix.ts";
export type { Progress } from "./numeric/tasks.ts";
export type { Vector } from "./numeric/vector.ts";
export type { Iteration } from "./solvers/scf/rhf.ts";
