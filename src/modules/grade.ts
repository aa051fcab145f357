// Holding a submission to the definitions that a specification asks for. Core terms are compared,
// so no notation, import or name can make one statement pass for another.

import { erase } from '../core/erase.ts';
import { childrenOf, sameNode } from '../core/inspect.ts';
import { memo } from '../core/memo.ts';
import { asSuccessor } from '../core/numerals.ts';
import { classifierOf, termOf } from '../core/quote.ts';
import { show } from '../elaborate/display/display.ts';
import type { Definition } from '../elaborate/scope.ts';
import { spend } from '../kernel/budget.ts';
import { isProved } from '../kernel/definitions.ts';
import type { Term } from '../kernel/term.ts';
import type { Head } from '../kernel/value.ts';
import { printDeclaration } from '../print/print.ts';
import { nowhere, shifted, type Span } from '../syntax/tree.ts';
import { definedNames } from './declare.ts';
import { type Checked, isError, type Module, type Problem } from './module.ts';
import type { Workspace } from './workspace.ts';

export interface Verdict {
  name: string;
  status: Module['status'];
  /** The specification asks for it. */
  specified?: true;
}

/** The definitions, kinds and datatypes of a declaration, without constructors and projections. */
function subjectsOf({ syntax }: Checked): string[] {
  if (syntax.kind === 'operator') return [];
  const names =
    syntax.kind === 'data'
      ? [syntax, ...syntax.others].map(({ name }) => name)
      : definedNames(syntax);
  return names.map(({ text }) => text);
}

function statusOf({ outcome }: Checked): Verdict['status'] {
  if (outcome.problems.some(isError)) return 'error';
  return outcome.isListed || outcome.proved ? 'ok' : 'holes';
}

export const verdictsOf = ({ declarations }: Module): Verdict[] =>
  declarations.flatMap((each) =>
    subjectsOf(each).map((name) => ({ name, status: statusOf(each) })),
  );

interface Defined {
  readonly declaration: Checked;
  readonly definition: Definition;
}

const definedIn = ({ declarations }: Module, name: string): Defined[] =>
  declarations.flatMap((declaration) =>
    declaration.outcome.bindings.flatMap(([bound, entry]) =>
      bound === name ? [{ declaration, definition: entry.definition }] : [],
    ),
  );

/** The submission, with a problem for each way in which it falls short. */
export function graded(
  workspace: Workspace,
  specification: Module,
  submission: Module,
): { module: Module; verdicts: Verdict[] } {
  const grader = new Grader(specification, submission);
  const verdicts = verdictsOf(submission);
  const problems = [...submission.problems];
  // An unreadable file has its error, and nothing else to say.
  const isRead = submission.text !== '' || submission.status !== 'error';
  for (const declaration of specification.declarations) {
    const subjects = subjectsOf(declaration);
    for (const [i, name] of subjects.entries()) {
      // What a datatype brings with it counts as a part of it.
      const parts = declaration.outcome.bindings.filter(
        ([bound]) => bound === name || (i === 0 && !subjects.includes(bound)),
      );
      const findings = parts.map(([bound, { definition }]) => {
        try {
          return workspace.metered(() => grader.finding(bound, definition));
        } catch (error) {
          return { status: 'error', message: workspace.explain(error, nowhere).message } as const;
        }
      });
      const {
        status,
        message,
        at = nowhere,
      }: Finding = findings.find((each) => each.status !== 'ok') ?? findings[0]!;
      const index = verdicts.findIndex((each) => each.name === name && !each.specified);
      verdicts[index < 0 ? verdicts.length : index] = { name, status, specified: true };
      if (!message || !isRead) continue;
      const kind: Pick<Problem, 'severity' | 'code'> =
        status === 'error'
          ? { severity: 'error', code: 'not-as-specified' }
          : { severity: 'warning', code: 'unfinished' };
      problems.push({ ...kind, message, definition: name, start: at.start, end: at.end });
    }
  }
  const statuses = [submission, ...verdicts].map(({ status }) => status);
  const status = statuses.includes('error') ? 'error' : statuses.includes('holes') ? 'holes' : 'ok';
  problems.sort((a, b) => a.start - b.start);
  return { module: { ...submission, status, problems }, verdicts };
}

/** With no message, the submission's own problems and goals say why. */
interface Finding {
  readonly status: Verdict['status'];
  readonly message?: string;
  readonly at?: Span;
}

/** Where two terms part: the innermost definition that the specification names, if they part in one. */
interface Difference {
  readonly inside?: string;
}

class Grader {
  private readonly compared = new Map<Head, Map<Head, Difference | undefined>>();
  /** The specification's own definitions. */
  private readonly homes = new Map<Head, Checked>();

  constructor(
    private readonly specification: Module,
    private readonly submission: Module,
  ) {
    for (const declaration of specification.declarations)
      for (const [, { definition }] of declaration.outcome.bindings)
        if (definition.head) this.homes.set(definition.head, declaration);
  }

  finding(name: string, wanted: Definition): Finding {
    const findings = this.candidates(name).map((given) => this.against(name, wanted, given));
    const best = (status: Finding['status']): Finding | undefined =>
      findings.find((each) => each.status === status);
    const message = `${name} is missing${this.statementOf(wanted)}`;
    return best('ok') ?? best('holes') ?? findings[0] ?? { status: 'error', message };
  }

  /** Only `_` can have several. A definition may also come from an import. */
  private candidates(name: string): (Pick<Defined, 'definition'> & Partial<Defined>)[] {
    const own = definedIn(this.submission, name);
    const imported = this.submission.context.scope.lookup(name);
    return own.length === 0 && imported ? [{ definition: imported.definition }] : own;
  }

  private against(
    name: string,
    wanted: Definition,
    given: Pick<Defined, 'definition'> & Partial<Defined>,
  ): Finding {
    const { declaration, definition } = given;
    const named = declaration && definedNames(declaration.syntax);
    const place = named?.find(({ text }) => text === name) ?? named?.[0];
    const at = place ? shifted(place, declaration!.offset) : nowhere;
    const fault = (what: string): Finding => ({ status: 'error', message: `${name} ${what}`, at });
    const status = declaration ? statusOf(declaration) : 'ok';
    // A kind is expanded wherever it is used.
    if (wanted.kind || (!definition.head && status !== 'ok')) return { status };
    if (!wanted.head)
      return fault('cannot be compared, since its statement does not check in the specification.');
    if (definition.parameters.length !== wanted.parameters.length)
      return fault('takes other parameters from its module than in the specification.');
    const difference = definition.head
      ? this.between(erase(classifierOf(wanted.head)), erase(classifierOf(definition.head)))
      : {};
    if (difference?.inside)
      return fault(`speaks of another ${difference.inside} than the specification's.`);
    if (difference)
      return fault(`has another statement than the specification's${this.statementOf(wanted)}`);
    if (status !== 'ok' || isProved(definition.head!)) return { status };
    return { status: 'holes', message: `${name} is not finished.`, at };
  }

  private statementOf({ head }: Definition): string {
    return head ? `:\n${head.name} : ${show(this.specification.context, classifierOf(head))}` : '.';
  }

  private between(wanted: Term, given: Term): Difference | undefined {
    spend();
    // How a numeral is held depends on the imports.
    if (wanted.tag !== given.tag) [wanted, given] = [asSuccessor(wanted), asSuccessor(given)];
    if (wanted.tag === 'ref' && given.tag === 'ref')
      return this.betweenHeads(wanted.head, given.head);
    const [parts, others] = [childrenOf(wanted), childrenOf(given)];
    if (!sameNode(wanted, given) || parts.length !== others.length) return {};
    for (const [i, part] of parts.entries()) {
      const difference = this.between(part, others[i]!);
      if (difference) return difference;
    }
    return undefined;
  }

  private betweenHeads(wanted: Head, given: Head): Difference | undefined {
    if (wanted === given) return undefined;
    const known = memo(this.compared, wanted, () => new Map());
    const difference = memo(known, given, () => {
      const found = this.betweenBodies(wanted, given);
      const { scope } = this.specification.context;
      const isNamed = wanted.name === given.name && scope.lookup(wanted.name);
      return found && !found.inside && isNamed ? { inside: wanted.name } : found;
    });
    // With another name there, the statement itself was changed.
    return difference && wanted.name !== given.name ? {} : difference;
  }

  /** A type depends on a term only through its erasure. */
  private betweenBodies(wanted: Head, given: Head): Difference | undefined {
    if (wanted.definition)
      return given.definition
        ? this.between(erase(termOf(wanted.definition)), erase(termOf(given.definition)))
        : this.betweenTexts(wanted, given);
    const isCounterpart = this.candidates(wanted.name).some(
      ({ definition }) => definition.head === given,
    );
    if (!isCounterpart || !this.homes.has(wanted)) return {};
    // An exercise may be solved in any way.
    const isExercise = this.homes.get(wanted)!.outcome.holes.length > 0;
    return isExercise ? undefined : this.betweenTexts(wanted, given);
  }

  /** A definition that waits for an exercise to be solved has no body yet. */
  private betweenTexts(wanted: Head, given: Head): Difference | undefined {
    const home = this.homes.get(wanted);
    const other = definedIn(this.submission, given.name).find(
      (each) => each.definition.head === given,
    );
    const textOf = ({ syntax }: Checked): string | undefined =>
      syntax.kind === 'unparsed' ? undefined : printDeclaration(syntax, { width: Infinity });
    if (!home || !other || textOf(home) !== textOf(other.declaration)) return {};
    for (const [name, entry] of home.outcome.lookups) {
      const meanings = [entry, other.declaration.context.scope.lookup(name)];
      const [a, b] = meanings.map(
        (each) => each?.meaning.definition.head && each.meaning.typed.term,
      );
      const [one, two] = meanings.map((each) => JSON.stringify(each?.definition.operator?.fixity));
      const difference = one !== two || !a !== !b ? {} : a && b && this.between(erase(a), erase(b));
      if (difference) return difference;
    }
    return undefined;
  }
}
