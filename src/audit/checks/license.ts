import { headingsAbove } from '../../documents/doc';
import { textOf } from '../../snapshot/derived';
import { defineCheck, type Issue } from '../check';
import { isMainReadme } from '../text';

// How each is named, and a phrase of its text. The first that matches a licence file is its licence.
const FAMILIES: [name: string, named: RegExp, phrase: RegExp][] = [
  ['AGPL', /\bAGPL|Affero/i, /GNU AFFERO GENERAL PUBLIC LICENSE/],
  ['LGPL', /\bLGPL|Lesser General/i, /GNU (?:LESSER|LIBRARY) GENERAL PUBLIC LICENSE/],
  ['GPL', /\bGPL|GNU General Public/i, /GNU GENERAL PUBLIC LICENSE/],
  ['MPL', /\bMPL\b|Mozilla Public/i, /Mozilla Public License/],
  ['Apache', /\bApache[- ](?:Licen|v?2)|Apache Software Licen/i, /Apache License/],
  ['MIT', /\bMIT\b/, /Permission is hereby granted, free of charge|\bMIT Licen/],
  ['ISC', /\bISC\b/, /Permission to use, copy, modify, and\/or distribute|ISC Licen/],
  ['BSD', /BSD\b/, /Redistribution and use in source and binary forms|BSD [23]-Clause/],
  ['Unlicense', /\bUnlicense\b/i, /free and unencumbered software/],
];
const MANIFESTS = ['package.json', 'Cargo.toml', 'pyproject.toml', 'composer.json'];

interface LocatedClaim {
  file: string;
  line: number;
  families: string[];
}

const namedIn = (text: string): string[] => FAMILIES.filter(([, named]) => named.test(text)).map(([name]) => name);

export const license = defineCheck({
  name: 'license',
  summary: 'Licences that differ',
  fix: 'Name the same licence in the manifest, the licence file and the README.',
  area: 'evidence',
  cap: 4,
  harm: 7,
  severity: 'error',
  async run({ tree, pages }) {
    const files = tree.children('').filter((name) => /^(?:licen[cs]e|copying|unlicense)/i.test(name));
    const texts = await Promise.all(
      files.map(async (name) => ((await textOf(tree, name)) ?? '').slice(0, 3000).replace(/\s+/g, ' ')),
    );
    const locatedClaims: LocatedClaim[] = [
      {
        file: files[0] ?? '',
        line: 1,
        families: texts.flatMap((text) => FAMILIES.find(([, , phrase]) => phrase.test(text))?.[0] ?? []),
      },
    ];
    for (const file of MANIFESTS) {
      const lines = ((await textOf(tree, file)) ?? '').split('\n');
      const field = /(?:^|[{,\s])"?license"? ?[:=] ?(?:\{ ?text ?= ?)?["']([^"']*)/;
      const at = lines.findIndex((line) => field.test(line));
      locatedClaims.push({ file, line: at + 1, families: namedIn(field.exec(lines[at] ?? '')?.[1] ?? '') });
    }
    for (const { path: file, doc } of pages.filter(({ path }) => isMainReadme(path))) {
      const isOwn = (text: string, line: number): boolean =>
        /^\W*licen[cs]/i.test(headingsAbove(doc, line)[0]?.text ?? '') ||
        /licensed under|released under|^\W*licen[cs]e:/i.test(text);
      const passages = doc.passages.filter(({ text, line }) => isOwn(text, line) && namedIn(text).length > 0);
      locatedClaims.push({
        file,
        line: passages[0]?.line ?? 1,
        families: passages.flatMap(({ text }) => namedIn(text)),
      });
    }
    const [first, ...others] = locatedClaims.filter(({ families }) => families.length > 0);
    const issues = others
      .filter(({ families }) => !families.some((name) => first?.families.includes(name)))
      .map(({ file, line, families: [claim = ''] }): Issue => ({
        file,
        line,
        claim,
        message: `the licence is ${claim} here, but ${first?.families.join(' or ') ?? ''} in ${first?.file ?? ''}`,
      }));
    return { issues, ruinAt: 1 };
  },
});
