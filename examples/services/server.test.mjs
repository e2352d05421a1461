import assert from "node:assert/strict";
import test from "node:test";

const visit = async () => Number(await (await fetch(`http://127.0.0.1:${process.env.PORT}/`)).text());

test("each visit counts", async () => {
  assert.deepEqual([await visit(), await visit()], [1, 2]);
});
