// The whole screen, as a function of the state.

import { Box, Spacer } from 'ink';
import { type ReactNode, type Ref, useMemo } from 'react';
import { type Claim, WIDE, goalWidth } from '../layout.ts';
import { type FooterKey, type State, focusedGoal, isReading, shownView } from '../state.ts';
import type { Cursor } from '../terminal.ts';
import { Footer, StatusBar } from './Bars.tsx';
import { Browser } from './Browser.tsx';
import { Column, LayoutProvider } from './Column.tsx';
import { DefinitionPane, ProblemsPane, TermPane } from './Document.tsx';
import { GoalPane, OthersPane, PreviewPane } from './Goals.tsx';
import { InputLine, useInputLines } from './InputLine.tsx';
import { Menu } from './Menu.tsx';
import { LessonPane, MessagePane, Notice, WelcomePane } from './Messages.tsx';
import { FormatContext, Rule } from './Row.tsx';
import { SourceView } from './Source.tsx';

interface Props {
  state: State;
  keys: readonly FooterKey[];
  onCursor(cursor: Cursor | undefined): void;
  claimsRef?: Ref<Claim[]>;
}

/** The status bar, the rule and the footer. */
const FIXED_ROWS = 3;

export function Screen({ state, keys, onCursor, claimsRef }: Props): ReactNode {
  const { look, columns, rows, mode } = state;
  const format = useMemo(() => ({ ...look, width: columns }), [look, columns]);
  const input = useInputLines(state);
  const height = Math.max(0, rows - FIXED_ROWS - input.lines.length);
  return (
    <FormatContext value={format}>
      <Box width={columns} flexDirection="column">
        <StatusBar state={state} />
        <LayoutProvider state={state} claimsRef={claimsRef}>
          {mode.kind === 'browser' ? (
            <Browser mode={mode} height={height} />
          ) : isReading(mode) ? (
            <SourceView state={state} height={height} />
          ) : mode.kind === 'help' ? (
            <Column width={columns} height={height}>
              <Notice title="Help" text={mode.text} />
            </Column>
          ) : (
            <Proof state={state} height={height} />
          )}
        </LayoutProvider>
        <Rule />
        <InputLine {...input} top={height + 2} onCursor={onCursor} />
        <Footer keys={keys} />
      </Box>
    </FormatContext>
  );
}

/** The answer to a query is laid out for the whole screen. */
function hasWideAnswer({ message, columns }: State): boolean {
  if (!message?.input.startsWith(':') || !message.reply.ok || message.reply.changed) return false;
  return message.reply.text.split('\n').some((line) => line.length > goalWidth(columns) - 3);
}

/** Some panes hang from the top and some stand on the bottom, so that neither moves the other. */
function Proof({ state, height }: { state: State; height: number }): ReactNode {
  const { mode, columns, tutorial, hasFile } = state;
  const view = shownView(state);
  const isReplay = mode.kind === 'replay';
  const isSplit = columns >= WIDE && focusedGoal(view) !== undefined && !hasWideAnswer(state);
  const isIdle = !isReplay && !tutorial && (view ? view.diagnostics.length === 0 : !hasFile);
  const before = isReplay ? focusedGoal(mode.frames[mode.index - 1]?.view) : state.before;
  const goals = view && focusedGoal(view) && (
    <>
      <GoalPane view={view} before={before} />
      <OthersPane view={view} />
    </>
  );
  const preview = view && state.preview && mode.kind === 'input' && (
    <PreviewPane reply={state.preview} view={view} line={state.editor.text} />
  );
  return (
    <Box>
      <Column width={isSplit ? columns - goalWidth(columns) - 1 : columns} height={height}>
        {!isReplay && <LessonPane state={state} />}
        {view?.definition &&
          (state.term && !isReplay ? (
            <TermPane name={view.definition.name} term={state.term} />
          ) : (
            <DefinitionPane view={view} />
          ))}
        {!view?.definition && isIdle && <WelcomePane hasFile={view?.path !== undefined} />}
        {!isSplit && goals}
        {view && mode.kind !== 'problems' && <ProblemsPane view={view} />}
        <Spacer />
        <MessagePane state={state} />
        {!isSplit && preview}
        {'items' in mode && <Menu mode={mode} />}
      </Column>
      {isSplit && (
        <Column width={goalWidth(columns)} height={height} divided>
          {goals}
          <Spacer />
          {preview}
        </Column>
      )}
    </Box>
  );
}
