// A syntax tree as plain objects. Each question to tree-sitter's own nodes is a call into WebAssembly.

import type { NodeType } from './node-types';

// Most nodes are leaves.
const NO_CHILDREN: SyntaxNode[] = [];

export class SyntaxNode {
  readonly type: string;
  /** False for keywords and punctuation. */
  readonly isNamed: boolean;
  children = NO_CHILDREN;

  /** It adds itself to its parent's children. */
  constructor(
    private readonly source: string,
    readonly traits: NodeType,
    /** Its role in its parent. */
    readonly role: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
  ) {
    this.type = traits.name;
    this.isNamed = traits.isNamed;
    if (parent?.children === NO_CHILDREN) parent.children = [this];
    else parent?.children.push(this);
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get isComment(): boolean {
    return this.traits.isComment;
  }

  /** Its named children, without comments. */
  get parts(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed && !child.traits.isComment);
  }

  field(role: string): SyntaxNode | undefined {
    return this.children.find((child) => child.role === role);
  }

  fields(role: string): SyntaxNode[] {
    return this.children.filter((child) => child.role === role && child.isNamed);
  }

  child(...types: string[]): SyntaxNode | undefined {
    return this.children.find((child) => types.includes(child.type));
  }

  closest(test: (ancestor: SyntaxNode) => boolean): SyntaxNode | undefined {
    let node = this.parent;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  /** Itself and all that is below it, in the order of the text. */
  all(): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    const waiting: SyntaxNode[] = [this];
    for (let node; (node = waiting.pop());) {
      found.push(node);
      for (let at = node.children.length - 1; at >= 0; at--) waiting.push(node.children[at] as SyntaxNode);
    }
    return found;
  }

  /** The text from its start up to one of its descendants. */
  textBefore(inner: SyntaxNode | undefined): string {
    return this.source.slice(this.start, inner?.start ?? this.end);
  }
}
