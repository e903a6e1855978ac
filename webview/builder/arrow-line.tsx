import { BaseEdge, EdgeLabelRenderer, getBezierPath, type Edge, type EdgeProps } from '@xyflow/react';
import { memo } from 'react';
import { Icon } from '../controls/icon';
import { useLink } from './link';

export type ArrowEdge = Edge<Record<string, never>, 'arrow'>;

export const ArrowLine = memo(function ArrowLine(props: EdgeProps<ArrowEdge>) {
  const link = useLink();
  const { source: from, target: to, selected, label, markerEnd } = props;
  const [path, x, y] = getBezierPath(props);
  const style = { transform: `translate(-50%, -50%) translate(${x}px, ${y}px)` };
  return (
    <>
      <BaseEdge path={path} markerEnd={markerEnd} />
      {(selected === true || label !== undefined) && (
        <EdgeLabelRenderer>
          {selected ? (
            <button
              className="arrow-label nodrag nopan"
              style={style}
              onClick={() => link.change([{ op: 'disconnect', from, to }])}
            >
              <Icon name="close" />
              Disconnect
            </button>
          ) : (
            <span className="arrow-label" style={style}>
              {label}
            </span>
          )}
        </EdgeLabelRenderer>
      )}
    </>
  );
});
