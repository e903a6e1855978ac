import { memo, useEffect, useId, useRef, useState } from 'react';
import type { CardQuotation, LoreCard } from '../../src/lore/card-api';
import type { Place } from '../../src/lore/entry';
import { Button } from '../controls/button';
import { boxesOf, type Drafts } from './boxes';
import { FieldBox, NewField } from './field-box';
import { usePage } from './lore-page';

/** About this many characters of a description show before "Show all". */
const FOLD = 500;
const QUOTATIONS = 3;
const BOXES = 12;

interface CardProps {
  card: LoreCard;
  /** Given only to the card that they concern, so that typing redraws no other. */
  drafts: Drafts | undefined;
  saved: string | undefined;
}

export const Card = memo(function Card({ card, drafts, saved }: CardProps) {
  const page = usePage();
  const titleId = useId();
  const actions = useRef<HTMLDivElement>(null);
  const { name, type, mentions, firstMention } = card;
  const [isOpen, setOpen] = useState(false);
  const all = boxesOf(card);
  const blank = all.at(-1);
  const boxes = all.filter(
    (box, at) => isOpen || at <= BOXES || box === blank || drafts?.[box.id] || saved === box.id,
  );
  const backToActions = () => actions.current?.querySelector<HTMLElement>('vscode-button')?.focus();
  const wasAdded = saved !== undefined && saved === blank?.id;
  useEffect(() => {
    if (!wasAdded) return;
    if (card.fields.length > BOXES) setOpen(true);
    if (document.activeElement === document.body) backToActions();
  }, [wasAdded]);
  const count = `${mentions.toLocaleString('en')} mention${mentions === 1 ? '' : 's'}`;
  return (
    <article className="lore-card" data-entry={name} aria-labelledby={titleId} tabIndex={-1}>
      <header>
        <h3 id={titleId} dir="auto">
          {name}
        </h3>
        <p className="quiet">
          <span className="entry-type">{type}</span> ·{' '}
          {firstMention ? (
            <PlaceLink place={firstMention} title="Show the first one" label={count} />
          ) : (
            'not in the draft'
          )}
        </p>
      </header>
      <div className="fields">
        {boxes.map((box) =>
          box === blank ? (
            drafts?.[box.id] && (
              <NewField key={box.id} card={card} box={box} draft={drafts[box.id]} onClose={backToActions} />
            )
          ) : (
            <FieldBox
              key={box.id}
              card={card}
              box={box}
              draft={drafts?.[box.id]}
              isSaved={saved === box.id}
            />
          ),
        )}
      </div>
      {card.fields.length > BOXES && (
        <button type="button" className="link fold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show fewer fields' : `Show all ${card.fields.length} fields`}
        </button>
      )}
      <Writing card={card} />
      <footer>
        <div className="row" ref={actions}>
          <Button
            label="Add a field"
            about={`to ${name}`}
            onPress={() => blank && page.type(card, blank, {})}
          />
          <Button
            label="Merge…"
            about={`another entry into ${name}`}
            onPress={() => page.send({ type: 'merge', name })}
          />
          {card.aliases !== '' && (
            <Button label="Split…" about={name} onPress={() => page.send({ type: 'split', name })} />
          )}
        </div>
        <div className="row">
          {card.places.map((place) => (
            <PlaceLink
              key={`${place.file} ${place.from}`}
              place={place}
              title={`Show ${name} in this file`}
              label={place.file}
            />
          ))}
        </div>
      </footer>
    </article>
  );
});

function PlaceLink({ place, label, title }: { place: Place; label: string; title: string }) {
  const page = usePage();
  return (
    <button type="button" className="link" title={title} onClick={() => page.send({ type: 'reveal', place })}>
      {label}
    </button>
  );
}

/** The description, the evidence and the links. */
function Writing({ card: { description, evidence, links } }: { card: LoreCard }) {
  const page = usePage();
  const [isOpen, setOpen] = useState(false);
  let length = 0;
  const opening = description.filter(({ text }) => (length += text.length) - text.length < FOLD);
  const isLong = opening.length < description.length || evidence.length > QUOTATIONS;
  return (
    <>
      {(isOpen ? description : opening).map(({ text, isHeading }, position) => (
        <p key={position} className={isHeading ? 'aspect' : 'description'} dir="auto">
          {text}
        </p>
      ))}
      {evidence.slice(0, isOpen ? undefined : QUOTATIONS).map((quotation, position) => (
        <Evidence key={position} {...quotation} />
      ))}
      {isLong && (
        <button type="button" className="link fold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show less' : 'Show all'}
        </button>
      )}
      {links.length > 0 && (
        <p className="row">
          <span className="quiet">See also</span>
          {links.map((query) => (
            <button
              key={query}
              type="button"
              className="link"
              onClick={() => page.send({ type: 'show', name: query })}
            >
              {query}
            </button>
          ))}
        </p>
      )}
    </>
  );
}

function Evidence({ quote, citation, place }: CardQuotation) {
  const page = usePage();
  const words = (
    <>
      <span className="quoted">{quote}</span>{' '}
      {place ? (
        <span className="link">{citation ?? place.file}</span>
      ) : (
        <span className="quiet">{citation ?? ''} (not in the draft)</span>
      )}
    </>
  );
  return (
    <blockquote dir="auto">
      {place ? (
        <button
          type="button"
          title="Show it in the draft"
          onClick={() => page.send({ type: 'reveal', place })}
        >
          {words}
        </button>
      ) : (
        words
      )}
    </blockquote>
  );
}
