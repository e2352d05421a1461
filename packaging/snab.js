#!/usr/bin/env node
// Starts the native snab from the package that npm has chosen for this platform.
'use strict';
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { constants } = require('node:os');

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function fail(message) {
  console.error(`snab: ${message}`);
  process.exit(127);
}

const isWindows = process.platform === 'win32';
const isMusl = process.platform === 'linux' && attempt(() => fs.readFileSync('/usr/bin/ldd').includes('musl'));
if (isMusl) fail('npm has no snab for musl. With .NET, use: dotnet tool install --global Snab');
const native = `snab-${process.platform}-${process.arch}`;
const program = attempt(() => require.resolve(`${native}/snab${isWindows ? '.exe' : ''}`));
if (!program) fail(`the package ${native} is missing. If this platform has one, install again without --omit=optional.`);

const child = spawn(program, process.argv.slice(2), { stdio: 'inherit' });
child.on('error', (error) => fail(`cannot start ${program}: ${error.message}`));

// A terminal gives its keys to snab as well, and snab counts the presses.
const hasTerminal = () => isWindows || attempt(() => fs.closeSync(fs.openSync('/dev/tty', 'r')) ?? true);
for (const key of isWindows ? ['SIGINT', 'SIGBREAK'] : ['SIGINT', 'SIGQUIT']) {
  process.on(key, () => hasTerminal() || child.kill(key));
}
for (const signal of isWindows ? [] : ['SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2']) {
  process.on(signal, () => child.kill(signal));
}

child.on('exit', (code, signal) => {
  // Ending by SIGINT itself tells a calling shell to stop its loop.
  if (signal === 'SIGINT') process.removeAllListeners(signal).kill(process.pid, signal);
  process.exitCode = code ?? 128 + constants.signals[signal];
});
