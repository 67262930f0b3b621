/** The Merkle tree of RFC 6962, with the proof checks of RFC 9162. */

import { sha256 } from "@noble/hashes/sha2.js";
import { type Bytes, NO_BYTES, sameBytes } from "./bytes.ts";
import { require } from "./errors.ts";
import { at, zip } from "./lists.ts";

export const HASH_BYTES = 32;

export function leafHash(line: Bytes): Bytes {
  return sha256.create().update(Uint8Array.of(0)).update(line).digest();
}

export function nodeHash(left: Bytes, right: Bytes): Bytes {
  return sha256.create().update(Uint8Array.of(1)).update(left).update(right).digest();
}

/** The roots of a log's perfect subtrees: all that appending needs. */
export class Frontier {
  size = 0;
  readonly #peaks: Bytes[] = [];

  append(leaf: Bytes): void {
    this.#peaks.push(leaf);
    for (let size = ++this.size; size % 2 === 0; size /= 2) {
      const pair = this.#peaks.splice(-2);
      this.#peaks.push(nodeHash(at(pair, 0), at(pair, 1)));
    }
  }

  root(): Bytes {
    if (this.size === 0) return sha256(NO_BYTES);
    return this.#peaks.reduceRight((right, left) => nodeHash(left, right));
  }
}

/** The leaves from `start` up to, not including, `end`. Sizes may not fit 32-bit operators. */
type Span = Readonly<{ start: number; end: number }>;

function halves({ start, end }: Span): [Span, Span] {
  const middle = start + 2 ** ((end - start - 1).toString(2).length - 1);
  return [
    { start, end: middle },
    { start: middle, end },
  ];
}

/** Go down towards a leaf until `arrived`, and list the siblings passed, lowest first. */
function descend(leaf: number, size: number, arrived: (span: Span) => boolean): [Span, Span[]] {
  let span: Span = { start: 0, end: size };
  const path: Span[] = [];
  while (!arrived(span)) {
    const [left, right] = halves(span);
    path.unshift(leaf < left.end ? right : left);
    span = leaf < left.end ? left : right;
  }
  return [span, path];
}

export function verifyInclusion(
  leaf: Bytes,
  index: number,
  size: number,
  path: readonly Bytes[],
  root: Bytes,
): void {
  require(0 <= index && index < size && leaf.length === HASH_BYTES, "inclusion", "no such leaf");
  const [, spans] = descend(index, size, ({ start, end }) => end - start <= 1);
  require(path.length === spans.length, "inclusion", "the inclusion proof has the wrong length");
  let node = leaf;
  for (const [span, sibling] of zip(spans, path)) {
    node = span.end <= index ? nodeHash(sibling, node) : nodeHash(node, sibling);
  }
  require(sameBytes(node, root), "inclusion", "the entry is not in the checkpoint");
}

export function verifyConsistency(
  oldSize: number,
  oldRoot: Bytes,
  size: number,
  root: Bytes,
  path: readonly Bytes[],
): void {
  require(0 < oldSize && oldSize <= size, "consistency", "the log has shrunk");
  const [last, spans] = descend(oldSize - 1, size, ({ end }) => end === oldSize);
  // The old log's last subtree is part of the proof, unless it is the whole old log.
  const hashes = last.start > 0 ? path : [oldRoot, ...path];
  const fits = hashes.length === 1 + spans.length;
  require(fits, "consistency", "the consistency proof has the wrong length");
  let [before, after] = [at(hashes, 0), at(hashes, 0)];
  for (const [span, sibling] of zip(spans, hashes.slice(1))) {
    if (span.end <= oldSize)
      [before, after] = [nodeHash(sibling, before), nodeHash(sibling, after)];
    else after = nodeHash(after, sibling);
  }
  const grew = sameBytes(before, oldRoot) && sameBytes(after, root);
  require(grew, "consistency", "the log does not extend the old one");
}
