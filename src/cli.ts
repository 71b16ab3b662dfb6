#!/usr/bin/env node
// An old Node must get as far as the message, so this file has no static import and no new syntax.
const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

// 20.19 works too, and is what Debian 13 ships.
if (major >= 22 || (major === 20 && minor >= 19)) {
  void import('./hosts/command-line.ts').then(({ runCommandLine }) => runCommandLine());
} else {
  console.error(`gitpins needs Node 20.20, 22 or later, and this is ${process.versions.node}.`);
  process.exitCode = 1;
}
