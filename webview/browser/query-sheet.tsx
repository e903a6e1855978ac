// The questions that the editor would ask in a quick pick or a dialog.
import { useState } from 'react';
import { Button } from '../controls/button';
import type { Host, Query } from './host';
import { Sheet } from './sheet';

export function QuerySheet({ host, query }: { host: Host; query: Query }) {
  const close = () => host.shown.set({ query: undefined });
  if (query.kind === 'setUp') {
    return (
      <Sheet title="Set up a model" isQuestion onClose={close}>
        <p>
          The server takes its models from where it was started. Set <code>LORELOOM_MODEL</code> and your
          provider’s key there, start <code>loreloom serve</code> again, and retry. Keys are never typed here.
        </p>
      </Sheet>
    );
  }
  if (query.kind === 'model') {
    const answer = (model: string | undefined) => {
      close();
      query.answer(model);
    };
    return <ModelQuery models={host.models()} answer={answer} />;
  }
  const answer = (isWanted: boolean) => () => {
    close();
    query.answer(isWanted);
  };
  return (
    <Sheet title={`Run “${query.title}” again?`} isQuestion onClose={answer(false)}>
      <p>The {query.steps} steps inside it or built on it will be done, and paid for, again.</p>
      <div className="row">
        <Button label="Run Again" look="primary" onPress={answer(true)} />
      </div>
    </Sheet>
  );
}

function ModelQuery({ models, answer }: { models: string[]; answer: (model: string | undefined) => void }) {
  const [typed, setTyped] = useState('');
  const model = typed.trim();
  const isWhole = /^[^:\s]+:\S/.test(model);
  return (
    <Sheet title="Swap Model" isQuestion onClose={() => answer(undefined)}>
      {models.map((each) => (
        <button key={each} type="button" className="choice" onClick={() => answer(each)}>
          {each}
        </button>
      ))}
      <label htmlFor="model">Another model, as PROVIDER:NAME</label>
      <div className="reply">
        <input
          id="model"
          className="text-box"
          autoCapitalize="off"
          spellCheck={false}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter' || !isWhole) return;
            // The key would go on to press the button that gets the keyboard back.
            event.preventDefault();
            answer(model);
          }}
        />
        <Button label="Swap" look="primary" disabled={!isWhole} onPress={() => answer(model)} />
      </div>
    </Sheet>
  );
}
