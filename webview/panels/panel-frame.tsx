import './panels.css';
import { Component, Suspense, useMemo, useState, type ReactNode } from 'react';
import type { Panel } from '../../src/panels/panel';
import { useChoice, useLink } from '../agents/link';
import { ModelText } from '../agents/model-text';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { enter, entriesFor, namesOf } from './entries';
import { Surface } from './load-renderer';

interface PanelFrameProps {
  session: string;
  panel: Panel;
  /** The agent waits for the writer's answer to it. */
  isAsking: boolean;
}

/** The frame and its caption are Loreloom's, and nothing that an agent draws can leave or cover them. */
export function PanelFrame({ session, panel, isAsking }: PanelFrameProps) {
  const link = useLink();
  const { id, agent, revision, turn, isToast } = panel;
  const names = namesOf(session, id);
  const [kept] = useChoice(names.entries);
  const [reply, setReply] = useChoice(names.reply);
  const [wasPressed, setWasPressed] = useState(false);
  const entries = useMemo(() => entriesFor(panel, kept), [panel, kept]);
  const values = useMemo(() => ({ ...panel.values, ...entries }), [panel, entries]);
  const isGrowing = turn === undefined;
  const press = (button: string) => {
    setReply(undefined);
    setWasPressed(true);
    link.send({ type: 'pressPanel', press: { session, panel: id, button, revision, values: entries } });
  };
  const caption = `${isToast ? 'From' : isGrowing ? 'Being drawn by' : 'Drawn by'} the ${agent} agent`;
  return (
    <div
      className="agent-panel"
      role={isToast ? 'status' : 'group'}
      aria-label={caption}
      aria-busy={isGrowing}
      data-panel={id}
      data-asking={isAsking}
    >
      <p className="agent-panel-caption quiet">
        <Icon name="hubot" />
        {caption}
      </p>
      <div className="agent-panel-body">
        <AsTextOnFault panel={panel}>
          <Suspense fallback={<p className="quiet">Opening the panel…</p>}>
            <Surface
              panel={panel}
              values={values}
              isBusy={isGrowing || (wasPressed && reply === undefined)}
              Markdown={ModelText}
              onEnter={(slot, value) => enter(link, names.entries, slot, value)}
              onPress={press}
            />
          </Suspense>
        </AsTextOnFault>
        {wasPressed && reply && <Notice problem>{reply}</Notice>}
        {isAsking && <p className="quiet">Answer here, or in your own words below.</p>}
      </div>
    </div>
  );
}

/** One panel that cannot be drawn must not take the conversation with it. */
class AsTextOnFault extends Component<{ panel: Panel; children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  override componentDidUpdate({ panel: before }: { panel: Panel }) {
    const { revision, text } = this.props.panel;
    if (this.state.hasFailed && (before.revision !== revision || before.text !== text))
      this.setState({ hasFailed: false });
  }

  override render() {
    if (!this.state.hasFailed) return this.props.children;
    return (
      <>
        <Notice>This panel could not be drawn, so here are its words. You can answer in a message.</Notice>
        <p className="agent-panel-words">{this.props.panel.text}</p>
      </>
    );
  }
}
