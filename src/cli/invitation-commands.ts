import { Option, type Command } from 'commander';
import { LoreloomError } from '../errors';
import { INVITED_ROLES, readLink, type Invitation, type InvitedRole } from '../sharing/protocol';
import {
  invite,
  listInvitations,
  revoke,
  tlsFromEnvironment,
  type ServerAccess,
} from '../sharing/server-requests';
import type { Output } from './output';
import { colors, inertLine } from './terminal';

export function addInvitations(program: Command, output: Output): void {
  const ownersCommand = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .requiredOption('--url <url>', 'the address that "serve" printed; the token is LORELOOM_TOKEN');

  ownersCommand('invite', 'make an invitation to a served story')
    .argument('<name>', 'what co-writers will see beside their cursor')
    .addOption(new Option('--role <role>', 'what they may do').choices(INVITED_ROLES).default('write'))
    .action(async (name: string, { url, role }: { url: string; role: InvitedRole }) => {
      const made = await invite(serverAt(url), { name, role });
      const note = colors.dim('Send this link privately. It is shown only once.');
      output.result(made, () => `Invited ${describe(made)}.\n${inertLine(made.link)}\n${note}`);
    });

  ownersCommand('invitations', 'list the invitations to a served story').action(
    async ({ url }: { url: string }) => {
      const invitations = await listInvitations(serverAt(url));
      const line = ({ id, role, name }: Invitation) =>
        `${inertLine(id)}  ${role.padEnd(7)}  ${inertLine(name)}`;
      output.result({ invitations }, () => invitations.map(line).join('\n') || 'Nobody is invited.');
    },
  );

  ownersCommand('revoke', 'withdraw an invitation, and disconnect whoever uses it')
    .argument('<id>', 'as "invitations" lists it')
    .action(async (id: string, { url }: { url: string }) => {
      const revoked = await revoke(serverAt(url), id);
      output.result({ revoked }, () => `Withdrew the invitation for ${describe(revoked)}.`);
    });
}

function serverAt(address: string): ServerAccess {
  const { url, token = process.env.LORELOOM_TOKEN?.trim() } = readLink(address);
  if (token) return { url, token, tls: tlsFromEnvironment() };
  throw new LoreloomError(
    'forbidden',
    'Set LORELOOM_TOKEN to the owner\'s token, which "serve" printed or was given.',
  );
}

const describe = ({ name, role }: Invitation) => `${inertLine(name)} to ${role}`;
