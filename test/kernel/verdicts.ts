// Tests that say whether the kernel admits a definition.

import test from 'ava';
import { Rejection } from '../../src/kernel/context.ts';
import { isProved } from '../../src/kernel/definitions.ts';
import { defined } from './terms.ts';

export const accepts = (title, type, body) =>
  test(`accepts ${title}`, (t) => t.true(isProved(defined(type, body))));

export const rejects = (title, type, body, message) =>
  test(`rejects ${title}`, (t) =>
    void t.throws(() => defined(type, body), { instanceOf: Rejection, message }));
