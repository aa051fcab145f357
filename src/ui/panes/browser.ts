// The three panes of the library browser.

import type { Description } from '../../protocol/protocol.ts';
import { count, oneLine } from '../../protocol/replies.ts';
import { type Look, shown } from '../look.ts';
import type { BrowserRow } from '../state.ts';
import { type Line, span, wrap } from '../text.ts';
import { prose } from './messages.ts';
import { type Pane, code, hanging, listRow, remembered } from './pane.ts';
import { indented } from './proof.ts';

export const modulesPane = remembered(
  (rows: readonly BrowserRow[], index: number, width: number, look: Look): Pane => {
    const modules = [...new Set(rows.map(({ module }) => module))];
    const at = modules.findIndex((module) => module === rows[index]?.module);
    const lines = modules.map(({ name, imported }, i) =>
      listRow(
        [span(shown(name, look)), span(imported ? ' *' : '', 'success')],
        i === at,
        width,
        look,
      ),
    );
    return {
      name: 'modules',
      title: 'Modules, * imported',
      lines,
      anchor: { from: Math.max(0, at), to: at + 1 },
    };
  },
);

/** Only the rows near the chosen one are built: the library may be large. */
export const namesPane = remembered(
  (rows: readonly BrowserRow[], index: number, height: number, width: number, look: Look): Pane => {
    const lines = rows.map(({ module, definition }, i): Line => {
      if (Math.abs(i - index) > height) return [];
      const row = definition
        ? [
            span(shown(definition.name, look), 'strong'),
            ...code(` : ${definition.type.slice(0, width)}`, look),
          ]
        : [
            span(`module ${shown(module.name, look)}`, 'accent'),
            ...code(` ${oneLine(module.parameters)}`, look),
          ];
      return listRow(row, i === index, width, look);
    });
    const title = count(rows.filter(({ definition }) => definition).length, 'definition');
    const anchor = { from: Math.max(0, index - 2), to: index + 2 };
    return {
      name: 'names',
      title,
      lines: rows.length > 0 ? lines : [[span('  Nothing matches.', 'quiet')]],
      anchor,
    };
  },
);

export const descriptionPane = remembered(
  (
    row: BrowserRow | undefined,
    description: Description | undefined,
    width: number,
    look: Look,
  ): Pane => {
    if (!row) return { name: 'description', title: '', lines: [] };
    const { module, definition } = row;
    const title = `${module.name}${module.imported ? '' : ' (not imported)'}`;
    if (!definition) return { name: 'description', title, lines: prose(module.doc, width, look) };
    const { type = definition.type, doc, source, erasure } = description ?? {};
    const lines = [
      ...hanging(
        [span(` ${shown(definition.name, look)}`, 'strong'), span(' : ')],
        code(type, look),
        width,
      ),
      ...(doc ? prose(doc, width, look) : []),
      ...(erasure ? hanging([span(' erases to ', 'accent')], code(erasure, look), width) : []),
      ...(source ? [[], ...wrap(code(source, look), width - 1, 'code').map(indented)] : []),
    ];
    return { name: 'description', title, lines };
  },
);
