// Connects the components to the controller and to the terminal.

import chalk from 'chalk';
import { render } from 'ink';
import { type ReactNode, type Ref, createRef, useSyncExternalStore } from 'react';
import type { App } from '../app.ts';
import { Screen } from '../components/Screen.tsx';
import { footerKeys } from '../keys.ts';
import type { Claim } from '../layout.ts';

function Root({ app, claimsRef }: { app: App; claimsRef: Ref<Claim[]> }): ReactNode {
  const state = useSyncExternalStore(app.subscribe, () => app.state);
  const onCursor = app.services.terminal.placeCursor;
  return <Screen state={state} keys={footerKeys(app)} onCursor={onCursor} claimsRef={claimsRef} />;
}

/**
 * Ink clears the terminal for every full-height frame, and draws nothing under `CI`. In its debug
 * mode it hands over each whole frame instead, and `Terminal` paints the difference.
 * The promise is rejected if a component throws.
 */
export function mount(app: App): Promise<unknown> {
  // The look decides on colour; left alone, Ink's chalk would guess from the environment.
  chalk.level = 1;
  const sink = {
    get columns() {
      return app.state.columns;
    },
    write: app.services.terminal.show,
    on() {},
    off() {},
  };
  const claims = createRef<Claim[]>();
  const ink = render(<Root app={app} claimsRef={claims} />, {
    stdout: sink as unknown as NodeJS.WriteStream,
    debug: true,
    patchConsole: false,
    exitOnCtrlC: false,
    isScreenReaderEnabled: false,
  });
  let measured: unknown[] = [];
  app.measurePanes = () => {
    // Earlier keys may not be drawn yet. But scrolling alters no claim, and a wheel sends many keys.
    const parts = Object.values({ ...app.state, scroll: undefined });
    if (parts.some((part, i) => part !== measured[i]))
      ink.rerender(<Root app={app} claimsRef={claims} />);
    measured = parts;
    return claims.current ?? [];
  };
  return ink.waitUntilExit();
}
