import { type Command, InvalidArgumentError } from "commander";
import { ConvergenceError, type HartreeFockResult, hartreeFock, prepareHartreeFock } from "../api/hartree-fock.ts";
import type { Iteration } from "../solvers/scf/rhf.ts";
import { type MoleculeFlags, moleculeCommand, readInputs, warn, wholeNumber } from "./options.ts";
import { withProgress } from "./progress.ts";
import { fields, geometryTable, inputFields, inputJson } from "./report.ts";
import { iterationRow, resultReport, stateFields } from "./run-report.ts";

interface RunFlags extends MoleculeFlags {
  readonly charge?: number;
  readonly multiplicity?: number;
  readonly maxIterations?: number;
}

function methodName(text: string): string {
  if (text.toLowerCase() === "rhf") return "rhf";
  throw new InvalidArgumentError("The one method is rhf.");
}

function resultWarnings({
  linearDependence: { dropped, threshold },
  functions,
  instabilities,
}: HartreeFockResult): string[] {
  const warnings: string[] = [];
  if (dropped > 0)
    warnings.push(
      `the basis is nearly linearly dependent: dropped ${dropped} of ${functions.length} combinations of functions, ` +
        `with overlap eigenvalues below ${threshold.toExponential(0)}. In a molecule, a tighter --tolerance lowers that threshold.`,
    );
  if (instabilities > 0)
    warnings.push(
      "the first solution was a saddle point, and was left for a lower one, which may break the molecule's symmetry.",
    );
  return warnings;
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const { molecule, basis } = await readInputs(path, flags);
  const { job, state } = prepareHartreeFock(molecule, basis, flags);
  const warnings = [...molecule.warnings];
  if (flags.charge === undefined && molecule.mentionedCharge)
    warnings.push(
      `${path}: the comment seems to give a charge of ${molecule.mentionedCharge}, but 0 was assumed. Set it with --charge.`,
    );
  warn(warnings);

  const print = (text: string): void => {
    if (!flags.json) console.log(text);
  };
  print(fields([...inputFields(path, molecule, basis, job, flags), ...stateFields(state, flags)]));
  print(`\n${geometryTable(molecule)}\n`);

  let previous: Iteration | undefined;
  const onIteration = (iteration: Iteration): void => {
    print(iterationRow(iteration, previous));
    previous = iteration;
  };
  const outcome = await withProgress((onProgress) =>
    hartreeFock(molecule, basis, { ...flags, onProgress, onIteration }),
  ).catch((error: unknown) => {
    if (error instanceof ConvergenceError) return error;
    throw error;
  });

  const result = outcome instanceof ConvergenceError ? outcome.result : outcome;
  const late = resultWarnings(result);
  warn(late);
  print(`\n${resultReport(result)}`);
  if (flags.json) {
    const {
      functions: _functions,
      orbitals,
      density: _density,
      orbitalEnergies,
      occupations,
      iterations,
      ...rest
    } = result;
    const lists = { orbitalEnergies: Array.from(orbitalEnergies), occupations: Array.from(occupations) };
    const counts = { orbitals: orbitals.columns, iterations: iterations.length };
    console.log(
      JSON.stringify({
        ...rest,
        ...counts,
        ...lists,
        ...inputJson(molecule, basis, job),
        warnings: [...warnings, ...late],
      }),
    );
  }
  if (outcome instanceof ConvergenceError) throw outcome;
}

export function addRunCommand(program: Command): void {
  moleculeCommand(program, "run")
    .description("compute the Hartree–Fock energy, orbitals and dipole of a molecule")
    .option("--charge <number>", "(default: 0)", wholeNumber)
    .option("--multiplicity <number>", "2S + 1 (default: the lowest possible)", wholeNumber)
    .option("--method <name>", "rhf", methodName)
    .option("--max-iterations <number>", "(default: 150)", wholeNumber)
    .addHelpText(
      "after",
      "\nExamples:\n  slaterkit run water.xyz\n  slaterkit run hydroxide.xyz --basis triple.json --charge -1 --json",
    )
    .action(run);
}
