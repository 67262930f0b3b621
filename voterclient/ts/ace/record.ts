/** Verifies a record as it streams in: an entry a line, and the checkpoint with its seal last. */

import { type Bytes, join, sameBytes, toHex, utf8 } from "./bytes.ts";
import { readCharter } from "./charter.ts";
import { examine, holdTogether } from "./claims.ts";
import type { Kind } from "./entries.ts";
import { Refusal, refusalOf, require } from "./errors.ts";
import type { UnverifiedVerdict } from "./judge/hearing.ts";
import * as limits from "./limits.ts";
import { sum, zip } from "./lists.ts";
import { type Description, describe } from "./outcomes.ts";
import { Replay, readTrailer } from "./replay.ts";
import * as wire from "./wire.ts";

export interface Options {
  /** In hexadecimal: the election that the record must be of. */
  readonly fingerprint?: string;
  readonly onProgress?: (entries: number, bytes: number) => void;
}

/** What `ace verify --json` prints. */
export type Report =
  | Readonly<{ valid: true; ballots: number; questions: Description[] }>
  | Readonly<{ valid: false; position: number; rule: string; detail: string }>;

const TRAILER_START = utf8('{"checkpoint":');
const NEWLINE = 0x0a;
/** A batch ends at either bound. Larger ones would be little faster, and show progress less often. */
const BATCH_ENTRIES = 1_024;
const BATCH_BYTES = 2 ** 20;
/** The entries whose judgement reads or empties the ballot box, which must then be up to date. */
const NEED_THE_BOX: readonly Kind[] = ["round", "dispute-aggregate", "result"];

/** An invalid record gets a report too. This rejects only if `chunks` or `onProgress` does. */
export async function verifyRecord(
  chunks: AsyncIterable<Bytes>,
  options: Options = {},
): Promise<Report> {
  const verifier = new Verifier(options);
  try {
    return await verifier.run(chunks);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // An earlier entry, whose claims were still put off, may be the first to break a rule.
    const { rule, detail } = (await refusalOf(() => verifier.settle())) ?? error;
    return { valid: false, position: verifier.position, rule, detail };
  }
}

class Verifier {
  /** The line that is being judged. */
  position = 0;
  readonly #options: Options;
  #replay: Replay | undefined;
  #batch: UnverifiedVerdict[] = [];
  #bytesRead = 0;
  #bytesSettled = 0;

  constructor(options: Options) {
    this.#options = options;
  }

  async run(chunks: AsyncIterable<Bytes>): Promise<Report> {
    let ended = false;
    for await (const line of linesOf(chunks)) {
      this.#bytesRead += line.length + 1;
      require(!ended, "checkpoint", "something follows the checkpoint");
      if (this.#replay === undefined) {
        this.#replay = new Replay(await readCharter(line), line);
        const pinned = this.#options.fingerprint?.toLowerCase();
        const ours = pinned === undefined || pinned === toHex(this.#replay.charter.fingerprint);
        require(ours, "fingerprint", "this is another election");
        this.position++;
      } else if (sameBytes(line.subarray(0, TRAILER_START.length), TRAILER_START)) {
        await this.settle();
        await this.#replay.checkTrailer(readTrailer(line));
        ended = true;
      } else {
        await this.#append(this.#replay, line);
      }
    }
    require(ended && this.#replay !== undefined, "checkpoint", "the record has no checkpoint");
    const { charter, election } = this.#replay;
    const answered = election.outcomes ? zip(charter.manifest.questions, election.outcomes) : [];
    const questions = answered.map((pair) => describe(...pair));
    return { valid: true, ballots: election.counted, questions };
  }

  async #append(replay: Replay, line: Bytes): Promise<void> {
    const entry = wire.parse(line);
    if (NEED_THE_BOX.includes(entry.body.type)) await this.settle();
    const verdict = await replay.hear(entry);
    replay.adopt(line, verdict);
    this.#batch.push(verdict);
    this.position++;
    const bytes = this.#bytesRead - this.#bytesSettled;
    if (this.#batch.length >= BATCH_ENTRIES || bytes >= BATCH_BYTES) await this.settle();
  }

  /** Examine all claims that were put off: together, and only if that fails, entry by entry. */
  async settle(): Promise<void> {
    const batch = this.#batch.splice(0);
    if (batch.length === 0) return;
    if (!(await holdTogether(batch.flatMap((verdict) => verdict.claims)))) {
      this.position -= batch.length;
      for (const verdict of batch) {
        await examine(verdict.claims);
        this.position++;
      }
    }
    this.#replay?.deposit(batch.flatMap((verdict) => verdict.deposits));
    this.#bytesSettled = this.#bytesRead;
    this.#options.onProgress?.(this.position, this.#bytesRead);
  }
}

async function* linesOf(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  let pieces: Bytes[] = [];
  for await (const chunk of chunks) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      yield join([...pieces, chunk.subarray(start, end)]);
      [pieces, start] = [[], end + 1];
    }
    if (start < chunk.length) pieces.push(chunk.slice(start));
    const length = sum(pieces.map((piece) => piece.length));
    require(length <= limits.LINE_BYTES, "limit", "an entry is longer than 4 MiB");
  }
  if (pieces.length > 0) yield join(pieces);
}
