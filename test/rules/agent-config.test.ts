import { describe } from 'vitest';
import { testChange } from '../helpers/rule-tester';

const files = {
  'scripts/check.sh': 'a',
  'scripts/keep.sh': 'b',
  'api/a.ts': 'c',
  '.mcp.json': '{"mcpServers":{"db":{}}}',
  '.claude/skills/deploy/SKILL.md': 'd',
};
const hook = (command) => JSON.stringify({ hooks: { Stop: [{ hooks: [{ type: 'command', command }] }] } }, null, 2);
const move = { 'scripts/verify.sh': { from: 'scripts/check.sh' } };
const repair = 'error agent-config scripts/check.sh => scripts/verify.sh';

describe.each(['.claude/settings.json', '.codex/hooks.json', '.cursor/hooks.json'])('%s', (doc) =>
  testChange({ files, doc }, [
    [hook('"$CLAUDE_PROJECT_DIR"/scripts/check.sh --all'), move, repair],
    [hook('bash scripts/check.sh'), move, repair],
    [hook('echo a > scripts/check.sh; ~/scripts/check.sh'), move, []],
    ['{}', { [doc]: hook('./scripts/none.sh') }, 'warning agent-config ./scripts/none.sh'],
    ['{}', { [doc]: hook('node dist/a.js'), '.gitignore': 'dist/' }, []],
    ['{ not JSON', move, []],
  ]),
);
testChange({ files, doc: '.codex/config.toml' }, [
  ['[mcp_servers.a]\ncommand = "sh"\nargs = ["scripts/check.sh"]', move, repair],
]);
testChange({ files, doc: '.claude/settings.json' }, [
  ['{"enabledMcpjsonServers":["db"]}', { '.mcp.json': '{}' }, 'error agent-config db'],
  [
    '{"permissions":{"allow":["mcp__db__query","mcp__users__a","Skill(deploy)"]}}',
    { '.mcp.json': null, '.claude/skills/deploy/SKILL.md': null },
    ['warning agent-config db', 'warning agent-config deploy'],
  ],
]);
testChange({ files, doc: '.cursor/rules/a.mdc' }, [
  ['---\nglobs: api/**/*.{ts,js}, scripts/*\n---', { 'api/a.ts': null }, 'error agent-config api/**/*.{ts,js}'],
  ['---\nglobs: *.ts\n---', { 'api/a.ts': null }, 'warning agent-config *.ts'],
]);
testChange({ files, doc: '.claude/agents/a.md' }, [
  ['---\nskills:\n  - deploy\n  - mine\n---', { '.claude/skills/deploy/SKILL.md': null }, 'error agent-config deploy'],
]);
testChange({ files, doc: 'docs/a.md' }, [['---\npaths: api/**\n---', { 'api/a.ts': null }, []]]);
