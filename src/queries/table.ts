// The commands that ask about terms and about the library. None of them changes anything.

import { assumptions } from './assumptions.ts';
import { browse } from './browse.ts';
import type { Command } from './command.ts';
import * as compute from './compute.ts';
import { info } from './info.ts';
import { showPlace, showSource } from './reading/commands.ts';
import { search } from './search.ts';

export const queryCommands: readonly Command[] = [
  {
    name: ':type',
    usage: ':type E',
    summary: 'Show the type of a term, or the kind of a type',
    details: "Like every query, it sees the focused goal's variables, erased ones too.",
    run: compute.showType,
  },
  {
    name: ':erase',
    usage: ':erase E',
    summary: 'Show a term without its annotations; for a name, its definition',
    details: 'Erasures are what equations compare. Try `:erase elimId`.',
    run: compute.showErasure,
  },
  {
    name: ':eval',
    usage: ':eval E',
    summary: 'Compute a term, and show it with constructors and numerals',
    details: '`:eval mul 7 13` gives 91. A type is unfolded as far as its outermost form.',
    run: compute.showValue,
  },
  {
    name: ':raw',
    usage: ':raw E',
    summary: 'Compute a term, and show it as a pure λ-term',
    details: 'The term need not have a type. Try `:raw 2`.',
    run: compute.showNormalForm,
  },
  {
    name: ':steps',
    usage: ':steps E',
    summary: 'Show a reduction step by step',
    details: 'Each line is marked β, or with the name of the definition that it unfolds.',
    run: compute.showReduction,
  },
  {
    name: ':cost',
    usage: ':cost E',
    summary: 'Count the β-steps of a call, and the size of its normal form',
    details: 'Its arguments are evaluated first. Compare `:cost pred 10` with `:cost pred 1000`.',
    run: compute.showCost,
  },
  {
    name: ':browse',
    usage: ':browse [MODULE]',
    summary: "Browse the library's modules and your own",
    argument: 'module',
    run: browse,
  },
  {
    name: ':info',
    usage: ':info NAME [encoding]',
    summary: "Show a name's type, comment, source, erasure and users",
    details:
      'It need not be imported. With `encoding`, shows what a `data` declaration stands for.',
    run: info,
  },
  {
    name: ':source',
    usage: ':source [NAME]',
    summary: 'Read the document, or the file of a name, with types and goals',
    details: 'Without a terminal, it prints the declaration.',
    run: showSource,
  },
  {
    name: ':at',
    usage: ':at LINE:COLUMN',
    summary: 'Show the expression at a place, its type and its definition, and the goals there',
    details: 'With a line alone, the place is the start of its text.',
    run: showPlace,
  },
  {
    name: ':assumptions',
    usage: ':assumptions NAME',
    summary: 'List the holes, errors and module parameters that a name rests on',
    details:
      'It follows the definition through all that it uses, in imports too. ' +
      '"Nothing" means that the kernel has checked all of that.',
    run: assumptions,
  },
  {
    name: ':search',
    usage: ':search QUERY',
    summary: 'Find definitions by a part of the name, or by a type pattern',
    details:
      'In a pattern, `_` stands for anything, and a variable for the same thing each time: ' +
      '`:search {add _ zero ≃ _}`, `:search {add m n ≃ add n m}`, `:search List _ ➔ Nat`.',
    run: search,
  },
];
