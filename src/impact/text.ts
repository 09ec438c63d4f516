import { listSome } from '../support/words';
import type { ImpactSection } from './report';

/** A section's place and heading, then why it is listed. `quote` marks the text that comes from the repository. */
export function sectionLines(
  { file, line, endLine, heading, because }: ImpactSection,
  quote: (text: string) => string = String,
): string[] {
  const reasons = because.map(({ name, path, reason }) => {
    const home = name === path || path === file ? '' : ` in ${quote(path)}`;
    return `${quote(name)}${home}: ${quote(reason)}`;
  });
  return [
    `${quote(file)}:${line}-${endLine}  ${heading && quote(heading)}`.trimEnd(),
    `  ${listSome(reasons, 3).replaceAll('\n', ' ')}`,
  ];
}
