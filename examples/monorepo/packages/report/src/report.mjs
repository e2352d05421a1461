import { readFileSync } from "node:fs";

const primes = readFileSync(0, "utf8").trim().split("\n").map(Number);
console.log(JSON.stringify({ count: primes.length, largest: Math.max(...primes) }));
