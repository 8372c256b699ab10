import type { Settings } from "@isoglot/model";
import { sha256 } from "@isoglot/platform/hash";

const ID_DIGITS = 16;
/** `NEW@ID` is a key that has taken over the work of the one with that id. */
const SUCCESSOR = new RegExp(`^(.+)@([0-9a-f]{${ID_DIGITS}}|local)$`);

export interface ApiKey {
  secret: string;
  /** Its id, under which its work is stored. Absent where it has taken over from a service with no keys. */
  owner: string | undefined;
  isAdmin: boolean;
}

export const idOfKey = (secret: string) => sha256(secret).slice(0, ID_DIGITS);

export const ownerWithId = (id: string) => (id === "local" ? undefined : id);

export function readKeys({ api_keys = [], admin_keys = [] }: Settings["service"]): ApiKey[] {
  const read = (entry: string, isAdmin: boolean): ApiKey => {
    const [, secret = entry, id = idOfKey(entry)] = SUCCESSOR.exec(entry) ?? [];
    return { secret, owner: ownerWithId(id), isAdmin };
  };
  return [...api_keys.map((entry) => read(entry, false)), ...admin_keys.map((entry) => read(entry, true))];
}
