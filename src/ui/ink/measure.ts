// Stands in for Ink's `measure-text.js` (see scripts/ink.js), which keeps every text for ever.

import stringWidth from './cells.ts';

export default function measureText(text: string): { width: number; height: number } {
  const lines = text === '' ? [] : text.split('\n');
  return { width: Math.max(0, ...lines.map(stringWidth)), height: lines.length };
}
