import type { Hooks } from "@isoglot/model";

/** A package's tarball from the user's own npm registry. Its install scripts never run. */
export interface NpmSource {
  kind: "npm";
  name: string;
  version: string;
  /** As `npm view NAME@VERSION dist.integrity` prints it. */
  integrity: string;
  /** The folder of the pack to unpack into: `node_modules/NAME` for code that is imported. */
  into?: string;
  /** Which of the package's files to keep. */
  keep?: (path: string) => boolean;
}

/** One file from huggingface.co. */
export interface HubSource {
  kind: "hub";
  repo: string;
  file: string;
  revision?: string;
  /** Without it (a model that the user names), a large file is checked against the digest that the hub states. */
  sha256?: string;
  /** Its path in the pack; by default the same as in the repository. */
  as?: string;
  /** Go on without it when the repository has no such file. */
  optional?: boolean;
}

export interface Pack {
  /** What `isoglot setup` calls it. */
  name: string;
  /** Changes whenever the contents do: it is part of the folder's name. */
  version: string;
  description: string;
  sources: readonly (NpmSource | HubSource)[];
  /** Builds or converts what was fetched. The folder is moved afterwards, so it must store no absolute path. */
  prepare?: (folder: string, options: PackOptions) => Promise<void>;
}

export interface PackOptions extends Hooks {
  offline?: boolean;
}
