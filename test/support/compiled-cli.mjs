// Runs dist/cli.js from the code that V8 compiled for an earlier run, which saves a third of a second each time.
// Node 22 has NODE_COMPILE_CACHE for this, and Node 20 has not.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const filename = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const cache = join(filename, '..', '..', '.cache', 'cli.code');

// V8 would take code that was compiled from any source of the same length, so the cache starts with the source's hash.
const source = readFileSync(filename);
const hash = createHash('sha1').update(source).digest();
const kept = existsSync(cache) ? readFileSync(cache) : undefined;
const cachedData = kept?.subarray(0, hash.length).equals(hash) ? kept.subarray(hash.length) : undefined;
const code = `(function (require, __filename, __dirname) {${source.toString().replace(/^#!/, '//')}\n})`;
const script = new Script(code, { filename, cachedData });

if (!cachedData || script.cachedDataRejected) {
  process.once('exit', (status) => {
    if (status !== 0) return;
    mkdirSync(dirname(cache), { recursive: true });
    writeFileSync(`${cache}.${process.pid}`, Buffer.concat([hash, script.createCachedData()]));
    renameSync(`${cache}.${process.pid}`, cache);
  });
}

script.runInThisContext()(createRequire(filename), filename, dirname(filename));
