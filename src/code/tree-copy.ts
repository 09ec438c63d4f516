// Copies a parser's tree into plain objects.
import type { Language, Tree } from 'web-tree-sitter';
import { remember } from '../support/collections';
import { NodeType } from './node-types';
import { SyntaxNode } from './syntax';

type CursorFunction =
  | 'new'
  | 'delete'
  | 'goto_first_child'
  | 'goto_next_sibling'
  | 'goto_parent'
  | 'current_node_type_id'
  | 'current_node_is_named'
  | 'current_field_id'
  | 'start_index'
  | 'end_index';

/**
 * The functions behind web-tree-sitter's `TreeCursor`, which share one cursor in the runtime's memory. That class copies the
 * cursor there and back for each question, and the copying takes longer than the parsing.
 */
export type Runtime = Record<
  `_ts_tree_cursor_${CursorFunction}_wasm` | '_ts_tree_root_node_wasm',
  (tree: number) => number
>;

const typesByLanguage = new Map<Language, NodeType[]>();
const ERROR_TYPE = new NodeType('ERROR', true);

export function copyTree(runtime: Runtime, tree: Tree, source: string): SyntaxNode {
  const {
    _ts_tree_cursor_goto_first_child_wasm: gotoFirstChild,
    _ts_tree_cursor_goto_next_sibling_wasm: gotoNextSibling,
    _ts_tree_cursor_goto_parent_wasm: gotoParent,
    _ts_tree_cursor_current_node_type_id_wasm: typeId,
    _ts_tree_cursor_current_node_is_named_wasm: isNamed,
    _ts_tree_cursor_current_field_id_wasm: fieldId,
    _ts_tree_cursor_start_index_wasm: startIndex,
    _ts_tree_cursor_end_index_wasm: endIndex,
  } = runtime;
  const { 0: address, language } = tree as Tree & { 0: number };
  const [types, names, fields] = [remember(typesByLanguage, language, () => []), language.types, language.fields];
  const here = (parent?: SyntaxNode): SyntaxNode => {
    const id = typeId(address);
    const type =
      id < names.length ? (types[id] ??= new NodeType(names[id] ?? 'ERROR', isNamed(address) === 1)) : ERROR_TYPE;
    return new SyntaxNode(
      source,
      type,
      fields[fieldId(address)] ?? undefined,
      startIndex(address),
      endIndex(address),
      parent,
    );
  };

  runtime._ts_tree_root_node_wasm(address);
  runtime._ts_tree_cursor_new_wasm(address);
  try {
    const root = here();
    for (let node = root; ;) {
      if (node.isNamed && gotoFirstChild(address)) {
        node = here(node);
        continue;
      }
      while (!gotoNextSibling(address)) {
        if (!node.parent || !gotoParent(address)) return root;
        node = node.parent;
      }
      node = here(node.parent);
    }
  } finally {
    runtime._ts_tree_cursor_delete_wasm(address);
  }
}
