import type { ReactNode } from 'react';
import { Icon } from './icon';

/** A warning. A `problem` is framed, and read out when it appears. */
export function Notice({ problem = false, children }: { problem?: boolean; children: ReactNode }) {
  return (
    <p className={problem ? 'notice problem' : 'notice'} role={problem ? 'alert' : undefined}>
      <Icon name="warning" />
      <span>{children}</span>
    </p>
  );
}
