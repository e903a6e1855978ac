import { use } from 'react';
import { Icon as Codicon } from '../../controls/icon';
import { LabelContext, usePart, type NodeProps } from './drawing';
import { codiconFor } from './icons';

const TABLE_RULE = /^[ \t]*\|[ \t]*:?-/m;

export function Text(props: NodeProps) {
  const { drawing, properties, words, style } = usePart(props);
  const text = words(properties.text);
  const hint = properties.usageHint ?? 'body';
  if (use(LabelContext)) return <span dir="auto">{text}</span>;
  // A heading or caption such as "1." or "- 4%" is not the start of a list.
  const markdown = hint === 'body' ? text : text.replace(/^(\s*\d*)([-+>.)])(?=\s|$)/, '$1\\$2');
  // A wide table scrolls, which the keyboard must be able to do.
  const table = TABLE_RULE.test(text) && { tabIndex: 0, role: 'group', 'aria-label': 'Table' };
  return (
    <div className="a2ui-text" data-hint={hint} style={style} {...table}>
      <drawing.Markdown text={markdown} />
    </div>
  );
}

export function Icon(props: NodeProps) {
  const { properties, words, style } = usePart(props);
  return (
    <span className="a2ui-icon" style={style}>
      <Codicon name={codiconFor(words(properties.name))} />
    </span>
  );
}

const MEDIA: Partial<Record<string, [name: string, icon: string]>> = {
  Video: ['Video', 'device-camera-video'],
  AudioPlayer: ['Sound', 'unmute'],
};

/** Stands in for a picture, a video or a sound, none of which is ever loaded. */
export function Medium(props: NodeProps) {
  const { properties, words, style } = usePart(props);
  const { usageHint = '', altText, description } = properties;
  const [name, icon] = MEDIA[props.node.type] ?? [
    'Picture',
    usageHint === 'avatar' ? 'person' : 'file-media',
  ];
  const about = words(altText ?? description);
  const label = `${name} not loaded${about && `: ${about}`}`;
  return (
    <span
      className="a2ui-medium"
      data-hint={usageHint}
      style={style}
      role="img"
      aria-label={label}
      title={label}
    >
      <Codicon name={icon} />
      <span className="a2ui-medium-words">{about || `${name} not loaded`}</span>
    </span>
  );
}
