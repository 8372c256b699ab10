#!/usr/bin/env node
import { existsSync } from "node:fs";

// In a checkout the workspaces' own builds are the fresh ones.
const inCheckout = new URL("../apps/cli/dist/main.js", import.meta.url);
await import(existsSync(inCheckout) ? inCheckout.href : "../dist/cli/main.js");
