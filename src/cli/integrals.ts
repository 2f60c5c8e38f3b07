import type { Command } from "commander";
import { computeIntegrals } from "../api/integrals.ts";
import { prepareJob } from "../api/job.ts";
import { formatBytes } from "../api/messages.ts";
import { checkFolder, INTEGRAL_FILES, writeIntegrals } from "../api/write.ts";
import { countRepulsions } from "../integrals/molecule/assemble.ts";
import { interruptibly } from "./interrupt.ts";
import { type MoleculeFlags, moleculeCommand, readInputs, warn } from "./options.ts";
import { withProgress } from "./progress.ts";
import { fields, inputFields, inputJson } from "./report.ts";

async function integrals(path: string, flags: MoleculeFlags & { readonly out: string }): Promise<void> {
  const { molecule, basis } = await readInputs(path, flags);
  const job = prepareJob(molecule, basis, flags);
  const repulsions = countRepulsions(job.functions);
  const bytes = 8 * (repulsions + 6 * job.functions ** 2);
  await checkFolder(flags.out, INTEGRAL_FILES, bytes);
  warn(molecule.warnings);

  const start = performance.now();
  const result = await withProgress((onProgress) => computeIntegrals(molecule, basis, { ...flags, onProgress }));
  const middle = performance.now();
  await interruptibly((signal) => writeIntegrals(flags.out, result, { signal }));
  const seconds = { integrals: (middle - start) / 1000, writing: (performance.now() - middle) / 1000 };

  if (flags.json) {
    const summary = {
      ...inputJson(molecule, basis, job),
      out: flags.out,
      files: INTEGRAL_FILES,
      seconds,
      warnings: molecule.warnings,
    };
    console.log(JSON.stringify(summary));
    return;
  }
  console.log(
    fields([
      ...inputFields(path, molecule, basis, job, flags),
      ["repulsion", `${repulsions.toLocaleString("en")} distinct integrals`],
      ["written to", `${flags.out} (${formatBytes(bytes)}): ${INTEGRAL_FILES.join(", ")}`],
      ["seconds", `${seconds.integrals.toFixed(2)} for the integrals, ${seconds.writing.toFixed(2)} for writing`],
    ]),
  );
}

export function addIntegralsCommand(program: Command): void {
  moleculeCommand(program, "integrals")
    .description("write every integral of a molecule as NumPy files")
    .requiredOption("--out <folder>", "where to write them")
    .addHelpText("after", "\nExample:\n  slaterkit integrals water.xyz --basis triple.json --out water")
    .action(integrals);
}
