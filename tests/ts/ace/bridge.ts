/** Answers tests/support/typescript.py: a line of JSON in, a line of JSON out. */

import { createInterface } from "node:readline";
import { deposit } from "../../../voterclient/ts/ace/aggregates.ts";
import { type Bytes, split, utf8 } from "../../../voterclient/ts/ace/bytes.ts";
import { readCharter } from "../../../voterclient/ts/ace/charter.ts";
import { examine } from "../../../voterclient/ts/ace/claims.ts";
import { Count } from "../../../voterclient/ts/ace/fields.ts";
import { verifyRecord } from "../../../voterclient/ts/ace/record.ts";
import { Replay } from "../../../voterclient/ts/ace/replay.ts";
import { bytes, list, nullable, string, struct } from "../../../voterclient/ts/ace/schema.ts";
import { Election } from "../../../voterclient/ts/ace/state.ts";
import * as wire from "../../../voterclient/ts/ace/wire.ts";
import { OPERATIONS, operation, outcomeOf } from "./operations.ts";

async function* inChunks(data: Bytes, size: number) {
  yield* split(data, size);
}

async function stateAfter(replay: Replay, line: string): Promise<unknown> {
  const { claims, election, deposits } = await replay.hear(wire.parse(line));
  await examine(claims);
  return Election.write(deposit(election, deposits));
}

const record = operation(
  { record: bytes(), fingerprint: nullable(string()), chunk: Count },
  (input) =>
    verifyRecord(inChunks(input.record, input.chunk), {
      fingerprint: input.fingerprint ?? undefined,
    }),
);

/** Every report of progress on a record, as [entries, bytes]. */
const progress = operation({ record: bytes() }, async (input) => {
  const reports: number[][] = [];
  await verifyRecord(inChunks(input.record, 2 ** 16), {
    onProgress: (...done) => reports.push(done),
  });
  return reports;
});

/** After each line of a valid log, what each of the rivals for the next place would lead to. */
const judge = operation(
  { steps: list(struct({ line: string(), rivals: list(string()) })) },
  async ({ steps }) => {
    let replay: Replay | undefined;
    const outcomes = [];
    for (const { line, rivals } of steps) {
      if (replay) {
        const verdict = await replay.hear(wire.parse(line));
        replay.adopt(utf8(line), verdict);
        replay.deposit(verdict.deposits);
      }
      replay ??= new Replay(await readCharter(line), utf8(line));
      const current = replay;
      for (const rival of rivals) outcomes.push(await outcomeOf(() => stateAfter(current, rival)));
    }
    return outcomes;
  },
);

const operations: typeof OPERATIONS = { ...OPERATIONS, record, progress, judge };
for await (const request of createInterface({ input: process.stdin })) {
  const { name, input } = JSON.parse(request);
  const answer = await operations[name]?.(input).catch((error) => ({ fault: error.stack }));
  console.log(JSON.stringify(answer ?? { fault: `there is no operation ${name}` }));
}
