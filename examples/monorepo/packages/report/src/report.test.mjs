import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

test("the report covers the primes under 100", () => {
  assert.deepEqual(JSON.parse(readFileSync("out/report.json", "utf8")), { count: 25, largest: 97 });
});
