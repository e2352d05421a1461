// Runs actionlint on the files that are named. NODE_PATH must lead to its package.
const { readFileSync } = require('node:fs');
const { createLinter } = require('actionlint');

async function main() {
  for (const path of process.argv.slice(2)) {
    const lint = await createLinter();
    // Its list of runners is older than those that the workflows use.
    for (const fault of lint(readFileSync(path, 'utf8'), path).filter((one) => one.kind !== 'runner-label')) {
      console.error(`${path}:${fault.line}:${fault.column}: ${fault.message}`);
      process.exitCode = 1;
    }
  }
}

main();
