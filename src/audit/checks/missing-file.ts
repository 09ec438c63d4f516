import { defineCheck } from '../check';

// Each weighs the points that it costs, which is less than a false statement does but for the first two.
// Forges look in the root, `.github` and `docs`.
const EXPECTED = [
  { file: 'README.md', name: /^readme\b/i, weight: 14, why: 'nothing says what the project is' },
  { file: 'LICENSE', name: /^(?:licen[cs]e|copying|unlicense)/i, weight: 3, why: 'nobody may use the project' },
  { file: 'CONTRIBUTING.md', name: /^contributing\b/i, weight: 0.4, why: 'nothing says how to propose a change' },
  { file: 'SECURITY.md', name: /^security\b/i, weight: 0.3, why: 'nothing says where to report a vulnerability' },
  {
    file: 'CHANGELOG.md',
    name: /^(?:change[_-]?log|changes|history|news|release[_-]?notes|\.changeset)\b/i,
    weight: 0.3,
    why: 'what each release changed is not in the repository',
  },
  { file: 'CODE_OF_CONDUCT.md', name: /^code[_-]of[_-]conduct\b/i, weight: 0.1, why: 'no rules of conduct are set' },
];
const TOTAL = EXPECTED.reduce((sum, { weight }) => sum + weight, 0);

export const missingFile = defineCheck({
  name: 'missing-file',
  summary: 'Files that readers expect',
  fix: 'Add it, unless your organisation provides it for all its repositories.',
  area: 'completeness',
  cap: TOTAL,
  harm: 1,
  severity: 'warning',
  run({ tree }) {
    const names = ['', '.github', 'docs'].flatMap((folder) => tree.children(folder));
    const issues = EXPECTED.filter(({ name }) => !names.some((other) => name.test(other))).map(
      ({ file, weight, why }) => {
        return {
          file,
          claim: file,
          weight,
          message: `there is no ${file}, so ${why}`,
          severity: weight > 0.3 ? ('warning' as const) : ('info' as const),
        };
      },
    );
    return { issues, ruinAt: TOTAL };
  },
});
