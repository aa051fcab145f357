# output: src/tactics/commands.generated.ts
#
# Tactics, and the statement after :prove. A tactic's word is a keyword only where a tactic can
# start; src/tactics/parse.ts then gives it the type that names the shape of its arguments.

@include "language.ne"

@{%
import * as script from '../tactics/script.ts';
%}

Statement -> %name Colon Expr                       {% d => ({ name: make.name(d[0]), type: d[2] }) %}

# A line at the prompt, or of a block.
Step ->
    Script                                          {% id %}
  | %all Script                                     {% d => ({ kind: 'all', body: d[1] }) %}
  | %case Label %block                              {% d => script.inCase(d[1], [], d[2]) %}
  | %case Label Names %block                        {% d => script.inCase(d[1], d[2], d[3]) %}

Label -> Reference {% id %} | "●" {% d => make.name(d[0]) %}

Script ->
    Tactic                                          {% id %}
  | Script ";" Tactic                               {% d => ({ kind: 'then', first: d[0], second: d[2] }) %}
  | Script ";" "[" Scripts "]"                      {% d => script.branches(d[0], d[2], d[3]) %}

Tactic ->
    Call                                            {% (d, at) => script.call(at, d[0]) %}
  | Call %within Names                              {% (d, at) => script.call(at, { ...d[0], hypotheses: d[2] }) %}
  | Rewrite %within Names %at Numbers               {% (d, at) => script.call(at, { ...d[0], hypotheses: d[2], occurrences: d[4] }) %}
  | %combinator Tactic                              {% d => ({ kind: d[0].text, body: d[1] }) %}
  | %choice "[" Scripts "]"                         {% d => ({ kind: 'first', options: d[2] }) %}
  | %block                                          {% d => ({ kind: 'block', block: d[0].block }) %}
  | "(" Script ")"                                  {% d => d[1] %}

# Between bars, a script or a group of names may be left out.

Scripts ->
    Script                                          {% d => [d[0]] %}
  | ScriptsAndBar                                   {% d => [...d[0], undefined] %}
  | ScriptsAndBar Script                            {% d => [...d[0], d[1]] %}

ScriptsAndBar -> "|" {% () => [undefined] %} | Scripts "|" {% id %}

NameGroups ->
    Names                                           {% d => [d[0]] %}
  | NameGroupsAndBar                                {% d => [...d[0], []] %}
  | NameGroupsAndBar Names                          {% d => [...d[0], d[1]] %}

NameGroupsAndBar -> "|" {% () => [[]] %} | NameGroups "|" {% id %}

Call ->
    %takesNothing                                   {% d => ({ name: d[0].text }) %}
  | %mayTakeNames                                   {% d => ({ name: d[0].text }) %}
  | %mayTakeNames Names                             {% d => ({ name: d[0].text, names: d[1] }) %}
  | %takesNames Names                               {% d => ({ name: d[0].text, names: d[1] }) %}
  | %takesPatterns                                  {% d => ({ name: d[0].text }) %}
  | %takesPatterns Bindings                         {% d => ({ name: d[0].text, patterns: d[1] }) %}
  | %takesBinding Binding "=" Expr                  {% d => ({ name: d[0].text, patterns: [d[1]], term: d[3] }) %}
  | %takesDefinitions References                    {% d => ({ name: d[0].text, names: d[1] }) %}
  | %takesTerm Expr                                 {% d => ({ name: d[0].text, term: d[1] }) %}
  | %mayTakeTerm                                    {% d => ({ name: d[0].text }) %}
  | %mayTakeTerm Expr                               {% d => ({ name: d[0].text, term: d[1] }) %}
  | %mayTakeNumber                                  {% d => ({ name: d[0].text }) %}
  | %mayTakeNumber %number                          {% d => ({ name: d[0].text, count: { ...make.numeral(d[1]), value: make.count(d[1]) } }) %}
  | %takesChain Links                               {% d => ({ name: d[0].text, links: d[1] }) %}
  | %takesClaim Statement                           {% d => ({ name: d[0].text, names: [d[1].name], type: d[1].type }) %}
  | %takesClaim Definition                          {% d => script.claim(d[0], d[1]) %}
  | Rewrite                                         {% id %}
  | Rewrite %at Numbers                             {% d => ({ ...d[0], occurrences: d[2] }) %}
  | %takesProof Expr                                {% d => ({ name: d[0].text, term: d[1] }) %}
  | %takesProof Expr Naming                         {% d => ({ name: d[0].text, term: d[1], ...d[2] }) %}
  | Abstraction                                     {% id %}
  | Abstraction Equation                            {% d => ({ ...d[0], ...d[1] }) %}
  | Simp                                            {% id %}
  | Simp "[" "]"                                    {% id %}
  | Simp "[" Lemmas "]"                             {% d => ({ ...d[0], lemmas: d[2] }) %}
  | Generalized                                     {% id %}
  | Generalized Naming                              {% d => ({ ...d[0], ...d[1] }) %}
  | Generalized Equation                            {% d => ({ ...d[0], ...d[1] }) %}
  | Generalized Equation Naming                     {% d => ({ ...d[0], ...d[1], ...d[2] }) %}
  | Generalized Naming Equation                     {% d => ({ ...d[0], ...d[1], ...d[2] }) %}

# Only the scope can tell which operators of a `calc` are its relations.
Links ->
    Application                                     {% d => [{ operand: d[0] }] %}
  | Links Operator Application                      {% d => make.append(d[0], { operator: make.name(d[1]), operand: d[2] }) %}
  | Links %by %block                                {% d => make.append(d[0], { proof: make.by(d[1].index, d[2]) }) %}

Naming ->
    "as" Names                                      {% d => ({ names: d[1] }) %}
  | "as" "[" "]"                                    {% () => ({ groups: [[]] }) %}
  | "as" "[" NameGroups "]"                         {% d => ({ groups: d[2] }) %}

Equation -> %eqn %name                              {% d => ({ equation: make.name(d[1]) }) %}

Abstraction -> %takesNaming Expr "as" %name         {% d => ({ name: d[0].text, term: d[1], names: [make.name(d[3])] }) %}

Simp ->
    %takesLemmas                                    {% d => ({ name: d[0].text }) %}
  | %takesLemmas %only                              {% d => ({ name: d[0].text, only: true }) %}

Lemmas ->
    Lemma                                           {% d => [d[0]] %}
  | Lemmas "," Lemma                                {% d => make.append(d[0], d[2]) %}

Lemma ->
    Expr                                            {% d => ({ term: d[0] }) %}
  | "<-" Expr                                       {% d => ({ term: d[1], reversed: true }) %}

# The patterns of `intro` and `obtain`.

Bindings ->
    Binding                                         {% d => [d[0]] %}
  | Bindings Binding                                {% d => make.append(d[0], d[1]) %}

Binding ->
    %name                                           {% d => ({ kind: 'name', ...make.name(d[0]) }) %}
  | "(" Choices ")"                                 {% d => script.compound('choice', d[1]) %}

Choices ->
    Components                                      {% d => [script.compound('tuple', d[0])] %}
  | Choices "|" Components                          {% d => make.append(d[0], script.compound('tuple', d[2])) %}

Components ->
    Binding                                         {% d => [d[0]] %}
  | Components "," Binding                          {% d => make.append(d[0], d[2]) %}

Rewrite ->
    %takesEquation Expr                             {% d => ({ name: d[0].text, term: d[1] }) %}
  | %takesEquation "<-" Expr                        {% d => ({ name: d[0].text, term: d[2], reversed: true }) %}

Generalized ->
    Elimination                                     {% id %}
  | Elimination %generalizing Names                 {% d => ({ ...d[0], generalizing: d[2] }) %}

Elimination ->
    %takesSubject Expr                              {% d => ({ name: d[0].text, term: d[1] }) %}
  | %takesSubject Expr %using Expr                  {% d => ({ name: d[0].text, term: d[1], using: d[3] }) %}
