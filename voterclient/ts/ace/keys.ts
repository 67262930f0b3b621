/** A tallier's three public keys: to sign entries, to read envelopes and to seal checkpoints. */

import { Bytes32, Bytes48, Bytes96 } from "./fields.ts";
import { data, type Of } from "./schema.ts";

export const PublicKeys = data({
  signing: Bytes32,
  envelope: Bytes32,
  seal: Bytes48,
  possession: Bytes96,
});
export type PublicKeys = Of<typeof PublicKeys>;
