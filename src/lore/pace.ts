/** A long computation that yields wherever it is safe to pause. */
export type Work<T> = Generator<void, T, void>;

const SLICE_MS = 15;

/** Runs `work` to its end, handing the event loop back between slices. Rejects with the signal's reason. */
export async function pace<T>(work: Work<T>, signal?: AbortSignal): Promise<T> {
  let sliceStart = performance.now();
  for (;;) {
    signal?.throwIfAborted();
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await new Promise((resolve) => setImmediate(resolve));
    sliceStart = performance.now();
  }
}
