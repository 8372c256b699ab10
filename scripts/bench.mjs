import { ensureBuilt } from "./setup.mjs";
import { ALL_NEEDS, ensureSystemPackages } from "./system-packages.mjs";

ensureBuilt();
ensureSystemPackages(ALL_NEEDS);
await import("../bench/run.mjs");
