import type { ReactNode } from 'react';

export const createCardsView = (): ReactNode => null;
