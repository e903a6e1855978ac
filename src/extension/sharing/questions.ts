// What Share Story, Join Story and Invite ask the writer.
import * as vscode from 'vscode';
import { LoreloomError, messageOf } from '../../errors';
import { PeerName, readLink } from '../../sharing/protocol';
import { namingSettings, setWriterName, writerName } from './settings';

export async function askName(
  title: string,
  prompt: string,
  placeHolder: string,
): Promise<string | undefined> {
  const name = await vscode.window.showInputBox({
    title,
    prompt,
    placeHolder,
    ignoreFocusOut: true,
    validateInput: (text) =>
      PeerName.safeParse(text).success ? undefined : 'Give a name of 1 to 60 characters.',
  });
  return name?.trim();
}

/** False if the writer has no name yet and gives none. */
export async function askOwnName(title: string): Promise<boolean> {
  if (writerName() !== undefined) return true;
  const name = await askName(title, 'Co-writers see it beside your cursor.', 'Your name');
  if (name !== undefined) await setWriterName(name);
  return name !== undefined;
}

/** An address, and the token that came with it or is asked for next. */
export async function askServer(
  link: vscode.InputBoxOptions,
  token: vscode.InputBoxOptions,
): Promise<{ url: string; token: string } | undefined> {
  const text = await vscode.window.showInputBox({
    ...link,
    ignoreFocusOut: true,
    validateInput: linkProblem,
  });
  if (text === undefined) return undefined;
  const read = readLink(text);
  const secret =
    read.token ??
    (
      await vscode.window.showInputBox({ ...token, title: link.title, password: true, ignoreFocusOut: true })
    )?.trim();
  if (!secret) return undefined;
  const { protocol, hostname } = new URL(read.url);
  const isSafe = protocol === 'wss:' || /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
  return isSafe || (await acceptsNoEncryption('Ask whoever runs the server for a wss:// address.'))
    ? { url: read.url, token: secret }
    : undefined;
}

export function acceptsNoEncryption(remedy: string): Promise<boolean> {
  return confirm(
    'This connection is not encrypted.',
    `Anyone who can watch the network could read the story, and copy an invitation to change it. Go on only on a network that you trust, such as your home or a VPN. ${remedy}`,
    'Go On Without Encryption',
  );
}

export async function confirm(message: string, detail: string, action: string): Promise<boolean> {
  return (await vscode.window.showWarningMessage(message, { modal: true, detail }, action)) === action;
}

export async function whileWaiting<T>(title: string, work: () => Promise<T>): Promise<T> {
  try {
    return await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title }, work);
  } catch (error) {
    throw error instanceof LoreloomError
      ? new LoreloomError(error.code, namingSettings(error.message))
      : error;
  }
}

function linkProblem(text: string): string | undefined {
  try {
    readLink(text);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
