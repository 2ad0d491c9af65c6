/** A common error of the compilers, in a few words. docs/errors.md explains each at length. */
export interface ErrorKind {
  readonly codes: readonly string[];
  readonly title: string;
  /** The usual remedy, as a sentence. */
  readonly remedy: string;
}

// prettier-ignore
const ROWS: readonly (readonly [codes: string, title: string, remedy: string])[] = [
  ['TS2564', 'a property has no initial value', "Give it a value, or mark it optional with '?'."],
  ['TS2322 TS2739 TS2740 TS2741 TS2820', 'a value does not fit the declared type', 'Correct the value, or the type that is declared for it.'],
  ['TS2345', 'an argument does not fit its parameter', 'Correct the argument, or the type of the parameter.'],
  ['TS2769', 'the arguments fit no overload', 'Read the last lines of the message, which name the argument that does not fit.'],
  ['TS2531 TS2532 TS2533 TS18047 TS18048 TS18049', 'a value may be null or undefined', "Test it first, or read it with '?.'."],
  ['TS2721 TS2722 TS2723', 'a function may be null or undefined', "Test it first, or call it with '?.()'."],
  ['TS2538', 'a key may be null or undefined', 'Test the key before you use it.'],
  ['TS2454', 'a variable may not be set yet', 'Give it a value on every path.'],
  ['TS2488', 'a value may not be iterable', "Give it a fallback, as in '...(items ?? [])'."],
  ['TS2790', "'delete' needs an optional property", "Mark the property optional with '?'."],
  ['TS2366 TS7030', 'a path returns no value', "Add a 'return' to that path."],
  ['TS4111', 'a key is read like a declared property', "Write it in brackets, as in params['id']."],
  ['TS4114 TS4115 TS4116', "a member lacks 'override'", "Add the 'override' keyword."],
  ['TS7006 TS7019 TS7031', 'a parameter has no type', 'Write its type.'],
  ['TS7005 TS7008 TS7034', 'a variable or property has no type', 'Write its type where it is declared.'],
  ['TS7010 TS7011 TS7023 TS7024', 'a result has no type', 'Write the return type.'],
  ['TS7015 TS7017 TS7052 TS7053', 'a type does not allow this key', "Type the key with 'keyof', or the object as a Record."],
  ['TS7016', 'a package has no types', 'Install its @types package, or declare the module in a .d.ts file.'],
  ['TS2683', "'this' has no type", "Use an arrow function, or declare a 'this' parameter."],
  ['TS2339 TS2551', 'a type has no such member', 'Correct the name, or add the member to the type.'],
  ['TS2341 TS2445', 'a member is private or protected', "Make it public. A component's own template can also read a protected member."],
  ['TS2554 TS2555', 'a call has the wrong number of arguments', "Pass what the function declares, or mark the parameter optional with '?'."],
  ['TS2571 TS18046', "a value is 'unknown'", "Narrow it with 'instanceof' or 'typeof' first."],
  ['TS2352', 'a cast cannot be right', 'Convert the value, or correct its declared type.'],
  ['TS2307', 'an import is not found', 'Correct the path, install the package, or generate the file.'],
  ['TS7029', 'a case runs into the next one', "Add a 'break' or a 'return'."],
  ['NG8001', 'an element is unknown', 'Correct the name, or import its component.'],
  ['NG8002', 'nothing takes a binding', 'Correct the name, or import the directive that has this input.'],
  ['NG8007', 'a two-way binding has no output', "Bind one way, as in [value], or add the '…Change' output."],
  ['NG8102 NG8107', "'?.' or '??' follows a value that is never null", 'If the value can be missing, say so in its type. Otherwise remove the operator.'],
  ['NG8113', 'an import is not used in the template', "Remove it from 'imports'."],
];

export const ERROR_KINDS: readonly ErrorKind[] = ROWS.map(([codes, title, remedy]) => ({
  codes: codes.split(' '),
  title,
  remedy,
}));

export function findErrorKind(code: string): ErrorKind | undefined {
  return ERROR_KINDS.find(({ codes }) => codes.includes(code));
}
