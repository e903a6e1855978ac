export type FindingKind =
  'trait' | 'dead-character' | 'misspelt-name' | 'broken-link' | 'duplicate-entry' | 'missing-evidence';
