"""MATLAB text to trees of plain lists, which a generated module carries and the runtime interprets.

An expression is one of
    ["number", x]  ["imaginary", x]  ["text", s]  ["name", n]  ["end"]  ["handle", n]  ["lambda", "x y", body]
    ["unary", operator, x]  ["binary", x, operator, y, operator, z, ...]  ["and", x, y]  ["or", x, y]
    ["range", first, step or None, last]  ["matrix", rows]  ["cell", rows]  ["strings", rows]
    ["text", s, True] for double quotes
    ["index", base, steps], where a step is ["(", arguments], ["{", arguments] or [".", expression]
    ["model", n]: the current value of one of the model's parameters or variables.

A statement is [kind, place, ...], and its place is a line, or a file and a line:
    "expression" value shown          "assign" targets value shown     "unreadable" message "assigned names" first word
    "if" [[condition, body], ...] otherwise                            "switch" value [[case, body], ...] otherwise
    "for" name values body            "while" condition body           "until" condition body
    "try" body name handler           "break"  "continue"  "return"    "global" "names"  "persistent" "names"
    "function" name "inputs" "outputs" body
    "command" number effect name: a statement of the model language inside a MATLAB block.

The parser is given its tables, which the compiler makes with Lark. So `eval` can parse where Lark is not installed.
"""
