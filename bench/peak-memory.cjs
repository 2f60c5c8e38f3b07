// Preloaded into the CLI: prints the peak resident memory of the whole process, in bytes, as it ends.
process.on("exit", () => require("node:fs").writeSync(1, `\n${process.resourceUsage().maxRSS * 1024}`));
