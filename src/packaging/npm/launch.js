#!/usr/bin/env node
// Runs the program for this platform with our arguments and streams, and ends as it does.
"use strict";

const { spawn } = require("child_process");

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"];

function fail(error) {
  console.error(`cproto: ${error.message}`);
  process.exit(1);
}

function launch() {
  const child = spawn(require("./index.js").path, process.argv.slice(2), { stdio: "inherit" });
  child.on("error", fail);

  // The program must get to remove its temporary files. On Windows the console tells it by itself,
  // and kill() would give it no such chance.
  for (const signal of SIGNALS)
    process.on(signal, () => process.platform !== "win32" && child.kill(signal));

  child.on("exit", (status, signal) => {
    process.exitCode = status === null ? 1 : status;
    if (signal) {
      process.removeAllListeners(signal);
      process.kill(process.pid, signal);
    }
  });
}

try {
  launch();
} catch (error) {
  fail(error);
}
