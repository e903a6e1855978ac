// Every message between the gateway and Mission Control in a browser. No Node import belongs here.
import type { Run, ToolSwitch, Turn } from '../agents/run';
import type { Suggestion } from '../review/suggestion';
import type { ScheduleRequest } from '../story/schedules/messages';
import type { Steering } from '../workflows/run';
import type { Addressee, Mission, ToView } from './agent-messages';
import type { ToRunPane, Watch } from './run-messages';

/** What the editor would show in another of its views. */
export type Sight =
  | { kind: 'conversation'; session: string }
  | { kind: 'suggestions'; ids: string[] }
  | { kind: 'passage'; file: string; line: number };

export type Detail =
  /** `run` is the conversation's latest. */
  | { kind: 'conversation'; turns: Turn[]; tools: ToolSwitch[]; run: Run | null }
  /** Those that are still open. */
  | { kind: 'suggestions'; suggestions: Suggestion[] }
  | { kind: 'passage'; before: string; cited: string; after: string };

/** The fields are apart so that a stream of words does not send a conversation again. */
export interface Details {
  sight: Sight | null;
  detail: Detail | null;
  live: Run['live'] | null;
}

export type ToBrowser =
  /** The first message of a stream. Requests name the `page`, which lasts as long as the stream. */
  | { to: 'page'; page: string }
  | { to: 'mission'; message: ToView<Mission> }
  | { to: 'workflow'; message: ToRunPane }
  | { to: 'details'; message: ToView<Details> };

/** All that a browser may ask. A refusal is the answer to its POST. */
export type FromBrowser =
  | { type: 'say'; text: string; to: Exclude<Addressee, { as: 'request' }> }
  | {
      type: 'control';
      run: string;
      action: 'pause' | 'resume' | 'stop' | 'retry' | 'swapModel';
      model?: string;
    }
  | { type: 'setTool'; name: string; enabled: boolean }
  | { type: 'pauseAll' | 'resumeAll' }
  | { type: 'inspect'; run?: string }
  | { type: 'follow'; run?: string }
  | ({ type: 'watch' } & Watch)
  | { type: 'steer'; run: string; steering: Steering }
  | ScheduleRequest
  | { type: 'look'; sight?: Sight };
