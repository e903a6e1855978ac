import { LoreloomError } from '../errors';
import { environmentModels, modelEnvironment } from '../models/environment';
import type { AgentHost } from './host';

type Environment = Record<string, string | undefined>;

const NUMBERS = [
  'LORELOOM_DAILY_TOKENS',
  'LORELOOM_DAILY_DOLLARS',
  'LORELOOM_MAX_EVENTS',
  'LORELOOM_EXPIRE_DAYS',
  'LORELOOM_SUMMARY_EVENTS',
  'LORELOOM_SUMMARY_TOKENS',
  'LORELOOM_SUMMARY_MINUTES',
] as const;

const KNOWLEDGE = ['LORELOOM_EMBEDDING_MODEL', 'LORELOOM_SUMMARISE_WITH_MODEL'] as const;

/** The host of the command line and the library. Running either on a folder is trusting it. */
export function environmentHost(env: Environment): AgentHost {
  const number = (name: (typeof NUMBERS)[number]) => {
    const text = env[name]?.trim();
    if (!text) return undefined;
    if (/^\d+(?:\.\d+)?$/.test(text)) return Number(text);
    throw new LoreloomError(
      'invalid',
      `${name} is "${text}", and should be a plain number such as 20000 or 1.5.`,
    );
  };
  // Read on use, so that a bad value fails the run that needs it and no other command.
  const models = () => environmentModels(env);
  return {
    defaultModel: () => models().defaultModel(),
    credentials: (provider) => models().credentials(provider),
    limits: () => models().limits(),
    get setupHint() {
      return models().setupHint;
    },
    isTrusted: () => true,
    dailyBudget: () => ({
      tokens: number('LORELOOM_DAILY_TOKENS'),
      dollars: number('LORELOOM_DAILY_DOLLARS'),
    }),
    conversations: () => ({
      maxEvents: number('LORELOOM_MAX_EVENTS'),
      expireDays: number('LORELOOM_EXPIRE_DAYS'),
      summariseAfter: {
        events: number('LORELOOM_SUMMARY_EVENTS'),
        tokens: number('LORELOOM_SUMMARY_TOKENS'),
        minutes: number('LORELOOM_SUMMARY_MINUTES'),
      },
    }),
    knowledge: () => ({
      embeddingModel: env.LORELOOM_EMBEDDING_MODEL?.trim() || undefined,
      summariseWithModel: /^(?:1|true|yes|on)$/i.test(env.LORELOOM_SUMMARISE_WITH_MODEL?.trim() ?? ''),
    }),
  };
}

/** The variables that a guest sends along with a run, since the story's owner has an environment of its own. */
export function agentEnvironment(env: Environment): Record<string, string> {
  const own = [...NUMBERS, ...KNOWLEDGE].flatMap((name) =>
    env[name] === undefined ? [] : [[name, env[name]] as const],
  );
  return { ...modelEnvironment(env), ...Object.fromEntries(own) };
}

/** The owner's host with a guest's variables first. A key and its address always come from the same one. */
export function guestHost(owner: AgentHost, env: Environment): AgentHost {
  const guest = environmentHost(env);
  const lower = (...limits: (number | undefined)[]) =>
    limits.filter((each) => each !== undefined).sort((a, b) => a - b)[0];
  return {
    defaultModel: () => guest.defaultModel() ?? owner.defaultModel(),
    async credentials(provider) {
      const given = await guest.credentials(provider);
      return (given.apiKey ?? given.baseUrl) === undefined ? owner.credentials(provider) : given;
    },
    limits: () => ({
      ...owner.limits(),
      ...Object.fromEntries(Object.entries(guest.limits()).filter(([, value]) => value !== undefined)),
    }),
    editorModel: owner.editorModel?.bind(owner),
    setupHint: guest.setupHint,
    isTrusted: () => owner.isTrusted(),
    dailyBudget: () => ({
      tokens: lower(guest.dailyBudget().tokens, owner.dailyBudget().tokens),
      dollars: lower(guest.dailyBudget().dollars, owner.dailyBudget().dollars),
    }),
    conversations: () => owner.conversations(),
    // The owner's consent is to its own endpoints, which a guest's variables may have replaced.
    knowledge: () => guest.knowledge(),
  };
}
