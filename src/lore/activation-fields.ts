// The fields that keep an imported lorebook's settings. They state nothing about the story.

export const TRIGGERS_FIELD = 'Trigger words';
export const SECONDARY_FIELDS = [
  'Only with any of',
  'Not with all of',
  'Not with any of',
  'Only with all of',
];
export const STATE_FIELD = 'In lorebooks';

export const isActivationField = (key: string): boolean =>
  [TRIGGERS_FIELD, STATE_FIELD, ...SECONDARY_FIELDS].some(
    (field) => field.toLowerCase() === key.toLowerCase(),
  );
