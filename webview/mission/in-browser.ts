import { createContext, type ReactNode } from 'react';

/** Set in a browser, which has no Agents view beside Mission Control and cannot change the manuscript. */
export const InBrowser = createContext<{ uploads: ReactNode } | undefined>(undefined);
