// Replies that are made outside the interpreter.

import type { ErrorCode, Reply, View } from './protocol.ts';

export function answer({ goals, focus }: View, text: string): Reply {
  return { ok: true, text, goals, focus, changed: false, diagnostics: [] };
}

export function refusal(view: View, line: string, code: ErrorCode, message: string): Reply {
  const lines = line.split('\n');
  const end = { endLine: lines.length, endColumn: [...lines.at(-1)!].length + 1 };
  return {
    ...answer(view, message),
    ok: false,
    diagnostics: [{ severity: 'error', code, message, line: 1, column: 1, ...end }],
  };
}

export function errorCode(reply: Reply): ErrorCode | undefined {
  if (reply.ok) return undefined;
  return reply.diagnostics.find(({ severity }) => severity === 'error')?.code;
}

export function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ');
}
