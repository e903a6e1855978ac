import { z } from 'zod';
import { followCards, followColumn } from '../../board/follow';
import { handOverSchema, standingOf, type HandOver } from '../../board/hand-over';
import type { BoardPlan } from '../../board/plan-cards';
import { readBoard, type PlacedBoard, type PlacedCard } from '../../board/read-board';
import type { Store } from '../../documents/store';
import { BlockIndex } from '../../markdown/block-index';

const KEY = 'board/handed';

/** Beyond this many, the oldest whose work is over are forgotten. */
const KEPT = 100;

const recordSchema = z.object({ text: z.string(), all: z.array(handOverSchema) });

export const isOver = ({ phase }: HandOver): boolean => phase === 'done' || phase === 'back';

/** The cards that were handed to agents, stored with the text that their ids belong to. */
export class HandOvers {
  private record: z.infer<typeof recordSchema> | undefined;
  private seen: PlacedBoard | undefined;

  constructor(private readonly store: Store) {}

  /** Oldest first. */
  get all(): HandOver[] {
    return this.loaded.all;
  }

  /** The board as last seen. */
  get board(): PlacedBoard {
    return (this.seen ??= readBoard(BlockIndex.of(this.loaded.text)));
  }

  cardOf({ card }: HandOver): PlacedCard | undefined {
    return this.board.cards.find(({ id }) => id === card);
  }

  add(handOver: HandOver): void {
    const old = this.all.filter(isOver).slice(0, Math.max(0, this.all.length + 1 - KEPT));
    this.loaded.all = [...this.all.filter((each) => !old.includes(each)), handOver];
    this.save();
  }

  forget(isGone: (handOver: HandOver) => boolean): void {
    if (!this.all.some(isGone)) return;
    this.loaded.all = this.all.filter((each) => !isGone(each));
    this.save();
  }

  /** Follows the cards through changes that were made in the text. */
  catchUp(now: PlacedBoard): void {
    if (this.all.length === 0 || this.loaded.text === now.index.text) this.see(now);
    else this.follow(now, followCards(this.board, now));
  }

  /** The same for a plan that was made on the board as last seen, where there is nothing to guess. */
  carryOut({ board, sources }: BoardPlan): void {
    this.follow(board, (card) => board.cards[sources.findIndex((source) => source?.id === card.id)]);
  }

  save(): void {
    this.store.write(KEY, this.all.length > 0 ? this.loaded : undefined);
  }

  private get loaded(): z.infer<typeof recordSchema> {
    return (this.record ??= recordSchema.safeParse(this.store.read(KEY)).data ?? { text: '', all: [] });
  }

  private see(now: PlacedBoard): void {
    this.seen = now;
    this.loaded.text = now.index.text;
  }

  private follow(now: PlacedBoard, became: (card: PlacedCard) => PlacedCard | undefined): void {
    const before = this.board;
    const renamed = (id: string) => followColumn(before, now, id)?.id ?? id;
    const returned = (key: string) => {
      const [card, twin] = now.cards.filter((each) => each.key === key);
      return twin || before.cards.some((each) => each.key === key) ? undefined : card;
    };
    for (const handOver of this.all) {
      const old = this.cardOf(handOver);
      const card = old ? became(old) : returned(handOver.key);
      handOver.card = card?.id;
      handOver.key = card?.key ?? handOver.key;
      handOver.home.column = renamed(handOver.home.column);
      handOver.left.column = renamed(handOver.left.column);
      if (card && card.column.id === handOver.going) handOver.left = standingOf(card);
      handOver.going = undefined;
    }
    this.see(now);
    if (this.all.length > 0) this.save();
  }
}
