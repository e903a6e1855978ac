import { useEffect, useRef } from 'react';
import type { Review } from '../../src/extension/entry/messages';
import type { ChangedLines } from '../../src/story/entry/api';
import { Button } from '../controls/button';
import { Notice } from '../controls/notice';
import { usePage } from './lore-page';

const TAGS = { same: 'span', added: 'ins', removed: 'del' } as const;

/** A merge or split in words and line by line, before anything has changed. */
export function ReviewPane({ kind, change, other, problem }: Review) {
  const page = usePage();
  const title = useRef<HTMLHeadingElement>(null);
  useEffect(() => title.current?.focus(), [change.plan]);
  return (
    <section
      className="entry-review"
      aria-labelledby="review-title"
      onKeyDown={({ key }) => key === 'Escape' && page.send({ type: 'cancel' })}
    >
      <h2 id="review-title" ref={title} tabIndex={-1} dir="auto">
        {change.label}?
      </h2>
      {problem && <Notice problem>{problem}</Notice>}
      <ul>
        {change.effects.map((effect, position) => (
          <li key={position}>{effect}</li>
        ))}
      </ul>
      <div className="row">
        <Button
          label={kind === 'merge' ? 'Merge' : 'Split'}
          look="primary"
          onPress={() => page.send({ type: 'confirm' })}
        />
        {other !== undefined && (
          <Button
            label="Swap"
            about={`and keep ${other} instead`}
            onPress={() => page.send({ type: 'swap' })}
          />
        )}
        <Button label="Cancel" onPress={() => page.send({ type: 'cancel' })} />
        <span className="quiet">Nothing has changed yet.</span>
      </div>
      {change.diff.map((lines) => (
        <Lines key={`${lines.file} ${lines.line}`} {...lines} />
      ))}
    </section>
  );
}

function Lines({ file, line, lines }: ChangedLines) {
  return (
    <div>
      <h3 className="quiet">
        {file}, line {line}
      </h3>
      <div className="changed-lines">
        {lines.map(({ kind, text }, position) => {
          const Tag = TAGS[kind];
          return (
            <Tag key={position} dir="auto">
              {text}
            </Tag>
          );
        })}
      </div>
    </div>
  );
}
