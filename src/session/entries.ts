// The shapes of typed lines, as far as the faces must know them without parsing.

const DEFINITION = /^\s*(?:data\s+[^\s:]+|(?:opaque\s+)?[^\s:=◂;()]+\s*(?:[:◂]|=(?![=>])))/u;
const BINDER = /^(?:[λΛΠ∀ιΣμ∏µ\\]|forall|Pi|iota)$/u;
const PUNCTUATION =
  /\\(?:lambda|Lambda)\b|\\(?![A-Za-z]{3})|\b(?:forall|Pi|iota)\b|μ'|[λΛΠ∀ιΣμ∏µ([{}\])]|\.(?!\d)/gu;

export function isBlank(line: string): boolean {
  return /^\s*(?:--.*)?$/.test(line);
}

/** A line that starts with `:`, as its name and the rest. */
export function commandOf(line: string): { name: string; argument: string } | undefined {
  const match = /^\s*(:\S*)[^\S\n]*([^]*)$/.exec(line);
  return match ? { name: match[1]!, argument: match[2]! } : undefined;
}

export function pathArgument(argument: string): string {
  return argument.trim().replace(/^(["'])(.*)\1$/, '$2');
}

/** Whether `text` starts a definition and has not reached the full stop that ends it. */
export function isUnfinishedDefinition(text: string): boolean {
  const code = text.replace(/--.*/g, '').trimEnd();
  if (!DEFINITION.test(code)) return false;
  if (!code.endsWith('.')) return true;
  let binders = 0;
  let depth = 0;
  for (const [token] of code.slice(0, -1).matchAll(PUNCTUATION)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    else if (depth > 0) continue;
    else if (token === '.') binders = Math.max(0, binders - 1);
    else if (BINDER.test(token) || token.startsWith('\\')) binders++;
  }
  return depth > 0 || binders > 0;
}

/** Splits pasted text into lines to run. Indented lines and open definitions carry on. */
export function splitEntries(text: string): string[] {
  const entries: string[] = [];
  let margin = 0;
  for (const line of text.split('\n').filter((line) => !isBlank(line))) {
    const last = entries.at(-1);
    const indent = line.search(/\S/);
    const carriesOn =
      last !== undefined &&
      (isUnfinishedDefinition(last) || (indent > margin && !/^\s*:[a-z]/.test(line)));
    if (carriesOn) entries.push(`${entries.pop()}\n${line}`);
    else {
      entries.push(line.trim());
      margin = indent;
    }
  }
  return entries;
}
