// https://github.com/alecthomas/kong
import { lastName } from '../expressions';
import { tagsOf } from '../languages/go';
import type { SyntaxNode } from '../syntax';
import { kebabCase } from '../tokens';
import { idOfNode, importsAny, type Library } from './library';

/** Tags are written as `cmd:"" name:"a"`, or as `kong:"cmd,name='a'"`. */
function settingsOf(field: SyntaxNode): Map<string, string> {
  const tags = tagsOf(field);
  const inner = [...(tags.get('kong') ?? '').matchAll(/(?<![\w-])([\w-]+)(?:=(?:'([^']*)'|([^,]*)))?/g)];
  return new Map([...tags, ...inner.map(([, key = '', quoted, plain]) => [key, quoted ?? plain ?? ''] as const)]);
}

export const kong: Library = (file, parts) => {
  const isKnown = importsAny(file, /\/kong$/);
  const idOfType = (type: SyntaxNode | undefined): string =>
    type?.type === 'struct_type' ? idOfNode(type) : (lastName(type) ?? '?');
  for (const struct of file.nodes.filter(({ type }) => type === 'struct_type')) {
    const fields = struct.child('field_declaration_list')?.parts ?? [];
    const isTagged = fields.some((field) => ['cmd', 'help', 'arg', 'kong'].some((key) => settingsOf(field).has(key)));
    const name = struct.parent?.type === 'field_declaration' ? undefined : struct.parent?.field('name')?.text;
    if (!isTagged && struct.parent?.type !== 'field_declaration' && !/(?:Cmd|Command|^cli|^CLI)$/.test(name ?? ''))
      continue;
    if (!isTagged && !isKnown && fields.length > 0) continue;
    const id = parts.add(idOfNode(struct), struct, {
      isDeclared: true,
      knownAs: name === undefined ? undefined : [name],
      mayBeRoot: isKnown && name !== undefined,
      isGroup: true,
    });
    for (const field of fields) {
      const [settings, own, type] = [settingsOf(field), field.field('name')?.text, field.field('type')];
      const names = [settings.get('name') ?? kebabCase(own ?? ''), ...(settings.get('aliases')?.split(',') ?? [])];
      if (own === undefined || settings.has('embed'))
        parts.add(id, field, { includes: [idOfType(type)], hasOpenFlags: settings.has('prefix') });
      else if (settings.has('cmd')) {
        const child = parts.add(idOfNode(field), field, {
          isDeclared: true,
          names,
          parents: [id],
          includes: [idOfType(type)],
          hasOpenFlags: settings.has('passthrough'),
        });
        if (settings.has('default')) parts.add(id, field, { includes: [child], takesArguments: true });
      } else if (settings.has('arg'))
        parts.add(id, field, {
          takesArguments: true,
          hasOpenFlags: settings.has('passthrough') || type?.type === 'struct_type',
        });
      else if (/^[A-Z]/.test(own) && !settings.has('-')) {
        const all = [
          ...names,
          ...(settings.has('negatable') ? [settings.get('negatable') || `no-${names[0] ?? ''}`] : []),
        ];
        parts.addFlag(id, field, {
          names: all.map((each) => `--${each}`),
          takesValue: type?.text !== 'bool',
          value: settings.get('default'),
        });
      }
    }
  }
};
