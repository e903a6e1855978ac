import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { SwarmNode } from '../definition';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { outputOf, promptOf } from '../engine/prompts';
import { failIfAnyDid } from '../kinds/group';
import { assign, paragraphs, teamPrompt } from './assignment';
import { handoffOf, keep, setHandoff, stateOf, turnsOf, type Swarm } from './handoffs';
import { membersOf } from './members';
import { checkHandoff, finishInTime } from './swarm-limits';

/** A turn to come. Its key names what led to it, so a turn that followed from something else is not mistaken for it. */
interface Next {
  key: string;
  name: string | undefined;
  message?: string;
}

/** Members take turns until one answers without handing off. */
export const swarm: Kind<SwarmNode> = {
  async perform(node, signal) {
    let next: Next = { key: 'turn/first', name: membersOf(node.spec)[0]?.name };
    for (let at = 0; ; at++) {
      const turn = turnAt(node, at, next);
      if (!turn.hasPassed) {
        dropFrom(node, at + 1);
        await finishInTime(node, turn, signal);
        failIfAnyDid([turn]);
      }
      const following = after(node, turn);
      if (!following) {
        dropFrom(node, at + 1);
        keep(node, { workedMs: 0 });
        return outputOf(turn);
      }
      next = following;
    }
  },

  builtOn: (node, child) => turnsOf(node).filter(({ record }) => record.serial > child.record.serial),
};

function turnAt(node: Swarm, at: number, { key, name, message }: Next): LiveNode {
  const known = node.children.get(key);
  if (known) return known;
  dropFrom(node, at);
  const member = membersOf(node.spec).find((each) => each.name === name);
  if (!member) throw new LoreloomError('invalid', `${quoted(node.title)} has no members. Add at least two.`);
  const from = turnsOf(node).at(-1);
  if (from) {
    checkHandoff(node, member.name);
    node.log('handoff', `${from.title} to ${member.name}`);
  }
  return assign(node, key, member, paragraphs(promptOf(node, node.spec.prompt), message));
}

/** Forgets the turns from that one on, which followed from work that the writer has had done again. */
function dropFrom(node: Swarm, at: number): void {
  for (const turn of turnsOf(node).slice(at)) {
    setHandoff(node, turn, undefined);
    keep(node, { forgiven: Math.min(stateOf(node).forgiven, at - 1) });
    node.workflow.discard(turn);
  }
}

/** After a skipped turn the work goes back to whoever handed it over, or else to the next member in the list. */
function after(node: Swarm, turn: LiveNode): Next | undefined {
  const { status, serial, output = '' } = turn.record;
  const name = turn.title;
  if (status === 'skipped') {
    const sender = turnsOf(node).findLast(({ record }) => record.serial < serial);
    const names = membersOf(node.spec).map((member) => member.name);
    return {
      key: `turn/${serial}/skipped`,
      name: sender?.record.status === 'done' ? sender.title : names[(names.indexOf(name) + 1) % names.length],
      message: teamPrompt('turn_skipped', { name }),
    };
  }
  const handoff = handoffOf(node, turn);
  if (!handoff) return undefined;
  // It said more if the writer spoke to it just as it was handing off.
  const more = output === handoff.message ? '' : output;
  const message = paragraphs(teamPrompt('handed_to_you', { name }), handoff.message, more);
  return { key: handoff.tag, name: handoff.to, message };
}
