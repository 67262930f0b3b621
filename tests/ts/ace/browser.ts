/** The protocol with no page around it, for tests/test_typescript_browser.py to run in Chromium. */

import * as api from "../../../voterclient/ts/ace/api.ts";
import { readCharter } from "../../../voterclient/ts/ace/charter.ts";
import { ballotCode, votingKey } from "../../../voterclient/ts/ace/codes.ts";
import type { Body } from "../../../voterclient/ts/ace/entries.ts";
import type { Envelope } from "../../../voterclient/ts/ace/envelopes.ts";
import * as inspection from "../../../voterclient/ts/ace/inspection.ts";
import { apiOf, readLink, type VotingLink, writeLink } from "../../../voterclient/ts/ace/links.ts";
import { verifyRecord } from "../../../voterclient/ts/ace/record.ts";
import type { Schema } from "../../../voterclient/ts/ace/schema.ts";
import { Draft, draftBallot, precompute } from "../../../voterclient/ts/ace/voting.ts";
import * as wire from "../../../voterclient/ts/ace/wire.ts";

export { OPERATIONS } from "./operations.ts";

async function call<T>(url: string, reply: Schema<T>, body?: string): Promise<T> {
  const response = await fetch(url, body ? { method: "POST", body } : {});
  if (!response.ok) throw new Error(wire.decode(await response.text(), api.Problem).detail);
  return wire.decode(await response.text(), reply);
}

/** One attempt, which ends in an audit link or a ballot code. */
export async function attempt(text: string, votes: number[], type: "audit" | "cast") {
  const link = readLink(text) as VotingLink;
  const [{ fingerprint, voter }, url] = [link, apiOf(link)];
  const charter = await readCharter((await call(`${url}/manifest`, api.Logged)).line, fingerprint);
  const signer = votingKey(fingerprint, link.code);
  const look = (wait: number) => call(`${url}/voters/${voter}?wait=${wait}`, api.VoterView);

  async function send(body: Body, envelopes: Envelope[], done: (view: api.AttemptView) => unknown) {
    const post = api.signPost(signer, fingerprint, wire.sign(body, fingerprint, signer), envelopes);
    await call(`${url}/entries`, api.Posted, wire.encode(post, api.Post));
    for (;;) {
      const { latest } = await look(20);
      if (latest?.stage === "void") throw new Error("the talliers refused the ballot");
      if (latest && done(latest)) return latest;
    }
  }

  precompute(charter);
  const { round, active, latest } = await look(0);
  const first = draftBallot(charter, round, voter, (latest?.attempt ?? 0) + 1, active, votes);
  const { context } = first;
  const commitments = await first.envelopes(signer, "submit", first.toSubmit());
  const ready = await send({ type: "submit", ...context }, commitments, (v) => v.stage === "ready");

  const draft = Draft.restore(charter, first.save());
  const ballot = await inspection.readBallot(charter, context, active, ready.entries);
  const decision = { type, ...context, ballot: ballot.digest() };
  if (type === "cast") {
    const shares = await draft.envelopes(signer, "cast", draft.toCast(ballot));
    return ballotCode(
      inspection.checkCounted(charter, await send(decision, shares, (v) => v.seal)),
    );
  }
  const opened = await send(decision, [], (view) => view.answered.length === active.length);
  const links = await inspection.checkOpenings(ballot, signer.public, opened.entries);
  const randomness = draft.auditRandomness(ballot, links);
  await inspection.checkAudit(charter, opened, draft.votes, randomness);
  return writeLink({ ...link, kind: "audit", attempt: context.attempt, votes, randomness });
}

export async function observe(url: string) {
  const { election } = await call(url, api.Status);
  const { entries } = await call(`${url}/log?start=0`, api.Page);
  const { body } = await fetch(`${url}/record`);
  const progress: number[][] = [];
  const onProgress = (...done: number[]) => progress.push(done);
  const report = body && (await verifyRecord(body, { onProgress }));
  return { report, progress, weight: election.countedWeight, entries: entries.length };
}
