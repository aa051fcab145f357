// Gathers the licences of the packages whose code is in the bundle.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';

const read = (...path) => readFileSync(join(root, ...path), 'utf8');

/** Maps the folder of each bundled package to its bundled files. */
function bundledPackages({ outputs }) {
  const packages = new Map();
  for (const file of Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs))) {
    const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
    if (folder) packages.set(folder, [...(packages.get(folder) ?? []), file]);
  }
  return packages;
}

function licenceText(folder, files, license) {
  const own = readdirSync(join(root, folder))
    .filter((name) => /^(?:licen[cs]e|copying|notice)/i.test(name))
    .sort();
  if (own.length > 0) return own.map((name) => read(folder, name).trim()).join('\n\n');
  // yoga-layout names its licence and its holder, but is published without the text.
  const copyright = files.map((file) => /Copyright .*/.exec(read(file))?.[0]).find(Boolean);
  if (license !== 'MIT' || !copyright) throw new Error(`${folder} is bundled without a licence`);
  return read('LICENSE')
    .replace(/Copyright .*/, copyright)
    .trim();
}

/** `metafile` is esbuild's account of the build. */
export function licences(metafile) {
  const sections = [...bundledPackages(metafile)].map(([folder, files]) => {
    const { name, version, license } = JSON.parse(read(folder, 'package.json'));
    return `${name} ${version} (${license})\n\n${licenceText(folder, files, license)}`;
  });
  const opening = 'The files in this folder contain code from these packages.';
  return `${[opening, ...new Set(sections.sort())].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}
