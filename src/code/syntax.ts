// A syntax tree as plain objects. Each question to tree-sitter's own nodes is a call into WebAssembly.

export class SyntaxNode {
  readonly children: SyntaxNode[] = [];

  constructor(
    private readonly source: string,
    readonly type: string,
    /** False for keywords and punctuation. */
    readonly isNamed: boolean,
    /** Its role in its parent. */
    readonly role: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get isComment(): boolean {
    return this.type.endsWith('comment');
  }

  /** Its named children, without comments. */
  get parts(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed && !child.isComment);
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
    const [found, waiting]: [SyntaxNode[], SyntaxNode[]] = [[], [this]];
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
