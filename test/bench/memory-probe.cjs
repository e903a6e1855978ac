// Preloaded into each thread of a server under measurement. On SIGUSR2 each collects its garbage and reports on stderr.
/* eslint-disable @typescript-eslint/no-require-imports -- Only --require reaches worker threads on Node 20. */
const { writeSync } = require('node:fs');
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { BroadcastChannel, isMainThread } = require('node:worker_threads');

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const channel = new BroadcastChannel('memory-probe');

async function report() {
  // Finalizers run between collections, and free more.
  for (let round = 0; round < 3; round++) {
    collect();
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  const { rss, heapUsed, external } = process.memoryUsage();
  writeSync(2, `probe ${JSON.stringify({ isMainThread, rss, heapUsed, external })}\n`);
}

if (isMainThread) process.on('SIGUSR2', () => report().then(() => channel.postMessage('report')));
else channel.onmessage = report;
channel.unref();
