// Every part of a shell script that can do something, wherever it is nested.
import { forEachChild, parse, type SyntaxNode } from 'unbash';
import { type Argv, VARIABLE } from '../../project/call';
import { staticValueOf } from '../../rules/command/shell-syntax';
import { nameOf } from '../../support/paths';
import { DOWNLOADERS, INTERPRETERS } from './programs';

export interface Parts {
  calls: { argv: Argv; text: string }[];
  /** The targets of redirections. */
  writes: string[];
  reads: string[];
  variables: string[];
  /** A download reaches an interpreter. */
  runsDownload: boolean;
  /** Something whose effect cannot be read off: a background job, a function, a syntax error. */
  oddity?: string;
}

export function partsOf(source: string): Parts {
  const parts: Parts = { calls: [], writes: [], reads: [], variables: [], runsDownload: false };
  const visit = (node: SyntaxNode): void => {
    const first = parts.calls.length;
    forEachChild(node, visit);
    if (node.type === 'Script' && node.errors?.length) parts.oddity = 'it does not parse';
    else if (node.type === 'Function' || node.type === 'Coproc' || node.type === 'While')
      parts.oddity ??= 'it defines a function or loops';
    else if (node.type === 'Statement' && node.background) parts.oddity ??= 'it starts a background job';
    else if (node.type === 'Assignment') parts.variables.push(node.name);
    else if (node.type === 'Redirect' && node.target) {
      const target = staticValueOf(node.target);
      const isDescriptor = node.operator.endsWith('&') && /^(?:\d+|-)$/.test(target);
      if (!isDescriptor && !/^\/dev\/(?:null|stdout|stderr)$/.test(target))
        (node.operator.includes('>') ? parts.writes : parts.reads).push(target);
    } else if (node.type === 'Command' && node.name) {
      const words = [node.name, ...node.args];
      const argv = words.map((word) => (word.type === 'Word' ? staticValueOf(word) : word.text));
      parts.calls.push({ argv, text: words.map(({ text }) => text).join(' ') });
    }
    if (node.type === 'Pipeline' || node.type === 'Command') {
      const inside = parts.calls.slice(first).map(({ argv }) => argv);
      const download = inside.findIndex(([program = '']) => DOWNLOADERS.test(nameOf(program)));
      const interprets = (argv: Argv): boolean =>
        argv.slice(0, 3).some((word, at) => INTERPRETERS.test(nameOf(word)) || (at === 0 && word === VARIABLE));
      if (download !== -1 && inside.slice(download + 1).some(interprets)) parts.runsDownload = true;
    }
  };
  visit(parse(source));
  return parts;
}
