import { type Command, InvalidArgumentError } from "commander";
import { ConvergenceError } from "../api/hartree-fock.ts";
import { carryOut, type Outcome } from "../api/methods.ts";
import { type CorrelationOptions, METHODS, type Method, planRun } from "../api/plan.ts";
import type { Iteration } from "../solvers/scf/solve.ts";
import { addExportOptions, checkExports, type ExportFlags, writeExports } from "./exports.ts";
import { type MoleculeFlags, moleculeCommand, readInputs, warn, wholeNumber } from "./options.ts";
import { withProgress } from "./progress.ts";
import { fields, geometryTable, inputFields, inputJson } from "./report.ts";
import { outcomeJson } from "./run-json.ts";
import { iterationRow, planFields, resultReport, resultWarnings } from "./run-report.ts";

interface RunFlags
  extends MoleculeFlags,
    ExportFlags,
    Pick<CorrelationOptions, "charge" | "multiplicity" | "maxIterations" | "frozen" | "active"> {
  readonly method?: Method;
}

function methodName(text: string): Method {
  const method = METHODS.find((name) => name === text.toLowerCase());
  if (method) return method;
  throw new InvalidArgumentError(`Use one of ${METHODS.join(", ")}.`);
}

async function run(path: string, flags: RunFlags): Promise<void> {
  const { molecule, basis } = await readInputs(path, flags);
  const print = (text: string): void => {
    if (!flags.json) console.log(text);
  };
  let previous: Iteration | undefined;
  const onIteration = (iteration: Iteration): void => {
    print(iterationRow(iteration, previous));
    previous = iteration;
  };
  const plan = planRun(molecule, basis, { ...flags, onIteration, hamiltonian: flags.fcidump !== undefined });
  await checkExports(plan, flags, path);

  const early = [...molecule.warnings];
  if (flags.charge === undefined && molecule.mentionedCharge)
    early.push(
      `${path}: the comment seems to give a charge of ${molecule.mentionedCharge}, but 0 was assumed. Set it with --charge.`,
    );
  if (
    flags.charge === undefined &&
    flags.multiplicity === undefined &&
    plan.state.multiplicity > 1 &&
    molecule.atoms.length > 1
  )
    early.push("the number of electrons is odd, so a neutral doublet was assumed. If this is an ion, set --charge.");
  warn(early);
  print(fields([...inputFields(path, molecule, basis, plan.job, flags), ...planFields(plan)]));
  print(`\n${geometryTable(molecule)}\n`);

  const report = (outcome: Outcome): void => {
    const late = resultWarnings(outcome.reference);
    warn(late);
    print(`\n${resultReport(outcome)}`);
    if (flags.json)
      console.log(
        JSON.stringify({
          ...outcomeJson(plan.method, outcome),
          ...inputJson(molecule, basis, plan.job),
          warnings: [...early, ...late],
        }),
      );
  };
  const outcome = await withProgress((onProgress) =>
    carryOut({ ...plan, options: { ...plan.options, onProgress } }),
  ).catch((error: unknown) => {
    if (error instanceof ConvergenceError) report({ reference: error.result });
    throw error;
  });
  report(outcome);
  await writeExports(outcome, flags);
}

export function addRunCommand(program: Command): void {
  const command = moleculeCommand(program, "run")
    .description("compute the energy, orbitals and dipole of a molecule")
    .option("--charge <number>", "(default: 0)", wholeNumber)
    .option("--multiplicity <number>", "2S + 1 (default: the lowest possible)", wholeNumber)
    .option("--method <name>", `${METHODS.join(", ")} (default: rhf for a singlet, else uhf)`, methodName)
    .option(
      "--frozen <orbitals>",
      "how many stay doubly occupied in mp2, fci and FCIDUMP, or core (default: 0)",
      (text) => (text === "core" ? text : wholeNumber(text)),
    )
    .option("--active <orbitals>", "how many after those are correlated (default: all)", wholeNumber)
    .option("--max-iterations <number>", "of Hartree–Fock (default: 150)", wholeNumber)
    .addHelpText(
      "after",
      `
Examples:
  slaterkit run water.xyz
  slaterkit run hydroxide.xyz --basis triple.json --charge -1 --json
  slaterkit run water.xyz --basis triple.json --method fci --frozen core --active 10`,
    )
    .action(run);
  addExportOptions(command);
}
