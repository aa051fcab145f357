// The library browser: modules, their definitions, and the chosen one in full.

import { Box } from 'ink';
import { type ReactNode, useMemo } from 'react';
import { plural } from '../../print/words.ts';
import type { ModuleListing } from '../../protocol/protocol.ts';
import { oneLine } from '../../protocol/replies.ts';
import { code, codeBlock, hanging, prose } from '../format.ts';
import { WIDE } from '../layout.ts';
import { shown } from '../look.ts';
import type { BrowserRow, ModeOf } from '../state.ts';
import { type Line, span } from '../text.ts';
import { Column } from './Column.tsx';
import { ListPane, Pane } from './Pane.tsx';
import { useFormat } from './Row.tsx';

type Props = ModeOf<'browser'>;

export function Browser({ mode, height }: { mode: Props; height: number }): ReactNode {
  const { width } = useFormat();
  const isWide = width >= WIDE;
  const side = Math.min(28, Math.floor(width / 3));
  const middle = isWide ? Math.floor((width - side) * 0.4) : width - side - 1;
  const upper = isWide ? height : height >> 1;
  const last = isWide
    ? { width: width - side - middle - 2, height }
    : { width, height: height - upper };
  return (
    <Box flexWrap="wrap" height={height}>
      <Column width={side} height={upper}>
        <ModulesPane {...mode} />
      </Column>
      <Column width={middle} height={upper} divided>
        <NamesPane {...mode} />
      </Column>
      <Column {...last} divided={isWide}>
        <DescriptionPane {...mode} />
      </Column>
    </Box>
  );
}

function ModulesPane({ rows, index }: Props): ReactNode {
  const format = useFormat();
  const items = useMemo(() => [...new Set(rows.map(({ module }) => module))], [rows]);
  const chosen = items.findIndex((module) => module === rows[index]?.module);
  const lineOf = ({ name, imported }: ModuleListing): Line => {
    return [span(shown(name, format)), span(imported ? ' *' : '', 'success')];
  };
  return <ListPane name="modules" title="Modules, * imported" {...{ items, chosen, lineOf }} />;
}

function NamesPane({ rows, index }: Props): ReactNode {
  const format = useFormat();
  const title = plural(rows.filter(({ definition }) => definition).length, 'definition');
  if (rows.length === 0)
    return <Pane name="names" title={title} lines={[[span('  Nothing matches.', 'quiet')]]} />;
  const lineOf = ({ module, definition }: BrowserRow): Line => {
    const name = shown(definition?.name ?? `module ${module.name}`, format);
    const rest = definition ? `: ${definition.type.slice(0, format.width)}` : module.parameters;
    return [span(name, definition ? 'strong' : 'accent'), ...code(` ${oneLine(rest)}`, format)];
  };
  const anchor = { from: index - 2, to: index + 2 };
  return <ListPane name="names" items={rows} chosen={index} {...{ title, anchor, lineOf }} />;
}

function DescriptionPane({ rows, index, description }: Props): ReactNode {
  const format = useFormat();
  const { module, definition } = rows[index] ?? {};
  const lines = useMemo(() => {
    if (!definition) return module ? prose(module.doc, format) : [];
    const { type = definition.type, doc, source, erasure } = description ?? {};
    const name = span(` ${shown(definition.name, format)}`, 'strong');
    return [
      ...hanging([name, span(' : ')], code(type, format), format),
      ...(doc ? prose(doc, format) : []),
      ...(erasure ? hanging([span(' erases to ', 'accent')], code(erasure, format), format) : []),
      ...(source ? [[], ...codeBlock(code(source, format), format)] : []),
    ];
  }, [module, definition, description, format]);
  const title = module ? `${module.name}${module.imported ? '' : ' (not imported)'}` : '';
  return <Pane name="description" title={title} lines={lines} />;
}
