import type { ReactNode } from 'react';

export const createGraphView = (): ReactNode => null;
