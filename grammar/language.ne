# output: src/syntax/language.generated.ts
#
# Terms, types and kinds share one expression grammar; the elaborator tells them apart.
#
# "x" is a token of type x, whichever way it was spelled. src/syntax/phrases.ts gives a type of its
# own to each role of the three symbols that have several:
#   %dash       the - that ends the head of ρ, φ, χ, δ, open, close or a let; "-" marks erasure
#   %equation   the { of {a ≃ b}, and %relation its ≃ or ≠
#   %witness    the { of β{t}; "{" is any other
#   %block      a whole { STEPS }, whose steps src/syntax/blocks.ts finds and commands.ne parses
#   %decreasing the `by` that follows a measure
#   %letPattern a `let` before a pattern, and %remember the `eqn` of a match
# It also makes an %infix of the symbols that follow an operand, unless the language has a use for them.
#
# No rule is empty and every list is left-recursive, which keeps Nearley linear. An action gets
# the rule's parts as d, and the index of its first token as at.

# Makes Nearley take a string for one token; src/syntax/earley.ts supplies the lexer itself.
@lexer lexer

@{%
import * as make from '../syntax/actions.ts';
%}

# Declarations

Declaration ->
    Functions "."                                   {% (d, at) => make.definition(at, {}, d[0]) %}
  | Modifiers Functions "."                         {% (d, at) => make.definition(at, d[0], d[1]) %}
  | %fixity %number Declared "=" Reference "."      {% (d, at) => make.fixity(at, d[0], d[1], d[2], d[4]) %}
  | %kindName "=" Expr "."                          {% (d, at) => make.kind(at, d[0], [], d[2]) %}
  | %kindName Parameters "=" Expr "."               {% (d, at) => make.kind(at, d[0], d[1], d[3]) %}
  | "module" Reference "."                          {% (d, at) => make.header(at, d[1], []) %}
  | "module" Reference Parameters "."               {% (d, at) => make.header(at, d[1], d[2]) %}
  | Import "."                                      {% (d, at) => make.importing(at, d[0], []) %}
  | Import Arguments "."                            {% (d, at) => make.importing(at, d[0], d[1]) %}
  | Datatypes "."                                   {% (d, at) => make.data(at, d[0]) %}
  | "private" Declaration                           {% d => make.hidden(d[0], d[1]) %}

Modifiers ->
    "opaque"                                        {% () => ({ opaque: true }) %}
  | Attributes                                      {% id %}
  | Attributes "opaque"                             {% d => ({ ...d[0], opaque: true }) %}
  | Attributes "private"                            {% d => ({ ...d[0], isPrivate: true }) %}
  | Attributes "private" "opaque"                   {% d => ({ ...d[0], isPrivate: true, opaque: true }) %}

Attributes ->
    Attribute                                       {% id %}
  | Measure                                         {% id %}
  | Attribute Measure                               {% d => ({ ...d[0], ...d[1] }) %}
  | Measure Attribute                               {% d => ({ ...d[0], ...d[1] }) %}

Measure ->
    "@" "[" %name Expr "]"                          {% d => make.measure(d[2], d[3], make.noSteps(d[4])) %}
  | "@" "[" %name Expr Steps "]"                    {% d => make.measure(d[2], d[3], d[4]) %}

Steps -> %decreasing %block                         {% (d, at) => make.by(at, d[1]) %}

Attribute -> "@" "[" %name "]"                      {% d => make.attribute(d[2]) %}

# What follows :prove.
Claim ->
    Signature                                       {% id %}
  | Attribute Signature                             {% d => ({ ...d[0], ...d[1] }) %}

Declared -> %infix {% id %} | "+" {% id %}

Functions ->
    Function                                        {% d => [d[0]] %}
  | Functions "with" Function                       {% d => make.append(d[0], d[2]) %}
  | Functions "with" Measure Function               {% d => make.append(d[0], { ...d[3], ...d[2] }) %}

Function ->
    %name "=" Expr                                  {% d => make.binding(d[0], undefined, d[2]) %}
  | %name Parameters "=" Expr                       {% d => make.binding(d[0], undefined, d[3], d[1]) %}
  | Signature "=" Expr                              {% d => make.withBody(d[0], d[2]) %}
  | Signature "|" Clauses                           {% d => make.withBody(d[0], make.clauses(d[1], d[2])) %}

Signature ->
    %name Colon Expr                                {% d => make.signature(d[0], [], d[2]) %}
  | %name Parameters Colon Expr                     {% d => make.signature(d[0], d[1], d[3]) %}

Definition ->
    %name "=" Expr                                  {% d => make.binding(d[0], undefined, d[2]) %}
  | %name ":" Expr "=" Expr                         {% d => make.binding(d[0], d[2], d[4]) %}
  | %name "◂" Expr "=" Expr                         {% d => make.binding(d[0], d[2], d[4]) %}

Import ->
    ImportPath                                      {% id %}
  | ImportPath "as" %name                           {% d => ({ ...d[0], qualifier: make.name(d[2]) }) %}

ImportPath ->
    "import" %path                                  {% d => ({ public: false, path: make.name(d[1]) }) %}
  | "import" "public" %path                         {% d => ({ public: true, path: make.name(d[2]) }) %}

Datatypes ->
    "data" Datatype                                 {% d => [d[1]] %}
  | Datatypes "with" Datatype                       {% d => make.append(d[0], d[2]) %}

Datatype ->
    DataHead                                        {% d => ({ ...d[0], constructors: [] }) %}
  | DataHead Constructors                           {% d => ({ ...d[0], constructors: d[1] }) %}

DataHead ->
    Signature "="                                   {% id %}
  | %name "="                                       {% d => make.signature(d[0], [], make.star(d[0])) %}
  | %name Parameters "="                            {% d => make.signature(d[0], d[1], make.star(d[0])) %}

Constructors ->
    ConstructorList                                 {% id %}
  | ConstructorList "|"                             {% id %}
  | "|"                                             {% () => [] %}

ConstructorList ->
    Constructor                                     {% d => [d[0]] %}
  | "|" Constructor                                 {% d => [d[1]] %}
  | ConstructorList "|" Constructor                 {% d => make.append(d[0], d[2]) %}

Constructor ->
    Fields                                          {% id %}
  | Fields Colon Expr                               {% d => ({ ...d[0], type: d[2] }) %}

Fields ->
    %name                                           {% d => ({ name: make.name(d[0]), fields: [] }) %}
  | Fields Group                                    {% d => make.fields(d[0], d[1]) %}
  | Fields Operand                                  {% d => make.fields(d[0], [make.unnamed(d[1])]) %}

Parameters ->
    Group                                           {% id %}
  | Parameters Group                                {% d => [...d[0], ...d[1]] %}

Group ->
    "(" Names ":" Expr ")"                          {% (d, at) => make.parameters(at, false, d[1], d[3]) %}
  | "{" Names ":" Expr "}"                          {% (d, at) => make.parameters(at, true, d[1], d[3]) %}
  | "⦃" Names ":" Expr "⦄"                          {% (d, at) => make.implicit(at, d[1], d[3]) %}

# Expressions
#
# An expression is a run of prefixes, each waiting for what stands on its right, and then an
# operand. `make.close` nests them, except for operators that only the scope can rank.

Expr ->
    Application                                     {% id %}
  | Coercion                                        {% id %}
  | Prefixes Application                            {% d => make.close(d[0], d[1]) %}
  | Prefixes Coercion                               {% d => make.close(d[0], d[1]) %}

Prefixes ->
    Prefix                                          {% d => make.chain(undefined, d[0]) %}
  | Prefixes Prefix                                 {% d => make.chain(d[0], d[1]) %}

Prefix ->
    Application "➔"                                 {% (d, at) => make.infix(at, d[0], d[1]) %}
  | Application Operator                            {% (d, at) => make.infix(at, d[0], d[1]) %}
  | Lambda                                          {% id %}
  | Application Lambda                              {% (d, at) => make.applyLambda(at, d[0], 'plain', d[1]) %}
  | Application "-" Lambda                          {% (d, at) => make.applyLambda(at, d[0], 'erased', d[2]) %}
  | Application "·" Lambda                          {% (d, at) => make.applyLambda(at, d[0], 'type', d[2]) %}
  | Quantifier Names ":" Expr "."                   {% d => make.binder(d[0], d[1], d[3]) %}
  | "[" Definition "]" %dash                        {% (d, at) => make.local(at, false, d[1]) %}
  | "{" Definition "}" %dash                        {% (d, at) => make.local(at, true, d[1]) %}
  | "let" Definition "in"                           {% (d, at) => make.local(at, false, d[1]) %}
  | %letPattern Pattern "=" Expr "in"               {% (d, at) => make.destructuring(at, d[1], d[3]) %}
  | "if" Expr "then" Expr "else"                    {% d => make.conditional(d[0], d[1], d[2], d[3], d[4]) %}
  | "¬"                                             {% d => ({ negation: d[0] }) %}
  | "open" Reference %dash                          {% (d, at) => make.opacity(at, true, d[1]) %}
  | "close" Reference %dash                         {% (d, at) => make.opacity(at, false, d[1]) %}
  | Rho Application %dash                           {% (d, at) => make.rho(at, d[0], d[1], undefined) %}
  | Rho Application Guide %dash                     {% (d, at) => make.rho(at, d[0], d[1], d[2]) %}
  | "χ" %dash                                       {% (d, at) => make.chi(at, undefined) %}
  | "χ" Expr %dash                                  {% (d, at) => make.chi(at, d[1]) %}
  | "δ" %dash                                       {% (d, at) => make.delta(at, undefined) %}
  | "δ" Expr %dash                                  {% (d, at) => make.delta(at, d[1]) %}

Operator -> "➾" {% id %} | "+" {% id %} | "×" {% id %} | "≃" {% id %} | "≠" {% id %} | %infix {% id %}

Quantifier -> "Π" {% id %} | "∀" {% id %} | "ι" {% id %} | "Σ" {% id %} | "∃" {% id %}

Lambda ->
    "λ" Names "."                                   {% d => make.binder(d[0], d[1], undefined) %}
  | "Λ" Names "."                                   {% d => make.binder(d[0], d[1], undefined) %}
  | "λ" Names ":" Expr "."                          {% d => make.binder(d[0], d[1], d[3]) %}
  | "Λ" Names ":" Expr "."                          {% d => make.binder(d[0], d[1], d[3]) %}

Rho ->
    "ρ"                                             {% () => ({ deep: false }) %}
  | "ρ" "+"                                         {% () => ({ deep: true }) %}
  | "ρ" "<" Numbers ">"                             {% d => ({ deep: false, occurrences: d[2] }) %}
  | "ρ" "+" "<" Numbers ">"                         {% d => ({ deep: true, occurrences: d[3] }) %}

Guide -> "@" %name "." Expr                         {% d => ({ name: make.name(d[1]), type: d[3] }) %}

Coercion ->
    %by %block                                      {% (d, at) => make.by(at, d[1]) %}
  | "φ" Application %dash Expr "{" Erasure "}"      {% (d, at) => make.phi(at, d[1], d[3], d[5]) %}
  | Theta Operand                                   {% (d, at) => make.theta(at, d[0], d[1], []) %}
  | Theta Operand Arguments                         {% (d, at) => make.theta(at, d[0], d[1], d[2]) %}

Theta ->
    "θ"                                             {% () => ({ withEquation: false }) %}
  | "θ" "+"                                         {% () => ({ withEquation: true }) %}
  | "θ" "<" References ">"                          {% d => ({ withEquation: false, variables: d[2] }) %}

Erasure ->
    Expr                                            {% id %}
  | "|" Expr "|"                                    {% d => d[1] %}

# Most operands are plain names, which are quicker to read here than through Operand.
Application ->
    %name                                           {% d => make.variable(d[0]) %}
  | Compound                                        {% id %}
  | Application %name                               {% (d, at) => make.apply(at, d[0], 'plain', make.variable(d[1])) %}
  | Application Compound                            {% (d, at) => make.apply(at, d[0], 'plain', d[1]) %}
  | Application "-" Operand                         {% (d, at) => make.apply(at, d[0], 'erased', d[2]) %}
  | Application "·" Operand                         {% (d, at) => make.apply(at, d[0], 'type', d[2]) %}

Arguments ->
    Argument                                        {% d => [d[0]] %}
  | Arguments Argument                              {% d => make.append(d[0], d[1]) %}

Argument ->
    Operand                                         {% d => ({ mode: 'plain', value: d[0] }) %}
  | "-" Operand                                     {% d => ({ mode: 'erased', value: d[1] }) %}
  | "·" Operand                                     {% d => ({ mode: 'type', value: d[1] }) %}

Operand ->
    %name                                           {% d => make.variable(d[0]) %}
  | Compound                                        {% id %}

Compound ->
    Atom                                            {% id %}
  | Beta                                            {% (d, at) => make.beta(at, d[0].subject, undefined) %}
  | Beta %witness Erasure "}"                       {% (d, at) => make.beta(at, d[0].subject, d[2]) %}
  | "ς" Operand                                     {% (d, at) => make.symmetry(at, d[1]) %}
  | "ε" Operand                                     {% (d, at) => make.epsilon(at, d[0], d[1]) %}

Beta ->
    "β"                                             {% () => ({}) %}
  | "β" "<" Expr ">"                                {% d => ({ subject: d[2] }) %}

Atom ->
    %qualified                                      {% d => make.variable(d[0]) %}
  | %kindName                                       {% d => make.variable(d[0]) %}
  | %number                                         {% d => make.numeral(d[0]) %}
  | "★"                                             {% d => make.star(d[0]) %}
  | "●"                                             {% d => make.hole(d[0]) %}
  | "(" Expr ")"                                    {% d => d[1] %}
  | "⦃" Expr "⦄"                                    {% (d, at) => make.given(at, d[1]) %}
  | "{^" Expr "^}"                                  {% d => d[1] %}
  | %equation Expr %relation Expr "}"               {% (d, at) => make.equation(at, d[1], d[2], d[3]) %}
  | %name %view                                     {% (d, at) => make.view(at, make.variable(d[0]), d[1]) %}
  | Atom %view                                      {% (d, at) => make.view(at, d[0], d[1]) %}
  | Pair "]"                                        {% (d, at) => make.pair(at, d[0], undefined) %}
  | Pair Guide "]"                                  {% (d, at) => make.pair(at, d[0], d[1]) %}
  | "(" Expr "," Commas ")"                         {% (d, at) => make.sequence(at, 'tuple', [d[1], ...d[3]]) %}
  | "[" "]"                                         {% (d, at) => make.sequence(at, 'list', []) %}
  | "[" Items "]"                                   {% (d, at) => make.sequence(at, 'list', d[1]) %}
  | "match" Subjects Cases                          {% (d, at) => make.cases(at, d[1], d[2]) %}
  | Match Expr Cases                                {% (d, at) => make.match(at, d[0], d[1], undefined, d[2]) %}
  | Match Expr "@" Expr Cases                       {% (d, at) => make.match(at, d[0], d[1], d[3], d[4]) %}

Commas ->
    Expr                                            {% d => [d[0]] %}
  | Commas "," Expr                                 {% d => make.append(d[0], d[2]) %}

Subjects ->
    Subject                                         {% d => [d[0]] %}
  | Subjects "," Subject                            {% d => make.append(d[0], d[2]) %}

Subject ->
    Expr                                            {% d => ({ scrutinee: d[0] }) %}
  | Expr %remember %name                            {% d => make.remembered(d[0], d[1], d[2]) %}

Items ->
    Expr                                            {% d => [d[0]] %}
  | Items ";" Expr                                  {% d => make.append(d[0], d[2]) %}

Pair ->
    "[" Expr "," Expr                               {% d => ({ first: d[1], second: d[3] }) %}
  | "[" Expr "," Expr "{" Expr "}"                  {% d => ({ first: d[1], second: d[3], proof: d[5] }) %}

Match ->
    "μ" %name "."                                   {% d => ({ recursion: make.name(d[1]) }) %}
  | "σ"                                             {% () => ({}) %}
  | "σ" "<" Expr ">"                                {% d => ({ witness: d[2] }) %}

Cases ->
    "{" "}"                                         {% () => [] %}
  | "{" Clauses "}"                                 {% d => d[1] %}
  | "{" "|" Clauses "}"                             {% d => d[2] %}

Clauses ->
    Clause                                          {% id %}
  | Clauses "|" Clause                              {% d => d[2].reduce(make.append, d[0]) %}

Clause -> Alternatives "➔" Expr                     {% d => make.alternatives(d[0], d[2]) %}

Alternatives ->
    Alternative                                     {% d => [d[0]] %}
  | Alternatives "|" Alternative                    {% d => make.append(d[0], d[2]) %}

Alternative -> Patterns                             {% (d, at) => ({ at, patterns: d[0] }) %}

# Patterns are built as expressions, since only the scope tells a constructor from a variable.

Patterns ->
    Pattern                                         {% d => [d[0]] %}
  | Patterns "," Pattern                            {% d => make.append(d[0], d[2]) %}

Pattern ->
    Constructed                                     {% id %}
  | PatternPrefixes Constructed                     {% d => make.close(d[0], d[1]) %}

PatternPrefixes ->
    PatternPrefix                                   {% d => make.chain(undefined, d[0]) %}
  | PatternPrefixes PatternPrefix                   {% d => make.chain(d[0], d[1]) %}

PatternPrefix -> Constructed Declared               {% (d, at) => make.infix(at, d[0], d[1]) %}

Constructed ->
    PatternAtom                                     {% id %}
  | Constructed PatternAtom                         {% (d, at) => make.apply(at, d[0], 'plain', d[1]) %}
  | Constructed "-" PatternAtom                     {% (d, at) => make.apply(at, d[0], 'erased', d[2]) %}
  | Constructed "·" PatternAtom                     {% (d, at) => make.apply(at, d[0], 'type', d[2]) %}

PatternAtom ->
    %name                                           {% d => make.variable(d[0]) %}
  | %qualified                                      {% d => make.variable(d[0]) %}
  | %number                                         {% d => make.numeral(d[0]) %}
  | "⦃" Pattern "⦄"                                 {% (d, at) => make.given(at, d[1]) %}
  | "(" Pattern ")"                                 {% d => d[1] %}
  | "(" Pattern "," Patterns ")"                    {% (d, at) => make.sequence(at, 'tuple', [d[1], ...d[3]]) %}
  | "[" "]"                                         {% (d, at) => make.sequence(at, 'list', []) %}
  | "[" PatternItems "]"                            {% (d, at) => make.sequence(at, 'list', d[1]) %}

PatternItems ->
    Pattern                                         {% d => [d[0]] %}
  | PatternItems ";" Pattern                        {% d => make.append(d[0], d[2]) %}

# Names and numbers

Names ->
    %name                                           {% d => [make.name(d[0])] %}
  | Names %name                                     {% d => make.append(d[0], make.name(d[1])) %}

Reference ->
    %name                                           {% d => make.name(d[0]) %}
  | %qualified                                      {% d => make.name(d[0]) %}

References ->
    Reference                                       {% d => [d[0]] %}
  | References Reference                            {% d => make.append(d[0], d[1]) %}

Numbers ->
    %number                                         {% d => [make.count(d[0])] %}
  | Numbers %number                                 {% d => make.append(d[0], make.count(d[1])) %}

Colon -> ":" {% id %} | "◂" {% id %}
