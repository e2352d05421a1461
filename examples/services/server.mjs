import { execFileSync } from "node:child_process";
import { createServer } from "node:http";

const countVisit = () => execFileSync("redis-cli", ["-s", "redis.sock", "incr", "visits"]);

createServer((request, response) => response.end(request.url === "/health" ? "ok" : countVisit())).listen(
  process.env.PORT,
  "127.0.0.1",
  () => console.log(`counting on http://127.0.0.1:${process.env.PORT}`),
);
