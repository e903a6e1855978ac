import { useEffect, useRef } from 'react';
import { Button } from '../controls/button';
import { Notice } from '../controls/notice';
import { useStore } from './store';
import type { Upload, UploadQueue } from './upload-queue';

export function Uploads({ queue }: { queue: UploadQueue }) {
  const { uploads } = useStore(queue.shown);
  const picker = useRef<HTMLInputElement>(null);
  useDrops(queue);
  return (
    <section id="research" className="stack">
      <h2>Research</h2>
      <div className="row">
        <Button label="Upload Files…" onPress={() => picker.current?.click()} />
      </div>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          queue.add(Array.from(target.files ?? []));
          target.value = '';
        }}
      />
      <p className="quiet">
        Or drop them on this page. Documents and pictures go into research/, up to {queue.megabytes} MB each.
      </p>
      <ul className="stack">
        {uploads.map((upload) => (
          <Row key={upload.id} upload={upload} onStop={() => queue.stop(upload.id)} />
        ))}
      </ul>
    </section>
  );
}

/** A file that was dropped and not taken would be opened in the page's place. */
function useDrops(queue: UploadQueue): void {
  useEffect(() => {
    const take = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop') queue.add(Array.from(event.dataTransfer.files));
    };
    const leaving = new AbortController();
    for (const type of ['dragover', 'drop'] as const)
      addEventListener(type, take, { signal: leaving.signal });
    return () => leaving.abort();
  }, [queue]);
}

function Row({ upload: { name, status, sent, outcome }, onStop }: { upload: Upload; onStop: () => void }) {
  const isUnderWay = status === 'waiting' || status === 'sending';
  const progress = status === 'waiting' ? 'Waiting' : sent < 1 ? 'Sending' : 'The server is reading it';
  return (
    <li className="budget upload" data-status={status}>
      <div className="row">
        <span dir="auto">{name}</span>
        {isUnderWay && sent < 1 && <Button label="Stop" about={`sending ${name}`} onPress={onStop} />}
      </div>
      {isUnderWay && <progress aria-label={name} value={sent} />}
      {status === 'refused' ? (
        <Notice problem>{outcome}</Notice>
      ) : (
        <p className="quiet" role="status">
          {outcome ?? `${progress}…`}
        </p>
      )}
    </li>
  );
}
