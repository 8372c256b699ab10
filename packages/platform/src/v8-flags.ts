/**
 * Node 20 has no compiler between its baseline and its optimiser, and hands the optimiser every function that
 * is merely warm. Over a folder of Office files that took a third of all the CPU; with this, only hot ones go.
 * Later versions have a middle compiler, and not this flag.
 */
export const OPTIMISE_LATER = process.versions.node.startsWith("20.") ? ["--interrupt-budget=1500000"] : [];
