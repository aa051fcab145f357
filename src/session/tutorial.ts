// The guided course. The lesson under way is the one whose definition is on the screen.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { readTextIfAny } from '../io/read.ts';
import { reason } from '../io/reason.ts';
import { writeText } from '../io/write.ts';
import type { Reply, View } from '../protocol/protocol.ts';
import type { Session } from './session.ts';

export interface Lesson {
  title: string;
  /** Lines to run before the exercise is stated. */
  setup?: string[];
  name: string;
  statement: string;
  /** The patterns of a first clause, for an exercise that is done by clauses. */
  patterns?: string;
  text: string;
  solution: string[];
  /** Ends a part of the course: it is said in place of starting the next lesson. */
  farewell?: string;
}

export const lessons: readonly Lesson[] = [
  {
    title: 'The identity function',
    name: 'myId',
    statement: '∀ X : ★. X ➔ X',
    text: 'A proof is a term, and a goal is a hole in it. Tactics fill holes. Type `intro X x` and Enter to name the type and the argument, then `exact x` to give the answer. Watch the term grow.',
    solution: ['intro X x', 'exact x'],
  },
  {
    title: 'Working backwards',
    name: 'myCompose',
    statement: '∀ A B C : ★. (B ➔ C) ➔ (A ➔ B) ➔ A ➔ C',
    text: 'Start with `intro A B C g f a`. Then `apply g` turns the goal into what g needs. Before you press Enter, the preview shows what a tactic would leave. `assumption` finds a hypothesis that fits, and Ctrl-Z undoes a step.',
    solution: ['intro A B C g f a', 'apply g', 'apply f', 'assumption'],
  },
  {
    title: 'Erased arguments',
    name: 'myKeep',
    statement: '∀ A : ★. A ➾ A ➔ A',
    text: 'An argument of `➾` or `∀` is erased: types may mention it, but the program cannot use it. After `intro A hidden shown`, try `exact hidden`. A refused step changes nothing. Then finish the proof.',
    solution: ['intro A hidden shown', 'exact shown'],
  },
  {
    title: 'Pairs and several goals',
    name: 'mySwap',
    statement: '∀ A B : ★. A × B ➔ B × A',
    text: 'After `intro A B p`, take the pair apart with `cases p as a b` and build the new one with `split`. That leaves two goals: Tab on an empty line moves between them. `split ; assumption` runs the second tactic on both.',
    solution: ['intro A B p', 'cases p as a b', 'split', 'exact b', 'exact a'],
  },
  {
    title: 'Equations compute',
    name: 'myFour',
    statement: '{add 2 2 ≃ 4}',
    text: '`{a ≃ b}` says that two programs are the same. `refl` proves it when both sides compute to one term. First ask for `:eval add 2 2` and `:type add`. To type ≃ yourself, write `==`; `:help symbols` lists the rest.',
    solution: ['refl'],
  },
  {
    title: 'Rewriting',
    name: 'myCong',
    statement: 'Π m n : Nat. {m ≃ n} ➔ {suc m ≃ suc n}',
    text: 'Name the equation with `intro m n e`. Then `rewrite e` replaces its left side by its right in the goal, and `rewrite <- e` goes the other way. What changed is underlined.',
    solution: ['intro m n e', 'rewrite e', 'refl'],
  },
  {
    title: 'Hints and absurdity',
    name: 'myApart',
    statement: 'Π n : Nat. {suc n ≃ zero} ➔ Empty',
    text: 'Programs that behave differently cannot be equal, and `contradiction` proves anything from such an equation. After `intro n e`, press Ctrl-G for hints: tactics that have been tried on this goal and work. Enter runs one.',
    solution: ['intro n e', 'contradiction e'],
  },
  {
    title: 'Induction',
    name: 'myAddZero',
    statement: 'Π n : Nat. {add n zero ≃ n}',
    text: '`add` recurses on its first argument, so this does not compute. After `intro n`, use `induction n as k ih`. In the successor case, `simpl` takes a step, and then you can rewrite with ih. The zero case computes.',
    solution: ['intro n', 'induction n as k ih', 'simpl', 'rewrite ih', 'refl', 'refl'],
  },
  {
    title: 'Intersections',
    name: 'myBoth',
    statement: 'ι f : (∀ X : ★. X ➔ X). {f ≃ id}',
    text: '`ι x : A. B` is one program with two types: inductive types are built from it. `split` asks for both views. Give `exact id` for the first, and see what the second must erase to. `auto` searches for a proof that does.',
    solution: ['split', 'exact id', 'auto'],
  },
  {
    title: 'Induction itself',
    setup: [':import Mendler ·NF nfimap'],
    name: 'myIndNat',
    statement: '∀ P : Nat ➔ ★. (Π n : Nat. P n ➔ P (suc n)) ➔ P zero ➔ Π n : Nat. P n',
    text: 'Nat is a λ-encoding, and indNat a theorem. After `intro P s z n`, use the generic principle: `induction n using induction as R c ih v`, then `cases v as u r`. For zero, `cases u` and `exact z`. For a successor, `elimId -c r` is r cast to Nat: `apply s (elimId -c r)`, then `apply ih`.',
    solution: [
      'intro P s z n',
      'induction n using induction as R c ih v',
      'cases v as u r',
      'cases u',
      'exact z',
      'apply s (elimId -c r)',
      'apply ih',
    ],
    farewell:
      'That ends the first part, on the logic itself. `:lesson` starts the second, on clauses, inversion and `simp`, where no encoding shows. `:save FILE` keeps your proofs.',
  },
  {
    title: 'Functions by clauses',
    name: 'myDouble',
    statement: 'Nat ➔ Nat',
    patterns: 'n',
    text: 'A function is a list of clauses, `| PATTERNS ➔ BODY`. To double a number, `:split n as k` makes a clause for each constructor. Give `exact 0` for zero. A clause may call the function on a part of its pattern: `exact suc (suc (myDouble k))`. Then try `:eval myDouble 21`.',
    solution: [':split n as k', 'exact 0', 'exact suc (suc (myDouble k))'],
  },
  {
    title: 'Proofs by clauses',
    name: 'myAppendNil',
    statement: 'Π xs : List Nat. xs ++ [] ≃ xs',
    patterns: 'xs',
    text: 'A proof by induction is a recursive function too. After `:split xs as x rest`, the empty list computes. In the other clause, `simpl` takes a step, and the call `myAppendNil rest` is the induction hypothesis: rewrite with it. A call on the whole list would be refused.',
    solution: [':split xs as x rest', 'refl', 'simpl', 'rewrite myAppendNil rest', 'refl'],
  },
  {
    title: 'Inversion',
    setup: [
      'data IsEven : Nat ➔ ★ = isEvenZero : IsEven 0 | isEvenMore {n : Nat} (IsEven n) : IsEven (suc (suc n)).',
    ],
    name: 'myOdd',
    statement: 'IsEven 3 ➔ Empty',
    text: '`IsEven` is declared by `data` with two rules, which `:info IsEven` shows: 0 is even, and so is 2 more than an even number. After `intro three`, `inversion three as one` asks which rules could have proved it, and keeps only those. Invert what is left: no rule fits.',
    solution: ['intro three', 'inversion three as one', 'inversion one'],
  },
  {
    title: 'Simplifying',
    name: 'myLength',
    statement: 'Π xs ys : List Nat. ys ≃ [] ➔ length (reverse xs ++ ys) ≃ length xs',
    text: '`simp` computes, and rewrites with every lemma marked `@[simp]`, until nothing changes. Try it after `intro xs ys empty`: it says which lemmas it used. `simp [empty]` uses that hypothesis too, and `simp [*]` all of them. `:prove @[simp] NAME : TYPE` marks a lemma of your own.',
    solution: ['intro xs ys empty', 'simp', 'simp [empty]'],
    farewell:
      'That was the last lesson. `:save FILE` keeps your proofs, `:prove NAME : TYPE` starts one of your own, and `:browse` shows the library.',
  },
];

export function lessonOf(view: View): Lesson | undefined {
  const name = view.definition?.name.replace(/'+$/, '');
  return view.goals.length === 0 ? undefined : lessons.find((lesson) => lesson.name === name);
}

const defines = (text: string, name: string): boolean => new RegExp(`^${name}\\s`, 'm').test(text);

/** The last lesson that `text` has an exercise of, or -1. */
const furthestIn = (text: string): number =>
  lessons.findLastIndex(({ name }) => defines(text, `${name}'*`));

/** Keeps the document in `file` while it has exercises. Returns a warning if it cannot. */
function keepProgress(session: Session, file: string): string | undefined {
  let kept = '';
  const keep = (): string | undefined => {
    const { text } = session.engine.snapshot;
    if (text === kept || furthestIn(text) < 0) return undefined;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      writeText(file, text);
      kept = text;
      return undefined;
    } catch (error) {
      return `Your progress cannot be kept (${reason(error)}), so use \`:save FILE\`.`;
    }
  };
  session.onStep = keep;
  return keep();
}

/**
 * Adds the course to `session`, and starts the lesson with that number. With a `progress` file,
 * earlier proofs are brought back, and without a number the course goes on from them.
 */
export async function startTutorial(
  session: Session,
  number: number | undefined,
  progress?: string,
): Promise<Reply> {
  let latest = -1;

  const begin = async (index: number): Promise<Reply> => {
    const lesson = lessons[index];
    if (!lesson) return session.refuse('usage', `The lessons are numbered 1 to ${lessons.length}.`);
    if (lessonOf(session.view)) await session.run(':abort');
    for (const line of lesson.setup ?? []) await session.run(line);
    // A lesson that is taken again needs another name, since the first proof may still be there.
    let { name } = lesson;
    while (defines(session.engine.snapshot.text, name)) name += "'";
    latest = index;
    const header = `${name} : ${lesson.statement}`;
    const { patterns } = lesson;
    const reply = await session.run(
      patterns ? `${header}\n  | ${patterns} ➔ ●.` : `:prove ${header}`,
    );
    return reply.ok ? { ...reply, text: '' } : reply;
  };
  const current = (): number => {
    const lesson = lessonOf(session.view);
    return lesson ? lessons.indexOf(lesson) : latest;
  };

  session.afterStep = async (reply) => {
    const index = lessons.findIndex(({ name }) => name === reply.proved?.name.replace(/'+$/, ''));
    if (!reply.proved || index < 0) return reply;
    const { farewell } = lessons[index]!;
    if (farewell) return { ...reply, text: farewell };
    const next = await begin(index + 1);
    return { ...next, text: `${reply.proved.source}\n${next.text}`.trim(), proved: reply.proved };
  };
  session.ownCommands.push(
    {
      name: ':lesson',
      usage: ':lesson [N]',
      summary: 'Skip to the next lesson, or go to lesson N',
      argument: 'none',
      run: (_, argument) => begin(argument.trim() === '' ? current() + 1 : Number(argument) - 1),
    },
    {
      name: ':solution',
      usage: ':solution',
      summary: "Show this lesson's solution",
      argument: 'none',
      run: () => session.say(lessons[current()]!.solution.join('\n')),
    },
  );
  await session.open(undefined);
  const text = (progress && readTextIfAny(progress)) || '';
  latest = furthestIn(text);
  const resumed = latest >= 0 && (await session.adopt({ ...session.engine.snapshot, text }));
  if (resumed && !resumed.ok) return resumed;
  const open = lessonOf(session.view);
  const wanted = number ? number - 1 : open ? current() : latest + 1;
  const isOver = wanted === lessons.length;
  const reply = isOver || open === lessons[wanted] ? session.say('') : await begin(wanted);
  const notes = [
    resumed && 'Resumed, with your earlier proofs. `:lesson 1` goes back to the start.',
    isOver
      ? lessons.at(-1)!.farewell
      : 'Stuck? `:solution` shows an answer, and `:lesson` skips to the next lesson.',
    progress && keepProgress(session, progress),
  ];
  return reply.ok ? { ...reply, text: notes.filter(Boolean).join('\n') } : reply;
}
