import { readFileSync } from "node:fs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { OPERATIONS } from "./operations.ts";

type Case = { name: string; input: object };

function runVectors(operation: string): void {
  const file = new URL(`../../vectors/${operation}.json`, import.meta.url);
  const { common, cases } = JSON.parse(readFileSync(file, "utf8"));
  test.each<Case>(cases)("$name", { timeout: 120_000 }, async ({ name, input, ...expected }) => {
    expect(await OPERATIONS[operation]?.({ ...common, ...input })).toEqual(expected);
  });
}

describe.each(Object.keys(OPERATIONS))("%s", runVectors);

describe("ed25519 in a browser whose WebCrypto lacks it", () => {
  beforeEach(() => {
    vi.spyOn(crypto.subtle, "importKey").mockRejectedValue(new Error("unsupported"));
  });
  afterEach(() => vi.restoreAllMocks());
  runVectors("ed25519");
});
