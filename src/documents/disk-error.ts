import { LoreloomError, messageOf, systemCode } from '../errors';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'your storage quota is used up. Free some space and try again',
  EFBIG: 'the disk will not take a file this large. Move the story to another disk',
  EROFS: 'the disk is read-only. Copy the story to a disk that you can write to',
  EACCES: 'you do not have permission. Check the permissions of the file and its folder',
  EPERM: 'you do not have permission, or another program is holding it',
  EBUSY: 'another program is holding it',
  ELOOP: 'it is a link that leads back to itself',
};

/** Puts a failure of the operating system into a writer's words. */
export function diskError(verb: 'read' | 'save', file: string, error: unknown): LoreloomError {
  if (error instanceof LoreloomError) return error;
  return new LoreloomError('unavailable', `Could not ${verb} ${file}: ${causeOf(error)}.`, { cause: error });
}

export function causeOf(error: unknown): string {
  return CAUSES[systemCode(error) ?? ''] ?? messageOf(error);
}

export function isMissing(error: unknown): boolean {
  return systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR';
}
