// No route reads a socket itself, so none can be sent too much or be kept waiting.
import { isUtf8 } from 'node:buffer';
import type { HttpBindings } from '@hono/node-server';
import type { MiddlewareHandler } from 'hono';
import { Refusal } from './errors';
import { bytesIn } from './limits';
import type { Env, GatewayParts } from './parts';
import { ruleOf } from './rules';

/** An upload may take as long as it needs, so long as this much comes in each `stallSeconds`. */
const PROGRESS_BYTES = 1024;

interface Allowance {
  megabytes: number;
  seconds: number;
  isUpload: boolean;
}

export function limitBodies(parts: GatewayParts): MiddlewareHandler<Env> {
  return async (context, next) => {
    const { isUpload = false } = ruleOf(context);
    const { bodyMegabytes, uploadMegabytes, stallSeconds: seconds } = parts.limits();
    const allowance = { megabytes: isUpload ? uploadMegabytes : bodyMegabytes, seconds, isUpload };
    const { incoming } = context.env;
    const {
      'content-length': length = 0,
      'content-encoding': encoding,
      'content-type': type,
    } = incoming.headers;
    checkSize(Number(length), allowance);
    if (encoding !== undefined && encoding !== 'identity')
      throw new Refusal(415, 'Send the body as it is, with no Content-Encoding.');
    const chunks = chunksOf(context.env, allowance);
    if (isUpload) context.set('upload', chunks);
    else {
      const read: Buffer[] = [];
      for await (const chunk of chunks) read.push(chunk);
      const rawBody = Buffer.concat(read);
      if (/json/i.test(type ?? '') && !isUtf8(rawBody)) throw new Refusal(400, 'JSON must be sent as UTF-8.');
      // Hono's adapter takes the body from here.
      Object.assign(incoming, { rawBody });
    }
    return next();
  };
}

function checkSize(bytes: number, { megabytes, isUpload }: Allowance): void {
  if (bytes <= bytesIn(megabytes)) return;
  const advice = isUpload ? 'Split the file.' : 'Send less, or send files to /v1/gateway/uploads.';
  throw new Refusal(413, `${isUpload ? 'An upload' : 'A request'} may be at most ${megabytes} MB. ${advice}`);
}

/** Leaves the socket open when it throws, for the answer. Only time spent waiting for the sender counts. */
async function* chunksOf({ incoming, outgoing }: HttpBindings, allowance: Allowance): AsyncGenerator<Buffer> {
  if (/100-continue/i.test(incoming.headers.expect ?? '')) outgoing.writeContinue();
  const source = incoming.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer, undefined>;
  let [bytes, bytesAtMark, waitedMs] = [0, 0, 0];
  try {
    for (;;) {
      const asked = performance.now();
      const { value: chunk } = await within(allowance.seconds * 1000 - waitedMs, source.next());
      if (!chunk) return;
      waitedMs += performance.now() - asked;
      checkSize((bytes += chunk.length), allowance);
      if (allowance.isUpload && bytes - bytesAtMark >= PROGRESS_BYTES) [bytesAtMark, waitedMs] = [bytes, 0];
      yield chunk;
    }
  } finally {
    // After a timeout this settles only when the socket closes.
    void source.return?.();
  }
}

function within<Value>(ms: number, reading: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Refusal(408, 'The body came too slowly. Send it again.')),
      Math.max(ms, 1),
    );
    void reading
      .then(resolve, () => reject(new Refusal(400, 'The body was cut short. Send it again.')))
      .finally(() => clearTimeout(timer));
  });
}
