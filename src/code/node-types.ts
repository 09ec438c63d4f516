// What each type of node is, in whichever language. The grammars seldom use one name for two things.

const WRAPPER =
  /^(?:parenthesized_expression|await_expression|await|as_expression|satisfies_expression|non_null_expression|reference_expression|try_expression|literal_element|argument|value_argument|type|type_annotation)$/;
const STRING =
  /^(?:string|template_string|(?:interpreted_|raw_|verbatim_|line_|multi_line_)?string_literal|encapsed_string|raw_string|heredoc_body|char_literal)$/;
const INSERTION =
  /^(?:template_substitution|interpolation|interpolated_\w+|simple_expansion|expansion|command_substitution|variable_name)$/;
const NAME = /identifier$|^(?:name|constant|this|self|variable_name|shorthand_property_identifier_pattern|alias)$/;
const MEMBER =
  /^(?:member_expression|attribute|selector_expression|field_expression|field_access|member_access_expression|scoped_identifier|scoped_type_identifier|nested_type_identifier|qualified_type|dot_index_expression)$/;
const CALL =
  /^(?:call|new_expression|(?:function_|member_|scoped_)?call_expression|function_call|method_invocation|invocation_expression|object_creation_expression|macro_invocation|annotation|marker_annotation)$/;
const FUNCTION =
  /^(?:arrow_function|function_expression|generator_function|lambda|func_literal|closure_expression|lambda_expression)$/;
const DECLARED_FUNCTION = /^(?:function_(?:declaration|definition|item)|method_(?:declaration|definition))$/;
const GROUP =
  /^(?:block|(?:binary|unary|ternary|conditional|boolean|not|comparison|await|as|sequence|assignment)(?:_expression|_operator)?|call(?:_expression)?|tuple|arrow_function)$/;

/** Worked out once for each type, since these are asked of every node of a file. */
export class NodeType {
  readonly isComment: boolean;
  /** Parentheses, `await`, a cast and the like. */
  readonly isWrapper: boolean;
  readonly isString: boolean;
  /** What is inserted into a string. */
  readonly isInsertion: boolean;
  readonly isName: boolean;
  /** As in `a.b`. */
  readonly isMember: boolean;
  readonly isCall: boolean;
  /** A function that is a value. */
  readonly isFunction: boolean;
  /** That, or a declared function or method. */
  readonly isCallable: boolean;
  /** Where it begins and ends is meaning, which parentheses or indentation only spell. */
  readonly isGroup: boolean;

  constructor(
    readonly name: string,
    /** False for keywords and punctuation. */
    readonly isNamed: boolean,
  ) {
    this.isComment = name.endsWith('comment');
    this.isWrapper = WRAPPER.test(name);
    this.isString = isNamed && STRING.test(name);
    this.isInsertion = INSERTION.test(name);
    this.isMember = MEMBER.test(name);
    this.isName = isNamed && !this.isMember && NAME.test(name);
    this.isCall = isNamed && CALL.test(name);
    this.isFunction = isNamed && FUNCTION.test(name);
    this.isCallable = this.isFunction || DECLARED_FUNCTION.test(name);
    this.isGroup = GROUP.test(name);
  }
}
