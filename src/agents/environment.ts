import type { Configuration } from '../config/configuration';
import { BUDGET, CONVERSATIONS, KNOWLEDGE } from '../config/parts/agents';
import { configurationOf, configVariables } from '../config/user-file';
import type { Environment } from '../config/variables';
import { environmentModels, modelEnvironment } from '../models/environment';
import type { AgentHost } from './host';

/** The host of the command line and the library. Running either on a folder is trusting it. */
export function environmentHost(env: Environment, config: Configuration = configurationOf(env)): AgentHost {
  // Read on use, so that a key which is set later is found.
  const models = () => environmentModels(env, config);
  return {
    config,
    defaultModel: () => models().defaultModel(),
    credentials: (provider) => models().credentials(provider),
    limits: () => models().limits(),
    setupHint: models().setupHint,
    isTrusted: () => true,
    dailyBudget() {
      const { dailyTokens, dailyDollars } = config.of(BUDGET);
      return { tokens: dailyTokens, dollars: dailyDollars };
    },
    conversations() {
      const own = config.of(CONVERSATIONS);
      return {
        maxEvents: own.maxEvents,
        expireDays: own.expireDays,
        summariseAfter: {
          events: own.summariseAfterEvents,
          tokens: own.summariseAfterTokens,
          minutes: own.summariseAfterMinutes,
        },
      };
    },
    knowledge: () => config.of(KNOWLEDGE),
  };
}

/** The variables that a guest sends along with a run, since the story's owner has an environment of its own. */
export function agentEnvironment(env: Environment): Record<string, string> {
  return { ...modelEnvironment(env), ...configVariables(env) };
}

/** The owner's host with a guest's variables first. A key and its address always come from the same one. */
export function guestHost(owner: AgentHost, env: Environment): AgentHost {
  const guest = environmentHost(env);
  const lower = (...limits: (number | undefined)[]) =>
    limits.filter((each) => each !== undefined).sort((a, b) => a - b)[0];
  return {
    config: guest.config.over(owner.config),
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
