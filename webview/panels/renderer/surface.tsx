import { A2UIProvider, A2UIRenderer, ComponentRegistry, useA2UIActions } from '@a2ui/react/v0_8';
import { useLayoutEffect, useMemo, useState } from 'react';
import { partsIn } from '../../../src/panels/fields';
import type { SurfaceProps } from '../renderer-api';
import { Button, Modal, Tabs } from './controls';
import { Icon, Medium, Text } from './display';
import { DrawingContext } from './drawing';
import { Field } from './fields';
import { idOf, keyOf, messagesOf, SURFACE } from './messages';

/** Row, Column, List, Card and Divider stay A2UI's own. Its others load addresses, or lack labels or a keyboard. */
const OWN = {
  Text,
  Icon,
  Image: Medium,
  Video: Medium,
  AudioPlayer: Medium,
  Button,
  Tabs,
  Modal,
  TextField: Field,
  DateTimeInput: Field,
  CheckBox: Field,
  Slider: Field,
  MultipleChoice: Field,
};

function registerOwn(): void {
  for (const [type, component] of Object.entries(OWN))
    ComponentRegistry.getInstance().register(type, { component });
}

export function Surface(props: SurfaceProps) {
  return (
    <A2UIProvider
      onAction={({ userAction }) => userAction && props.onPress(keyOf(userAction.sourceComponentId))}
    >
      <Drawing {...props} />
    </A2UIProvider>
  );
}

function Drawing(props: SurfaceProps) {
  // The first provider fills the registry with A2UI's components, so this must come after it.
  useState(registerOwn);
  const actions = useA2UIActions();
  // Every panel arrives anew whenever one of them changes.
  const shape = useMemo(() => JSON.stringify(props.panel.root), [props.panel]);
  const root = useMemo(() => props.panel.root, [shape]);
  const parts = useMemo(() => new Map(partsIn(root).map((part) => [idOf(part), part])), [root]);

  useLayoutEffect(() => {
    actions.clearSurfaces();
    actions.processMessages(messagesOf(root));
  }, [actions, root]);
  useLayoutEffect(() => {
    const tree = actions.getSurface(SURFACE)?.componentTree ?? null;
    for (const [slot, value] of Object.entries(props.values)) actions.setData(tree, slot, value, SURFACE);
  }, [actions, root, props.values]);

  return (
    <DrawingContext value={{ ...props, parts }}>
      <A2UIRenderer surfaceId={SURFACE} />
    </DrawingContext>
  );
}
